// `whip test`, `whip verify` and `whip diff`, as processes.
import test from "ava";
import { flow } from "../support/machines.js";
import { WHIP_WORDS, ended, git, mustWhip, start, until, whip } from "../support/run.js";
import { ROOT, edit, read, scratch, write } from "../support/scratch.js";
import { commitAll } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { ENDLESS_SEARCH } from "./support.js";

const LOGIN = read(ROOT, "examples/login/Login.sm");
const FAULTY = LOGIN.replace("attempts >= mostAttempts] Paused", "attempts > mostAttempts] Paused");
const COUNTER =
  '%chart Counter\nvar n: Int = 0\nstate A { go nil { n += 1 } }\nalways "p" [n * n != 2]';
const testBlockIn = (output) => /^test ".*" \{\n[^]*?^\}$/m.exec(output)[0];

async function project(t, files) {
  const folder = scratch(t);
  await git(folder, "init", "-q");
  await mustWhip(folder, "init");
  write(folder, files);
  return folder;
}

test("without files, both take the project's charts, and leave classic sources alone", async (t) => {
  const folder = await project(t, { "machines/cart.sm": flow("Cart", "pay") });
  ended(
    t,
    await whip(folder, "test"),
    0,
    /^Login: 1 passed; the tests took \d+ of \d+ transitions/m,
  );
  ended(t, await whip(folder, "verify", "--strict"), 0, /^Login: \d+ situations, 2 proved\.$/m);
  for (const command of ["test", "verify"])
    ended(t, await whip(folder, command, "machines/cart.sm"), 0, /There is no chart/);
});

test("a chart without tests passes, and --coverage lists what they leave out", async (t) => {
  const folder = scratch(t, { "counter.sm": COUNTER });
  ended(t, await whip(folder, "test", "counter.sm"), 0, /^Counter: no tests\.\n$/);
  ended(
    t,
    await whip(folder, "test", "--coverage", "counter.sm"),
    0,
    /counter\.sm:3:11 no test takes go/,
  );
});

test("a value that keeps growing fails its test at the limit, however it grows", async (t) => {
  for (const body of [
    "var s: List<Int> = [1]\nstate A { after(1s) A { s += s } }",
    'state A { after(1s) nil { raise more("a") }  more(s: String) nil { raise more(s + s) } }',
    "var s: List<List<Int>> = []\nvar row: List<Int> = [1]\nstate A { after(1s) A { s += s + [row]; if (row.count < 1000) { row += row } } }",
  ]) {
    const result = await whip(
      scratch(t, { "big.sm": `%chart Big\n${body}\ntest "t" { wait 40s }` }),
      "test",
      "big.sm",
    );
    ended(t, result, 1, /Big makes a value of more than a million parts/);
    t.true(result.out.length < 10_000);
  }
});

