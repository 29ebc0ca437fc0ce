// The driver for the interpreter. Each file in drivers/ does the same for generated code.
import {
  EventFromBeforeListener,
  Interpreter,
} from "../../../build/classic/program/interpreter/interpreter.js";
import { readSource } from "../../../build/compiler/read.js";

const WORDS = ["a", "b", "", "\u00E9", "e\u0301", "f", "K", "\u212A", "\uFF5E", "\u{1F600}"];
const INTS = [0, 1, 2, 3, 4, -1, 2147483647, -2147483648, 2147483646, 16777217];
const AMOUNTS = [0, 0.5, 1, 2, -0, NaN, NaN, Infinity, 2147483647, -2147483648.5];
const COLORS = ["Color.red", "Color.darkGreen", "Color.blue"];

/** A Double's bits as a whole number, which tells -0 from 0 and which every language prints alike. */
export function bitsOf(value) {
  return new BigInt64Array(new Float64Array([value]).buffer)[0];
}

function drive(machine, [seed, ...keys], { startsItself, hasData }, log) {
  let [clock, fuel, armed, roams] = [Number(seed), 0, false, false];
  const tick = () => (clock = (clock * 73 + 19) % 1009);
  const noted = (line, value) => (log(line), value);
  const risk = () => {
    if (armed && tick() % 5 === 0) throw new RangeError("thrown");
  };
  const send = (event, n) => {
    const args = {
      nudge: [INTS[n]],
      pick: [{ word: COLORS[n % 3] }],
      enter: [WORDS[n], INTS[n]],
      weigh: [AMOUNTS[n], n % 2 === 0],
    };
    interpreter.send(event, args[event]);
  };
  const jump = (way, key) => {
    if (!hasData) return way === 2 ? interpreter.exitState() : interpreter.enterState(key);
    if (way === 0) return interpreter.changeState(key);
    interpreter.sendData("parcel", way === 1 ? key : undefined);
  };
  const fire = (event) => {
    if (fuel-- <= 0) return;
    if (roams && tick() % 2 === 0) jump(tick() % 3, keys[tick() % keys.length]);
    else send(event, tick() % 10);
  };
  const impl = {
    level: () => 2,
    nan: () => NaN,
    ask: (id) => (log(`ask ${id}`), risk(), tick() % 2 === 0),
    act: (id) => (log(`act ${id}`), risk()),
    number: () => noted("number", INTS[tick() % 10]),
    wide: () => noted("wide", INTS[tick() % 10] * 2),
    ratio: () => noted("ratio", AMOUNTS[tick() % 10]),
    word: () => noted("word", WORDS[tick() % 10]),
    maybe: () => noted("maybe", tick() % 2 === 0 ? WORDS[tick() % 10] : null),
    fire: (event) => (log(`fire ${event}`), fire(event)),
    takeInt: (value) => log(`int ${value}`),
    takeAmount: (value) => log(`amount ${bitsOf(value)}`),
    takeFlag: (value) => log(`flag ${Number(value)}`),
    takeText: (value) => log(`text ${Buffer.from(value).toString("hex")}`),
    takeColor: (value) => log(`color ${COLORS.indexOf(value.word)}`),
  };
  const interpreter = new Interpreter(machine, {
    startsItself,
    resolve: ({ path }, args = []) => impl[path[0]](...args),
    observe: ({ kind, state, event }) =>
      kind === "unhandled" &&
      log(`unhandled ${state ?? (startsItself ? machine.initial : "-")} ${event}`),
  });
  const listen = (phase, state, habit) => {
    const registration = interpreter.listen(phase, state === "*" ? undefined : state, (change) => {
      log(`${phase} ${change.previousState ?? "-"} ${change.targetState}`);
      if (habit === "once") registration.detach();
      else if (habit === "cancel" && tick() % 3 === 0) change.cancel();
      else if (habit === "send" && tick() % 4 === 0) fire("go");
      else if (habit === "throw") risk();
    });
  };
  const receive = (state, target, habit) =>
    interpreter.onData(state === "*" ? undefined : state, (data) => {
      log(`data ${data}`);
      if (habit === "send") fire("go");
      return target === "-" ? undefined : target;
    });
  const attempt = (work) => {
    try {
      work();
    } catch (thrown) {
      if (!(thrown instanceof EventFromBeforeListener || thrown instanceof RangeError))
        throw thrown;
      log(thrown instanceof RangeError ? "thrown" : "misuse");
    }
  };
  return ([command, ...args]) => {
    fuel = 3;
    if (command === "listen") return listen(...args);
    if (command === "receive") return receive(...args);
    if (command === "roam") return (roams = true);
    if (command === "arm") return (armed = true);
    attempt(() => {
      if (command === "start") interpreter.enterInitialState();
      else if (command === "send") send(args[0], Number(args[1]));
      else if (command === "jump") jump(Number(args[0]), args[1]);
      else log(`restored ${Number(interpreter.restore(args[0]))}`);
    });
    attempt(() => {
      const snapshot = interpreter.snapshot();
      log(`at ${snapshot} ${snapshot.split("/").at(-1)}`);
    });
  };
}

export async function referenceTrace(source, script, profile = {}) {
  const { machine, diagnostics } = await readSource("machine.sm", source);
  if (!machine)
    throw new Error(`${diagnostics.map(({ message }) => message).join("\n")}\n${source}`);
  const [head, ...commands] = script;
  const trace = [`> ${head}`];
  const perform = drive(machine, head.split(" ").slice(2), profile, (line) => trace.push(line));
  for (const command of commands) {
    trace.push(`> ${command}`);
    perform(command.split(" "));
  }
  return trace;
}
