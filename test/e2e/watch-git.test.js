import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { writeScripts } from "../support/managers.js";
import { ended, git, must, mustWhip, run, startWhip, whip } from "../support/run.js";
import { edit, read, write } from "../support/scratch.js";
import { cart, commitAll, folders, monorepo, repositories } from "../support/shop.js";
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

test("after a branch switch in an app, git can switch back, and a save writes only its own outputs", async (t) => {
  const { flows, ios } = await repositories(t);
  await git(ios, "branch", "release");
  await mustWhip(write(flows, { "machines/new.sm": flow("New") }), "generate");
  await commitAll(ios);
  const watcher = await watch(t, flows);
  const held =
    /holding ios: new\.swift is out of step since git moved ios; do the same in the sources/;

  await git(ios, "switch", "-q", "release");
  await watcher.says(held);
  t.is(await git(ios, "status", "--porcelain"), "");
  ended(t, await run(ios, "git", ["switch", "main"]), 0);
  await watcher.says(/resumed ios/);

  await git(ios, "switch", "-q", "release");
  await watcher.says(held);
  for (const event of ["one", "two"]) {
    write(flows, login(event));
    await watcher.says(/→ ios: login\.swift · android: login\.kt/);
  }
  t.false(existsSync(join(ios, "Flows/new.swift")));
  t.is(watcher.count("holding"), 2);
  await mustWhip(flows, "generate");
  await watcher.says(/resumed ios/);
});

for (const order of [
  ["flows", "ios", "android"],
  ["ios", "flows", "android"],
  ["android", "ios", "flows"],
]) {
  test(`the same switch and the same stash work in ${order.join(", then ")}`, async (t) => {
    const shop = await repositories(t);
    const each = order.map((name) => shop[name]);
    for (const folder of each) await git(folder, "switch", "-qc", "feature");
    write(shop.flows, { ...login("feature"), "machines/new.sm": flow("New") });
    await mustWhip(shop.flows, "generate");
    for (const folder of each) await commitAll(folder);
    const watcher = await watch(t, shop.flows);
    const everywhere = async (...command) => {
      for (const folder of each) {
        await git(folder, ...command);
        await watcher.says(folder === each.at(-1) ? /resumed/ : /holding|resumed/);
      }
      await watcher.until(async () => !/held/.test(await mustWhip(shop.flows, "status")));
    };

    await everywhere("switch", "-q", "main");
    await everywhere("switch", "-q", "feature");
    t.is(watcher.count("→"), watcher.count("→ nothing to write"));
    write(shop.flows, { ...login("unsaved"), "machines/draft.sm": flow("Draft") });
    await watcher.inStep();
    const written = watcher.count("→ (ios|android)");
    await everywhere("stash", "-u");
    await everywhere("stash", "pop");
    t.is(watcher.count("→ (ios|android)"), written);
    ended(t, await whip(shop.flows, "--check"), 0);
  });
}

for (const [what, command, isWritten] of [
  ["a save that is staged at once", "cp ../edit machines/login.sm; git add -A", true],
  ["a save that is committed at once", "cp ../edit machines/login.sm; git commit -qam Edit", true],
  ["git mv", "git mv machines/login.sm machines/entry.sm", true],
  ["a squashed merge", "git merge -q --squash side", false],
  ["a merge and a commit at once", "git merge -q side; git commit -qm More --allow-empty", false],
]) {
  test(`${what} is ${isWritten ? "written" : "left to git"}`, async (t) => {
    const { flows, ios } = await repositories(t, { edit: flow("Login", "edited") });
    await git(flows, "switch", "-qc", "side");
    await commitAll(write(flows, login("side")));
    await git(flows, "switch", "-q", "main");
    const watcher = await watch(t, flows);
    // A stopped watcher sees the whole command as one change.
    watcher.child.kill("SIGSTOP");
    await must(flows, "sh", ["-c", command]);
    watcher.child.kill("SIGCONT");
    await watcher.says(isWritten ? /→ ios/ : /holding ios: login\.swift is out of step/);
    t.is((await git(ios, "status", "--porcelain")) !== "", isWritten);
  });
}

test("a merge in the sources is git's, also while its hook runs", async (t) => {
  const { top, flows, ios } = await repositories(t);
  await git(flows, "switch", "-qc", "side");
  await commitAll(write(flows, login("side")));
  await git(flows, "switch", "-q", "main");
  await commitAll(flows);
  const hook = "#!/bin/sh\nuntil [ -e ../watcher-has-spoken ]; do sleep 0.05; done\n";
  writeScripts(flows, { ".git/hooks/pre-merge-commit": hook });
  const watcher = await watch(t, flows);
  const merging = git(flows, "merge", "-q", "side");
  await watcher.says(/→ ios|ios: login\.swift is out of step/);
  write(top, { "watcher-has-spoken": "" });
  await merging;
  t.is(await git(ios, "status", "--porcelain"), "");
});

