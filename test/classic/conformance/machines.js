// Random machines that use every feature, and scripts for the drivers. All machines share one
// impl and one set of events, so that a language needs only one small driver.
import { seeded } from "../../support/random.js";

export const EVENTS = {
  go: [],
  back: [],
  default: [],
  logIn: [],
  nudge: [["count", "Int"]],
  pick: [["color", "Color"]],
  enter: [
    ["text", "String"],
    ["count", "Int"],
  ],
  weigh: [
    ["amount", "Double"],
    ["flag", "Bool"],
  ],
};
const NAMES = Object.keys(EVENTS);
const PHASES = ["beforeLeave", "beforeEnter", "afterLeave", "afterEnter"];
const TEXTS = [
  '"a"',
  '"b"',
  '""',
  '"$x ${y}"',
  '"\\(x) {z}"',
  '"*/ // }"',
  '"\\n\\t\\"\\\\"',
  '"é→😀"',
  '"\\u0041 %d"',
  // One letter in two spellings, a sign that Unicode takes for K, and two that UTF-16 puts in the wrong order.
  ...["\u00E9", "e\u0301", "f", "K", "\u212A", "\uFF5E", "\u{1F600}"].map((text) => `"${text}"`),
];
const INTS = ["0", "1", "2", "4", "-1", "0x2", "0b11", "2147483647", "-2147483648"];
const DOUBLES = ["0.5", "1.0", "-1.5", "2e0", "-0.0", "2147483647.0", "2147483647.5", "1e300"];
const WIDE_INTS = ["2147483648", "-2147483649", "4294967294", "0xFFFFFFFF"];
const OPERATORS = ["<", "<=", ">", ">=", "==", "!="];
/** How many values each table of the drivers has. */
export const TABLE_SIZE = 10;

function signature(event) {
  return EVENTS[event].length === 0
    ? event
    : `${event}(${EVENTS[event].map((parameter) => parameter.join(": ")).join(", ")})`;
}

/** Gives a machine every event and every colour, which the drivers name; a `push`; and an optional `maybe`. */
export const SPARE_MAP = `%map Spare
%%
Unused {
${NAMES.map((event) => `  ${signature(event)} push(Unused) { takeColor(Color.red); takeColor(Color.darkGreen); takeColor(Color.blue); takeFlag(maybe() == nil) }`).join("\n")}
}
%%
`;

function pseudoCode(random) {
  const { pick, chance, below } = random;
  const expression = (type, scope, depth = 0) => {
    const inner = (wanted) => expression(wanted, scope, depth + 1);
    const own = scope.filter((parameter) => parameter[1] === type);
    if (own.length > 0 && chance(55)) return pick(own)[0];
    if (type === "Int") return pick([pick(INTS), pick(INTS), "number()", "number()", "ctxt.level"]);
    if (type === "Wide") return pick([pick(WIDE_INTS), "wide()"]);
    if (type === "Double") return pick([pick(DOUBLES), "ratio()"]);
    if (type === "String") return pick([pick(TEXTS), "word()"]);
    if (type === "Color") return pick(["Color.red", "Color.darkGreen", "Color.blue"]);
    const compare = (operators, left, right = left) =>
      `${inner(left)} ${pick(operators)} ${inner(right)}`;
    const number = () => pick(["Int", "Int", "Double", "Double", "Wide"]);
    const simple = [
      () => `ask(${below(100)})`,
      () => `ctxt.ask(${below(100)})`,
      () => compare(OPERATORS, number(), number()),
      () => compare(OPERATORS, number(), number()),
      () => compare(OPERATORS, "String"),
      () => compare(["==", "!="], pick(["String", "Color"])),
      () => `maybe() ${pick(["==", "!="])} ${inner("String")}`,
      () => `maybe() ${pick(["==", "!="])} ${pick(["nil", "null"])}`,
      () => pick(["true", "false", `ask(${below(100)})`]),
    ];
    const nested = [
      () => `${pick(["!", "!!"])}(${inner("Bool")})`,
      () => `${inner("Bool")} ${pick(["&&", "||"])} ${inner("Bool")}`,
      () => `(${inner("Bool")}) ${pick(["&&", "||", "==", "!="])} (${inner("Bool")})`,
      () => `${compare(["<", ">="], "Int")} == !ask(${below(100)})`,
    ];
    return pick(depth < 3 && chance(40) ? nested : simple)();
  };
  const takers = {
    Int: "takeInt",
    Double: "takeAmount",
    String: "takeText",
    Color: "takeColor",
    Bool: "takeFlag",
  };
  const statement = (scope) => {
    const type = scope.length > 0 && chance(60) ? pick(scope)[1] : pick(Object.keys(takers));
    if (chance(4)) return pick(["emptyStateStack()", "EmptyStateStack()"]);
    return pick([
      `act(${below(100)})`,
      `${takers[type]}(${expression(type, scope)})`,
      `${takers[type]}(${expression(type, scope)})`,
      `fire("${pick(NAMES)}")`,
      `ask(${below(100)})`,
      `ask(1) && ask(2)`,
    ]);
  };
  return {
    expression,
    action: (scope) => `{ ${random.times(0, 2, () => statement(scope)).join("; ")} }`,
  };
}

