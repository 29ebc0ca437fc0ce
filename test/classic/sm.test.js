import test from "ava";
import { formatProblem, toProblem } from "../../build/diagnostics/problem.js";
import { describeAction } from "../../build/classic/model/describe.js";
import { readSource } from "../../build/compiler/read.js";
import { sm } from "../support/machines.js";

async function problems(text) {
  const { diagnostics } = await readSource("flow.sm", text);
  return diagnostics
    .map(toProblem)
    .map(
      ({ line, column, code, message, hint }) =>
        `${line}:${column} ${code}: ${message}${hint?.startsWith("Did") ? ` ${hint}` : ""}`,
    );
}

async function machineOf(text) {
  const { machine, diagnostics } = await readSource("flow.sm", text);
  if (!machine) throw new Error(diagnostics[0].message);
  return machine;
}

for (const [text, ...expected] of [
  [
    sm("A { go Bsuy {} }\nBusy {}"),
    "5:8 unknown-state: Main has no state Bsuy. Did you mean Busy?",
  ],
  [sm("A { go Mian::A {} }"), "5:8 unknown-map: There is no map Mian. Did you mean Main?"],
  [sm("A {}\nA {}"), "6:1 duplicate-state: A is already written on line 5."],
  [`${sm("A {}")}%map Main\n%%\n%%`, "7:6 duplicate-map: Main is already written on line 3."],
  [
    sm("A {\ngo A {}\ngo [] nil {}\n}"),
    "7:1 ambiguous-transition: go already has an unguarded transition, on line 6.",
  ],
  [sm("A {}").replace("%class Flow\n", ""), "1:1 missing-directive: This source has no %class."],
  [sm("A {}").replace("%start Main::A\n", ""), "1:1 missing-directive: This source has no %start."],
  [
    sm("A {\ngo(n: Int) [n > 1] A {}\ngo A {}\n}"),
    "7:1 event-signature: An event has one signature, and line 6 has go(n: Int).",
  ],
  [sm("A { go(n: Int) pop(go) {} }"), "5:20 argument-count: go takes 1 argument, but gets 0."],
  [sm("A {}\nB {}"), "6:1 unreachable-state: Nothing leads to Main::B."],
  [
    sm("A {\ngo [a()] A {}\ngo [ (a( )) ] A {}\n}"),
    "7:7 dead-guard: This guard repeats the one on line 6.",
  ],
  [
    sm("A {\ngo [true] A {}\ngo [a()] A {}\n}"),
    "7:5 dead-guard: This guard follows [true] on line 6.",
  ],
  [sm("A {}", "%enum Page\n"), "3:7 unused-enum: Nothing uses the enum Page."],
  [
    sm('A { go(n: Int) [n == "a"] A {} }'),
    "5:22 type-mismatch: This is String, where Int is needed.",
  ],
  [
    sm("A {}", "%header a.h\n%include <b.h>\n%{ code %}\n"),
    "3:1 no-effect: %header has no effect in Whip.",
    "5:1 no-effect: %{ … %} has no effect in Whip.",
  ],
  [
    "%class Flow\n%start Main::A\n%map Main\n%%\nA { go A {",
    "5:11 syntax: The file ends too soon.",
  ],
  [sm("A { / }"), '5:5 syntax: "/" does not belong here.'],
  [
    sm("A { go A { f(,) } }\nB { go {} }"),
    '5:14 syntax: "," does not belong here.',
    '6:8 syntax: "{" does not belong here.',
  ],
  [sm("A Entyr {} {}"), '5:3 syntax: "Entyr" does not belong here. Did you mean Entry?'],
  [sm("A {}", "%enmu Page\n"), "3:1 syntax: %enmu is not a directive. Did you mean %enum?"],
  [sm('A { go A { f("a) } }'), "5:14 syntax: This string does not end on its line."],
  [
    sm("A { go A { f(“a”) } }"),
    "5:14 curly-quote: This is a curly quote, as word processors type.",
  ],
  [
    sm("<<<<<<< HEAD\nA {}\n=======\nB {}\n>>>>>>> other"),
    "5:1 merge-conflict: This file has a merge conflict.",
  ],
  [
    Buffer.from(sm('A { go A { f("caf\xE9") } }'), "latin1"),
    "5:18 encoding: This text is in a legacy encoding, not UTF-8.",
  ],
  [" ".repeat(8 * 1024 * 1024 + 1), "1:1 too-large: This file is over the limit of 8 MB."],
]) {
  test(expected.join(" "), async (t) => t.deepEqual(await problems(text), expected));
}

