// Seeded random charts with properties.
import {
  EVENTS,
  ancestorsOf,
  isHistory,
  isInside,
  printStates,
  printTargets,
  randomOwners,
  randomStates,
  randomTargets,
} from "../chart/random-tree.js";
import { seeded } from "../support/random.js";
import { logicData } from "./logic-data.js";

/** Data with few values, all of which matter, so that a plain search can count its situations. */
function finiteData({ pick }) {
  return {
    top: `enum Tone { warm, cold }
var n: Int = 0
unsaved var flag: Bool = false
var tone: Tone? = nil
query ask(): Bool
task load(): Bool
action mark(n: Int)
always "all data matters" [n != 9 || fuel > 2 || flag || tone == Tone.warm]`,
    parameters: { b: "(amount: Int)", "load.done": "(result: Bool)", "kid.done": "(amount: Int)" },
    plainEvents: ["a", "b(1)", "c"],
    fact: () =>
      pick(["n == 0", "n > 0", "n < 2", "flag", "!flag", "tone == nil", "tone != Tone.cold"]),
    question: (trigger) =>
      ({
        b: pick(["amount > 3", "amount == 1"]),
        "load.done": "result",
        "kid.done": "amount == 1",
      })[trigger] ?? "ask()",
    statement: () =>
      pick([
        "n = (n + 1) % 3",
        "n = 0",
        "flag = !flag",
        "tone = Tone.cold",
        "tone = nil",
        "mark(n)",
      ]),
  };
}

/** Data from the host that is calculated with, and compared with other data. */
function openData({ pick, chance }) {
  const int = (names, depth = 0) =>
    depth < 2 && chance(30)
      ? `(${int(names, depth + 1)} ${pick(["+", "-", "*", "/", "%"])} ${int(names, depth + 1)})`
      : pick([
          ...names,
          ...names,
          "n",
          "m",
          "items.count",
          '(last ?? Item("", 1)).size',
          "0",
          "2",
          "7",
          "-1",
          "2147483647",
        ]);
  const text = (names) => pick([...names, "s", "(note ?? s)", '""', '"a"', '(s + "a")']);
  const double = (names) => pick([...names, "x", "0.0", "1.5", "-x", "(1.0 / x)", "n"]);
  const order = () => pick(["<", "<=", ">", ">=", "==", "!="]);
  const namesFor = (trigger) => ({
    ints:
      { b: ["amount"], c: ["item.size"], "load.done": ["result"], "kid.done": ["result"] }[
        trigger
      ] ?? [],
    texts: { a: ["text"], c: ["item.name"] }[trigger] ?? [],
    doubles: trigger === "a" ? ["part"] : [],
  });
  const fact = (trigger) => {
    const { ints, texts, doubles } = namesFor(trigger);
    return pick([
      () => `${pick([...ints, "n", "m"])} ${order()} ${pick(["0", "2", "7"])}`,
      () => `${int(ints)} ${order()} ${int(ints)}`,
      () => `${text(texts)} ${pick(["==", "!="])} ${text(texts)}`,
      () => `${pick([...doubles, "x"])} ${order()} ${double(doubles)}`,
      () =>
        pick([
          "note == nil",
          "last != nil",
          "items.count > 1",
          "items == []",
          'last == Item("a", 2)',
        ]),
    ])();
  };
  return {
    top: `record Item { name: String, size: Int }
var n: Int = 0
var m: Int = 2
var x: Double = 0
unsaved var s: String = ""
var note: String? = nil
var last: Item? = nil
var items: List<Item> = []
query ask(): Int
task load(text: String): Int
action mark(n: Int)`,
    parameters: {
      a: "(text: String, part: Double)",
      b: "(amount: Int)",
      c: "(item: Item)",
      "load.done": "(result: Int)",
      "kid.done": "(result: Int)",
    },
    plainEvents: ['a("a", 0.5)', "b(n)"],
    task: () => `load(${pick(["s", "note"])})`,
    delay: () => pick(["1s", "1s", "2s", "3s", "0s", "(n % 3) s"]),
    fact,
    question: (trigger) => (chance(70) ? fact(trigger) : `ask() ${order()} ${int([])}`),
    statement: (trigger) => {
      const { ints, texts, doubles } = namesFor(trigger);
      const item = trigger === "c" ? "item" : `Item(${text(texts)}, ${int(ints)})`;
      return pick([
        () => `n = ${int(ints)}`,
        () => `m = ${pick([...ints, "n", "ask()", "(m + 1) % 4"])}`,
        () => `x = ${double(doubles)}`,
        () => `s = ${pick([...texts, '"a"', '""'])}`,
        () => `note = ${pick([...texts, "s", "nil"])}`,
        () => `last = ${item}`,
        () => pick([`items += [${item}]`, "items = []"]),
        () => `mark(${int(ints)})`,
      ])();
    },
  };
}

