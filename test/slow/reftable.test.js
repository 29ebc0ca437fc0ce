// In a reftable repository, HEAD and the other refs are not files.
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import test from "ava";
import { ENV, ended, git, mustWhip, run, whip } from "../support/run.js";
import { read, write } from "../support/scratch.js";
import { cart, commitAll, published } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { watch } from "../support/watcher.js";

// Git knows reftable from 2.45 on. Where the installed one is older, the Swift root has a later one.
const [major, minor] = (await git(".", "--version")).match(/\d+/g).map(Number);
const isOld = major === 2 && minor < 45;
const reftableTest = isOld ? testWith("in-swift-root") : test.serial;

const tools = write(mkdtempSync(join(tmpdir(), "whip-reftable-")), {
  git: '#!/bin/sh\nexec in-swift-root /usr/bin/git "$@"\n',
  gitconfig: read(ENV.GIT_CONFIG_GLOBAL),
});
chmodSync(join(tools, "git"), 0o755);
Object.assign(ENV, {
  GIT_CONFIG_GLOBAL: join(tools, "gitconfig"),
  GIT_DEFAULT_REF_FORMAT: "reftable",
  PATH: isOld ? tools + delimiter + ENV.PATH : ENV.PATH,
});
test.after.always(() => rmSync(tools, { recursive: true }));

reftableTest("every view has the right verdict, and --fetch knows the branch", async (t) => {
  const { flows, ios } = await published(t);
  t.is(await git(ios, "rev-parse", "--show-ref-format"), "reftable");
  for (const folder of [flows, ios]) await git(folder, "switch", "-qc", "pay");
  await git(write(flows, cart("pay")), "add", "-A");
  ended(t, await whip(flows, "check", "--staged"), 1, /cart\.swift: stale/);
  await mustWhip(flows, "generate");
  for (const folder of [flows, ios]) await commitAll(folder);
  const inApp = () => whip(ios, "check", "--committed", "--fetch", "--base=main");
  ended(t, await inApp(), 1, /at main, its default branch, as it has no branch pay\./);
  await git(flows, "push", "-q", "origin", "pay");
  ended(t, await inApp(), 0, /at pay\./);
});

reftableTest("the watcher holds an app during a cherry-pick, and after a switch", async (t) => {
  const { flows, ios } = await published(t);
  await git(ios, "switch", "-qc", "side");
  await commitAll(write(ios, { "App.swift": "side" }));
  await git(ios, "switch", "-q", "main");
  await commitAll(write(ios, { "App.swift": "main" }));
  const watcher = await watch(t, flows);

  await run(ios, "git", ["cherry-pick", "side"]);
  write(flows, cart("pay"));
  await watcher.says(/holding ios: a cherry-pick is under way/);
  t.notRegex(read(ios, "Flows/cart.swift"), /func pay/);
  await git(ios, "cherry-pick", "--abort");
  await watcher.inStep();

  await commitAll(ios);
  await git(ios, "switch", "-q", "side");
  await watcher.says(/holding ios: cart\.swift is out of step since git moved ios/);
  t.is(await git(ios, "status", "--porcelain"), "");
});
