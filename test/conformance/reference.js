// The driver for the interpreter. Each file in drivers/ does the same for generated code.
import {
  EventFromBeforeListener,
  Interpreter,
} from "../../build/program/interpreter/interpreter.js";
import { readSource } from "../../build/sources/read.js";

const WORDS = ["a", "b", ""];
const COLORS = ["Color.red", "Color.darkGreen", "Color.blue"];

function drive(machine, seed, startsItself, log) {
  let [clock, fuel, armed] = [seed, 0, false];
  const tick = () => (clock = (clock * 73 + 19) % 1009);
  const noted = (line, value) => (log(line), value);
  const risk = () => {
    if (armed && tick() % 5 === 0) throw new RangeError("thrown");
  };
  const send = (event, n) => {
    const args = {
      nudge: [n],
      pick: [{ word: COLORS[n % 3] }],
      enter: [WORDS[n % 3], n],
      weigh: [n / 2, n % 2 === 0],
    };
    interpreter.send(event, args[event]);
  };
  const fire = (event) => fuel-- > 0 && send(event, tick() % 6);
  const impl = {
    level: () => 2,
    ask: (id) => (log(`ask ${id}`), risk(), tick() % 2 === 0),
    act: (id) => (log(`act ${id}`), risk()),
    number: () => noted("number", tick() % 5),
    word: () => noted("word", WORDS[tick() % 3]),
    maybe: () => noted("maybe", tick() % 2 === 0 ? "a" : null),
    fire: (event) => (log(`fire ${event}`), fire(event)),
    takeInt: (value) => log(`int ${value}`),
    takeAmount: (value) => log(`amount ${value * 1000}`),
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
    if (command === "arm") return (armed = true);
    attempt(() => {
      if (command === "start") interpreter.enterInitialState();
      else if (command === "send") send(args[0], Number(args[1]));
      else log(`restored ${Number(interpreter.restore(args[0]))}`);
    });
    attempt(() => {
      const snapshot = interpreter.snapshot();
      log(`at ${snapshot} ${snapshot.split("/").at(-1)}`);
    });
  };
}

export async function referenceTrace(source, script, startsItself) {
  const { machine, diagnostics } = await readSource("machine.sm", source);
  if (!machine)
    throw new Error(`${diagnostics.map(({ message }) => message).join("\n")}\n${source}`);
  const [head, ...commands] = script;
  const trace = [`> ${head}`];
  const perform = drive(machine, Number(head.split(" ")[2]), startsItself, (line) =>
    trace.push(line),
  );
  for (const command of commands) {
    trace.push(`> ${command}`);
    perform(command.split(" "));
  }
  return trace;
}
