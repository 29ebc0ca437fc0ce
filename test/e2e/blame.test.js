// A change fails for the drift that it brings, and for no other.
import { rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, runWhip, whip } from "../support/run.js";
import { edit, read, write } from "../support/scratch.js";
import { commit, commitAll, monorepo, published } from "../support/shop.js";

const MANIFEST = "ios/shop.whip.lock";
const pullRequest = (folder) => whip(folder, "check", "--committed", "--base", "main");

/** One repository with the hook, on a branch off main. `spoil` changes main first. */
async function onBranch(t, spoil = () => {}, files = {}) {
  const folder = await monorepo(t, files);
  await mustWhip(folder, "hooks", "install");
  spoil(folder);
  await commitAll(folder);
  await git(folder, "switch", "-qc", "change");
  return folder;
}

/** The hook and the pull request's check both end with `code`. */
async function bothGive(t, folder, code, ...patterns) {
  await git(folder, "add", "-A");
  ended(t, await commit(folder), Math.min(code, 1), ...patterns);
  await commitAll(folder);
  ended(t, await pullRequest(folder), code, ...patterns);
}

for (const [key, from, to] of [
  ["checkout", 'checkout: "ios"', 'checkout: "android"'],
  ["config", 'config: "whip.yml"', 'config: "other/whip.yml"'],
  ["repo", "config:", 'repo: "elsewhere"\nconfig:'],
  ["revision", /revision: \d+/, "revision: 0"],
]) {
  test(`a change to ${key} in a manifest's head is that change's drift`, async (t) => {
    const folder = await onBranch(t);
    edit(folder, MANIFEST, from, to);
    await bothGive(t, folder, 1, /shop\.whip\.lock: stale/);
  });
}

test("a file that a merge has listed twice is drift, and generate mends it", async (t) => {
  const folder = await onBranch(t);
  const before = read(folder, MANIFEST);
  edit(
    folder,
    MANIFEST,
    /^- .*cart.*\n/m,
    (line) => line.replace(/"[\da-f]{8}/, '"00000000') + line,
  );
  await bothGive(t, folder, 1, /shop\.whip\.lock: stale/);
  await mustWhip(folder, "generate");
  t.is(read(folder, MANIFEST), before);
});

for (const [what, spoil] of [
  ["an unknown key in whip.yml", (folder) => edit(folder, "whip.yml", /$/, "oops: 1\n")],
  ["a whip.yml that is no YAML", (folder) => edit(folder, "whip.yml", /$/, "  ]: [\n")],
  ["an unknown format", (folder) => edit(folder, "whip.yml", "swift", "swiff")],
  ["a missing checkout", (folder) => edit(folder, "whip.yml", "ios: ios", "ios: ../gone")],
  ["a damaged manifest", (folder) => edit(folder, MANIFEST, /$/, "- {oops\n")],
]) {
  test(`${what} on main blocks only a change that touches Whip's files`, async (t) => {
    const folder = await onBranch(t, spoil);
    await bothGive(t, write(folder, { "ios/App.swift": "edited" }), 0);
    await bothGive(t, write(folder, { "machines/cart.sm": flow("Cart", "pay") }), 2);
  });
}

test("another tool's whip.yml blocks nothing", async (t) => {
  const folder = await onBranch(t, () => {}, { "vendor/whip.yml": "cream: 2\n" });
  await bothGive(t, write(folder, { "ios/App.swift": "edited" }), 0);
  await mustWhip(write(folder, { "machines/cart.sm": flow("Cart", "pay") }), "generate");
  await bothGive(t, folder, 0);
  ended(t, await whip(folder, "check", "--committed"), 0);
});

const paged = (name, page) =>
  flow(name).replace("%map", "%enum Page\n%map").replace("act()", `show(Page.${page})`);
const MANY = Object.fromEntries(
  Array.from({ length: 30 }, (_, n) => [`machines/m${n}.sm`, paged(`M${n}`, `p${n}`)]),
);

/** So many machines that the check plans only what a change can affect. Main has old drift, and a broken source. */
async function largeProject(t) {
  const folder = await onBranch(t, () => {}, MANY);
  edit(folder, "whip.yml", /$/, "  - { checkout: ios, format: swiftenum }\n");
  await mustWhip(folder, "generate");
  write(folder, { "machines/login.sm": flow("Login", "behind"), "machines/draft.sm": "%class" });
  await commitAll(folder);
  await git(folder, "branch", "-f", "main");
  return folder;
}

for (const [what, change, drift] of [
  ["a changed source", { "machines/m3.sm": paged("M3", "other") }, /Page\.swift: stale/],
  ["a new source", { "machines/new.sm": paged("New", "fresh") }, /Page\.swift: stale/],
  ["a hand edit", { "ios/Flows/m7.swift": "mine" }, /m7\.swift: edited/],
  ["a hand edit of a shared file", { "ios/Page.swift": "mine" }, /Page\.swift: edited/],
  ["a deleted source", "machines/m4.sm", /m4\.swift: orphaned/],
  ["a deleted output", "ios/Flows/m5.swift", /m5\.swift: missing/],
]) {
  test(`in a large project, ${what} fails until it is generated, whatever else is behind`, async (t) => {
    const folder = await largeProject(t);
    if (typeof change === "string") rmSync(join(folder, change));
    else write(folder, change);
    await bothGive(t, folder, 1, drift);

    const spoiled = ["machines/login.sm", "machines/draft.sm"];
    write(folder, { [spoiled[0]]: flow("Login") });
    rmSync(join(folder, spoiled[1]));
    await mustWhip(folder, "generate");
    await git(folder, "restore", ...spoiled);
    await bothGive(t, folder, 0);
  });
}

test("in a large project, a new source that would take another's file is an error", async (t) => {
  const folder = await largeProject(t);
  await bothGive(t, write(folder, { "machines/M9.sm": flow("Other") }), 2, /output-clash/);
});

test("--fetch falls back to the base's branch before the default one", async (t) => {
  const { flows, ios, clone } = await published(t);
  const publish = async (event, branches) => {
    await mustWhip(write(flows, { "machines/cart.sm": flow("Cart", event) }), "generate");
    for (const [folder, branch] of branches) {
      await commitAll(folder);
      await git(folder, "push", "-q", "origin", `HEAD:refs/heads/${branch}`);
      await git(folder, "reset", "-q", "--hard", "HEAD~");
    }
  };
  await git(ios, "push", "-q", "origin", "main:release/1");
  await publish("hotfix", [
    [flows, "release/1"],
    [ios, "backport"],
  ]);
  await publish("next", [
    [flows, "main"],
    [ios, "too-new"],
  ]);
  for (const [branch, code] of [
    ["backport", 0],
    ["too-new", 1],
  ]) {
    const folder = await clone("ios", `--branch=${branch}`);
    const args = ["check", "--committed", "--fetch", "--base=origin/release/1"];
    for (const env of [{}, { GITHUB_HEAD_REF: branch, GITHUB_BASE_REF: "release/1" }])
      ended(t, await runWhip(folder, args, env), code, /at release\/1/);
  }
});
