import test from "ava";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { ROOT, edit, filesIn, read, scratch, write } from "../support/scratch.js";
import { commitAll } from "../support/shop.js";
import { sealed } from "./conformance/damage.js";

const LOGIN = { "login.sm": read(ROOT, "examples/login/Login.sm") };
const TO_THE_CODE = [
  "--guard",
  "looksLikeEmail",
  'signIn("a@b", "pw")',
  "checkPassword.done(Answer.needsCode)",
];
const statesIn = (output) => output.match(/(?<=^ {2}state ).*/gm);

test("each language writes one file, named after the chart, and the enum formats none", async (t) => {
  const folder = scratch(t, LOGIN);
  for (const format of ["swift", "swiftenum", "kotlin", "kotlinenum", "java", "ts", "python"])
    await mustWhip(folder, `--format=${format}`, "--strict", "login.sm");
  t.deepEqual(filesIn(folder), [
    "Login.java",
    "Login.kt",
    "Login.py",
    "Login.swift",
    "Login.ts",
    "login.sm",
  ]);
});

test("tests and properties never change generated code", async (t) => {
  const folder = scratch(t, LOGIN);
  await mustWhip(folder, "login.sm");
  edit(
    folder,
    "login.sm",
    /$/,
    'always "few" [attempts <= mostAttempts]\ntest "back" { back; wait 1s }\n',
  );
  ended(t, await whip(folder, "--check", "login.sm"), 0);
});

test("a chart clashes with a machine of its name", async (t) => {
  ended(
    t,
    await whip(scratch(t, { ...LOGIN, "old.sm": flow("Login") }), "login.sm", "old.sm"),
    2,
    /both declare Login/,
  );
});

test("simulate takes waits and the ends of tasks, and goes on from a snapshot", async (t) => {
  const folder = scratch(t, LOGIN);
  const output = await mustWhip(
    folder,
    "simulate",
    "login.sm",
    ...TO_THE_CODE,
    "wait 45s",
    "confirm",
    "checkCode.failed",
  );
  t.deepEqual(statesIn(output), [
    "Form",
    "Asking",
    "Waiting, JustSent",
    "Waiting, CanResend",
    "Confirming, CanResend",
    "Waiting, CanResend",
  ]);
  t.regex(output, /Run checkPassword\("a@b", "pw"\)\n[^]* {2}notice = Notice\.offline\n/);
  const { steps } = JSON.parse(
    await mustWhip(folder, "simulate", "--reporter=json", "login.sm", ...TO_THE_CODE),
  );
  t.like(steps[2], { states: ["Waiting", "JustSent"], variables: { email: '"a@b"' } });
  t.deepEqual(
    statesIn(await mustWhip(folder, "simulate", "login.sm", "--from", steps[1].snapshot)),
    ["Form"],
  );
});

test("simulate goes on from a real snapshot's earliest deadline, and says what is wrong with one", async (t) => {
  const folder = scratch(t, {
    "lock.sm":
      "%chart Lock\nvar n: Int = 0\nstate Locked { after(1s) nil {}  after(1min) Open {} }\nstate Open {}",
  });
  const from = (words, ...steps) =>
    whip(folder, "simulate", "lock.sm", "--from", sealed(`chart1 Lock ${words}`), ...steps);
  const timers = "Locked Locked/1=1700000001000 Locked/2=1700000060000";
  t.deepEqual(statesIn((await from(timers, "wait 58999ms", "wait 1ms")).out), [
    "Locked",
    "Locked",
    "Open",
  ]);
  ended(
    t,
    await from("Lockd"),
    2,
    /is in the state Lockd, which the chart no longer has/,
    /Did you mean Locked/,
  );
  ended(t, await from("Open n=bool:true"), 2, /value of n no longer fits its type/);
});

test("simulate prints the steps that ran before one that is an error", async (t) => {
  for (const step of ["checkCode.done(true)", "signin"]) {
    const { code, out } = await whip(
      scratch(t, LOGIN),
      "simulate",
      "login.sm",
      TO_THE_CODE.at(-2),
      step,
    );
    t.deepEqual([code, statesIn(out).length], [2, 2]);
  }
});

test("simulate refuses what does not fit the chart", async (t) => {
  const simulate = (...args) => whip(scratch(t, LOGIN), "simulate", "login.sm", ...args);
  ended(t, await simulate("signin"), 2, /no event signin/, /Did you mean signIn/);
  ended(t, await simulate('signIn(1, "")'), 2, /This is Int, where String is needed/);
  ended(t, await simulate("checkCode.done(true)"), 2, /checkCode is not running/);
  ended(t, await simulate("wait 3days"), 2, /days is not a unit/);
  ended(t, await simulate("--guard", "looksLikeEmail=3"), 2, /where Bool is needed/);
  ended(t, await simulate("--from", "Form"), 2, /cut short or damaged/, /Take a whole snapshot/);
});