export function randomMachine(seed) {
  const random = seeded(seed);
  const { pick, chance, times } = random;
  const { expression, action } = pseudoCode(random);
  const maps = ["Main", "SubFlow", "HTTPRetry"].slice(0, 1 + random.below(3)).map((name) => ({
    name,
    states: ["Idle", "step2", "In_Progress", "End"].slice(0, 2 + random.below(3)),
  }));
  const keys = maps.flatMap(({ name, states }) => states.map((state) => `${name}::${state}`));

  const transitions = (map, most) => {
    const state = () => (chance(60) ? pick(map.states) : pick(keys));
    const unguarded = new Set();
    return times(1, most, () => {
      const event = chance(8) ? "Default" : pick(NAMES);
      const scope = EVENTS[event] ?? [];
      const guard =
        unguarded.has(event) || chance(45) ? `[${expression("Bool", scope)}]` : pick(["", "[]"]);
      if (guard.length < 3) unguarded.add(event);
      const returned = pick(NAMES);
      const pop = `pop(${[returned, ...EVENTS[returned].map(([, type]) => expression(type === "Double" && chance(30) ? "Int" : type, scope))].join(", ")})`;
      const next = pick([
        state(),
        state(),
        state(),
        "nil",
        `jump(${state()})`,
        `push(${state()})`,
        `${state()}/push(${state()})`,
        "pop",
        pop,
      ]);
      return `  ${event === "Default" ? event : signature(event)} ${guard} ${next} ${action(scope)}`;
    }).join("\n");
  };
  const block = (keyword) => (chance(45) ? ` ${keyword} ${action([])}` : "");
  const body = maps.map((map) => {
    const states = map.states.map(
      (state) => `${state}${block("Entry")}${block("Exit")} {\n${transitions(map, 7)}\n}`,
    );
    return `%map ${map.name}\n%%\n${[...states, ...(chance(55) ? [`Default {\n${transitions(map, 4)}\n}`] : [])].join("\n")}\n%%\n`;
  });
  const name = `M${seed}`;
  return {
    name,
    keys,
    seed,
    source: `%class ${name}\n%start ${pick(keys)}\n%enum Color\n${body.join("")}${SPARE_MAP}`,
  };
}

/**
 * A script for the drivers, one command a line. A `common` one gives the same trace in every
 * language. `unstarted` sends events before the start, and `throwing` makes the impl and listeners throw.
 * `jumping` also moves the machine without events, from the script, from actions and from listeners.
 * `jump 0`, `1` and `2` are `changeState`, `sendData` with a state and `sendData` without. Where there
 * is no data, they are `enterState` twice and `exitState`.
 */
export function randomScript({ name, keys, seed }, kind, { throws, hasData } = {}) {
  const random = seeded(seed * 7 + kind.length);
  const { pick, chance, times, below } = random;
  const listen = (habits) =>
    `listen ${pick(PHASES)} ${chance(60) ? "*" : pick(keys)} ${pick(habits)}`;
  const habits = [
    "log",
    "log",
    "cancel",
    "send",
    "once",
    ...(kind === "throwing" ? ["throw"] : []),
  ];
  const receive = () =>
    `receive ${chance(50) ? "*" : pick(keys)} ${chance(50) ? "-" : pick(keys)} ${pick(["log", "send"])}`;
  const step = () => {
    if (kind === "jumping" && chance(45))
      return hasData && chance(12) ? receive() : `jump ${pick([0, 0, 1, 1, 2])} ${pick(keys)}`;
    if (chance(6))
      return `restore ${times(1, 3, () => (chance(92) ? pick(keys) : "Main::Gone")).join("/")}`;
    return chance(5)
      ? listen(habits)
      : chance(3)
        ? "start"
        : `send ${pick(NAMES)} ${below(TABLE_SIZE)}`;
  };
  const opening =
    kind === "unstarted" || kind === "jumping"
      ? times(1, 3, () => listen(habits))
      : [...times(0, 3, () => listen(["log", "once"])), "start"];
  return [
    `machine ${name} ${seed % 1009} ${keys.join(" ")}`,
    ...opening,
    ...(kind === "throwing" || (kind === "jumping" && throws && chance(30)) ? ["arm"] : []),
    ...(kind === "jumping" ? ["roam"] : []),
    ...times(40, 50, step),
  ];
}
