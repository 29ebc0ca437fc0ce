// `was`, the reason for a failed restore, and a test's steps for snapshots and late work.
import test from "ava";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { changedSnapshotsOf } from "../../build/chart/model/changed-snapshots.js";
import { compareCharts } from "../../build/chart/model/compare.js";
import { lostSnapshotsOf } from "../../build/chart/model/lost-snapshots.js";
import { missingWasOf } from "../../build/chart/model/renames.js";
import { runTests } from "../../build/proving/testing/run-tests.js";
import { chartOf, readWith } from "../proving/support.js";
import { sealed } from "./conformance/damage.js";

const FIRST = `%chart Pay
enum Way { card, cash }
record Bill { sum: Int, way: Way }
var misses: Int = 0
var bill: Bill = Bill(0, Way.card)
state CardEntry { after(1min) Review {} }
state Review { after(1min) CardEntry {} }
`;
const SECOND = `%chart Till was Pay
enum Way { credit was card, cash }
record Bill { cents was sum: Int, way: Way }
var attempts was misses: Int = 0
var bill: Bill = Bill(0, Way.cash)
state Payment was CardEntry was Review { after(1min) Over {} }
final Over {}
`;
const OLD =
  "chart1 Pay Review misses=int:2 bill=record: bill.sum=int:5 bill.way=enum:card Review/1=9000";

async function verdictOf(source, steps) {
  const [{ verdict, message }] = runTests(
    await chartOf(`${source}\ntest "t" { ${steps} }`),
  ).results;
  return message ?? verdict;
}

test("an old snapshot restores under the new names, with its deadline", async (t) => {
  const steps = `restart from "${OLD}" expect in(Payment) && attempts == 2 && bill == Bill(5, Way.credit)`;
  t.is(await verdictOf(SECOND, `${steps} wait 0ms expect in(Over)`), "passed");
});

test("diff follows was, and offers it", async (t) => {
  const [first, second, forgetful] = await Promise.all(
    [FIRST, SECOND, SECOND.replace("Till was Pay", "Pay").replace(/ was \w+/g, "")].map((each) =>
      chartOf(each),
    ),
  );
  t.deepEqual(
    [
      compareCharts(first, second).lostStates,
      lostSnapshotsOf(first, second),
      changedSnapshotsOf(first, second),
      missingWasOf(first, second),
    ],
    [[], [], [], []],
  );
  t.deepEqual(missingWasOf(first, forgetful), [
    "state Payment was CardEntry",
    "state Over was Review",
    "var attempts was misses",
    "in Bill: cents was sum",
    "in Way: credit was card",
  ]);
  const dropped = await chartOf(SECOND.replace(" was Review", ""));
  t.deepEqual(compareCharts(second, dropped).lostStates, ["Review"]);
});

for (const [text, problem] of [
  ["", "There is no snapshot."],
  [`${OLD}#1`, "The snapshot is cut short or damaged."],
  [sealed("chart2 Pay Review"), "The text is no snapshot of the format chart1."],
  [sealed("chart1 Login Form"), "The snapshot is of another chart, Login."],
  [sealed("chart1 Pay Gone"), "The snapshot is in the state Gone, which the chart no longer has."],
  [
    sealed("chart1 Pay Review,Over"),
    "The snapshot's states Review,Over can no longer be active together.",
  ],
  [
    sealed(OLD.replace("enum:card", "enum:hush")),
    "The saved value of bill no longer fits its type.",
  ],
])
  test(problem, async (t) => {
    const chart = new ChartRunner(await chartOf(SECOND), {
      now: () => 0,
      schedule: () => () => {},
    });
    t.deepEqual([chart.restore(text), chart.restoreProblem], [false, problem]);
    t.deepEqual([chart.restore(sealed(OLD)), chart.restoreProblem], [true, null]);
  });

const WORK = `%chart Work
var log: String = ""
unsaved var pin: String = ""
query ask(): Bool
task load(pin: String): Int
parallel Both {
  ask [ask()] nil { log += "?" }
  ask nil { log += "!" }
  state Left { Run load(pin) load.done nil { log += "L" } load.failed nil { log += "l" } after(2s) nil { log += "2" } }
  state Right { Run load("") load.done nil { log += "R" } load.failed nil { log += "r" } after(1s) nil { log += "1" } }
}`;

