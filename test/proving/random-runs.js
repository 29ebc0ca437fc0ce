// Long random runs in the interpreter, with the values that the search is most likely to have missed.
import { wholeOf } from "../../build/chart/model/children.js";
import { publicEventsOf } from "../../build/chart/model/structure.js";
import { valueOfOutcome } from "../../build/chart/model/tasks.js";

const VALUES = {
  Bool: [false, true],
  Int: [0, 1, 2, 3, 4, 6, 7, 8, 14, -1, -2, -7, 100, 46341, 2147483646, 2147483647, -2147483648],
  Long: [0, 1, 2, 7, -1, 2147483647, 2147483648, 3000000000, 9007199254740991, -9007199254740991],
  Double: [0, -0, 1, 1.5, -1.5, 2, 1 / 1.5, 5e-324, 1e308, NaN, Infinity, -Infinity],
  String: ["", "a", "aa", "b", "ba", " a", "7", "\u{1F600}"],
};

export function randomValue(random, type) {
  if (type.kind === "record") return type.fields.map((field) => randomValue(random, field.type));
  if (type.kind === "list") return random.times(0, 3, () => randomValue(random, type.of));
  if (type.kind === "optional") return random.chance(30) ? null : randomValue(random, type.of);
  if (type.kind === "host") return "any";
  return random.pick(
    type.kind === "enum" ? type.values.map(({ name }) => name) : VALUES[type.kind],
  );
}

export function randomInput(random, sandbox) {
  const { chart, tasks } = sandbox;
  const choice = random.below(100);
  if (choice < 5) return { kind: "restart" };
  if (choice < 25)
    return { kind: "wait", milliseconds: random.pick([0, 1, 500, 999, 1000, 2000, 5000]) };
  if (choice < 50 && tasks.size > 0) {
    const call = random.pick([...tasks]);
    const [first, ...others] = sandbox.nextOutcomesOf(call);
    const [{ task }, outcome] = [call, random.chance(70) ? first : random.pick(others)];
    const type = valueOfOutcome(task, outcome)?.type;
    return { kind: "task", task, outcome, value: type && randomValue(random, type) };
  }
  const event = random.pick(publicEventsOf(wholeOf(chart)));
  return {
    kind: "event",
    event,
    args: event.parameters.map(({ type }) => randomValue(random, type)),
  };
}
