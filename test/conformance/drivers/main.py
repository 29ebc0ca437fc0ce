from __future__ import annotations

import sys
from typing import Any, Callable

# each machine
import Xyz
# end

WORDS = ["a", "b", ""]
COLORS = ["RED", "DARK_GREEN", "BLUE"]


class Host:
    level = 2
    clock = 0
    fuel = 0
    armed = False
    machine: Any
    module: Any

    def tick(self) -> int:
        self.clock = (self.clock * 73 + 19) % 1009
        return self.clock

    def risk(self) -> None:
        if self.armed and self.tick() % 5 == 0:
            raise ArithmeticError()

    def send_if_fuelled(self, event: str) -> None:
        self.fuel -= 1
        if self.fuel >= 0:
            self.send(event, self.tick() % 6)

    def ask(self, id: int) -> bool: print("ask", id); self.risk(); return self.tick() % 2 == 0
    def act(self, id: int) -> None: print("act", id); self.risk()
    def number(self) -> int: print("number"); return self.tick() % 5
    def word(self) -> str: print("word"); return WORDS[self.tick() % 3]
    def maybe(self) -> str | None: print("maybe"); return "a" if self.tick() % 2 == 0 else None
    def fire(self, event: str) -> None: print("fire", event); self.send_if_fuelled(event)
    def take_int(self, value: int) -> None: print("int", value)
    def take_amount(self, value: float) -> None: print("amount", int(value * 1000))
    def take_flag(self, value: bool) -> None: print("flag", int(value))
    def take_text(self, value: str) -> None: print("text", value.encode().hex())
    def take_color(self, value: Any) -> None: print("color", COLORS.index(value.name))

    def send(self, event: str, n: int) -> None:
        args = {"nudge": [n], "pick": [self.module.Color[COLORS[n % 3]]], "enter": [WORDS[n % 3], n], "weigh": [n / 2, n % 2 == 0]}
        getattr(self.machine, event.replace("In", "_in"))(*args.get(event, []))


KINDS: dict[str, Callable[[Host], Any]] = {
    # each machine
    "Xyz": lambda host: Xyz.Xyz(host),
    # end
}


def drive(name: str, seed: str, *names: str) -> Callable[..., None]:
    host = Host()
    host.clock, host.module = int(seed), sys.modules[name]
    machine = host.machine = KINDS[name](host)
    others = {key: KINDS[name](host) for key in names}
    states = {key: other.state for key, other in others.items() if other.restore(key)}
    keys = {state: key for key, state in states.items()}
    machine.on_unhandled(lambda state, event: print("unhandled", keys[state], event))

    def attempt(work: Callable[[], object]) -> None:
        try:
            work()
        except ArithmeticError:
            print("thrown")
        except getattr(host.module, name + "StateException"):
            print("misuse")

    def place() -> None:
        snapshot = machine.snapshot()
        print("at", snapshot, snapshot and keys[machine.state])

    def perform(command: str, first: str = "", second: str = "", habit: str = "") -> None:
        def hear(change: Any) -> None:
            print(first, keys.get(change.previous_state, "-"), keys[change.target_state])
            if habit == "once": registration.detach()
            if habit == "cancel" and host.tick() % 3 == 0: change.cancel()
            if habit == "send" and host.tick() % 4 == 0: host.send_if_fuelled("go")
            if habit == "throw": host.risk()

        host.fuel = 3
        if command == "arm":
            host.armed = True
        elif command == "listen":
            registration = getattr(machine, first.replace("Leave", "_leave").replace("Enter", "_enter"))(states.get(second), hear)
        else:
            attempt(lambda: machine.enter_initial_state() if command == "start" else host.send(first, int(second)) if command == "send" else print("restored", int(machine.restore(first))))
            attempt(place)

    return perform


perform: Callable[..., None] = print
with open(sys.argv[1]) as script:
    for line in script.read().split("\n"):
        print(">", line)
        parts = line.split(" ")
        if parts[0] == "machine":
            perform = drive(*parts[1:])
        else:
            perform(*parts)