test("a message shows the line, a caret and a suggestion, and cuts a long line", async (t) => {
  const shown = async (text) =>
    formatProblem(toProblem((await readSource("flow.sm", text)).diagnostics[0]));
  t.is(
    await shown(sm("A { go Bsuy {} }\nBusy {}")),
    "flow.sm:5:8 error unknown-state: Main has no state Bsuy.\n  5 | A { go Bsuy {} }\n    |        ^^^^ Did you mean Busy?",
  );
  const [, line, caret] = (
    await shown(sm(`A {${" ".repeat(5000)}go Lost {}${" ".repeat(5000)}}`))
  ).split("\n");
  t.true(line.length < 160);
  t.is(line.indexOf("Lost"), caret.indexOf("^"));
});

test("one run reports up to 100 problems", async (t) => {
  t.is(
    (
      await problems(
        sm(`A {\n${Array.from({ length: 300 }, (_, n) => `e${n} Lost${n} {}`).join("\n")}\n}`),
      )
    ).length,
    100,
  );
});

test("200 levels of nesting are read, and more are refused", async (t) => {
  for (const nest of [
    (n) => `${"(".repeat(n)}true${")".repeat(n)}`,
    (n) => `${"!".repeat(n)}true`,
    (n) => `${"f(".repeat(n)}1${")".repeat(n)}`,
    (n) => `true${" == true".repeat(n)}`,
  ]) {
    t.deepEqual(await problems(sm(`A { go [${nest(200)}] A {} }`)), []);
    for (const depth of [201, 50_000])
      t.regex((await problems(sm(`A { go [${nest(depth)}] A {} }`)))[0], /too-deep: .* 200 levels/);
  }
});

for (const [written, canonical] of [
  ["a(); b()", "a(); b()"],
  ["a();; b();", "a(); b()"],
  ["f(1,2); f(1, 2)", "f(1, 2); f(1, 2)"],
  ['f("}") // }\n/* } */', 'f("}")'],
  ["ctxt.f(x); ctxt.x; Host.call(-0x1F, 1.5)", "f(x); ctxt.x; Host.call(-0x1F, 1.5)"],
  ["f((a < b) == (c || (d && !!e)), null)", "f(a < b == (c || d && !!e), nil)"],
]) {
  test(`the action ${JSON.stringify(written)} is read`, async (t) => {
    t.is(
      describeAction(
        (await machineOf(sm(`A Entry { ${written} } Exit {} {}`))).states.get("Main::A").entry,
      ),
      canonical,
    );
  });
}

test("push, jump, pop and Default are ordinary names where the map has such states", async (t) => {
  const machine = await machineOf(
    sm(
      "A { push push {} jump jump {} pop pop {} go() Default {} }\npush {}\njump {}\npop {}\nDefault {}",
    ),
  );
  t.deepEqual(
    machine.states.get("Main::A").transitions.map(({ next }) => next.state),
    ["Main::push", "Main::jump", "Main::pop", "Main::Default"],
  );
  t.deepEqual(machine.maps[0].defaults, []);
});

test("ids count from 0 in order of first mention, and enum values in order of first use", async (t) => {
  const machine = await machineOf(
    sm(
      "A { go C { f(Page.z, Page.a) } }\nB Entry { f(Page.m, Page.z) } {}\nC { go B {} }",
      "%enum Page\n%enum Page\n",
    ),
  );
  t.deepEqual(
    [...machine.states.values()].map(({ name, id }) => name + id),
    ["A0", "B2", "C1"],
  );
  t.deepEqual(
    machine.enums[0].values.map(({ name }) => name),
    ["z", "a", "m"],
  );
});
