import { readFileSync } from "node:fs";
// each machine
import { Xyz, XyzStateError } from "./Xyz.js";
// end

const WORDS = ["a", "b", "", "\u00E9", "e\u0301", "f", "K", "\u212A", "\uFF5E", "\u{1F600}"];
const INTS = [0, 1, 2, 3, 4, -1, 2147483647, -2147483648, 2147483646, 16777217];
const AMOUNTS = [0, 0.5, 1, 2, -0, NaN, NaN, Infinity, 2147483647, -2147483648.5];
const COLORS = ["RED", "DARK_GREEN", "BLUE"];
const log = (line: string): void => console.log(line);

class Host {
  readonly level = 2;
  readonly nan = NaN;
  clock = 0;
  fuel = 0;
  armed = false;
  roams = false;
  machine: any;
  states: string[] = [];

  tick() { return (this.clock = (this.clock * 73 + 19) % 1009); }
  risk() { if (this.armed && this.tick() % 5 === 0) throw new RangeError("thrown"); }
  sendIfFuelled(event: string) {
    if (this.fuel-- <= 0) return;
    if (this.roams && this.tick() % 2 === 0) this.jump(this.tick() % 3, this.states[this.tick() % this.states.length]);
    else this.send(event, this.tick() % 10);
  }
  jump(way: number, state: unknown) { way === 0 ? this.machine.changeState(state) : way === 1 ? this.machine.sendData(state, "parcel") : this.machine.sendData("parcel"); }
  ask(id: number) { log(`ask ${id}`); this.risk(); return this.tick() % 2 === 0; }
  act(id: number) { log(`act ${id}`); this.risk(); }
  number() { log("number"); return INTS[this.tick() % 10]!; }
  wide() { log("wide"); return INTS[this.tick() % 10]! * 2; }
  ratio() { log("ratio"); return AMOUNTS[this.tick() % 10]!; }
  word() { log("word"); return WORDS[this.tick() % 10]!; }
  maybe() { log("maybe"); return this.tick() % 2 === 0 ? WORDS[this.tick() % 10]! : null; }
  fire(event: string) { log(`fire ${event}`); this.sendIfFuelled(event); }
  takeInt(value: number) { log(`int ${value}`); }
  takeAmount(value: number) { log(`amount ${new BigInt64Array(new Float64Array([value]).buffer)[0]}`); }
  takeFlag(value: boolean) { log(`flag ${Number(value)}`); }
  takeText(value: string) { log(`text ${Buffer.from(value).toString("hex")}`); }
  takeColor(value: string) { log(`color ${COLORS.indexOf(value)}`); }

  send(event: string, n: number) {
    const args: Record<string, unknown[]> = { nudge: [INTS[n]], pick: [COLORS[n % 3]], enter: [WORDS[n], INTS[n]], weigh: [AMOUNTS[n], n % 2 === 0] };
    this.machine[event](...(args[event] ?? []));
  }
}

const kinds: Record<string, [(host: Host) => any, Function]> = {
  // each machine
  Xyz: [(host) => new Xyz(host), XyzStateError],
  // end
};

function drive([name, seed, ...names]: string[]) {
  const [make, misuse] = kinds[name!]!;
  const host = new Host();
  const machine = (host.machine = make(host));
  const states = new Map(names.map((key) => { const other = make(host); other.restore(key); return [key, other.state]; }));
  const keyOf = (state: unknown) => names.find((key) => states.get(key) === state) ?? "-";
  const attempt = (work: () => void) => {
    try {
      work();
    } catch (thrown) {
      log(thrown instanceof RangeError ? "thrown" : thrown instanceof misuse ? "misuse" : String(thrown));
    }
  };
  host.clock = Number(seed);
  host.states = [...states.values()];
  machine.onUnhandled((state: string, event: string) => log(`unhandled ${keyOf(state)} ${event}`));
  return ([command, first = "", second = "", habit]: string[]) => {
    host.fuel = 3;
    if (command === "arm") host.armed = true;
    else if (command === "roam") host.roams = true;
    else if (command === "receive") {
      machine.onData(states.get(first) ?? null, (event: any) => {
        log(`data ${event.data}`);
        if (habit === "send") host.sendIfFuelled("go");
        return states.get(second);
      });
    } else if (command === "listen") {
      const registration = machine[first](states.get(second), (change: any) => {
        log(`${first} ${keyOf(change.previousState)} ${keyOf(change.targetState)}`);
        if (habit === "once") registration.detach();
        if (habit === "cancel" && host.tick() % 3 === 0) change.cancel();
        if (habit === "send" && host.tick() % 4 === 0) host.sendIfFuelled("go");
        if (habit === "throw") host.risk();
      });
    } else {
      attempt(() => (command === "start" ? machine.enterInitialState() : command === "send" ? host.send(first, Number(second)) : command === "jump" ? host.jump(Number(first), states.get(second)) : log(`restored ${Number(machine.restore(first))}`)));
      attempt(() => {
        const snapshot = machine.snapshot();
        log(`at ${snapshot} ${snapshot && keyOf(machine.state)}`);
      });
    }
  };
}

let perform = (_: string[]) => {};
for (const line of readFileSync(process.argv[2]!, "utf8").split("\n")) {
  log(`> ${line}`);
  const parts = line.split(" ");
  if (parts[0] === "machine") perform = drive(parts.slice(1));
  else perform(parts);
}