test("in one repository, a save right after a switch is written, and so is each later one", async (t) => {
  const folder = await monorepo(t);
  await commitAll(folder);
  await git(folder, "switch", "-qc", "feature");
  await mustWhip(write(folder, { "machines/pay.sm": flow("Pay") }), "generate");
  await commitAll(folder);
  await git(folder, "switch", "-q", "main");
  const watcher = await watch(t, folder);
  await git(folder, "switch", "-q", "feature");
  for (const event of ["second", "third"]) {
    write(folder, login(event));
    await watcher.inStep();
  }
  t.is(watcher.count("holding"), watcher.count("index lock"));
});

test("in one repository, outputs follow a restored source, but not a commit that has drift", async (t) => {
  const folder = await monorepo(t);
  await commitAll(folder);
  await git(folder, "switch", "-qc", "drifted");
  await commitAll(write(folder, login("drifted")));
  await git(folder, "switch", "-q", "main");
  const watcher = await watch(t, folder);
  write(folder, login("draft"));
  await watcher.inStep();
  await git(folder, "restore", "machines");
  await watcher.inStep();
  await git(folder, "switch", "-q", "drifted");
  await watcher.says(/holding ios: login\.swift is out of step with the sources; run `whip gen/);
  t.is(await git(folder, "status", "--porcelain"), "");
});

test("a template's save writes its own outputs, and leaves what git moved", async (t) => {
  const { flows, ios } = await repositories(t, { "flows/tpl/Xyz.txt": "one" });
  edit(flows, "whip.yml", "outputs:\n", "outputs:\n  - { checkout: ios, format: tpl }\n");
  await mustWhip(flows, "generate");
  for (const folder of [flows, ios]) await commitAll(folder);
  await git(flows, "switch", "-qc", "feature");
  await commitAll(write(flows, login("feature")));
  await git(flows, "switch", "-q", "main");
  const watcher = await watch(t, flows);
  await git(flows, "switch", "-q", "feature");
  await watcher.says(/holding ios: login\.swift is out of step since git moved the sources/);
  write(flows, { "tpl/Xyz.txt": "two" });
  await watcher.says(/tpl\/Xyz\.txt → ios/);
  t.is(read(ios, "Login.txt"), "two");
  t.notRegex(read(ios, "Flows/login.swift"), /feature/);
});

test("a deleted manifest is written again, and a file that a commit lacks is not", async (t) => {
  const { flows, ios } = await repositories(t);
  await git(ios, "switch", "-qc", "lacking");
  rmSync(join(ios, "Flows/cart.swift"));
  await commitAll(ios);
  await git(ios, "switch", "-q", "main");
  const watcher = await watch(t, flows);
  rmSync(join(ios, "shop.whip.lock"));
  await watcher.inStep();
  await git(ios, "switch", "-q", "lacking");
  await watcher.says(/holding ios: cart\.swift is out of step/);
  t.is(await git(ios, "status", "--porcelain"), "");
});

test("a switch that leaves an app in step holds nothing", async (t) => {
  const { flows, ios } = await repositories(t);
  const watcher = await watch(t, flows);
  await git(ios, "switch", "-qc", "feature");
  write(flows, login("depart"));
  await watcher.inStep();
  t.is(watcher.count("out of step"), 0);
});

test("apps that are in no repository follow the burst from a switch in the sources, without an error", async (t) => {
  const many = (event) =>
    Object.fromEntries(
      Array.from({ length: 40 }, (_, n) => [
        `machines/${event}${n % 2 ? "" : "x"}${n}.sm`,
        flow(`M${n}`, event),
      ]),
    );
  const { flows } = folders(t);
  await git(flows, "init", "-q");
  await commitAll(flows);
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
      (name) => !/^(cat-file|config|rev-parse|symbolic-ref|ls-files|ls-tree|log)$/.test(name),
    ),
    [],
  );
});

test("a hand edit that a branch has committed stays through other saves", async (t) => {
  const { flows, ios } = await repositories(t);
  await git(ios, "switch", "-qc", "patched");
  await commitAll(write(ios, { "Flows/login.swift": "a hot fix" }));
  await git(ios, "switch", "-q", "main");
  const watcher = await watch(t, flows);
  await git(ios, "switch", "-q", "patched");
  await watcher.says(/login\.swift was edited by hand/);
  write(flows, cart("depart"));
  await watcher.says(/→ ios: cart\.swift/);
  t.is(read(ios, "Flows/login.swift"), "a hot fix");
});