test("a counterexample is printed as a test, which fails until the chart is mended", async (t) => {
  const folder = scratch(t, { "login.sm": FAULTY.replace(/^test [^]*/m, "") });
  const result = await whip(folder, "verify", "login.sm");
  ended(t, result, 1, /^login\.sm:\d+:8 broken always "nothing is checked after/m);
  edit(folder, "login.sm", /$/, testBlockIn(result.out));
  ended(
    t,
    await whip(folder, "test", "login.sm"),
    1,
    /^ {2}> checkPassword\.done\(Answer\.refused\)\n {2}state Form\n[^]* {2}attempts = 3$/m,
  );
  edit(folder, "login.sm", "attempts > most", "attempts >= most");
  ended(t, await whip(folder, "test", "login.sm"), 0);
});

test("an invalid source exits with 2, and the other charts still get their turn", async (t) => {
  const folder = scratch(t, { "login.sm": LOGIN, "bad.sm": `${COUNTER}\ntest "t" { og }` });
  for (const command of ["test", "verify"]) {
    const result = await whip(folder, command, "bad.sm", "login.sm");
    ended(t, result, 2, /bad\.sm:5:12/, /no event og/, /^Login: /m);
    ended(t, await whip(folder, command, "missing.sm"), 2, /missing\.sm/);
  }
});

test("a search past its limit is undecided, which fails only with --strict", async (t) => {
  const folder = scratch(t, { "counter.sm": COUNTER });
  const verify = (...flags) => whip(folder, "verify", "counter.sm", "--max-situations", ...flags);
  ended(t, await verify("1000"), 0, /undecided always "p"/, /Counter: 1000 situations/);
  ended(t, await verify("1000", "--strict"), 1);
  for (const limit of ["0", "-1", "many", "1.5"])
    ended(t, await verify(limit), 2, /no number of situations/);
});

test("the JSON and GitHub reporters carry each verdict with its place and its run", async (t) => {
  const folder = scratch(t, { "login.sm": FAULTY });
  const line = FAULTY.split("\n").findIndex((each) => each.startsWith("always")) + 1;
  const report = (command, reporter) => whip(folder, command, "login.sm", "--reporter", reporter);
  t.like(JSON.parse((await report("verify", "json")).out), {
    exitCode: 1,
    charts: [
      {
        chart: "Login",
        results: [{ verdict: "broken", file: "login.sm", line, run: { states: ["Form"] } }],
      },
    ],
  });
  t.like(JSON.parse((await report("test", "json")).out).charts[0], {
    results: [{ verdict: "passed" }, { verdict: "failed" }],
    coverage: { transitions: 17 },
  });
  ended(
    t,
    await report("verify", "github"),
    1,
    new RegExp(`^::error file=login.sm,line=${line},col=8,.*%0Atest "nothing.*%0A}`, "m"),
  );
  ended(t, await report("test", "github"), 1, /^::error file=login.sm,.*failed "three refusals/m);
});

test("a title stays on its line, whatever it holds", async (t) => {
  const title = String.raw`a\n::error::b \"c\"`;
  const folder = scratch(t, {
    "c.sm": `%chart C\nstate A { go B {} }\nfinal B {}\nalways "${title}" [in(A)]\n`,
  });
  t.notRegex((await whip(folder, "verify", "c.sm", "--reporter=github")).out, /^::error::b/m);
  edit(folder, "c.sm", /$/, testBlockIn((await whip(folder, "verify", "c.sm")).out));
  const { charts } = JSON.parse((await whip(folder, "test", "c.sm", "--reporter=json")).out);
  t.like(charts[0].results[0], { title: 'a\n::error::b "c"', verdict: "failed" });
});

/** Runs a command on a terminal of its own, and types Ctrl-C once it shows progress. */
const ON_A_TERMINAL = `
import os, pty, sys
pid, terminal = pty.fork()
if pid == 0: os.execv(sys.argv[1], sys.argv[1:])
shown = b""
try:
    while text := os.read(terminal, 4096):
        if b"so far" not in shown and b"so far" in shown + text: os.write(terminal, b"\\x03")
        shown += text
except OSError: pass
sys.stdout.buffer.write(shown)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;

testWith("python3")(
  "a long search shows progress, and Ctrl-C ends it with what it knows",
  async (t) => {
    const folder = scratch(t, { "wide.sm": `${ENDLESS_SEARCH}always "early" [n0 < 2]` });
    const verify = [...WHIP_WORDS, "verify", "wide.sm", "--max-situations=1000000000"];
    const running = start(folder, "python3", ["-c", ON_A_TERMINAL, ...verify], {
      TERM: "xterm",
      NO_COLOR: "1",
    });
    await until(() => running.child.exitCode !== null);
    ended(
      t,
      await running.done,
      1,
      /Searching: \d+ situations so far/,
      /undecided always "p"\s+The search ended early, as it was interrupted/,
      /broken always "early"/,
    );
  },
);

test("diff proves a refactoring, or shows a run that differs and the snapshots that are lost", async (t) => {
  const file = "machines/login.sm";
  const folder = await project(t, { [file]: LOGIN });
  await commitAll(folder);
  edit(folder, file, "attempts >= mostAttempts] Paused", "!(attempts < mostAttempts)] Paused");
  ended(t, await whip(folder, "diff"), 0, /same behaviour, in all \d+ situations/);
  const cutShort = await whip(folder, "diff", "--max-situations=3");
  ended(t, cutShort, 0, /could not decide/);

  write(folder, {
    [file]: LOGIN.replace("after(45s)", "after(1min)").replaceAll("Paused", "Locked"),
  });
  const different = await whip(folder, "diff");
  ended(
    t,
    different,
    0,
    /snapshots in Paused no longer restore/,
    /wait 45s\n\}\n.*enters CanResend/,
  );
  t.notRegex(cutShort.out + different.out, /same behaviour/);
  t.regex(await mustWhip(folder, "diff", "--markdown"), /^```\ntest "the versions differ" \{$/m);
  const { machines } = JSON.parse(await mustWhip(folder, "diff", "--reporter=json"));
  t.like(machines[0].behaviour, { verdict: "different", run: { states: ["Waiting", "JustSent"] } });
  edit(folder, file, /$/, testBlockIn(different.out));
  t.regex((await whip(folder, "test")).out, /passed "the versions differ"/);
});