for (const [steps, expected] of [
  ['restart after 2h expect log == "lr12"', "passed"],
  ['restart after 1s expect log == "lr1"', "passed"],
  ['load.done(1) in Right load.done(1) expect log == "RL"', "passed"],
  ["load.failed in Right load.failed in Right", "load is not running in Right."],
  ['fire "Left" wait 1s expect log == "21"', "passed"],
  ['fire "Left" fire "Left/1"', "The timer Left/1 is not pending."],
  ['given ask = throws, true ask ask expect log == "!?"', "passed"],
  [
    'resume from "chart1 Work Left,Right !pin=text:7" called load("7") load.done(1) expect log == "L"',
    "passed",
  ],
  ['restart from "chart1 Work Left,Right !pin=text:7" expect log == "lr"', "passed"],
  [
    'restart from "chart1 Work Up"',
    "The snapshot is in the state Up, which the chart no longer has.",
  ],
])
  test(steps, async (t) => t.is(await verdictOf(WORK, steps), expected));

for (const [text, ...codes] of [
  ["state A was B { go B {} } state B {}", "duplicate-name"],
  ["state A was C { go B {} } state B was C {}", "duplicate-name"],
  ["var a was b: Int = 0 var b: Int = 0 state A {}", "duplicate-name"],
  ["enum E { a was b, b } state A {}", "duplicate-name"],
  ["state A { go(a was b: Int) nil {} }", "misplaced"],
  ["%trace 0 state A {}", "syntax"],
  ["%trace 10001 state A {}", "too-large"],
  ['state A {} test "t" { fire "A" }', "unknown-name"],
  ["secret var a: Int = 0 var b: Int = 0 state A { go nil { let c = a; b = c } }", "leaked-secret"],
  [
    "record R { n: Int } unsaved var r: R? = nil state A { go(secret n: Int) nil { r = R(n) } }",
    "leaked-secret",
  ],
  ["query q(): secret Int var b: Int? = 0 state A { go nil { b = q() } }", "leaked-secret"],
  ["secret var a: Int = 0 var b: Int = 0 state A { go nil { b = a + 1 } }"],
  // A released chart may have each of the new words as a name.
  ["was A {} state A { history H was A {} state B {} secret A {} }"],
  ["type secret query q(): secret go [true] A {} state A {}"],
  ["var trace: Int = 1 var trace2: Int = 1 state A { go [trace %trace2 == trace %trace] nil {} }"],
  [
    'state A { resume nil {} from nil {} fire nil {} preview nil {} } test "t" { restart from resume fire preview }',
  ],
])
  test(`${codes[0] ?? "valid"}: ${text}`, async (t) => {
    const { diagnostics } = await readWith(`%chart C ${text}`);
    t.deepEqual(
      diagnostics.map(({ code }) => code),
      codes,
    );
  });

test("onTransition comes after the status and before the snapshot, with a child's own names", async (t) => {
  const files = { "Kid.sm": "%chart Kid go Over {} state A { after(1s) nil {} } final Over {}" };
  const chart = await chartOf(
    '%chart Top %use "Kid.sm" child kid: Kid state S { Run kid() kid.done (L, R) {} } parallel P { state L {} state R {} Default nil {} } x [false] nil {}',
    files,
  );
  const seen = [];
  const runner = new ChartRunner(chart, {
    ...{ now: () => 0, schedule: () => () => {}, onSnapshot: () => seen.push("snapshot") },
    onTransition: (step) => seen.push(`${step.join("|")} ${runner.status.active.length}`),
  });
  runner.start();
  runner.send({ name: "kid", args: [{ name: "go", args: [] }] });
  runner.send({ name: "x", args: [] });
  t.deepEqual(seen, [
    "snapshot",
    "kid|kid|go|Over 3",
    "Top|S|kid.done|L,R 3",
    "snapshot",
    "Top|P|Default| 3",
  ]);
});
