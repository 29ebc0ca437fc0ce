from __future__ import annotations

import struct
import sys
from typing import Any, Callable

# each machine
import Xyz
# end

NAN = float("nan")
WORDS = ["a", "b", "", "\u00E9", "e\u0301", "f", "K", "\u212A", "\uFF5E", "\U0001F600"]
INTS = [0, 1, 2, 3, 4, -1, 2147483647, -2147483648, 2147483646, 16777217]
AMOUNTS = [0.0, 0.5, 1.0, 2.0, -0.0, NAN, NAN, float("inf"), 2147483647.0, -2147483648.5]
COLORS = ["RED", "DARK_GREEN", "BLUE"]


class Host:
    level = 2
    nan: Any = NAN
    clock = 0
    fuel = 0
    armed = False
    roams = False
    states: list[Any]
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
        if self.fuel < 0:
            return
        if self.roams and self.tick() % 2 == 0:
            self.jump(self.tick() % 3, self.states[self.tick() % len(self.states)])
        else:
            self.send(event, self.tick() % 10)

    def jump(self, way: int, state: Any) -> None:
        if way == 0:
            self.machine.changeState(state)
        else:
            self.machine.send_data("parcel", state if way == 1 else None)

    def ask(self, id: int) -> bool: print("ask", id); self.risk(); return self.tick() % 2 == 0
    def act(self, id: int) -> None: print("act", id); self.risk()
    def number(self) -> int: print("number"); return INTS[self.tick() % 10]
    def wide(self) -> int: print("wide"); return INTS[self.tick() % 10] * 2
    def ratio(self) -> Any: print("ratio"); return AMOUNTS[self.tick() % 10]
    def word(self) -> str: print("word"); return WORDS[self.tick() % 10]
    def maybe(self) -> str | None: print("maybe"); return WORDS[self.tick() % 10] if self.tick() % 2 == 0 else None
    def fire(self, event: str) -> None: print("fire", event); self.send_if_fuelled(event)
    def take_int(self, value: float) -> None: print("int", value)
    def take_amount(self, value: float) -> None: print("amount", struct.unpack("q", struct.pack("d", value))[0])
    def take_flag(self, value: bool) -> None: print("flag", int(value))
    def take_text(self, value: str) -> None: print("text", value.encode().hex())
    def take_color(self, value: Any) -> None: print("color", COLORS.index(value.name))

    def send(self, event: str, n: int) -> None:
        args = {"nudge": [INTS[n]], "pick": [self.module.Color[COLORS[n % 3]]], "enter": [WORDS[n], INTS[n]], "weigh": [AMOUNTS[n], n % 2 == 0]}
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
    host.states = list(states.values())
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

        def receive(data: object) -> object:
            print("data", data)
            if habit == "send": host.send_if_fuelled("go")
            return states.get(second)

        host.fuel = 3
        if command == "arm":
            host.armed = True
        elif command == "roam":
            host.roams = True
        elif command == "receive":
            machine.on_data(states.get(first), receive)
        elif command == "listen":
            registration = getattr(machine, first.replace("Leave", "_leave").replace("Enter", "_enter"))(states.get(second), hear)
        else:
            attempt(lambda: machine.enter_initial_state() if command == "start" else host.send(first, int(second)) if command == "send" else host.jump(int(first), states[second]) if command == "jump" else print("restored", int(machine.restore(first))))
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
