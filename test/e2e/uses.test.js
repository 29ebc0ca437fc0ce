// A change to a used file is a change to each file that uses it.
import { rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { contentsOf, edit, filesIn, read, scratch, write } from "../support/scratch.js";
import { commit, commitAll, monorepo } from "../support/shop.js";
import { watch } from "../support/watcher.js";

/** The constant is in the code of the charts alone, two files away. */
const LIMITS = "%types Limits\nconst most = 3\n";
const SHARED =
  '%types Shared\n%use "limits.sm"\nenum Why { slow, late }\nfunc isFull(n: Int): Bool = n >= most\n';
const user = (name) =>
  `%chart ${name}\n%use "shared.sm"\nvar n: Int = 0\nvar why: Why = Why.slow\nstate A { add [!isFull(n)] nil { n += 1; why = Why.late } }\n`;

async function project(t) {
  const folder = await monorepo(t, {
    "machines/limits.sm": LIMITS,
    "machines/shared.sm": SHARED,
    "machines/one.sm": user("One"),
    "machines/two.sm": user("Two"),
  });
  await commitAll(folder);
  return folder;
}

test("every view of the check, and the hook, see a change two files away", async (t) => {
  const folder = await project(t);
  const isStale = [/One\.swift/, /Two\.swift/];
  await mustWhip(folder, "hooks", "install");
  await git(folder, "branch", "before");
  edit(folder, "machines/limits.sm", "3", "4");
  ended(t, await whip(folder, "check"), 1, ...isStale);
  ended(t, await whip(folder, "check", "--staged"), 0);
  await git(folder, "add", "machines");
  ended(t, await whip(folder, "check", "--staged"), 1, ...isStale);
  ended(t, await commit(folder), 1, ...isStale);
  await commitAll(folder);
  ended(t, await whip(folder, "check", "--committed", "--base", "before"), 1, ...isStale);
  await mustWhip(folder, "generate");
  await commitAll(folder);
  ended(t, await whip(folder, "check", "--committed", "--base", "before"), 0);
});

test("a user that its manifest does not know as one is still reached", async (t) => {
  const folder = await project(t);
  write(folder, { "machines/three.sm": "%chart Three\nvar n: Int = 3\nstate A {}\n" });
  await mustWhip(folder, "generate");
  write(folder, {
    "machines/three.sm": '%chart Three\n%use "other.sm"\nvar n: Int = first\nstate A {}\n',
    "machines/other.sm": "%types Other\nconst first = 3\n",
  });
  await commitAll(folder);
  edit(folder, "machines/other.sm", "3", "4");
  ended(t, await whip(folder, "check", "--base", "HEAD"), 1, /Three\.swift/);
});

test("a used file that is broken, gone or outside the project keeps the last outputs", async (t) => {
  const folder = await project(t);
  const before = contentsOf(join(folder, "ios/Flows"));
  for (const [change, pattern] of [
    [() => edit(folder, "machines/limits.sm", "3", "?"), /limits\.sm:2:14/],
    [
      () => write(folder, { "machines/limits.sm": `${LIMITS}%use "shared.sm"` }),
      /limits\.sm:3:6.*use each other/,
    ],
    [
      () => write(folder, { "machines/limits.sm": `${LIMITS}%use "../x.sm"`, "x.sm": "%types X" }),
      /has no source x\.sm/,
    ],
    [() => rmSync(join(folder, "machines/limits.sm")), /shared\.sm:2:6.*has no source/],
  ]) {
    change();
    for (const command of [["generate"], ["check", "--base", "HEAD"], ["test"], ["lint"]]) {
      const result = await whip(folder, ...command);
      ended(t, result, 2, pattern);
      t.is(result.all.match(/\.sm:\d+:\d+/g).length, 1, result.all);
    }
    for (const name of ["One", "Two", "Shared"])
      t.is(read(folder, `ios/Flows/${name}.swift`), before[`${name}.swift`]);
  }
});

test("a used file must go where its user's code looks for it", async (t) => {
  const folder = await project(t);
  edit(folder, "whip.yml", "dir: Flows", "dir: Flows, sources: machines/one.sm");
  ended(
    t,
    await whip(folder, "generate"),
    2,
    /one\.sm:2:6.*takes this source, and not machines.shared\.sm/,
  );
  edit(folder, "machines/shared.sm", "enum", "%package common\nenum");
  ended(
    t,
    await whip(folder, "--format=ts", "--dir=out/{package}", "machines/one.sm"),
    2,
    /into the same folder/,
  );
});

test("the watcher follows a used file, also one that comes later", async (t) => {
  const folder = await project(t);
  const watcher = await watch(t, folder);
  const writes = (text) => watcher.until(() => read(folder, "ios/Flows/Two.swift").includes(text));
  edit(folder, "machines/limits.sm", "3", "4001");
  await writes("4001");
  rmSync(join(folder, "machines/limits.sm"));
  await watcher.says(/has no source/);
  write(folder, { "machines/limits.sm": LIMITS.replace("3", "5002") });
  await writes("5002");
  await watcher.inStep();
  t.regex(read(folder, "ios/Flows/One.swift"), /5002/);
});

test("diff tells what a change to a used file does to each chart and its snapshots", async (t) => {
  const folder = await project(t);
  edit(folder, "machines/limits.sm", "3", "2");
  ended(t, await whip(folder, "diff"), 0, /One[^]*Limits\.most[^]*add[^]*Two/);
  await git(folder, "restore", ".");
  for (const file of ["shared", "one", "two"]) edit(folder, `machines/${file}.sm`, "late", "lost");
  ended(t, await whip(folder, "diff"), 0, /why is Why\.late/);
});

test("a one-shot run writes the used files too, and the other commands know them", async (t) => {
  const folder = scratch(t, { "limits.sm": LIMITS, "shared.sm": SHARED, "one.sm": user("One") });
  await mustWhip(folder, "--format=kotlin", "--dir=code", "./one.sm", "shared.sm");
  await mustWhip(folder, "--format=mermaid", "--dir=drawn", "one.sm", "shared.sm");
  t.deepEqual(
    [filesIn(join(folder, "code")), filesIn(join(folder, "drawn"))],
    [["Limits.kt", "One.kt", "Shared.kt"], ["One.mmd"]],
  );
  ended(t, await whip(folder, "simulate", "one.sm", "add"), 0, /Why\.late/);
  ended(t, await whip(folder, "simulate", "shared.sm"), 2, /is a %types file/);
  ended(t, await whip(folder, "verify", "shared.sm"), 0, /There is no chart/);
  write(folder, { "shared.sm": '  %types   Shared %use   "limits.sm" enum Why {slow}' });
  await mustWhip(folder, "fmt", "shared.sm");
  t.regex(read(folder, "shared.sm"), /^%types Shared\n%use "limits.sm"\n+enum Why \{ slow \}\n$/);
});
