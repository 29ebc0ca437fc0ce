// Each mistake in a chart, with its exact message. `<|>` marks where each problem points.
import test from "ava";
import { readSource } from "../../build/compiler/read.js";
import { sm } from "../support/machines.js";
import { hasProblems, problemsAtMarks } from "../support/problems.js";

const TOP = `enum Tone { warm, cold }
record Item { sku: String, count: Int }
type Order
const most = 3
var n: Int = 0
var ratio: Double = 0
var note: String? = nil
var items: List<Item> = []
unsaved var order: Order? = nil
query ok(text: String): Bool
action say(text: String)
task load(text: String): Int
`;
const chart = (body) => `%chart Flow\n${TOP}${body}`;
const inState = (body) => chart(`state A { ${body} }`);
const inAction = (code) => inState(`go(text: String) nil { ${code} }`);
const inGuard = (code) => inState(`go [${code}] nil {}`);

for (const [title, source, ...expected] of [
  [
    "names of declarations and steps",
    inState(
      "test nil {} action(type: Int) [type > 0] nil {} wait nil {} after(x: Int) nil {} default nil {}",
    ),
  ],
  [
    "operators without blanks",
    inAction("n = n -1; n = n %most; n=-n*-2147483648; ratio = 1/2 + 3000000000.0"),
  ],
  [
    "optionals and lists",
    inAction(
      'note = note ?? nil; say(note ?? text); items += [Item("a", [1, nil].count)]; if ([] == items) {} else if (order != nil) {} n = 1',
    ),
  ],
  [
    "tests and properties",
    chart(
      'state A { go nil {} wait(what: Order) nil {} }\nalways "a" [n >= 0]\npossible "b" [in(A)]\ntest "c" { given ok = true, false go; send wait(any) ignored go load.done(1) load.failed wait 3s expect n == 1 called say restart }',
    ),
  ],
  [
    "whenever, then and within as names and as keywords",
    chart(
      'state A { whenever(then: Int, within: Int) [then < within] nil {} }\nwhenever "a" [in(A)] then [n > 0] within most s',
    ),
  ],
  [
    "a response that asks the host",
    chart('state A {}\nwhenever "a" [in(A)] then [<|>ok("")]'),
    "misplaced: A property cannot ask the host, whose answer may be anything.",
  ],
  [
    "a time for a response that varies",
    chart('state A {}\nwhenever "a" [in(A)] then [n > 0] within <|>n s'),
    "not-constant: This value may use only literals and constants.",
  ],
  [
    "a misspelt state",
    inState("go <|>Aa {}"),
    "unknown-state: There is no state Aa. Did you mean A?",
  ],
  [
    "a misspelt name",
    inAction("n = <|>mostt; <|>sya(text); <|>nott = nil"),
    "unknown-name: There is no variable, constant or parameter mostt here. Did you mean most?",
    "unknown-name: There is no action sya. Did you mean say?",
    "unknown-name: There is no variable nott. Did you mean note?",
  ],
  [
    "a misspelt type, value or field",
    chart(
      'var a: <|>Strng = ""\nstate A { go [Tone.<|>wram == <|>Tnoe.cold && Item("", 1).<|>cont > 0 && a == ""] nil {} }',
    ),
    "unknown-type: There is no type Strng. Did you mean String?",
    "unknown-value: Tone has no value wram. Did you mean warm?",
    "unknown-type: There is no enum Tnoe. Did you mean Tone?",
    "unknown-name: Item has no cont. Did you mean count?",
  ],
  [
    "no narrowing",
    inAction("n = <|>ratio; say(<|>note); n = <|>nil"),
    "type-mismatch: This is Double, where Int is needed.",
    "type-mismatch: This is String?, where String is needed.",
    "type-mismatch: This is nil, which Int never is.",
  ],
  [
    "operators of other types",
    inGuard('<|>"a" < "b" || <|>ratio % 2 == 0 || <|>n == "1" || <|>note + "a" == ""'),
    "type-mismatch: < cannot take String and String.",
    "type-mismatch: % cannot take Double and Int.",
    "type-mismatch: == cannot take Int and String.",
    "type-mismatch: + cannot take String? and String.",
  ],
  [
    "a host's type",
    inGuard("<|>order == order"),
    "type-mismatch: A chart can compare a host's type only with nil.",
  ],
  [
    "a saved host's type",
    chart("var <|>all: List<Order> = []\nstate A {}"),
    "unsaved-type: A snapshot cannot hold List<Order>, which has a type of the host's.",
  ],
  ["a guard that is no Bool", inGuard("<|>n"), "type-mismatch: This is Int, where Bool is needed."],
  [
    "a wide Int",
    inAction("n = <|>2147483648"),
    "invalid-number: This number does not fit the 32 bits of an Int.",
  ],
  [
    "a member of another kind",
    inAction('<|>ok("a"); n = <|>load("a")'),
    "type-mismatch: ok is declared with query, and not with action.",
    "type-mismatch: load is declared with task, and not with query.",
  ],
  [
    "too few arguments",
    inAction("<|>say(); raise <|>go"),
    "argument-count: say takes 1 argument, but gets 0.",
    "argument-count: go takes 1 argument, but gets 0.",
  ],
  [
    "assigning a constant",
    inAction("<|>most = 1"),
    "type-mismatch: most is not a variable, and cannot change.",
  ],
  [
    "a changing initial value",
    chart("var b: Int = <|>n\nstate A {}"),
    "not-constant: This value may use only literals and constants.",
  ],
  [
    "circles",
    chart("const <|>a = b\nconst b = a\nrecord <|>Tree { next: Tree? }\nstate A {}"),
    "circular: a is made from itself.",
    "circular: Tree is made from itself.",
  ],
  [
    "two signatures",
    inState("go(a: Int) [a > 0] nil {} <|>go(a: String) nil {}"),
    "event-signature: go has other parameters on line 14.",
  ],
  [
    "a parameter that was not listed",
    inState("go(a: Int) [a > 0] nil {} go nil { n = <|>a }"),
    "unknown-name: There is no variable, constant or parameter a here. Did you mean n?",
  ],
  [
    "a parameter like a variable",
    inState("go(<|>n: Int) nil {}"),
    "duplicate-name: A variable or a constant has the name n too.",
  ],
  [
    "a task like a state",
    chart("task <|>A()\nstate A {}"),
    "duplicate-name: A state has the name A too, so A.done could mean either.",
  ],
  [
    "two states of one name",
    inState("state <|>A {}"),
    "duplicate-state: A is declared on line 14 already.",
  ],
  [
    "two unguarded transitions",
    inState("after(1s) A {} <|>after( 1 s ) nil {}"),
    "ambiguous-transition: Line 14 has an unguarded transition for after(1s) already.",
  ],
  [
    "a task without failed",
    inState("<|>Run load(note)"),
    "unhandled-failure: Nothing happens if load fails, as it does when the app is killed.",
  ],
  [
    "another state's task",
    inState("<|>load.done nil {}"),
    "unknown-name: This state runs no task load, and no state has that name.",
  ],
  [
    "a result of another type",
    inState('Run load("") load.failed nil {} <|>load.done(a: String) nil {}'),
    "event-signature: load gives one Int.",
  ],
  [
    "targets in one region",
    inState("go (B, <|>C) {} state B { on C {} } state C {}"),
    "invalid-target: B and C are not in different regions.",
  ],
  [
    "an initial state elsewhere",
    chart("state A { initial <|>B state C {} } state B {}"),
    "invalid-target: B is not inside A.",
  ],
  [
    "a final with a transition",
    chart("final A { <|>go A {} }"),
    "misplaced: A final state holds only Entry and Exit.",
  ],
  [
    "a final region",
    chart("parallel P { final <|>A {} }"),
    "misplaced: A is a region, and a region cannot be final.",
  ],
  ["no state", "%chart <|>Flow", "missing-state: Flow has no states."],
  [
    "an unreachable state",
    chart("state A {} state <|>B { state C {} }"),
    "unreachable-state: Nothing leads to B.",
  ],
  ["an unknown unit", inState("after(3<|>sec) A {}"), "unknown-name: sec is not a unit of time."],
  ["no unit", chart("state A {\nafter(30<|>) A {}\n}"), "syntax: This timer has no unit."],
  [
    "a reserved name",
    chart("var <|>state: Int = 0\nstate A {}"),
    "syntax: state is reserved, and cannot be a name.",
  ],
  ["no semicolon", inAction('n = 1\n<|>say("a")'), "syntax: Two statements need a ; between them."],
  [
    "a classic directive",
    chart("state A {}\n<|>%map A"),
    "syntax: %map is not a directive of a chart.",
  ],
  [
    "a misspelt keyword",
    chart("<|>stat A { go A {} }\nstate B {}"),
    "syntax: stat is read as an event, and no transition follows. Did you mean state?",
  ],
  ...[
    ["an action", "state A {\n  go B <|>{ n = 1\n  back A {}\n}\nstate B {}"],
    [
      "an action of several lines",
      'state A {\n  go A <|>{\n    say("a")\n  back A {\n    n = 1\n  }\n}',
    ],
    ["the last action of a state", "state A {\n  go B <|>{\n    n = 1\n}\n\nstate B {}"],
    ["a state before a property", 'state A <|>{\n  go A {}\n\n// Why.\nalways "p" [n > 0]'],
    ["an inner state", 'state P {\n\tstate A <|>{\n\t\tgo B {}\n\tstate B {}\n}\ntest "t" { go }'],
    [
      "a state after a long guard",
      'state A {\n  go [n > 0 &&\n      n < 5] B {\n    n = 1\n  }\n}\nstate B <|>{\n  go A {}\ntest "t" { go }',
    ],
  ].map(([what, body]) => [
    `the open brace of ${what}`,
    chart(body),
    "syntax: This brace is never closed.",
  ]),
  [
    "a transition to another region",
    chart(
      "parallel P { state L { <|>go Y {} again reenter(Y) {} state X {} } state R { state Y { stay Y {} } } }",
    ),
    "restarts-regions: Y is in another region, so this leaves P and enters it again. Every region starts over, with its timers and tasks.",
  ],
  ["an open brace", chart("state A <|>{ go A {}"), "syntax: This brace is never closed."],
  [
    "an error hides no other",
    chart(
      "state A {\n go B { n = <|>}\n stay <|>Lost {}\n state Inner {\n on [n <|>n] A {}\n }\n}\nstate B { go A { n = <|>ratio } }",
    ),
    'syntax: "}" does not belong here.',
    "unknown-state: There is no state Lost.",
    'syntax: "n" does not belong here.',
    "type-mismatch: This is Double, where Int is needed.",
  ],
  [
    "chart syntax in a classic source",
    sm("A {\n  <|>after(30s) A {}\n}\n<|>state B {}"),
    "syntax: Only a chart has after, and this is a classic source.",
    "syntax: Only a chart has state, and this is a classic source.",
  ],
])
  test(title, async (t) => {
    await hasProblems(t, source, expected);
    for (const { hint, message } of (await problemsAtMarks(source)).problems)
      t.truthy(hint, message);
  });

