// On a disk that ignores letter case, as a Mac's does, git and the disk may spell one file differently.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test from "ava";
import { follow } from "../support/advice.js";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, run, start, until, whip } from "../support/run.js";
import { ROOT, edit, write } from "../support/scratch.js";
import { commit, commitAll, monorepo, repositories } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { onPath } from "../support/tools.js";

const caseTest = testWith("fusermount3");
const top = mkdtempSync(join(tmpdir(), "whip-case-"));
const [storage, disk] = [join(top, "storage"), join(top, "disk")];
let server;

test.before(async () => {
  if (!onPath("fusermount3")) return;
  write(storage, { MOUNTED: "" });
  mkdirSync(disk);
  server = start(top, "/usr/bin/python3", [join(ROOT, "test/slow/ignore-case.py"), storage, disk]);
  await until(
    () => existsSync(join(disk, "mounted")),
    () => server.all,
  );
  // Every scratch folder of this file is then on that disk.
  process.env.TMPDIR = disk;
});

test.after.always(async () => {
  await (server && run(top, "fusermount3", ["-uz", disk]));
  server?.child.kill();
  await server?.done;
  rmSync(top, { recursive: true });
});

/** A clone on a disk that heeds case, as in CI, agrees. */
async function passesInCi(t, folder) {
  const clone = mkdtempSync(join(top, "ci-"));
  await git(top, "clone", "-q", "--no-local", folder, clone);
  for (const flags of [[], ["--committed"]]) ended(t, await whip(clone, "check", ...flags), 0);
}

caseTest("a source that is renamed in letter case alone commits in every repository", async (t) => {
  const { flows, ios, android } = await repositories(t);
  t.is(await git(ios, "config", "core.ignoreCase"), "true");
  await mustWhip(flows, "hooks", "install");
  await git(flows, "mv", "machines/login.sm", "machines/Login.sm");
  await mustWhip(flows, "generate");
  t.deepEqual(readdirSync(join(ios, "Flows")).sort(), ["Login.swift", "cart.swift"]);
  ended(t, await whip(flows, "check"), 0);
  for (const folder of [flows, ios, android]) {
    await git(folder, "add", "-A");
    ended(t, await commit(folder), 0);
  }
  ended(t, await whip(flows, "check", "--committed"), 0);
  await passesInCi(t, ios);

  edit(ios, "Flows/Login.swift", /$/, "// mine\n");
  ended(t, await commit(ios, "-a"), 1, /login\.swift: edited by hand/i);
});

caseTest("an app's folder that the config spells otherwise", async (t) => {
  const { flows, ios } = await repositories(t, { "ios/flows/Mine.swift": "" });
  await mustWhip(flows, "hooks", "install");
  await mustWhip(write(flows, { "machines/pay.sm": flow("Pay") }), "generate");
  await git(ios, "add", "-A");
  ended(t, await commit(ios), 0);
  t.regex(await git(ios, "ls-files"), /^flows\/pay\.swift$/m);
  await passesInCi(t, ios);
  edit(ios, "Flows/pay.swift", /$/, "// mine\n");
  ended(t, await commit(ios, "-a"), 1, /pay\.swift: edited by hand/);
});

caseTest("a glob that spells the sources' folder otherwise lets no drift through", async (t) => {
  const folder = await monorepo(t);
  edit(folder, "whip.yml", "machines/", "Machines/");
  await mustWhip(folder, "generate");
  await commitAll(folder);
  await mustWhip(folder, "hooks", "install");
  write(folder, { "machines/cart.sm": flow("Cart", "pay") });
  const refusal = await commit(folder, "-a");
  ended(t, refusal, 1, /cart\.swift: stale/);
  await mustWhip(folder, "generate");
  ended(t, await commit(folder, "-a"), 0);
});

caseTest("where a compiler minds the spelling, the advice renames the file in git", async (t) => {
  const folder = await monorepo(t);
  edit(folder, "whip.yml", "format: swift", "format: ts");
  await mustWhip(folder, "generate");
  await commitAll(folder);
  await mustWhip(folder, "hooks", "install");
  edit(folder, "machines/cart.sm", "%class Cart", "%class CART");
  await mustWhip(folder, "generate");
  await git(folder, "add", "-A");
  const refusal = await commit(folder);
  ended(t, refusal, 1, /in another letter case/);
  await follow(t, folder, refusal);
  ended(t, await commit(folder), 0);
  await passesInCi(t, folder);
});

caseTest("and so it does for a folder", async (t) => {
  const folder = await monorepo(t, { "ios/flows/mine.ts": "" });
  edit(folder, "whip.yml", "format: swift", "format: ts");
  await mustWhip(folder, "generate");
  await git(folder, "add", "-A");
  const failure = await whip(folder, "check", "--staged");
  ended(t, failure, 1, /in another letter case/);
  await follow(t, folder, failure);
  ended(t, await whip(folder, "check", "--staged"), 0);
});

caseTest("a source that was renamed behind git's back", async (t) => {
  const folder = await monorepo(t);
  await commitAll(folder);
  renameSync(join(folder, "machines/cart.sm"), join(folder, "machines/Cart.sm"));
  await mustWhip(folder, "generate");
  await git(folder, "add", "-A");
  const failure = await whip(folder, "check", "--staged");
  ended(t, failure, 1, /in another letter case/);
  await follow(t, folder, failure);
  ended(t, await whip(folder, "check", "--staged"), 0);
});
