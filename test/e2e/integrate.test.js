// What `whip integrate` writes, and the script for Xcode. The slow tests run SwiftPM and Gradle.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { withWhip } from "../support/advice.js";
import { WHIP, ended, git, mustWhip, run, whip } from "../support/run.js";
import { contentsOf, edit, read, scratch, write } from "../support/scratch.js";
import { pathWithoutNode } from "../support/without-node.js";
import { cart, folders, monorepo, repositories } from "../support/shop.js";

const PROJECT = { "ios/Shop.xcodeproj/project.pbxproj": "" };

/** The Run Script phase, as the command prints it. */
async function phaseOf(app, ...flags) {
  const [script] = /sh "\$SRCROOT.*/.exec(await mustWhip(app, "integrate", "xcode", ...flags));
  return (env) => run("/", "/bin/sh", ["-c", script], { SRCROOT: app, ...env });
}

test("in an app, the phase holds the files against the manifest, and writes nothing", async (t) => {
  const { ios } = await repositories(t, PROJECT);
  const [phase, env] = [await phaseOf(ios), withWhip(t)];
  const before = contentsOf(ios);
  ended(t, await phase(env), 0, /^note: No drift in 2/m);
  t.deepEqual(contentsOf(ios), before);
  t.is(await git(ios, "status", "--porcelain", "--ignored"), "?? whip-check.sh");
  edit(ios, "Flows/cart.swift", "func", "private func");
  ended(t, await phase(env), 1, RegExp(`^${ios}/Flows/cart\\.swift:\\d+:1: error: `, "m"));
});

test("with --config it holds them against the sources too, whatever that file is called", async (t) => {
  const { flows, ios } = await repositories(t, PROJECT);
  const config = "it's $(false) WHIP_ARGUMENTS.yml";
  await git(flows, "mv", "whip.yml", config);
  await mustWhip(flows, "generate", "--config", config);
  const [phase, env] = [await phaseOf(ios, "--config", `../flows/${config}`), withWhip(t)];
  ended(t, await phase(env), 0);
  write(flows, cart("pay"));
  const result = await phase(env);
  ended(t, result, 1, /cart\.swift is stale/);
  t.notRegex(result.all, /\.kt/);
});

test("in one repository, it covers its own app alone", async (t) => {
  const top = await monorepo(t, PROJECT);
  edit(top, "whip.yml", "outputs:\n", "outputs:\n  - { format: mermaid, dir: docs }\n");
  const [phase, env] = [await phaseOf(join(top, "ios")), withWhip(t)];
  ended(t, await whip(top, "check"), 1, /docs\/Cart\.mmd: missing/);
  ended(t, await phase(env), 0, /No drift in 2/);
  write(top, cart("pay"));
  ended(t, await phase(env), 1, /cart\.swift is stale/);
});

test("it finds Whip and its Node by the setting WHIP, and says when Whip is missing", async (t) => {
  const { ios } = await repositories(t, PROJECT);
  const [phase, bin] = [await phaseOf(ios), scratch(t)];
  symlinkSync(WHIP, join(bin, "whip"));
  symlinkSync(process.execPath, join(bin, "node"));
  const env = { PATH: pathWithoutNode(t), HOME: scratch(t) };
  ended(t, await phase({ ...env, WHIP: join(bin, "whip") }), 0, /No drift/);
  ended(t, await phase({ ...env, WHIP: join(bin, "gone") }), 2, /^error: Whip is missing/);
});

test("it needs the app's folder, and replaces a changed file only with --force and a backup", async (t) => {
  const { flows, ios } = folders(t, PROJECT);
  await mustWhip(flows, "generate");
  ended(t, await whip(ios, "integrate", "gradle"), 2, /no settings\.gradle/);
  ended(t, await whip(ios, "integrate", "xcode"), 0, /Wrote whip-check\.sh/);
  ended(t, await whip(ios, "integrate", "xcode"), 0, /Nothing to change/);
  write(ios, { "whip-check.sh": "mine" });
  ended(t, await whip(ios, "integrate", "xcode"), 2, /foreign-file/);
  const [, backup] = /now (\S+)\.$/m.exec(await mustWhip(ios, "integrate", "xcode", "--force"));
  t.is(read(ios, backup), "mine");
  t.regex(read(ios, "whip-check.sh"), /check --reporter=xcode\n/);
});
