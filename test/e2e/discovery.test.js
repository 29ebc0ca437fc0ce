// Wherever a project lies, every command finds the same one, so that drift cannot pass unseen.
import { rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { withWhip } from "../support/advice.js";
import { flow } from "../support/machines.js";
import { playWorkflow } from "../support/pipelines.js";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { edit, read, scratch, write } from "../support/scratch.js";
import { commit, commitAll, monorepo, repositories } from "../support/shop.js";

const configWith = (sources, app, name = "shop") =>
  `name: ${name}\nsources: "${sources}"\ncheckouts: { app: ${app} }\noutputs:\n  - { checkout: app, format: swift, dir: Flows }\n`;

/** The exit code of the check in the GitHub pipeline, for a pull request into main. */
async function runPipeline(t, folder) {
  await git(folder, "update-ref", "refs/remotes/origin/main", "main");
  return playWorkflow(folder, {
    github: { event_name: "pull_request" },
    env: { ...withWhip(t), GITHUB_BASE_REF: "main" },
    only: /^Check$/,
  });
}

for (const [place, config, text, needsFlag] of [
  ["in a folder of the app", "flows/whip.yml", configWith("*.sm", "..")],
  ["in a hidden folder", ".config/whip.yml", configWith("../flows/*.sm", "..")],
  ["beside the app's folder", "flows/whip.yml", configWith("*.sm", "../app")],
  ["under another name", "tools/flows.yaml", configWith("../flows/*.sm", ".."), true],
]) {
  test(`a config ${place}: every view, the hook and the pipeline see drift from the top`, async (t) => {
    const folder = scratch(t, { [config]: text, "flows/cart.sm": flow("Cart"), "app/a.txt": "" });
    await git(folder, "init", "-q");
    await mustWhip(folder, "generate", "--config", config);
    await commitAll(folder);
    const flag = needsFlag ? ["--config", config] : [];
    await mustWhip(folder, "hooks", "install", ...flag);
    await mustWhip(folder, "ci", "init", "github", ...flag);
    await commitAll(folder);
    await git(folder, "switch", "-qc", "change");

    await git(write(folder, { "flows/cart.sm": flow("Cart", "pay") }), "add", "-A");
    for (const view of [[], ["--staged"]])
      ended(t, await whip(folder, "check", ...view), 1, /cart\.swift: stale/);
    ended(t, await commit(folder), 1, /cart\.swift: stale/);
    await commitAll(folder);
    for (const base of [[], ["--base", "main"]])
      ended(t, await whip(folder, "check", "--committed", ...base), 1, /cart\.swift: stale/);
    ended(t, await runPipeline(t, folder), 1, /cart\.swift is stale/);

    await mustWhip(folder, "generate");
    ended(t, await commit(folder, "-a"), 0);
    ended(t, await runPipeline(t, folder), 0, /No drift/);
  });
}

test("a hidden config whose apps are elsewhere is found by the hook", async (t) => {
  const top = scratch(t, {
    "flows/tools/flows.yaml": configWith("../*.sm", "../../app"),
    "flows/cart.sm": flow("Cart"),
    "app/a.txt": "",
  });
  const [flows, flag] = [join(top, "flows"), "--config=tools/flows.yaml"];
  await git(flows, "init", "-q");
  await mustWhip(flows, "generate", flag);
  await commitAll(flows);
  await mustWhip(flows, "hooks", "install", flag);
  ended(t, await commit(write(flows, { "cart.sm": flow("Cart", "pay") }), "-a"), 1, /stale/);
  await mustWhip(flows, "generate", flag);
  ended(t, await commit(flows, "-a"), 0);
});

test("the check covers every project below, and generate asks which one is meant", async (t) => {
  const folder = scratch(t, {
    "one/whip.yml": configWith("*.sm", ".", "one"),
    "one/cart.sm": flow("Cart"),
    "two/whip.yml": configWith("*.sm", ".", "two"),
    "two/pay.sm": flow("Pay"),
  });
  await git(folder, "init", "-q");
  for (const name of ["one", "two"]) await mustWhip(join(folder, name), "generate");
  await commitAll(folder);
  write(folder, { "two/pay.sm": flow("Pay", "other") });
  ended(t, await whip(folder, "check"), 1, /pay\.swift: stale/);
  ended(t, await whip(join(folder, "one"), "check"), 0);
  ended(t, await whip(folder, "generate"), 2, /several projects/, /--config/);
  await mustWhip(folder, "generate", "--config", "two");
  ended(t, await whip(folder, "check"), 0, /2 generated files/);
});

for (const [advice, mend] of [
  ["naming its new place", (folder) => mustWhip(folder, "generate", "--config", "flows.yml")],
  ["bringing it back", (folder) => git(folder, "mv", "flows.yml", "whip.yml")],
  ["giving Whip up", (folder) => git(folder, "rm", "-qrf", "ios/shop.whip.lock", "ios/Flows")],
]) {
  test(`a change that takes the config away fails until ${advice}`, async (t) => {
    const folder = await monorepo(t);
    await commitAll(folder);
    await mustWhip(folder, "hooks", "install");
    await git(folder, "mv", "whip.yml", "flows.yml");
    ended(t, await commit(folder), 1, /error lost-config/);
    await mend(folder);
    ended(t, await commit(folder, "-a", "--allow-empty"), 0);
  });
}

test("once the config is gone, the check warns that it no longer reads the sources", async (t) => {
  const folder = await monorepo(t);
  rmSync(join(folder, "whip.yml"));
  await commitAll(folder);
  ended(t, await whip(folder, "check", "--committed"), 0, /warning lost-config/);
});

test("in an app's folder of one repository, the check reads the sources too", async (t) => {
  const folder = await monorepo(t);
  await commitAll(folder);
  write(folder, { "machines/cart.sm": flow("Cart", "pay") });
  ended(t, await whip(join(folder, "ios/Flows"), "check"), 1, /cart\.swift: stale/);
});

for (const linked of [false, true]) {
  test(`a worktree far from the apps uses the main working tree's ${linked ? "links" : "paths"}`, async (t) => {
    const { top, flows, ios } = await repositories(t);
    if (linked) {
      edit(flows, "whip.yml", "path: ../ios, ", "");
      await commitAll(flows);
      await mustWhip(flows, "link", "ios", "../ios");
    }
    await mustWhip(flows, "hooks", "install");
    const worktree = join(top, "far/away");
    await git(flows, "worktree", "add", "-qb", "feature", worktree);
    write(worktree, { "machines/cart.sm": flow("Cart", "pay") });
    ended(t, await commit(worktree, "-a"), 1, /cart\.swift: stale/);
    await mustWhip(worktree, "generate");
    t.regex(read(ios, "Flows/cart.swift"), /func pay/);
    ended(t, await commit(worktree, "-a"), 0);
  });
}

test("a worktree of one repository writes into its own apps, whatever the main one links", async (t) => {
  const folder = await monorepo(t);
  await commitAll(folder);
  await mustWhip(folder, "link", "ios", "ios");
  const worktree = join(scratch(t), "feature");
  await git(folder, "worktree", "add", "-qb", "feature", worktree);
  await mustWhip(write(worktree, { "machines/cart.sm": flow("Cart", "pay") }), "generate");
  t.regex(read(worktree, "ios/Flows/cart.swift"), /func pay/);
  t.is(await git(folder, "status", "--porcelain"), "");
});

test("outside a repository, the files beside whip.yml are checked once", async (t) => {
  const folder = scratch(t);
  for (const command of ["init", "generate"]) await mustWhip(folder, command);
  t.is(await mustWhip(folder, "check"), "No drift in 4 generated files.\n");
});
