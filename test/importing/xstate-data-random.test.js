// Random machines with data, printed as source, against XState itself running that source.
import test from "ava";
import { seedsUpTo } from "../proving/support.js";
import { seeded } from "../support/random.js";
import { importTool } from "../support/tools.js";
import { imported, started } from "./support.js";

const XSTATE = { 4: await importTool("xstate4"), 5: await importTool("xstate") };
const PAYLOADS = { amount: [0, 2.5, -3, 7], word: ["", "a", " ab ", "b@c"], isOn: [true, false] };
const FIRST = `{ count: 1, ratio: 0.5, text: "a", flag: false, note: null, names: ["a"], user: { name: "", age: 3 } }`;

/** Expressions by their kind, over `c` and `e`. They go towards what JavaScript takes for true, and towards `null`. */
function expressionsFrom({ pick, chance }, hasEvent) {
  const kinds = {
    whole: (of) => [
      ["c.count", "c.names.length", "c.text.length", "2", "LIMIT", "c.user.age"],
      [
        `(${of("whole")} + ${of("whole")}) % 7`,
        `(${of("whole")} * 3 - 5) % 11`,
        `Math.min(${of("whole")}, ${of("whole")})`,
        `-(${of("whole")})`,
      ],
    ],
    number: (of) => [
      ["c.ratio", "1.5", ...(hasEvent ? ["e.amount * 1"] : [])],
      [
        `${of("whole")} / 2`,
        `c.count / 4 - ${of("number")}`,
        `Math.max(${of("number")}, ${of("whole")})`,
        `half(${of("number")})`,
        `Math.abs(${of("number")})`,
      ],
    ],
    text: (of) => [
      ["c.text", '""', "c.user.name", "Tone.warm", ...(hasEvent ? ["e.word.trim()"] : [])],
      [
        "`n${" + of("whole") + "}`",
        `(c.note ?? ${of("text")})`,
        `(c.note || ${of("text")})`,
        `(c.text || "none")`,
        `(c.names[0] ?? "")`,
        'c.names.slice(0, 2).join("-").length + "!"',
      ],
    ],
    bool: (of) => [
      [
        "c.flag",
        "!c.note",
        "!!c.text",
        "c.note === null",
        "!c.count",
        "Boolean(c.ratio)",
        ...(hasEvent ? ["e.isOn === true", "e.amount > 1"] : []),
      ],
      [
        `${of("whole")} < ${of("number")}`,
        `${of("text")} === ${of("text")}`,
        `(${of("bool")} || ${of("bool")})`,
        `(${of("bool")} && !(${of("bool")}))`,
        `c.names.includes(${of("text")})`,
        `c.names.some((each) => each.startsWith(c.text))`,
        `c.note !== ${of("text")}`,
      ],
    ],
    note: (of) => [
      ["null", "c.note"],
      [of("text"), `c.flag && c.text.length > 0 ? c.text : null`],
    ],
    names: (of) => [
      ["[]", "c.names.slice(1)"],
      [
        `[...c.names.slice(0, 2), ${of("text")}]`,
        `c.names.filter((each) => each !== ${of("text")})`,
        `c.names.slice(0, 1).concat(${of("text")})`,
        `c.names.map((each) => each.trim())`,
      ],
    ],
    user: (of) => [
      ["c.user"],
      [`{ ...c.user, age: ${of("whole")} }`, `{ age: 1, name: ${of("text")} }`],
    ],
  };
  const at = (depth) => (kind) => {
    const [plain, compound] = kinds[kind](depth > 0 ? at(depth - 1) : () => "");
    if (depth > 0 && chance(15))
      return `((${at(0)("bool")}) ? ${at(depth - 1)(kind)} : ${at(0)(kind)})`;
    return `(${pick(depth > 0 && chance(65) ? compound : plain)})`;
  };
  return at(2);
}