/** With `name`, it is a child: it has inputs and a result. With `child`, it runs that chart as `kid`. */
function randomChart(seed, makeData, { size, hasTimers, name, child }) {
  const random = seeded(seed);
  const { below, chance, pick, times } = random;
  const data = makeData(random);
  const all = randomStates(random, 1 + below(size));
  const [, ...nested] = all;
  const states = nested.filter((each) => !isHistory(each));
  for (const state of all) {
    const owner = isHistory(state) ? state.parent : state;
    const inside = nested.filter(
      (each) =>
        isInside(each, owner) && !(isHistory(state) && isHistory(each) && each.parent === owner),
    );
    if (inside.length > 0 && chance(20)) state.initial = randomTargets(random, inside);
  }
  const place = () =>
    child && chance(50)
      ? pick([
          "in(kid)",
          "!in(kid.S1)",
          "in(kid.S2)",
          "kid?.n == 1",
          "(kid?.first ?? 0) > 1",
          "kid?.extra == true",
        ])
      : `${pick(["", "!"])}in(${pick(states).name})`;
  const fact = (trigger) => (chance(30) ? place() : data.fact(trigger));
  const statement = (trigger) =>
    chance(12) && trigger !== "p"
      ? `raise ${child && chance(70) ? `kid.${pick(data.plainEvents)}` : "p"}`
      : chance(15)
        ? `if (${chance(50) ? fact(trigger) : data.question(trigger)}) { ${data.statement(trigger)} }`
        : data.statement(trigger);
  const block = (trigger) => `{ ${times(0, 2, () => statement(trigger)).join("; ")} }`;
  // A loop takes the interpreter seconds, so in most charts the transitions that could make one use up fuel.
  const needsFuel = (trigger) =>
    seed % 20 !== 7 && /^(S\d+\.done|kid\..*|after\((0s|\(n).*|)$/.test(trigger);
  const transition = (trigger, given) => {
    const fuelled = needsFuel(trigger) || (trigger === "load.failed" && data.task);
    const guard = fuelled ? `fuel > 0 && ${given ?? "true"}` : given;
    const action = block(trigger).replace("{", fuelled ? "{ fuel -= 1;" : "{");
    const targets = chance(20) ? [] : randomTargets(random, nested);
    return `${trigger}${data.parameters[trigger] ?? ""} ${guard ? `[${guard}] ` : ""}${printTargets(targets, chance(15))} ${action}`;
  };
  const choices = (trigger) => [
    ...(chance(45)
      ? [transition(trigger, chance(50) ? fact(trigger) : data.question(trigger))]
      : []),
    ...(chance(75) ? [transition(trigger)] : []),
  ];
  // With finite data, a state's timers are shorter than those of every state that is written before it.
  const delay = (state) => data.delay?.() ?? `${(50 - all.indexOf(state)) * 10 + below(3)}s`;
  const givesTask = (state) =>
    (state.runs = chance(data.taskChance ?? 15) && !ancestorsOf(state).some((each) => each.runs));
  const linesOf = (state) => [
    ...(chance(25) ? [`Entry { ${data.statement("")} }`] : []),
    ...(state.parent && chance(20) ? [`Exit { ${data.statement("")} }`] : []),
    ...(state.kind === "final" || !state.parent
      ? []
      : [
          ...[...new Set(times(1, 2, () => pick([...EVENTS, ...EVENTS, "p", "Default"])))].flatMap(
            choices,
          ),
          ...(chance(8) ? [transition("", `${fact("")} && ${data.question("")}`)] : []),
          ...(state.children.length > 0 &&
          (state.kind === "parallel" || state.children.some(({ kind }) => kind === "final")) &&
          chance(60)
            ? choices(`${state.name}.done`)
            : []),
          ...(hasTimers && chance(35)
            ? [...new Set(times(1, 2, () => delay(state)))].flatMap((each) =>
                choices(`after(${each})`),
              )
            : []),
          ...(givesTask(state)
            ? [
                `Run ${data.task?.() ?? "load()"}`,
                ...(data.outcomes ?? ["done", "failed"]).flatMap((outcome) =>
                  choices(`load.${outcome}`),
                ),
              ]
            : []),
        ]),
  ];
  const owners = child ? randomOwners(random, all) : [];
  const withChild = (state) => [
    ...(owners.includes(state)
      ? [
          `Run kid(${pick(["n", "1", "if (n > 0) n else nil"])}, ${pick([place(), `if (${fact("")}) nil else true`])})`,
          ...choices("kid.done"),
          ...choices("kid.failed"),
        ]
      : []),
    ...linesOf(state),
  ];
  const hasInputs = name ?? child;
  if (name)
    for (const state of all[0].children)
      if (state.kind === "final") state.result = pick(["n", "first", "1"]);
  return `%chart ${name ?? "Flow"}${hasInputs ? "(first: Int, unsaved extra: Bool)" : ""}${name ? ": Int" : ""}
${child ? `%use "${child}.sm" child kid: ${child}` : ""}
${hasInputs ? data.top.replace("var n: Int = 0", "var n: Int = if (extra && first > 0) 1 else 0") : data.top}
var fuel: Int = 2
private p
${["p", ...EVENTS].map((name) => `${name}${data.parameters[name] ?? ""} [false] nil {}`).join("\n")}
${printStates(all, withChild)}
${name ? `c [${fact("")}] End {} [first == 2 && extra] End {} final End(n) {}` : ""}
${times(3, 3, (index) => `always "always ${index}" [${fact("")} || ${fact("")}]`).join("\n")}
${times(2, 2, (index) => `possible "possible ${index}" [${fact("")}]`).join("\n")}
`;
}

export const finiteChart = (seed) =>
  randomChart(seed, finiteData, { size: 6, hasTimers: seed % 3 === 0 });
export const openChart = (seed) =>
  randomChart(seed, openData, { size: 4, hasTimers: seed % 2 === 0 });
export const logicChart = (seed) => randomChart(seed, logicData, { size: 3, hasTimers: false });

/** A chart with a child, and in every third a grandchild. Gives its source, and the files that it uses. */
export function familyOfCharts(seed) {
  const [data, options] = [
    seed % 2 === 0 ? finiteData : openData,
    { size: 2, hasTimers: seed % 4 < 2 },
  ];
  const make = (offset, name, child) =>
    randomChart(seed + offset, data, { ...options, name, child });
  const files = {
    "Kid.sm": make(1e6, "Kid", seed % 3 === 0 ? "Inner" : undefined),
    "Inner.sm": make(2e6, "Inner"),
  };
  return { source: make(0, undefined, "Kid"), files };
}

/** The hardest to decide: a source, and the files that it uses. */
export const vagueChart = (seed) =>
  seed % 3 === 2
    ? familyOfCharts((seed - 2) / 3)
    : { source: (seed % 2 === 0 ? openChart : logicChart)(seed >> 1) };
