// Nothing is deleted that is still wanted, and nothing is left behind without a word.
import { existsSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { follow } from "../support/advice.js";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { contentsOf, edit, filesIn, read, scratch, write } from "../support/scratch.js";
import { commit, commitAll, monorepo, repositories } from "../support/shop.js";

const backupsOf = (folder) => Object.values(contentsOf(join(folder, ".whip/backups")));

for (const [how, leaveOut] of [
  ["a cone", ["sparse-checkout", "set", "ios", "machines/own"]],
  ["a sparse index", ["sparse-checkout", "set", "--sparse-index", "ios", "machines/own"]],
  ["patterns", ["sparse-checkout", "set", "--no-cone", "/*", "!/machines/pay"]],
]) {
  test(`a source that ${how} leaves out of the working tree is not a deleted one`, async (t) => {
    const folder = await monorepo(t, {
      "machines/pay/pay.sm": flow("Pay"),
      "machines/own/own.sm": flow("Own"),
    });
    edit(folder, "whip.yml", "machines/", "machines/**/");
    await mustWhip(folder, "generate");
    await commitAll(folder);
    await mustWhip(folder, "hooks", "install");
    await git(folder, ...leaveOut);
    t.false(existsSync(join(folder, "machines/pay")));
    await mustWhip(write(folder, { "machines/own/own.sm": flow("Own", "mine") }), "generate");
    t.true(existsSync(join(folder, "ios/Flows/pay.swift")));
    ended(t, await whip(folder, "check"), 0);
    ended(t, await commit(folder, "-a"), 0);
  });
}

test("a source that is skipped by hand, or behind a link that leads nowhere, keeps its outputs", async (t) => {
  const folder = await monorepo(t);
  await commitAll(folder);
  await git(folder, "update-index", "--skip-worktree", "machines/cart.sm");
  rmSync(join(folder, "machines/cart.sm"));
  const refusal = await whip(folder, "generate");
  ended(t, refusal, 2, /missing-source/);
  await follow(t, folder, refusal);
  ended(t, await whip(folder, "generate"), 0, /all up to date/);

  rmSync(join(folder, "machines/login.sm"));
  symlinkSync("../../unmounted/login.sm", join(folder, "machines/login.sm"));
  ended(t, await whip(folder, "generate"), 2, /leads nowhere/);
  t.deepEqual(filesIn(join(folder, "ios/Flows")), ["cart.swift", "login.swift"]);
});

test("a live file is not pruned through a link that has its folder's old name", async (t) => {
  const folder = await monorepo(t);
  renameSync(join(folder, "ios/Flows"), join(folder, "ios/Real"));
  symlinkSync("Real", join(folder, "ios/Flows"));
  edit(folder, "whip.yml", "dir: Flows", "dir: Real");
  await mustWhip(folder, "generate");
  t.deepEqual(filesIn(join(folder, "ios/Real")), ["cart.swift", "login.swift"]);
  ended(t, await whip(folder, "check"), 0);
});

test("a second project of the same name deletes nothing of the first", async (t) => {
  const { top, flows, ios } = await repositories(t);
  const other = write(join(top, "other"), {
    "whip.yml": read(flows, "whip.yml"),
    "machines/pay.sm": flow("Pay"),
  });
  await git(other, "init", "-q");
  await commitAll(other);
  ended(t, await whip(other, "generate"), 2, /foreign-manifest/, /Change `name`/);
  t.is(await git(ios, "status", "--porcelain"), "");
  edit(other, "whip.yml", "name: shop", "name: pay");
  await mustWhip(other, "generate");
  for (const folder of [flows, other]) ended(t, await whip(folder, "check"), 0);
});

test("a project whose sources were all renamed still owns its manifest, in a fresh clone too", async (t) => {
  const { flows, ios } = await repositories(t);
  for (const name of ["cart", "login"])
    await git(flows, "mv", `machines/${name}.sm`, `machines/new-${name}.sm`);
  await commitAll(flows);
  rmSync(join(flows, ".whip"), { recursive: true });
  await mustWhip(flows, "generate");
  t.deepEqual(filesIn(join(ios, "Flows")), ["new-cart.swift", "new-login.swift"]);
});

/** A new machine's output, which is left behind when git puts the manifest back. */
async function withUnlistedOutput(t) {
  const folder = await monorepo(t);
  await commitAll(folder);
  await mustWhip(write(folder, { "machines/pay.sm": flow("Pay") }), "generate");
  await git(folder, "restore", ".");
  return folder;
}

for (const hasLog of [true, false]) {
  test(`an output that the manifest has forgotten is still Whip's, ${hasLog ? "by the log" : "by its first line"}`, async (t) => {
    const folder = await withUnlistedOutput(t);
    if (!hasLog) rmSync(join(folder, ".whip"), { recursive: true });
    await mustWhip(write(folder, { "machines/pay.sm": flow("Pay", "other") }), "generate");
    t.regex(read(folder, "ios/Flows/pay.swift"), /func other/);
    t.is(existsSync(join(folder, ".whip/backups")), !hasLog);
  });
}

test("such an output without a source is warned of, until it is deleted or made one's own", async (t) => {
  const folder = await withUnlistedOutput(t);
  rmSync(join(folder, "machines/pay.sm"));
  ended(
    t,
    await whip(folder, "generate"),
    0,
    /stray-output: Whip generated ios\/Flows\/pay\.swift/,
  );
  await commitAll(folder);
  ended(t, await whip(folder, "check", "--committed"), 0, /stray-output/, /remove its first line/);
  t.not((await whip(folder, "check", "--committed", "--strict")).code, 0);
  edit(folder, "ios/Flows/pay.swift", /.*\n/, "");
  ended(t, await whip(folder, "check", "--strict"), 0);
});

test("a temporary file that was committed while the watcher wrote is warned of", async (t) => {
  const { flows, android } = await repositories(t);
  write(android, { "src/.cart.kt.whip-tmp": read(android, "src/cart.kt") });
  await commitAll(android);
  rmSync(join(android, "src/.cart.kt.whip-tmp"));
  ended(t, await whip(flows, "check", "--committed"), 0, /\.cart\.kt\.whip-tmp is a temporary/);
  ended(t, await whip(flows, "check", "--strict"), 0);
});

function keepAsOwn({ android }) {
  for (const name of ["cart", "login"]) edit(android, `src/${name}.kt`, /.*\n/, "");
  rmSync(join(android, "shop.whip.lock"));
}

for (const [advice, mend, remains] of [
  ["keeping", keepAsOwn, true],
  ["removing", ({ flows }) => edit(flows, "whip.yml", "outputs", "  android: ../android\noutputs")],
]) {
  test(`a checkout taken out of whip.yml is warned of, and the advice for ${advice} its files works`, async (t) => {
    const shop = await repositories(t);
    await mustWhip(shop.flows, "hooks", "install");
    edit(shop.flows, "whip.yml", /^.*android.*\n/gm, "");
    for (const command of ["generate", "check"])
      ended(
        t,
        await whip(shop.flows, command),
        0,
        /left-behind: \.\.\/android .* 2 generated files/,
      );
    mend(shop);
    await mustWhip(shop.flows, "generate");
    ended(t, await whip(shop.flows, "check", "--strict"), 0);
    t.is(existsSync(join(shop.android, "src/cart.kt")), remains === true);
    ended(t, await commit(shop.android, "-a"), 0);
  });
}

test("in one repository, a fresh clone is told of such a checkout too", async (t) => {
  const folder = await monorepo(t);
  edit(folder, "whip.yml", /checkouts[^]*/, "outputs:\n  - { format: mermaid }\n");
  await mustWhip(folder, "generate");
  await commitAll(folder);
  rmSync(join(folder, ".whip"), { recursive: true });
  ended(t, await whip(folder, "check", "--committed"), 0, /left-behind: ios /);
});

test("a one-shot run backs up a hand-written file, and not its own", async (t) => {
  const source = (value) =>
    flow("Cart").replace("%map", "%enum Screen\n%map").replace("act()", `show(Screen.${value})`);
  const folder = scratch(t, { "cart.sm": source("one"), "Screen.swift": "my own" });
  const generate = () => whip(folder, "--format", "swiftenum", "cart.sm");
  ended(t, await generate(), 0, /backed up Screen\.swift/);
  write(folder, { "cart.sm": source("two") });
  t.notRegex((await generate()).all, /backed up/);
  t.deepEqual(backupsOf(folder), ["my own"]);
  edit(folder, "Screen.swift", /$/, "// my addition\n");
  ended(t, await generate(), 0, /backed up Screen\.swift/);
});