const nested = (depth) =>
  `%chart Deep\n${Array.from({ length: depth }, (_, n) => `state S${n} {`).join("")}${"}".repeat(depth)}`;
const codesOf = async (text) => [
  ...new Set((await readSource("a.sm", text)).diagnostics.map(({ code }) => code)),
];

test("whatever can nest has a limit, and no way past it overflows the stack", async (t) => {
  t.deepEqual(await codesOf(nested(200)), []);
  const many = (text, count = 20_000) => text.repeat(count);
  for (const source of [
    nested(201),
    nested(20_000),
    inGuard(`${many("!")}true`),
    inGuard(`${many("(")}true${many(")")}`),
    inGuard(`n${many(" + n")} > 0`),
    inGuard(`n${many(".count")} > 0`),
    inAction(`if (true) {}${many(" else if (true) {}")}`),
    chart(`var a: ${many("List<")}Int${many(">")} = []\nstate A {}`),
    chart(
      `${Array.from({ length: 2000 }, (_, n) => `const c${n} = c${n + 1}`).join("\n")}\nconst c2000 = 1\nstate A {}`,
    ),
    chart(
      `record R0 { a: Int }\n${Array.from({ length: 2000 }, (_, n) => `record R${n + 1} { a: R${n}, b: R${n} }`).join("\n")}\nstate A {}`,
    ),
  ])
    t.deepEqual(await codesOf(source), ["too-deep"], source.slice(-100));
  t.deepEqual(await codesOf(inGuard(`true${many(" || n > 0")}`)), []);
  const doubling = Array.from({ length: 60 }, (_, n) => `const c${n + 1} = c${n} + c${n}`).join(
    "\n",
  );
  t.deepEqual(await codesOf(chart(`const c0 = "ab"\n${doubling}\nstate A {}`)), ["too-large"]);
});
