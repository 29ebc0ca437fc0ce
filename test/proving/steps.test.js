// What each step of a `test` block does, and what a failure says.
import test from "ava";
import { runTests } from "../../build/proving/testing/run-tests.js";
import { readSource } from "../../build/compiler/read.js";
import { chartOf } from "./support.js";

const DOOR = `%chart Door
var knocks: Int = 0
unsaved var name: String = ""
query isFriend(name: String): Bool
action say(text: String)
action show(picture: Photo)
task unlock(name: String): Int
private echo
type Photo
state Shut {
    knock(who: String) [isFriend(who)] Unlocking { name = who; say("hello") }
    knock nil { knocks += 1; say("go away"); raise echo }
    echo nil {}
    wait nil { say("waiting") }
    pose(picture: Photo) nil { show(picture) }
    spin Left {}
}
state Unlocking {
    Run unlock(name)
    unlock.done(turns: Int) [turns > 0] Open {}
    unlock.done Shut {}
    unlock.failed Shut { say("stuck") }
}
state Open { after(10s) Closing {} }
state Closing { after(5s) Shut { knocks = 0 } }
state Left { [knocks >= 0] Right {} }
state Right { [knocks >= 0] Left {} }
always "patience" [knocks < 3]
`;
const OPENED = 'given isFriend = true; knock("Ada"); unlock.done(1);';
const resultsOf = async (source) => runTests(await chartOf(source));
const resultOf = async (steps) => (await resultsOf(`${DOOR}test "it" { ${steps} }`)).results[0];

for (const [title, steps] of Object.entries({
  "no steps": "",
  "steps without semicolons": 'given isFriend = true knock("Ada") unlock.done(1) expect in(Open)',
  "an event that is named like a step": 'send wait; called say("waiting")',
  "an event that is unhandled": `${OPENED} ignored knock("Bo")`,
  "a task that fails": 'given isFriend = true; knock("Ada"); unlock.failed; called say("stuck")',
  "a wait that stops short of a timer": `${OPENED} wait 9999ms; expect in(Open)`,
  "a wait through a timer that another starts": `${OPENED} wait 15s; expect in(Shut)`,
  "answers in order, of which the last stays": `given isFriend = false, true
    knock("a"); expect in(Shut); knock("b"); unlock.done(0); knock("c"); expect in(Unlocking)`,
  "an answer that replaces a list":
    'given isFriend = true, true; given isFriend = false; knock("a"); expect knocks == 1',
  "calls in order, with others between": `given isFriend = false, true; knock("a"); send wait; knock("b")
    called say("go away"); called say("hello"); called unlock("b")`,
  "a call with any arguments": `${OPENED} called unlock`,
  "a value of a host's type": "pose(any); called show(any)",
  "a restart, which keeps a timer's deadline": `${OPENED} wait 9s; restart; wait 1s; expect in(Closing)`,
  "a restart, which ends a task and forgets unsaved data": `given isFriend = false, true
    knock("a"); knock("b"); restart; called say("stuck"); expect in(Shut) && name == "" && knocks == 1`,
}))
  test(`passes: ${title}`, async (t) => t.like(await resultOf(steps), { verdict: "passed" }));

for (const [steps, message] of [
  [`${OPENED} knock("Bo")`, /^Nothing takes knock/],
  ["ignored wait", /^wait is taken, and not ignored/],
  ["unlock.failed", /unlock/],
  ['knock("Ada")', /^The query isFriend has no answer/],
  ["expect knocks > 0", /^knocks > 0 is false/],
  ["called say", /^say was not called\. No call is left/],
  [`${OPENED} called say("bye")`, /The last calls are say\("hello"\), unlock\("Ada"\)/],
  [`${OPENED} called unlock; called say`, /^say was not called/],
  [`${OPENED} called say; called say`, /^say was not called/],
  [
    'given isFriend = false; knock("a"); knock("a"); knock("a")',
    /^always "patience" does not hold/,
  ],
  ["spin", /never settles/],
])
  test(`fails at its last step: ${steps}`, async (t) => {
    const { verdict, message: said, run } = await resultOf(`${steps}; expect true`);
    t.is(verdict, "failed");
    t.regex(said, message);
    t.deepEqual(run.steps, steps.split("; "));
  });

test("a failure has its line, and the states and variables", async (t) => {
  t.like(await resultOf(`${OPENED}\n  expect in(Shut)`), {
    line: DOOR.split("\n").length + 1,
    column: 3,
    run: { states: ["Open"], variables: { knocks: "0", name: '"Ada"' } },
  });
});

test("an always is checked at the start, and between the timers of one wait", async (t) => {
  const chart = "%chart C\nstate A { after(1s) B {} }\nstate B { after(1s) A {} }\n";
  const { results } = await resultsOf(`${chart}always "A" [in(A)]\ntest "t" { wait 2s }`);
  t.like(results[0], { verdict: "failed", run: { states: ["B"] } });
  t.like(await resultsOf(`${chart}always "B" [in(B)]\ntest "t" {}`), {
    results: [{ verdict: "failed" }],
  });
});

test("a given before the first step answers the start's queries", async (t) => {
  const { results } = await resultsOf(`%chart C
query isKnown(): Bool
state A { [isKnown()] B {} }
state B {}
test "known" { given isKnown = true; expect in(B) }
test "unknown" { given isKnown = false; expect in(A) }
test "no answer" { expect in(A) }`);
  t.deepEqual(
    results.map(({ verdict }) => verdict),
    ["passed", "passed", "failed"],
  );
});

test("timers that start each other without a delay fail the test, and do not hang it", async (t) => {
  const { results } = await resultsOf(
    '%chart C\nstate A { after(0s) B {} }\nstate B { after(0s) A {} }\ntest "t" { wait 1s }',
  );
  t.is(results[0].verdict, "failed");
});

test("coverage counts the transitions of all tests together, and lists the rest", async (t) => {
  const { coverage } = await resultsOf(
    `${DOOR}test "a" { ${OPENED} wait 1min }\ntest "b" { given isFriend = false; knock("a"); send wait }`,
  );
  t.is(coverage.transitions, 13);
  t.deepEqual(
    coverage.untaken.map(({ line }) => line),
    [15, 16, 21, 22, 26, 27],
  );
});

for (const [text, code, at] of [
  ['test "t" { knok("a") }', "unknown-event", "knok"],
  ['test "t" { echo }', "unknown-event", "echo"],
  ['test "t" { unlok.failed }', "unknown-name", "unlok"],
  ['test "t" { unlock.ended }', "unknown-name", "ended"],
  ['test "t" { expect in(Ajar) }', "unknown-state", "Ajar"],
  ['test "t" { knock(5) }', "type-mismatch", "5"],
  ['test "t" { unlock.done("far") }', "type-mismatch", '"far"'],
  ['test "t" { given isFriend = 1 }', "type-mismatch", "1"],
  ['test "t" { expect knocks }', "type-mismatch", "knocks"],
  ['test "t" { called isFriend }', "type-mismatch", "isFriend"],
  ['test "t" { called say(true) }', "type-mismatch", "true"],
  ['always "p" [knocks + 1]', "type-mismatch", "knocks"],
  ['possible "p" [isFriend("a")]', "misplaced", "isFriend"],
])
  test(`is a diagnostic: ${text}`, async (t) => {
    const { machine, diagnostics } = await readSource("door.sm", DOOR + text);
    t.is(machine, undefined);
    t.deepEqual(
      diagnostics
        .filter(({ severity }) => severity === "error")
        .map((each) => [each.code, each.span.start - DOOR.length]),
      [[code, text.indexOf(at)]],
    );
  });
