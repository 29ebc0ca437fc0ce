import test from "ava";
import { Interpreter } from "../../build/classic/program/interpreter/interpreter.js";
import { readSource } from "../../build/compiler/read.js";
import { seedsUpTo } from "../proving/support.js";
import { LANGUAGES, generate } from "../support/languages.js";
import { sm } from "../support/machines.js";
import { seeded } from "../support/random.js";
import { ended, mustWhip, whip } from "../support/run.js";
import { ROOT, read, scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { imported, started } from "./support.js";

const EVENTS = { go: "", count: "(n: Int)", name: "(in: String)", raise: "" };

/** Two maps that share the names of their states, with `Default` states and events, and names that a chart reserves. */
function randomClassic(seed) {
  const { chance, pick, times } = seeded(seed);
  const [maps, states] = [
    ["One", "Two"],
    ["A", "B", "C"],
  ];
  let marks = 0;
  const fact = (event) =>
    pick([
      "isOpen()",
      "!ctxt.isBusy",
      "size() < 2.5",
      "tone() == Tone.final",
      ...({ count: ["n > 1", "size() == n"], name: ['in != "a"'] }[event] ?? []),
    ]);
  const block = (event) =>
    `{ mark(${++marks}); ${{ count: "mark(n)", name: "mark(in)" }[event] ?? pick(["", "show(Tone.soft, size())"])} }`;
  const transitions = () =>
    [...new Set(times(1, 3, () => pick([...Object.keys(EVENTS), "Default"])))]
      .flatMap((event) =>
        pick([[true], [false], [false, true], [true, true, false]]).map((isGuarded) => {
          const guard = isGuarded
            ? `[${times(1, 3, () => fact(event)).join(pick([" && ", " || "]))}]`
            : "";
          return `${event}${EVENTS[event] ?? ""} ${guard} ${pick(["nil", pick(states), `jump(${pick(maps)}::${pick(states)})`])} ${block(event)}`;
        }),
      )
      .join("\n");
  const state = (name) =>
    `${name} ${["Entry", "Exit"].map((word) => (chance(60) ? `${word} ${block()}` : "")).join(" ")} {\n${transitions()}\n}`;
  const map = (name) =>
    `%map ${name}\n%%\n${states.map(state).join("\n")}\n${chance(80) ? `Default {\n${transitions()}\n}` : ""}\n%%`;
  return `%class Flow\n%start ${pick(maps)}::${pick(states)}\n%enum Tone { soft, final }\n${maps.map(map).join("\n")}`;
}

test("a random classic source and its chart make the same calls, and are in the same states", async (t) => {
  for (const seed of seedsUpTo(100)) {
    const [source, { below, chance, pick }] = [randomClassic(seed), seeded(seed)];
    const { text, refusals } = await imported("flow.sm", source);
    t.is(refusals, undefined, source);
    const [{ machine }, calls] = [await readSource("flow.sm", source), []];
    let answers = { isOpen: true, isBusy: false, size: 1, tone: "soft" };
    const original = new Interpreter(machine, {
      resolve({ path: [name] }, args) {
        if (name in answers)
          return name === "tone" ? { word: `Tone.${answers.tone}` } : answers[name];
        return calls.push(`${name} ${args.map((each) => each.word?.slice(5) ?? each)}`);
      },
      observe: ({ kind }) => kind === "unhandled" && calls.push(kind),
    });
    original.enterInitialState();
    const chart = await started(text, ({ member }) =>
      answers[member.name] === "final" ? "finalValue" : answers[member.name],
    );
    for (let step = 0; step < 40; step++) {
      answers = {
        isOpen: chance(50),
        isBusy: chance(50),
        size: below(4),
        tone: pick(["soft", "final"]),
      };
      const event = pick([...machine.events.keys()].filter((each) => each !== "Default"));
      const args = { count: [below(4)], name: [pick(["a", "b"])] }[event] ?? [];
      original.send(event, args);
      chart.send(event === "raise" ? "raiseEvent" : event, args);
      t.is(
        chart.states().join(),
        original.snapshot().replace("::", ""),
        `seed ${seed}\n${source}\n${text}`,
      );
    }
    const ours = chart.recording.played.flatMap(({ seen, isUnhandled }) =>
      isUnhandled
        ? "unhandled"
        : seen.flatMap(({ member, args }) =>
            member ? `${member.name.replace(/Action\d*$/, "")} ${args}` : [],
          ),
    );
    t.deepEqual(ours, calls, `seed ${seed}\n${source}\n${text}`);
  }
});

test("it keeps the header, types and comments, and says what it guessed", async (t) => {
  const source = sm(
    "// Before anything.\nA {\n    // The first way out.\n    go(user: Shop.User?, sums: List<Int>) [ctxt.user == nil] B { keep(user, sums, load()) }\n}\nB {}",
    "%package com.shop\n%access public\n%import swift ShopKit\n",
  );
  const { text, refusals } = await imported("a.sm", source);
  t.is(refusals, undefined);
  for (const part of [
    "%package com.shop\n%access public\n%import swift ShopKit",
    'type ShopUser swift "Shop.User" kotlin "Shop.User"',
    "// A type here is a guess.\nquery user(): String?",
    "    // Before anything.\n    state A {\n        // The first way out.\n        go(user: ShopUser?, sums: List<Int>) [user() == nil] B { keep(user, sums, load()) }",
  ])
    t.true(text.includes(part), `${part}\n${text}`);
});

test("push, pop and words that pass through are each refused, with their lines", async (t) => {
  const source = sm(
    "A {\na push(B) {}\nb [limit > 1] B {}\nc B { Log.write(1) }\nd B { f(10L) }\ne(user: User) [user.isNew] B {}\nf(ids: Set<Int?>) B {}\n}\nB {\ng pop {}\n}",
  );
  const first = source.split("\n").indexOf("a push(B) {}") + 1;
  t.deepEqual(
    (await imported("a.sm", source)).refusals.map((each) =>
      each.replace(/^\d+/, (line) => line - first).replace(/,.*| cannot.*/, ""),
    ),
    [
      "0: A push",
      "1: limit",
      "2: Log.write",
      "3: 10L",
      "4: user.isNew",
      "5: The type Set<Int?>",
      "8: A pop",
    ],
  );
});

test("the command prints a chart that Whip takes, or exits with 2 and prints none", async (t) => {
  const folder = scratch(t, {
    "oven.yml": read(ROOT, "test/fixtures/machines/oven.yml"),
    "login.sm": read(ROOT, "examples/classic/login.sm"),
    "chart.sm": read(ROOT, "examples/login/Login.sm"),
    "clash.scxml": '<scxml><state id="a"/><state id="A"/></scxml>',
    "machine.js": "process.exit(7)",
  });
  const oven = await whip(folder, "import", "oven.yml");
  ended(t, oven, 0, /oven\.yml:\d+:3 warning import-differs: The property trays/);
  write(folder, { "oven.sm": oven.out });
  await mustWhip(folder, "fmt", "--check", "oven.sm");
  await mustWhip(folder, "lint", "oven.sm");
  ended(t, await whip(folder, "import", "clash.scxml"), 0, /clash\.scxml:1:\d+ warning name-clash/);
  for (const [file, reason] of Object.entries({
    "login.sm": /login\.sm:\d+:5 error cannot-import: A push/,
    "chart.sm": /a chart already/,
    "machine.js": /makes no XState machine/,
    "gone.json": /no file/,
  })) {
    const result = await whip(folder, "import", file);
    ended(t, result, 2, reason);
    t.is(result.out, "");
  }
});

const EMPTY_MAINS = {
  swift: "",
  kotlin: "fun main() {}",
  java: "class Main {}",
  ts: "export {};",
  python: "",
};

for (const language of LANGUAGES)
  testWith(...language.needs)(
    `${language.name} compiles a chart that was imported with a Set and a Map`,
    async (t) => {
      const { text } = await imported(
        "a.sm",
        sm("A { go(ids: Set<Int>, sums: Map<String, List<Double>>) A { keep(ids, sums) } }"),
      );
      const folder = scratch(t, { [language.main]: EMPTY_MAINS[language.name] });
      await generate(language, folder, { "flow.sm": text });
      await t.notThrowsAsync(language.build(folder));
    },
  );
