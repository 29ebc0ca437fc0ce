// A mistake gets one error, and hides nothing about the rest. `<|>` marks where each problem points.
import test from "ava";
import { readSm } from "../../build/classic/sm/binding/machine.js";
import { decode } from "../../build/syntax/decode.js";
import { sm } from "../support/machines.js";
import { hasProblems, problemsAtMarks } from "../support/problems.js";

const LOST = "unknown-state: Main has no state Lost.";
const lacks = (what) => `syntax: Pseudo code has no ${what}.`;
const misplaced = (text) => `syntax: "${text}" does not belong here.`;

for (const [title, broken, problem] of [
  ["a stray sign", "A { go B {} <|>@ }", 'syntax: "@" has no meaning here.'],
  ["a comment of another language", "<|># note\nA { go B {} }", 'syntax: "#" has no meaning here.'],
  ["no target", "A { go <|>{} }", misplaced("{")],
  ["no action", "A { go B\n  <|>back A {} }", misplaced("back")],
  ["no closing brace", "A <|>{\n  go B {}", "syntax: This brace is never closed."],
  ["an action that stays open", "A {\n  go B { f()\n  <|>back A {}\n}", misplaced("back")],
  ["a brace too many", "A { go B {} } <|>}", misplaced("}")],
  ["no transitions", "A Entry { f() }\n<|>C {}", misplaced("C")],
  ["an open guard", "A { go [ok() <|>B {} }", misplaced("B")],
  ["an open call", "A { go B { f(1 <|>} }", misplaced("}")],
  ["a parameter without a type", "A { go(n<|>) [n > 1] B {} }", misplaced(")")],
  ["an open string", 'A { go B { f(<|>"a) } }', "syntax: This string does not end on its line."],
  [
    "a misspelt block",
    "A Entry {} <|>Exti {} { go B {} }",
    `${misplaced("Exti")} Did you mean Exit?`,
  ],
]) {
  test(
    `a state with ${title} hides nothing about the next`,
    hasProblems,
    sm(`${broken}\nB { on(n: Int) <|>Lost {} home A {} }`),
    [problem, LOST],
  );
}

test(
  "each construct of a host language gets an error of its own",
  hasProblems,
  sm(`A {
  go(m: Msg<|>&) [a <|>+ b > 1] <|>Lost { say(<|>new Foo()); a()<|>.b(); f(n <|>-1); x <|>= 1; ok() }
  on(m: <|>const Msg) [list<|>[0]] A { p<|>->q(); i<|>++; f(a <|>? b : c); <|>if (a) { b(); c() } }
  up(m: int<|>[]) A { f(<|>to: 1); f(a <|>%b) }
}`),
  [
    "syntax: A type cannot be a reference or a pointer.",
    lacks("arithmetic"),
    LOST,
    ...["new", "member of a call's result", "arithmetic", "assignment"].map(lacks),
    "syntax: A type cannot be marked const.",
    ...["subscript", "->", "assignment", "operator ?", "if statement"].map(lacks),
    "syntax: A type cannot be written with square brackets.",
    ...["argument label", "arithmetic"].map(lacks),
  ],
);

test("each such error says what to do", async (t) => {
  const { problems } = await problemsAtMarks(sm("A { go(m: Msg&) A { say(new Foo()); a + b } }"));
  t.deepEqual(
    problems.map(({ hint }) => hint),
    [
      "Remove the &.",
      "Make the object in a method of the impl, and call that.",
      "Do it in a method of the impl, and call that.",
    ],
  );
});

test(
  "a broken directive is not also missing",
  hasProblems,
  "<|>%clas Flow\n%start Main::A\n%map Main\n%%\nA { go <|>Lost {} }\n%%",
  ["syntax: %clas is not a directive. Did you mean %class?", LOST],
);

test(
  "a map that never ends, or is misspelt, keeps its states",
  hasProblems,
  "%class Flow\n%start Main::A\n%map Main\n%%\nA { go Sub::X {} on Far::Y {} }\n<|>%map Sub\n%%\nX {}\n%%\n<|>%mpa Far\n%%\nY { go Main::<|>Lost {} }\n%%",
  [misplaced("%map"), "syntax: %mpa is not a directive. Did you mean %map?", LOST],
);

test(
  "a directive below a map still counts",
  hasProblems,
  "%class Flow\n%map Main\n%%\nA {}\n%%\n<|>%start Main::A",
  ["syntax: A directive cannot follow a map."],
);

test(
  "rules still judge the sound states",
  hasProblems,
  sm("A { go <|>{} }\nB { on A {} <|>on B {} }"),
  [misplaced("{"), "ambiguous-transition: on already has an unguarded transition, on line 6."],
);

test("the sound parts of a broken source keep their meaning", (t) => {
  const text = sm(
    "A {\n  go B { a + b; keep() }\n  bad {}\nB Entry { show() } { back(n: Int) A {} }",
  );
  const machine = readSm(decode("flow.sm", text), "flow.sm", []);
  t.true(machine.isPartial);
  t.deepEqual([...machine.events.keys()], ["go", "back"]);
  t.deepEqual(machine.states.get("Main::A").transitions[0].action[0].path, ["keep"]);
  t.deepEqual(machine.states.get("Main::B").entry[0].path, ["show"]);
});

test("hundreds of open brackets are as many errors, and no nesting", async (t) => {
  const states = Array.from({ length: 300 }, (_, n) => `S${n} { go A { f( } }`);
  const { lines } = await problemsAtMarks(sm(`A {}\n${states.join("\n")}`));
  t.deepEqual(lines, Array(100).fill(misplaced("}")));
});
