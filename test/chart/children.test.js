// Inputs, results and children in the interpreter, against orders and values that were worked out by hand.
import test from "ava";
import { ChartSimulation } from "../../build/chart/interpreter/simulation.js";
import { readInput } from "../../build/chart/inputs.js";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { runTests } from "../../build/proving/testing/run-tests.js";
import { chartOf, readWith } from "../proving/support.js";
import { sealed } from "./conformance/damage.js";

const FILES = {
  "Pin.sm": `%chart Pin(digits: Int, unsaved hint: String): Int
var left: Int = digits
unsaved var echo: String = hint + "!"
action log(text: String)
task check(left: Int): Bool
private beep
Entry { log("pin " + digits.text) }
[digits == 0] Over {}
done nil { log("event done") }
Default nil { log("pin default") }
other [false] nil {}
state Typing {
  Exit { log("-Typing") }
  after(5s) Over {}
  beep nil { log("beep") }
  state Key {
    Exit { log("-Key") }
    press Checking { left -= 1; raise beep }
  }
  state Checking { Run check(left) check.done Key {} check.failed Key { log("check failed") } }
  quit Over {}
}
final Over(left * 10) { Entry { log("+Over"); left += 1 } Exit { log("-Over"); left = 99 } }
always "some are left" [left >= 0]
`,
  "Vault.sm": `%chart Vault: String
%use "Pin.sm"
child pin: Pin
action log(text: String)
state Locked { Exit { log("-Locked") } Run pin(4, "v") pin.done Open {} pin.failed Broken {} }
final Open("open") {}
final Broken("broken") {}
`,
};

const parent = (body) => `%chart Door
%use "Pin.sm"
%use "Vault.sm"
child pin: Pin
child vault: Vault
action log(text: String)
var size: Int? = 2
var got: Int = -1
unsaved var hint: String? = "a"
${body}`;

const DOOR = parent(`set(to: Int?) nil { size = to }
Default nil { log("door default") }
state Shut { knock Asking {} deep1 Deep {} }
state Asking {
  Entry { log("+Asking") }
  Exit { log("-Asking " + (pin?.left ?? -1).text) }
  Run pin(size, hint)
  pin.done(value: Int) [value > 30] nil { got = value }
  pin.done(value: Int) Shut { got = value; log("done " + (pin?.left ?? -1).text) }
  pin.failed Shut { log("failed") }
  leave Shut {}
  again Asking {}
  poke nil { raise pin.press; log("poked") }
  state Inside { Exit { log("-Inside") } }
}
state Deep { Run vault() vault.done Shut {} vault.failed Shut {} leave Shut {} }
`);

/** The log of the last step. */
async function logOf(source, ...steps) {
  const chart = await chartOf(source, FILES);
  const simulation = new ChartSimulation(chart);
  let outcome = simulation.begin(new Map());
  for (const step of steps) outcome = simulation.take(readInput(chart, step), new Map());
  return outcome.trace.flatMap(({ text }) => /^log\("(.*)"\)$/.exec(text)?.[1] ?? []).join(", ");
}

for (const [title, steps, expected] of [
  ["a child starts after its owner's Entry", "knock", "+Asking, pin 2"],
  [
    "leaving ends the child from the inside out, before the owner's Exit",
    "knock; leave",
    "-Inside, -Key, -Typing, -Asking -1",
  ],
  [
    "a result is read between the final state's Entry and Exit, and the child is gone by then",
    "knock; pin.quit",
    "-Key, -Typing, +Over, -Over, -Inside, -Asking -1, done -1",
  ],
  [
    "a child may end as it starts",
    "set(0); knock",
    "+Asking, pin 0, -Key, -Typing, +Over, -Over, -Inside, -Asking -1, done -1",
  ],
  ["a nil argument fails it", "set(nil); knock", "+Asking, -Inside, -Asking -1, failed"],
  [
    "entering again makes a new one",
    "knock; set(3); again",
    "-Inside, -Key, -Typing, -Asking -1, +Asking, pin 3",
  ],
  ["a raised event reaches it once the parent has settled", "knock; poke", "poked, -Key, beep"],
  ["only its own Default takes its events", "knock; pin.other", "pin default"],
  ["its Default takes none of the parent's", "knock; knock", "door default"],
  ["nothing takes its events while it is not running", "pin.other", ""],
  ["send reaches an event that is named like an outcome", "knock; send pin.done", "event done"],
  [
    "a test can end it at once",
    "knock; pin.done(7)",
    "-Key, -Typing, -Inside, -Asking -1, done -1",
  ],
  ["a grandchild ends first", "deep1; leave", "-Key, -Typing, -Locked"],
  ["a restore runs no Entry, and fails its task", "knock; pin.press; restart", "check failed"],
])
  test(title, async (t) => t.is(await logOf(DOOR, ...steps.split("; ")), expected));

