// A seeded chart as plain data, and the edits that a team might make to it between two releases.
import { seeded } from "../support/random.js";

const DELAYS = ["1s", "2s", "5s", "a ms", "b ms"];

/** Each is a statement, whose text may depend on the chart's declarations. */
const STATEMENTS = {
  count: ({ names }) => `${names.total} = 1`,
  clear: ({ names }) => `${names.total} = 0`,
  pair: () => "move(a, b)",
  record: (chart) => `send(${recordOf(chart, "a", "b")})`,
  keep: (chart) => `last = ${recordOf(chart, "b", "a")}`,
  card: () => 'card = "c"',
  noCard: () => "card = nil",
  other: () => "move(1, 2)",
};

const recordOf = ({ fields }, ...values) =>
  `Pair(${fields.map((_, index) => values[index] ?? "nil").join(", ")})`;

export function randomDesign(seed) {
  const { chance, pick, times } = seeded(seed);
  const names = times(3, 4, (index) => `S${index}`);
  const step = () => ({
    target: pick([...names, "nil"]),
    code: times(0, 2, () => pick(Object.keys(STATEMENTS))),
  });
  return {
    names: { total: "total" },
    totalType: "Int",
    extra: [],
    fields: ["left: Int", "right: Int"],
    parameters: ["from: Int", "to: Int"],
    states: names.map((name, index) => ({
      name,
      events: {
        go: { ...step(), target: names[(index + 1) % names.length] },
        ...(chance(60) && { back: step() }),
      },
      // A timer that stays is over while its state goes on.
      timers: [...new Set(times(0, 3, () => pick(DELAYS)))].map((delay) => ({ delay, ...step() })),
      // Its failure leads back to the first state, which has no task, so that no step is endless.
      run:
        index > 0 && chance(35) ? { done: step(), failed: { ...step(), target: "S0" } } : undefined,
    })),
  };
}

export function sourceOf(design) {
  const action = ({ target, code }) =>
    `${target} { ${code.map((each) => STATEMENTS[each](design)).join("; ")} }`;
  const body = ({ events = {}, timers = [], run, child }) => [
    ...Object.entries(events).map(([name, step]) => `${name} ${action(step)}`),
    ...timers.map((timer) => `after(${timer.delay}) ${action(timer)}`),
    ...(run
      ? ["Run pay(card)", `pay.done ${action(run.done)}`, `pay.failed ${action(run.failed)}`]
      : []),
    ...(child ? [`state ${child} {}`] : []),
  ];
  const print = (state) => {
    const own = `state ${state.name} { ${body(state).join("  ")} }`;
    return state.parent
      ? `state ${state.parent.name} { ${body(state.parent).join("  ")} ${own} }`
      : own;
  };
  return `%chart Flow
record Pair { ${design.fields.join(", ")} }
var a: Int = 1000
var b: Int = 2000
${design.isUnsaved ? "unsaved " : ""}var ${design.names.total}: ${design.totalType} = 0
var last: Pair? = nil
var card: String? = nil
${design.extra.join("\n")}
action move(${design.parameters.join(", ")})
action send(pair: Pair)
task pay(card: String)
back [false] nil {}
put(p: Int, q: Int) [p > 0 && q > 0] nil { a = p; b = q }
${design.states.map(print).join("\n")}
`;
}

const withTimers = (states, least) => states.filter(({ timers }) => timers.length >= least);
const unusedDelay = ({ timers }) =>
  [...DELAYS, "9s"].find((delay) => timers.every((each) => each.delay !== delay));

/** Each changes a copy of the design. `some` picks one of a list, and the edit is dropped if that is empty. */
export const EDITS = {
  "swap timers": ({ states }, some) => some(withTimers(states, 2)).timers.reverse(),
  "delete a timer": ({ states }, some) => some(withTimers(states, 1)).timers.shift(),
  "add a timer": ({ states }, some) => {
    const state = some(states);
    state.timers.unshift({ delay: unusedDelay(state), target: "nil", code: [] });
  },
  "change a delay": ({ states }, some) => {
    const state = some(withTimers(states, 1));
    some(state.timers).delay = unusedDelay(state);
  },
  "spell a delay anew": ({ states }, some) => {
    const timer = some(
      states.flatMap(({ timers }) => timers).filter(({ delay }) => /^\ds$/.test(delay)),
    );
    timer.delay = timer.delay.replace("s", "000ms");
  },
  "move a timer into a parent": ({ states }, some) => {
    const state = some(withTimers(states, 1));
    state.parent = { name: "Around", timers: [state.timers.pop()] };
  },
  "move an event into a parent": ({ states }, some) => {
    const state = some(states.filter(({ events }) => events.back && events.back.target !== "nil"));
    state.parent = { name: "Around", events: { back: state.events.back } };
    delete state.events.back;
  },
  "drop a transition": ({ states }, some) =>
    delete some(states.filter(({ events }) => events.back)).events.back,
  "drop a task's event": ({ states }, some) =>
    delete some(states.filter(({ run }) => run)).events.go,
  "add a child": ({ states }, some) => (some(states).child = "Inner"),
  "add a task": ({ states }, some) => {
    some(states.slice(1).filter(({ run }) => !run)).run = {
      done: { target: "nil", code: [] },
      failed: { target: "S0", code: [] },
    };
  },
  "rename a state": (design, some) => {
    const { name } = some(design.states.slice(1));
    Object.assign(design, JSON.parse(JSON.stringify(design).replaceAll(`"${name}"`, '"Renamed"')));
  },
  "rename a variable": ({ names }) => (names.total = "sum"),
  "add a variable": ({ extra }) => extra.push("var isPaid: Bool = false"),
  "stop saving a variable": (design) => (design.isUnsaved = true),
  "retype a variable": (design, some) => (design.totalType = some(["Double", "Int?"])),
  "retype a variable, and drop what sets it": (design) => {
    design.totalType = "Double";
    Object.assign(design, JSON.parse(JSON.stringify(design).replaceAll('"count"', '"clear"')));
  },
  "swap fields": ({ fields }) => fields.reverse(),
  "add a field": ({ fields }) => fields.push("note: String?"),
  "swap parameters": ({ parameters }) => parameters.reverse(),
};

/** The sources before and after an edit, or undefined where the edit does not apply to this seed's chart. */
export function editedPair(seed, title) {
  const [design, { pick }] = [randomDesign(seed), seeded(seed + 1e6)];
  const edited = structuredClone(design);
  let applies = true;
  const some = (items) => {
    applies &&= items.length > 0;
    if (!applies) throw new RangeError(title);
    return pick(items);
  };
  try {
    EDITS[title](edited, some);
  } catch (error) {
    if (applies) throw error;
    return undefined;
  }
  return [sourceOf(design), sourceOf(edited)];
}

/** A run's steps. Delays come from two values, so that timers are often due together. */
export function randomSteps(seed, count) {
  const { pick, times } = seeded(seed + 2e6);
  const delay = () => pick([1000, 2000]);
  return times(count, count, () =>
    pick([
      () => ({ event: "go" }),
      () => ({ event: "go" }),
      () => ({ event: "back" }),
      () => ({ event: "put", args: [delay(), delay()] }),
      () => ({ wait: pick([400, 1000, 2000, 5000]) }),
      () => ({ wait: pick([400, 1000]) }),
      () => ({ task: pick(["done", "failed"]) }),
      () => pick([{ restart: true }, { event: "go" }]),
    ])(),
  );
}
