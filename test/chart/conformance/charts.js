// A seeded random chart with every feature, and a script to run it by.
import { seeded } from "../../support/random.js";
import {
  EVENTS,
  isHistory,
  isInside,
  printStates,
  printTargets,
  randomOwners,
  randomStates,
  randomTargets,
  regionOf,
} from "../random-tree.js";
import { DECLARATIONS, VARIABLES, codeMaker } from "./code.js";

/** Every chart has these events, so that one driver can send them. */
const PARAMETERS = {
  give: { amount: "Int", part: "Double", text: "String" },
  put: { thing: "Item", more: "List<Int>" },
  p: { amount: "Int" },
};
/** Ties are likely. */
const DELAYS = [
  "1s",
  "1s",
  "1000ms",
  "2s",
  "0ms",
  "500ms",
  "n ms",
  "(n % 3) s",
  "1min",
  "700h",
  "pick(0) % 4 s",
];

const signatureOf = (parameters) =>
  Object.entries(parameters)
    .map((each) => each.join(": "))
    .join(", ");

function addFinalState(all) {
  const [root] = all;
  const state = {
    name: `S${all.length}`,
    kind: "final",
    parent: root,
    children: [],
    transitions: [],
  };
  root.children.push(state);
  all.push(state);
  return state;
}

/** What a parent can name of each child, with the names of the children in front. */
const flagsOf = (children) =>
  Object.entries(children).flatMap(([name, { states, flags }]) => [
    ...states.map((state) => [name, state]),
    ...flags.map((path) => [name, ...path]),
  ]);