function randomSource(seed, version) {
  const random = seeded(seed);
  const { pick, chance, times } = random;
  const KINDS = {
    count: "whole",
    ratio: "number",
    text: "text",
    flag: "bool",
    note: "note",
    names: "names",
    user: "user",
  };
  const [parameters, named] = [
    version === 4 ? "(c, e)" : "({ context: c, event: e })",
    { actions: [], guards: [] },
  ];
  const maybeNamed = (kind, code) =>
    chance(40) ? `"${kind}${named[kind].push(`${kind}${named[kind].length + 1}: ${code}`)}"` : code;
  const assign = (of) => {
    const changes = [...new Set(times(1, 3, () => pick(Object.keys(KINDS))))].map((key) => [
      key,
      of(KINDS[key]),
    ]);
    const object = `{ ${changes.map(([key, value]) => `${key}: ${value}`).join(", ")} }`;
    return pick([
      `assign({ ${changes.map(([key, value]) => `${key}: ${parameters} => ${value}`).join(", ")} })`,
      `assign(${parameters} => (${object}))`,
      `assign(${parameters} => { const { flag } = c; if (flag) return { ...c, flag: false }; return ${object}; })`,
      `assign(${parameters} => ({ text: c.user.name, user: { ...c.user, name: c.text } }))`,
    ]);
  };
  const transition = (raises, isGuarded = chance(50)) => {
    const of = expressionsFrom(random, raises);
    const guard = `${parameters} => ${pick([of("bool"), `${of("text")} && c.note`, of("whole")])}`;
    const actions = times(1, 2, () => maybeNamed("actions", assign(of)));
    if (raises && chance(25)) actions.push('raise({ type: "ECHO" })');
    return `{ ${chance(60) ? `target: Step.${pick(["one", "two"])},` : ""} ${isGuarded ? `${version === 4 ? "cond" : "guard"}: ${maybeNamed("guards", guard)},` : ""} actions: [${actions}] }`;
  };
  const state = (name) =>
    `[Step.${name}]: { entry: ${assign(expressionsFrom(random, false))}, on: { GO: [${[transition(true, true), ...times(0, 1, () => transition(true))]}], ECHO: ${transition(false)} } }`;
  const states = [state("one"), state("two")];
  return `const LIMIT = 3, Step = { one: "one", two: "two" }, Tone = Object.freeze({ warm: "warm" });
function half(value) { return value / 2; }
const machine = createMachine(
  { ${version === 4 ? "predictableActionArguments: true," : ""} context: ${FIRST}, initial: Step.one, states: { ${states.join(",\n")} } },
  { actions: { ${named.actions.join(",\n")} }, guards: { ${named.guards.join(",\n")} } },
);`;
}

for (const version of [4, 5])
  test(`the data of a random machine changes as it does in XState ${version}`, async (t) => {
    const { createMachine, assign, raise, createActor, interpret } = XSTATE[version];
    for (const seed of seedsUpTo(process.env.CI ? 300 : 80)) {
      const [source, { pick }] = [randomSource(seed, version), seeded(seed)];
      const { text, refusals } = await imported("flow.js", source);
      if (!text || text.includes("query"))
        return t.fail(`seed ${seed}: ${refusals}\n${source}\n${text}`);
      const machine = new Function("createMachine", "assign", "raise", `${source} return machine;`)(
        createMachine,
        assign,
        raise,
      );
      const [theirs, ours] = [(createActor ?? interpret)(machine).start(), await started(text)];
      const { parameters } = ours.recording.sandbox.chart.events.find(({ name }) => name === "GO");
      for (let step = 0; step < 12; step++) {
        const { value, context } = theirs.getSnapshot();
        const [actual, expected] = [
          [ours.states(), ours.variables()],
          [[value], { ...context, user: [context.user.name, context.user.age] }],
        ];
        if (JSON.stringify(actual) !== JSON.stringify(expected))
          return t.deepEqual(actual, expected, `seed ${seed}, step ${step}\n${source}\n${text}`);
        const payload = Object.fromEntries(
          Object.entries(PAYLOADS).map(([key, values]) => [key, pick(values)]),
        );
        theirs.send({ type: "GO", ...payload });
        ours.send(
          "GO",
          parameters.map(({ name }) => payload[name]),
        );
      }
    }
    t.pass();
  });
