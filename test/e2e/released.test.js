// test/fixtures/released-1 is a project as the Whip of output revision 1 left it, with `local` for `.whip`.
import { cpSync, existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { ROOT, edit, read, scratch, write } from "../support/scratch.js";
import { commit, commitAll } from "../support/shop.js";
import { watch } from "../support/watcher.js";

async function releasedProject(t) {
  const top = scratch(t);
  cpSync(join(ROOT, "test/fixtures/released-1"), top, { recursive: true });
  renameSync(join(top, "local"), join(top, "flows/.whip"));
  write(top, { "flows/.whip/.gitignore": "*\n" });
  const all = ["flows", "ios", "android"].map((name) => join(top, name));
  for (const folder of all) {
    await git(folder, "init", "-q");
    await commitAll(folder);
  }
  return all;
}

test("it works unchanged after one generate", async (t) => {
  const [flows, ...apps] = await releasedProject(t);
  await mustWhip(flows, "hooks", "install");
  for (const app of apps) ended(t, await whip(app, "check", "--committed"), 0);
  ended(t, await whip(flows, "check"), 1, /Run `whip generate`/);

  ended(t, await whip(flows, "generate", "--strict"), 0, /updated ios: Flows\/cart\.swift/);
  t.is(await git(flows, "status", "--porcelain"), "");
  t.false(existsSync(join(flows, ".whip/backups")));
  for (const app of apps) ended(t, await commit(app, "-a"), 0);
  ended(t, await whip(flows, "check", "--committed", "--strict"), 0, /3 generated files/);
});

test("a watcher holds its checkouts until then, as it cannot tell whose sources made them", async (t) => {
  const [flows, ios] = await releasedProject(t);
  const watcher = await watch(t, flows);
  await watcher.says(/holding ios: an earlier Whip generated its files/);
  t.is(await git(ios, "status", "--porcelain"), "");
  await mustWhip(flows, "generate");
  edit(flows, "machines/cart.sm", "close", "finish");
  await watcher.until(() => read(ios, "Flows/cart.swift").includes("func finish"));
});