for (const [title, body, expected] of [
  [
    "a state that is left before the chart settles starts no child",
    'state A { Run pin(1, "") pin.failed nil {} [true] B {} } state B {}',
    "",
  ],
  [
    "an event waits for a child that is about to start",
    'state A { Entry { raise pin.press; raise own } Run pin(1, "") pin.failed nil {} own nil { log("own") } }',
    "own, pin 1, -Key, beep",
  ],
  [
    "an event for a child that never starts is dropped",
    'Entry { raise pin.press } state A { [true] B {} } state B { go C {} } state C { Run pin(1, "") pin.failed nil {} }',
    "",
  ],
  [
    "the parent's transitions without a trigger come between the child's steps",
    'state A { Entry { raise pin.press } Run pin(1, "") pin.failed nil {} [in(pin.Checking)] B {} } state B {}',
    "pin 1, -Key, -Typing",
  ],
  [
    "they do not come between its end and done",
    'state A { Run pin(0, "") [in(pin.Over)] B { log("seen") } pin.done B { log("done") } pin.failed nil {} } state B {}',
    "pin 0, -Key, -Typing, +Over, -Over, done",
  ],
  [
    "a chart that finishes ends the child at its top",
    'Run pin(1, "") pin.failed nil {} state A { [in(pin)] End {} } final End { Entry { log("+End") } }',
    "pin 1, +End, -Key, -Typing",
  ],
])
  test(title, async (t) => t.is(await logOf(parent(body)), expected));

const resultOf = async (source, steps) =>
  runTests(await chartOf(`${source}\ntest "it" { ${steps} }`, FILES)).results[0];

for (const steps of [
  "knock; pin.quit; expect got == 30",
  'knock; expect pin?.left == 2 && pin?.echo == "a!" && in(pin) && in(pin.Key)',
  "expect pin?.left == nil && !in(pin) && !in(pin.Key); ignored pin.other",
  "knock; pin.press; called check(1); pin.check.done(true); expect in(pin.Key)",
  "knock; wait 4s; restart; wait 1s; expect got == 30",
  "knock; pin.press; leave; knock; expect pin?.left == 2",
  "knock; set(nil); restart; expect pin?.digits == 2",
  "set(4); knock; pin.quit; expect in(Asking) && got == 50; restart; expect in(Asking) && !in(pin)",
  "knock; pin.failed; expect in(Shut)",
  "deep1; vault.pin.press; vault.pin.check.failed; restart; expect vault?.pin?.left == 3",
  "deep1; expect in(vault.pin.Key); vault.pin.done(1); expect in(Shut)",
])
  test(`passes: ${steps}`, async (t) => t.like(await resultOf(DOOR, steps), { verdict: "passed" }));

for (const [steps, message] of [
  ["pin.done(1)", "pin is not running."],
  ["knock; pin.check.failed", "pin.check is not running."],
  ["knock; expect pin?.left == 1", "pin?.left == 1 is false."],
  [
    "set(1); knock; pin.press; pin.check.done(true); pin.press",
    'always "pin: some are left" does not hold: if (in(pin)) pin.left >= 0 else true is false.',
  ],
])
  test(`fails: ${steps}`, async (t) =>
    t.like(await resultOf(DOOR, steps), { verdict: "failed", message }));

test("a restore reads unsaved inputs afresh, and a nil among them fails the child", async (t) => {
  const source = (first) =>
    DOOR.replace('hint: String? = "a"', `hint: String? = ${first}`).replace(
      "knock Asking {}",
      'knock Asking { hint = "b" }',
    );
  const steps = 'knock; expect pin?.echo == "b!"; restart';
  t.like(await resultOf(source('"c"'), `${steps}; expect pin?.echo == "c!"`), {
    verdict: "passed",
  });
  t.is(await logOf(source("nil"), "knock", "restart"), "-Inside, -Asking -1, failed");
});