test("a template gets the states and the plain transitions", async (t) => {
  const template =
    "// BEGIN_TRANSITIONS: FROM_STATE TRANSITION_NAME TO_STATE\n// END_TRANSITIONS\n{{states}}";
  const folder = scratch(t, {
    "own/Xyz.txt": template,
    "a.sm":
      "%chart A\nreset Off {}\nstate Off { go On {} after(1s) On {} }\nstate On { state DimLight { stay nil {} } }",
  });
  await mustWhip(folder, "--format=own", "a.sm");
  t.is(
    read(folder, "A.txt"),
    "OFF reset OFF\nON reset OFF\nOFF go ON\nDIM_LIGHT stay DIM_LIGHT\nOFF,ON,DIM_LIGHT",
  );
});

test("init begins with a chart, and check and diff follow its changes", async (t) => {
  const folder = scratch(t);
  await git(folder, "init", "-q");
  await mustWhip(folder, "init");
  await mustWhip(folder, "generate", "--strict");
  t.deepEqual(filesIn(`${folder}/generated`), [
    "android/Login.kt",
    "android/WhipSupport.kt",
    "ios/Login.swift",
    "ios/WhipSupport.swift",
  ]);
  await commitAll(folder);
  edit(folder, "machines/login.sm", "state Home {", "state Home // Only a comment.\n{");
  ended(t, await whip(folder, "check"), 0);
  ended(t, await whip(folder, "diff"), 0, /No change in behaviour/);
  for (const change of [
    [">= 3", ">= 5"],
    ["after(1min)", "after(2min)"],
    [/Home/g, "Inside"],
    ["var attempts", "action log()\nvar attempts"],
  ])
    edit(folder, "machines/login.sm", ...change);
  ended(t, await whip(folder, "check"), 1, /Login\.swift: stale/);
  ended(
    t,
    await whip(folder, "diff"),
    0,
    /guard of Form without a trigger: \[attempts >= 3\] → \[attempts >= 5\]/,
    /timers and tasks of Paused: after\(1min\) → after\(2min\)/,
    /each host must now have action log\(\)/,
    /stored snapshots in Home no longer restore/,
  );
  write(folder, { "machines/login.sm": flow("Login") });
  ended(
    t,
    await whip(folder, "diff"),
    0,
    /stored snapshots in Form, Checking, Paused, Home no longer/,
  );
});

const FAMILY = {
  "pin.sm": `%chart Pin(digits: Int): Int
var left: Int = digits
state Typing { press nil { left -= 1 } [left == 0] Over {} }
final Over(digits * 10) {}
`,
  "door.sm": `%chart Door(size: Int): Bool
%use "pin.sm"
child pin: Pin
state Shut { Run pin(size) pin.done(n: Int) [n == 20] Open {} pin.done nil {} pin.failed nil {} }
final Open(true) {}
`,
};

test("simulate takes inputs, and steps into a child", async (t) => {
  const folder = scratch(t, FAMILY);
  const simulate = (...args) => whip(folder, "simulate", "door.sm", ...args);
  const { out } = await simulate("--input", "size=2", "pin.press", "restart", "pin.press");
  t.deepEqual(statesIn(out), [...Array(3).fill("Shut, pin.Typing"), "Open"]);
  t.regex(out, /pin\.left = 1\n[^]* {2}result = true\n/);
  t.is(statesIn((await simulate("--input", "size=9", "pin.done(20)")).out).at(-1), "Open");
  ended(t, await simulate("--input", "sise=2"), 2, /no query or input sise/);
});

test("templates and diagrams know inputs, results and children", async (t) => {
  const folder = scratch(t, {
    ...FAMILY,
    "list/Xyz.txt":
      "{{#each inputs}}{{name}}: {{type}}{{/each}} gives {{result}}{{#each children}}, runs {{name}}: {{chart}}{{/each}}\n",
  });
  await mustWhip(folder, "--format=list", "door.sm");
  t.is(read(folder, "Door.txt"), "size: Int gives Bool, runs pin: Pin\n");
  await mustWhip(folder, "--format=dot", "door.sm");
  t.regex(read(folder, "Door.dot"), /Run pin\(size\) : Pin/);
});
