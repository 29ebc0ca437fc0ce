// What a committed hook does in a teammate's clone.
import { renameSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { writeScripts } from "../support/managers.js";
import { WHIP, ended, git, mustWhip, whip } from "../support/run.js";
import { read, scratch, write } from "../support/scratch.js";
import { cart, commit, commitAll, monorepo, repositories } from "../support/shop.js";

test("it carries a config of another name, and a second install keeps that", async (t) => {
  const { top, flows } = await repositories(t);
  const config = "it's a flow.yml";
  renameSync(join(flows, "whip.yml"), join(flows, config));
  await mustWhip(flows, "generate", "--config", config);
  writeScripts(flows, { ".githooks/pre-commit": "#!/bin/sh\ntrue\n" });
  await git(flows, "config", "core.hooksPath", ".githooks");
  await commitAll(flows);
  await mustWhip(flows, "hooks", "install", "--config", config);
  await commitAll(flows);

  await git(top, "clone", "-q", "-c", "core.hooksPath=.githooks", "flows", "mate");
  const mate = join(top, "mate");
  await git(mate, "config", "whip.cli", WHIP);
  ended(t, await commit(write(mate, cart("drift")), "-a"), 1, /cart\.swift: stale/);
  ended(t, await whip(mate, "hooks", "status", "--config", config), 0);

  const runner = read(mate, ".githooks/whip-hook");
  await mustWhip(write(mate, { "whip.yml": read(mate, config) }), "hooks", "install");
  t.is(read(mate, ".githooks/whip-hook"), runner);
});

test("status says when the hook would run an earlier Whip, and how to mend that", async (t) => {
  const folder = await monorepo(t);
  await mustWhip(folder, "hooks", "install");
  const printing = (version) => `console.log("${version}");\n`;
  const others = scratch(t, { "old.cjs": printing("0.1.0"), "new.cjs": printing("9.0.0") });
  const status = () => whip(folder, "hooks", "status");

  await git(folder, "config", "whip.cli", join(others, "new.cjs"));
  ended(t, await status(), 0, /^.*are checked.*\n$/);
  await git(folder, "config", "whip.cli", join(others, "old.cjs"));
  ended(t, await status(), 0, /runs Whip 0\.1\.0 from .*old\.cjs.*Run `whip hooks install`/);
  await mustWhip(folder, "hooks", "install");
  ended(t, await status(), 0, /^.*are checked.*\n$/);
  write(folder, { "node_modules/whip-sm/dist/whip.cjs": printing("0.1.0") });
  ended(t, await status(), 0, /Upgrade whip-sm in package\.json/);
});