for (const [steps, message] of [
  ['given digits = 3; given hint = "h"; expect left == 3 && echo == "h!" && result == nil'],
  ['given digits = 3; given hint = "h"; quit; restart; expect result == 40'],
  ['given digits = 3; given hint = "h"; press; given hint = "i"; restart; expect echo == "i!"'],
  ["given digits = 3; press", /^The input hint has no value/],
  ['given digits = 3; given hint = "h"; press; given digits = 4', /keeps its input digits/],
])
  test(`a chart alone: ${steps}`, async (t) => {
    const result = await resultOf(FILES["Pin.sm"], steps);
    if (message) t.regex(result.message, message);
    else t.like(result, { verdict: "passed" });
  });

/** Gives the runner, and each snapshot and status that it gives out. */
async function running(source, files = FILES) {
  const seen = [];
  const runner = new ChartRunner(await chartOf(source, files), {
    ...{ call() {}, launch: () => () => {}, now: () => 0, schedule: () => () => {}, log() {} },
    onSnapshot: (text) => seen.push(text.replace(/#.*/, "")),
    onStatus: ({ active }) => seen.push(active.map(({ name }) => name).join()),
  });
  return { runner, seen };
}

const SAVED =
  "chart1 Door Inside size=int:2 got=int:-1 Asking/pin=pin.Key pin.digits=int:2 pin.left=int:2 pin.result=nil " +
  "pin.Typing/1=5000 pin.Typing/1.delay=5000 pin.Typing/after:5:s=1";

test("nobody sees the owner without its child, or anything between the child's end and done", async (t) => {
  const { runner, seen } = await running(DOOR);
  runner.start();
  runner.send({ name: "knock", args: [] });
  runner.send({ name: "pin", args: [{ name: "quit", args: [] }] });
  t.deepEqual(seen.slice(1), [
    SAVED,
    "Asking,Inside,pin,pin.Typing,pin.Key",
    "chart1 Door Shut size=int:2 got=int:30",
    "Shut",
  ]);
});

for (const [title, snapshot, states] of [
  ["as it was written", SAVED, "Asking,Inside,pin,pin.Typing,pin.Key"],
  [
    "without an input, which the Run gives",
    SAVED.replace(" pin.digits=int:2", ""),
    "Asking,Inside,pin,pin.Typing,pin.Key",
  ],
  ["in a state that the child lacks", SAVED.replace("=pin.Key", "=pin.Gone"), "Shut"],
  ["in a state of the parent", SAVED.replace("=pin.Key", "=Shut"), "Shut"],
  ["in a final state of the child", SAVED.replace("=pin.Key", "=pin.Over"), "Shut"],
  ["with a value of another type", SAVED.replace("left=int:2", "left=text:a"), "Shut"],
  ["from before the child", "chart1 Door Inside", "Shut"],
  ["from when it was a task", "chart1 Door Inside Asking/pin=running", "Shut"],
])
  test(`the parent survives a snapshot ${title}`, async (t) => {
    const { runner, seen } = await running(DOOR);
    t.true(runner.restore(sealed(snapshot)));
    t.is(runner.status.active.map(({ name }) => name).join(), states);
    t.is(seen.filter((each) => each.startsWith("chart1")).length, 1);
  });

test("a snapshot that does not fit leaves the inputs, and one that fits brings back its own", async (t) => {
  const { runner } = await running(FILES["Pin.sm"]);
  const values = () => [...runner.status.variables.values()];
  runner.takeInputs([3, "h"]);
  t.false(runner.restore(sealed("chart1 Pin Gone digits=int:7")));
  t.deepEqual(values(), [3, "h", 3, "h!", null]);
  t.true(runner.restore(sealed("chart1 Pin Key digits=int:7")));
  t.deepEqual(values(), [7, "h", 7, "h!", null]);
});

test("a child that ends as it starts, and is started again, stops the chart", async (t) => {
  const result = await resultOf(
    parent('state A { Run pin(0, "") pin.done A {} pin.failed nil {} }'),
    "",
  );
  t.regex(result.message, /never settles/);
});

const RUN = 'Run pin(1, "") pin.failed nil {}';
for (const [text, code, at, message = /./] of [
  ["child a: Pun state A {}", "unknown-name", "Pun"],
  ["state A { Run pin(1) }", "argument-count", "pin"],
  [`state A { ${RUN} pin.done(x: String) nil {} }`, "event-signature", "pin.done"],
  [`state A { ${RUN} state B { Run pin(2, "") } }`, "duplicate-block", "Run pin(2"],
  [`parallel P { state A { ${RUN} } state B { Run pin(2, "") } }`, "duplicate-block", "Run pin(2"],
  ["state A { pin.done nil {} }", "unknown-name", "pin", /runs no task/],
  ["state A { go [pin.left > 0] nil {} }", "type-mismatch", ".", /may not be running/],
  ["state A { go [pin == nil] nil {} }", "type-mismatch", "pin", /is a child/],
  ["state A { go [pin?.lift == 1] nil {} }", "unknown-name", "lift"],
  ["state A { go [in(pin.Lock)] nil {} }", "unknown-name", "Lock"],
  ["state A { go nil { raise pin.beep } }", "unknown-name", "beep", /no public event/],
  ["state A { go nil { raise pan.press } }", "unknown-name", "pan"],
  ["task check(left: Int) state A {}", "name-clash", "check", /One host serves both/],
  ["final A(1) {}", "misplaced", "1", /no type for a result/],
  ['state A {} test "t" { called pin.check }', "syntax", "pin", /plain names/],
  ['state A {} test "t" { pin.chek.failed }', "unknown-name", "chek"],
])
  test(`is an error: ${text}`, async (t) => {
    const { diagnostics } = await readWith(parent(text), FILES);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    t.deepEqual(
      errors.map((each) => [each.code, each.span.start - parent("").length]),
      [[code, text.indexOf(at)]],
    );
    t.regex(errors[0].message, message);
  });

for (const [text, code] of [
  [parent("state A { pin nil {} }"), "duplicate-name"],
  [parent("state pin {}"), "duplicate-name"],
  [parent("var pin: Int = 0 state A {}"), "duplicate-name"],
  ["%chart C: Int state A {} final B {}", "type-mismatch"],
  ["%chart C: Int state A { final B(1) {} }", "misplaced"],
  ["%chart C: Int state A { go nil { result = 1 } }", "type-mismatch"],
  ["%chart C(n: Int) state A { go nil { n = 1 } }", "type-mismatch"],
  ["%chart C(n: Int) var n: Int = 0 state A {}", "duplicate-name"],
  ["%chart C(n: Int) const k = n state A {}", "not-constant"],
  ["%chart C(n: Int) var a: Int = n var b: Int = a state A {}", "not-constant"],
  ["%chart C(n: Int) query n(): Int state A {}", "duplicate-name"],
  ["%chart C(p: Photo) type Photo state A {}", "unsaved-type"],
  ["%chart C %package a(n: Int) state A {}", "misplaced"],
])
  test(`is ${code}: ${text.split("\n").at(-1)}`, async (t) => {
    const { diagnostics } = await readWith(text, FILES);
    t.deepEqual(
      diagnostics.filter(({ severity }) => severity === "error").map((each) => each.code),
      [code],
    );
  });

test("a source's own result keeps its name", async (t) => {
  const source = "%chart C: Int var result: Int = 4 final A(result + 1) {}";
  t.like(await resultOf(source, "expect result == 4 && whipResult == 5"), { verdict: "passed" });
});

test("children that multiply are refused in the first file that has too many", async (t) => {
  const level = (n) =>
    `%chart L${n}\n%use "L${n - 1}.sm"\nchild a: L${n - 1}\nchild b: L${n - 1}\nstate S {}`;
  const files = { "L0.sm": "%chart L0 state S {}" };
  for (let n = 1; n < 60; n++) files[`L${n}.sm`] = level(n);
  const { diagnostics } = await readWith(level(60), files);
  t.deepEqual(
    diagnostics.map(({ code, span }) => [code, span.source.path]),
    [["too-large", "L7.sm"]],
  );
});

test("a test gives a child a value of a type that the parent hides", async (t) => {
  const files = {
    "Kid.sm":
      "%chart Kid record Item { n: Int } state A { put(item: Item) [item.n == 2] B {} } state B {}",
  };
  const source = `%chart C %use "Kid.sm" record Item { text: String } child kid: Kid
state S { Run kid() kid.failed nil {} } test "t" { kid.put(Item(2)) expect in(kid.B) }`;
  const { machine } = await readWith(source, files);
  t.like(runTests(machine).results, [{ verdict: "passed" }]);
});
