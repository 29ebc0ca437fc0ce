import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, run, startWhip } from "../support/run.js";
import { read, write } from "../support/scratch.js";
import { commitAll, repositories } from "../support/shop.js";
import { adopt, watch } from "../support/watcher.js";

const login = (event) => ({ "machines/login.sm": flow("Login", event) });

for (const [operation, begin, end] of [
  ["merge", ["merge", "side"], ["merge", "--abort"]],
  ["rebase", ["rebase", "side"], ["rebase", "--abort"]],
  ["cherry-pick", ["cherry-pick", "side"], ["cherry-pick", "--abort"]],
  ["bisect", ["bisect", "start", "HEAD", "HEAD~2"], ["bisect", "reset"]],
]) {
  test(`it holds a checkout during a ${operation} there, and catches up after`, async (t) => {
    const { flows, ios, android } = await repositories(t);
    await git(ios, "switch", "-qc", "side");
    await commitAll(write(ios, { "App.swift": "side" }));
    await git(ios, "switch", "-q", "main");
    for (const text of ["one", "two"]) await commitAll(write(ios, { "App.swift": text }));
    const watcher = await watch(t, flows);
    await run(ios, "git", begin);
    write(flows, login("depart"));
    await watcher.until(() => read(android, "src/login.kt").includes("depart"));
    await watcher.says(new RegExp(`holding ios: a ${operation} is under way`));
    t.notRegex(read(ios, "Flows/login.swift"), /func depart/);
    await git(ios, ...end);
    await watcher.inStep();
  });
}

test("a branch switch that leaves an app out of step holds it, so that git can switch back", async (t) => {
  const { flows, ios } = await repositories(t);
  await git(ios, "branch", "release");
  await mustWhip(write(flows, { "machines/new.sm": flow("New") }), "generate");
  await commitAll(ios);
  const watcher = await watch(t, flows);

  await git(ios, "switch", "-q", "release");
  await watcher.says(/holding ios: a branch switch/);
  t.is(await git(ios, "status", "--porcelain"), "");
  ended(t, await run(ios, "git", ["switch", "main"]), 0);
  await watcher.says(/resumed ios/);

  await git(ios, "switch", "-q", "release");
  await watcher.says(/holding ios: a branch switch/);
  for (const event of ["one", "two"]) {
    write(flows, login(event));
    await watcher.says(/→ android: login\.kt.*\n.*holding ios/);
  }
  t.false(existsSync(join(ios, "Flows/new.swift")));
  await mustWhip(flows, "generate");
  write(flows, login("three"));
  await watcher.inStep();
});

test("a switch that leaves an app in step holds nothing", async (t) => {
  const { flows, ios } = await repositories(t);
  const watcher = await watch(t, flows);
  await git(ios, "switch", "-qc", "feature");
  write(flows, login("depart"));
  await watcher.inStep();
  t.is(watcher.count("branch switch"), 0);
});

test("the burst from a switch in the sources ends in step, without an error", async (t) => {
  const many = (event) =>
    Object.fromEntries(
      Array.from({ length: 40 }, (_, n) => [
        `machines/${event}${n % 2 ? "" : "x"}${n}.sm`,
        flow(`M${n}`, event),
      ]),
    );
  const { flows } = await repositories(t);
  for (const branch of ["left", "right"]) {
    await git(flows, "switch", "-qc", branch, "main");
    await commitAll(write(flows, many(branch)));
  }
  const watcher = await watch(t, flows);
  for (const branch of ["left", "main", "right"]) {
    await git(flows, "switch", "-q", branch);
    await watcher.inStep();
  }
  t.is(watcher.err, "");
});

test("it waits while git holds the index lock, and runs no git command that takes it", async (t) => {
  const { top, flows, ios } = await repositories(t);
  const watcher = await adopt(
    t,
    startWhip(flows, ["watch"], { GIT_TRACE: join(top, "trace") }),
    flows,
  );
  write(ios, { ".git/index.lock": "" });
  write(flows, login("depart"));
  await watcher.says(/holding ios: git holds its index lock/);
  t.notRegex(read(ios, "Flows/login.swift"), /func depart/);
  rmSync(join(ios, ".git/index.lock"));
  await watcher.inStep();
  const commands = read(top, "trace").match(/(?<=built-in: git )\S+/g);
  t.deepEqual(
    commands.filter(
      (name) => !/^(cat-file|config|rev-parse|symbolic-ref|ls-files|ls-tree)$/.test(name),
    ),
    [],
  );
});

test("a branch whose generated file alone differs is out of step too", async (t) => {
  const { flows, ios } = await repositories(t);
  await git(ios, "switch", "-qc", "patched");
  await commitAll(write(ios, { "Flows/login.swift": "a hot fix" }));
  await git(ios, "switch", "-q", "main");
  const watcher = await watch(t, flows);
  await git(ios, "switch", "-q", "patched");
  write(flows, login("depart"));
  await watcher.says(/→ android: login\.kt.*\n.*holding ios/);
  t.is(read(ios, "Flows/login.swift"), "a hot fix");
});
