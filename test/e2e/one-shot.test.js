import { statSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow, sm } from "../support/machines.js";
import { WHIP, ended, run, startWhip, whip } from "../support/run.js";
import { ROOT, contentsOf, filesIn, read, scratch, write } from "../support/scratch.js";

const login = read(ROOT, "examples/classic/login.sm");

test("Swift is the default, several files go together, and a file is overwritten", async (t) => {
  const folder = scratch(t, { "a.sm": flow("A"), "in/b.sm": flow("B"), "a.swift": "old" });
  ended(t, await whip(folder, "a.sm", "in/b.sm"), 0);
  ended(t, await whip(folder, "--format", "kotlin", "--dir=x/y", "a.sm"), 0);
  t.deepEqual(filesIn(folder), ["a.sm", "a.swift", "b.swift", "in/b.sm", "x/y/a.kt"]);
  t.regex(read(folder, "a.swift"), /final class A:/);
  const before = statSync(join(folder, "a.swift"));
  await whip(folder, "a.sm");
  t.is(statSync(join(folder, "a.swift")).ino, before.ino);
});

test("--param picks one enum", async (t) => {
  const folder = scratch(t, {
    "a.sm": sm("A { go A { f(Page.b, Tab.c, Page.a) } }", "%enum Page\n%enum Tab\n"),
  });
  ended(t, await whip(folder, "--format=swiftenum", "--param=Page", "a.sm"), 0);
  ended(t, await whip(folder, "--format=kotlinenum", "a.sm"), 0);
  t.deepEqual(filesIn(folder), ["Page.kt", "Page.swift", "Tab.kt", "a.sm"]);
  t.regex(read(folder, "Page.swift"), /case b\n {4}case a\n/);
  ended(
    t,
    await whip(folder, "--format=swiftenum", "--param=Pgae", "a.sm"),
    2,
    /Did you mean Page\?/,
  );
});

test("--check compares, and writes nothing", async (t) => {
  const folder = scratch(t, { "a.sm": flow("A") });
  ended(t, await whip(folder, "--check", "a.sm"), 1, /a\.swift: missing/);
  t.deepEqual(filesIn(folder), ["a.sm"]);
  await whip(folder, "a.sm");
  ended(t, await whip(folder, "--check", "a.sm"), 0);
  write(folder, { "a.sm": flow("A", "depart") });
  ended(t, await whip(folder, "--check", "a.sm"), 1, /^-\s+case go$/m, /^\+\s+case depart$/m);
});

test("bad input is exit 2 on stderr, and that source's output stays", async (t) => {
  const folder = scratch(t, {
    "a.sm": sm("A { go Lost {} }"),
    "a.swift": "good",
    "one/b.sm": flow("B"),
    "two/B.sm": flow("C"),
  });
  const before = contentsOf(folder);
  for (const [args, message] of [
    [["a.sm"], /a\.sm:5:8 error unknown-state/],
    [["gone.sm"], /There is no file gone\.sm/],
    [["one"], /it is a folder/],
    [["--format=swfit", "one/b.sm"], /Did you mean swift\?/],
    [["one/b.sm", "two/B.sm"], /output-clash.*letter case/],
    [["genrate"], /Did you mean generate\?/],
    [["--frmat=swift"], /unknown option/],
    [["--check"], /Run `whip init`/],
    [["check", "--staged"], /needs a git repository/],
    [[], /Usage: whip/],
  ]) {
    const result = await whip(folder, ...args);
    ended(t, result, 2, message);
    t.is(result.out, "");
  }
  t.deepEqual(contentsOf(folder), before);
});

test("help for a reader that has gone, such as head, ends quietly", async (t) => {
  const running = startWhip(scratch(t), ["--help"]);
  running.child.stdout.destroy();
  t.like(await running.done, { code: 0, err: "" });
});

test("-h, --help and --version", async (t) => {
  for (const flag of ["-h", "--help"])
    ended(t, await whip(ROOT, flag), 0, /--format <format>/, /simulate/);
  const { version } = JSON.parse(read(ROOT, "package.json"));
  const printed = (await whip(ROOT, "--version")).out;
  t.is(printed, `${version} (output revision ${version.split(".")[1]})\n`);
});

test("a one-shot run loads none of the heavy libraries", async (t) => {
  const folder = scratch(t, {
    "a.sm": flow("A"),
    "spy.cjs":
      'process.on("exit", () => console.error([...process.mainModule.exports.scripts.keys()].join("\\n")))',
  });
  const { err } = await run(folder, process.execPath, ["-r", "./spy.cjs", WHIP, "a.sm"]);
  t.is(err, `${join(ROOT, "dist/bundle/commands.cjs.one-shot.cache")}\n`);
});

test("lint reports without writing, and --strict fails on a warning", async (t) => {
  const folder = scratch(t, { "a.sm": sm("A {}\nB {}"), "b.sm": sm("A { wait A {} }") });
  ended(t, await whip(folder, "lint", "a.sm"), 0, /warning unreachable-state/);
  ended(t, await whip(folder, "lint", "--strict", "a.sm"), 2);
  ended(t, await whip(folder, "--strict", "a.sm"), 2);
  ended(t, await whip(folder, "lint", "b.sm"), 2, /in Kotlin/, /in Java/);
  ended(t, await whip(folder, "lint", "--format=swift", "b.sm"), 0);
  t.like(JSON.parse((await whip(folder, "lint", "--reporter=json", "a.sm")).out), {
    ok: true,
    problems: [{ code: "unreachable-state", file: "a.sm", line: 6, column: 1 }],
  });
  t.deepEqual(filesIn(folder), ["a.sm", "b.sm"]);
});

test("simulate takes answers from flags, and refuses what the machine does not have", async (t) => {
  const folder = scratch(t, { "login.sm": login });
  const simulate = (...args) => whip(folder, "simulate", "login.sm", ...args);
  ended(
    t,
    await simulate("signIn", 'submit("x")', "enter(7)"),
    0,
    /isValid\("x"\) = false/,
    /warn\("Wrong password"\)/,
    /unhandled in Main::Password/,
  );
  ended(
    t,
    await simulate("--from=Main::Password/Verify::Code", "enter", "--guard", "isRight=true"),
    0,
    /\nverified\n/,
    /state Main::Home\n$/,
  );
  ended(t, await simulate("signin"), 2, /Did you mean signIn\?/);
  ended(t, await simulate("--guard=isvalid=true"), 2, /Did you mean isValid\?/);
  ended(t, await simulate("enter(1, 2)"), 2, /takes 1 argument/);
  ended(t, await simulate("enter(1"), 2, /syntax/);
});

test("stub infers types from use", async (t) => {
  const folder = scratch(t, {
    "a.sm": sm(
      'A { go(email: String) [ctxt.tries < 3 && known(email) && user() != nil && user() == "x"] A { show(Page.home, 1.5) } }',
      "%enum Page\n",
    ),
  });
  ended(
    t,
    await whip(folder, "stub", "swift", "a.sm"),
    0,
    /var tries: Int/,
    /func known\(_ email: String\) -> Bool/,
    /func user\(\) -> String\?/,
    /func show\(_ page: Page, _ value2: Double\) \{/,
  );
  ended(
    t,
    await whip(folder, "stub", "kotlin", "a.sm"),
    0,
    /val tries: Int/,
    /fun known\(email: String\): Boolean/,
  );
  ended(t, await whip(folder, "stub", "cobol", "a.sm"), 2, /The languages are/);
});