/** With `isChild`, it has inputs and a result, and is quick to finish. With children, it has inputs too. `children` has the charts that it runs, by the children's names. */
export function randomChart(seed, { name = `Chart${seed}`, isChild = false, children = {} } = {}) {
  const random = seeded(seed);
  const { below, chance, pick, times } = random;
  // One in ten is flat or nearly so, as the program leaves out what those do not need.
  const all = randomStates(random, seed % 10 === 9 ? 1 : 4 + below(5));
  // Left to chance, hardly any run would finish its chart.
  const end = seed % 4 === 2 || isChild ? addFinalState(all) : undefined;
  const [root, ...nested] = all;
  const hasWork = seed % 20 !== 19;
  // Where regions take only timers and results, no event fires two transitions, and the program is simpler.
  const hasQuietRegions = seed % 5 === 1;
  const variables = [
    "n",
    ...Object.keys(VARIABLES)
      .slice(1)
      .filter(() => chance(25)),
  ];
  const states = nested.filter((each) => !isHistory(each));
  const [childNames, flags] = [Object.keys(children), flagsOf(children)];
  const hasInputs = isChild || childNames.length > 0;
  const code = codeMaker(
    random,
    variables,
    [
      ...states.map(({ name }) => name),
      ...childNames,
      ...flags.filter(() => chance(30)).map((path) => path.join(".")),
    ],
    {
      ...(hasInputs && { first: "Int", hidden: "String" }),
      ...Object.fromEntries(
        childNames.flatMap((child) => [
          [`${child}?.n`, "Int?"],
          [`${child}?.hidden`, "String?"],
          [`${child}?.twice(2)`, "Int?"],
        ]),
      ),
    },
    childNames.flatMap((child) => [
      `${child}.a`,
      `${child}.b`,
      `${child}.c`,
      `${child}.give(n, 0.5, "")`,
    ]),
  );
  const funcs = times(0, 3, code.func);
  const owners = childNames.map((child) => [child, randomOwners(random, all)]);
  if (isChild)
    for (const state of root.children.filter(({ kind }) => kind === "final"))
      state.result = code.value("Int");

  for (const state of all) {
    const owner = isHistory(state) ? state.parent : state;
    const inside = nested.filter(
      (each) =>
        isInside(each, owner) && !(isHistory(state) && isHistory(each) && each.parent === owner),
    );
    if (inside.length > 0 && chance(30))
      state.initial = randomTargets(
        random,
        inside.filter((each) => each.kind !== "final" || each.parent !== root),
      );
  }

  const transition = (trigger, guard, parameters = {}) => {
    const candidates = nested.filter(
      (each) => each.parent !== root || each.kind !== "final" || chance(30),
    );
    const targets = chance(20) ? [] : randomTargets(random, candidates);
    const head =
      Object.keys(parameters).length > 0 ? `${trigger}(${signatureOf(parameters)})` : trigger;
    return `${head} ${guard ? `[${guard}] ` : ""}${printTargets(targets, chance(15))} ${code.block(parameters)}`;
  };
  /** Most loops end, so that the traces stay short. */
  const withinBudget = (trigger) =>
    transition(trigger, `budget > 0 && ask(${code.tag()})`).replace("{", "{ budget -= 1;");
  const choices = (trigger, parameters = PARAMETERS[trigger]) => [
    ...times(0, 1, () => transition(trigger, code.value("Bool", parameters), parameters)),
    ...(chance(75) ? [transition(trigger, undefined, parameters)] : []),
  ];
  const work = () => [
    ...[...new Set(times(0, 2, () => pick(DELAYS)))]
      .filter(() => chance(45))
      .flatMap((delay) => choices(`after(${delay})`)),
    ...(chance(15)
      ? [
          `Run load(${code.value("Int")})`,
          ...choices("load.done", { result: "Int" }),
          ...choices("load.failed"),
        ]
      : []),
    ...(chance(8)
      ? [
          `Run save(${chance(50) ? "note" : code.value("String")})`,
          ...choices("save.done"),
          withinBudget("save.failed"),
        ]
      : []),
  ];
  /** One argument in four may be missing. */
  const runOf = (child) => [
    `Run ${child}(${chance(25) ? code.value("Int?") : chance(50) ? "n" : code.value("Int")}, ${chance(25) ? "note" : code.value("String")})`,
    withinBudget(`${child}.done`),
    `${child}.done(result: Int) nil { mark(result) }`,
    withinBudget(`${child}.failed`),
    ...(chance(30) ? [`Entry { raise ${child}.${pick(EVENTS)} }`] : []),
    ...(chance(30)
      ? [
          transition("", `budget > 0 && in(${pick(flags).join(".")})`).replace(
            "{",
            "{ budget -= 1;",
          ),
        ]
      : []),
  ];
  const finishing = states.filter(
    (each) => each.kind === "parallel" || each.children.some(({ kind }) => kind === "final"),
  );
  const linesOf = (state) => [
    ...(chance(35) ? [`Entry ${code.block()}`] : []),
    ...(state.parent && chance(30) ? [`Exit ${code.block()}`] : []),
    ...(state.kind === "final"
      ? []
      : [
          ...(state.parent && !(hasQuietRegions && regionOf(state))
            ? [
                ...new Set(
                  times(1, 2, () => pick([...EVENTS, ...EVENTS, "give", "put", "p", "Default"])),
                ),
              ]
            : []
          ).flatMap((event) => choices(event)),
          ...(chance(10) && !hasQuietRegions ? [withinBudget("")] : []),
          ...(finishing.includes(state) && chance(70) ? [withinBudget(`${state.name}.done`)] : []),
          ...(hasWork ? work() : []),
        ]),
  ];
  const withChildren = (state) => {
    const lines = [
      ...owners.flatMap(([child, own]) => (own.includes(state) ? runOf(child) : [])),
      ...linesOf(state),
    ];
    const entry = lines.find((line) => line.startsWith("Entry "));
    return lines.filter((line) => line === entry || !line.startsWith("Entry "));
  };
  const firstValueOf = (variable) =>
    hasInputs && variable === "n" ? "first + 1" : code.fixed(VARIABLES[variable]);
  // A child may end as it starts.
  const ofChild = () => `func twice(k: Int): Int = n * k
[first == ${pick([1, 3])}] ${end.name} {}
b [n % 2 == 0] ${end.name} {}`;
  const source = `%chart ${name}${hasInputs ? "(first: Int, unsaved hidden: String)" : ""}${isChild ? ": Int" : ""}
${Object.entries(children)
  .map(([child, chart]) => `%use "${chart.name}.sm" child ${child}: ${chart.name}`)
  .join("\n")}
${isChild ? ofChild() : ""}
${DECLARATIONS.replace(/^task/gm, (word) => (chance(40) ? `repeatable ${word}` : word))}
${variables.map((name) => `${name === "secret" ? "unsaved " : ""}var ${name}: ${VARIABLES[name]} = ${firstValueOf(name)}`).join("\n")}
var note: String? = nil
${funcs.join("\n")}
var budget: Int = 30
unsaved var token: Token? = nil
private p
a [false] nil {}
b [token != nil] nil { note = "b" }
c [ask(0)] ${states[0].name} {}
give(${signatureOf(PARAMETERS.give)}) nil { n = amount; note = text; show(amount, part, text) }
put(${signatureOf(PARAMETERS.put)}) [thing.count > more.count] ${end?.name ?? "nil"} {}
p(amount: Int) nil { mark(amount) }
hand(given: Token) nil { token = given }
${seed % 50 === 7 ? '[note == "b" && budget == 30] nil {}' : ""}
${printStates(all, withChildren)}
`;
  const lanes = [
    "state",
    ...states
      .filter(
        (each) =>
          each.kind === "state" && each.parent.kind === "parallel" && each.children.length > 0,
      )
      .map(({ name }) => name.toLowerCase()),
  ];
  const files = Object.assign(
    {},
    ...Object.values(children).map((each) => ({ [`${each.name}.sm`]: each.source, ...each.files })),
  );
  return { name, source, states: states.map(({ name }) => name), lanes, flags, files };
}

/** A chart whose child `kid` has a child `inner`. Every other one has a second child of that chart. */
export function randomFamily(seed) {
  const inner = randomChart(seed + 2e6, { name: `Inner${seed}`, isChild: true });
  const kid = randomChart(seed + 3e6, { name: `Kid${seed}`, isChild: true, children: { inner } });
  return randomChart(seed, {
    name: `Family${seed}`,
    children: { kid, ...(seed % 2 === 0 && { twin: inner }) },
  });
}

/** The steps of a run. reference.js says what each one does, and fills in the text of `move` and `damage`. */
export function randomScript(seed, events = 6) {
  const { below, chance, pick, times } = seeded(seed + 1e6);
  const step = () => {
    const choice = below(100);
    if (choice < 45) return `send ${below(events)} ${below(90)}`;
    if (choice < 52) return `can ${below(events)} ${below(90)}`;
    if (choice < 70) return `wait ${pick([0, 500, 1000, 1000, 2000, 60_000, 3e9])} ${below(3)}`;
    if (choice < 88) return `${pick(["done", "done", "fail"])} ${below(3)} ${below(90)}`;
    return choice < 95 ? "move" : choice < 99 ? `damage ${below(1e6)}` : "stop";
  };
  return times(3, 3, () => [
    "new",
    ...(chance(70) ? ["start"] : []),
    ...times(25, 25, step),
  ]).flat();
}
