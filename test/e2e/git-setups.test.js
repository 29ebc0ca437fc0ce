// However a repository is stored or cloned, the verdict is right, or git's own reason is given.
import { rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { follow } from "../support/advice.js";
import { flow } from "../support/machines.js";
import { ended, git, must, mustWhip, run, runWhip, whip } from "../support/run.js";
import { edit, read, scratch, write } from "../support/scratch.js";
import {
  cart,
  commit,
  commitAll,
  folders,
  monorepo,
  published,
  repositories,
} from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { watch } from "../support/watcher.js";

const whipWith = (env, folder, ...args) => runWhip(folder, [...args], env);
/** Git's own switch for taking every repository as another user's. */
const NOT_MINE = { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" };

test("a repository of another user's is exit 2 with git's reason, and its advice works", async (t) => {
  const { top, flows, ios } = await repositories(t);
  const env = { ...NOT_MINE, GIT_CONFIG_GLOBAL: join(top, "gitconfig") };
  for (const folder of [flows, ios])
    for (const flags of [["--committed"], ["--staged"], ["--committed", "--base=main"]])
      ended(t, await whipWith(env, folder, "check", ...flags), 2, /dubious ownership/);
  ended(t, await whipWith(env, flows, "diff", "main"), 2, /dubious ownership/);
  ended(t, await whipWith(env, flows, "check"), 0, /warning git: .*dubious ownership/);
  await follow(t, ios, await whipWith(env, ios, "check", "--committed"), { env });
  ended(t, await whipWith(env, ios, "check", "--committed"), 0);
});

test("git -c reaches the git that the hook runs", async (t) => {
  const folder = await monorepo(t);
  await commitAll(folder);
  await mustWhip(folder, "hooks", "install");
  const trusting = () =>
    run(folder, "git", ["-c", "safe.directory=*", "commit", "-qam", "Change"], NOT_MINE);
  write(folder, cart("pay"));
  ended(t, await trusting(), 1, /cart\.swift: stale/);
  await mustWhip(folder, "generate");
  ended(t, await trusting(), 0);
});

for (const [what, damage, flags] of [
  ["index", (folder) => write(folder, { ".git/index": "damaged" }), ["--staged"]],
  ["config", (folder) => write(folder, { ".git/config": "[oops" }), ["--committed"]],
  [
    "branch",
    (folder) => write(folder, { ".git/refs/heads/main": "1".repeat(40) }),
    ["--committed"],
  ],
  ["branch", (folder) => write(folder, { ".git/refs/heads/main": "1".repeat(40) }), ["--staged"]],
  [
    "object",
    async (folder) => {
      const id = await git(folder, "rev-parse", "HEAD:machines/cart.sm");
      rmSync(join(folder, ".git/objects", id.slice(0, 2), id.slice(2)));
    },
    ["--committed"],
  ],
]) {
  test(`a damaged ${what} is not taken for an empty repository by ${flags}`, async (t) => {
    const folder = await monorepo(t);
    await commitAll(folder);
    await damage(folder);
    ended(t, await whip(folder, "check", ...flags), 2, /error git: /);
  });
}

test("SHA-256 repositories, in every view and as remotes", async (t) => {
  const shop = folders(t);
  const names = ["flows", "ios", "android"];
  for (const name of names) await git(shop[name], "init", "-q", "--object-format=sha256");
  await mustWhip(shop.flows, "generate");
  for (const name of names) {
    await commitAll(shop[name]);
    await git(shop.top, "clone", "-q", "--bare", name, `remotes/${name}.git`);
  }
  ended(t, await whip(shop.flows, "check", "--committed"), 0, /4 generated/);
  ended(t, await whip(shop.ios, "check", "--committed", "--fetch"), 0, /Fetched/);
  await git(write(shop.flows, cart("pay")), "add", "-A");
  ended(t, await whip(shop.flows, "check", "--staged"), 1, /cart\.swift: stale/);
  await mustWhip(shop.flows, "generate");
  await commitAll(shop.ios);
  ended(
    t,
    await whip(shop.ios, "check", "--committed", "--fetch", "--base=HEAD~"),
    1,
    /cart\.swift/,
  );
});

test("--fetch has the settings that includeIf gives this repository", async (t) => {
  const { top, flows, ios } = await published(t);
  edit(flows, "whip.yml", /^repo: .*/m, "repo: https://git.invalid/flows.git");
  await mustWhip(flows, "generate");
  await commitAll(ios);
  await commitAll(flows);
  await git(flows, "push", "-q", "origin", "main");
  write(top, {
    gitconfig: `[protocol "https"]\nallow = never\n[includeIf "gitdir:${top}/"]\npath = work\n`,
    work: `[url "${top}/remotes/"]\ninsteadOf = https://git.invalid/\n`,
  });
  const env = { GIT_CONFIG_GLOBAL: join(top, "gitconfig") };
  ended(t, await whipWith(env, ios, "check", "--committed", "--fetch"), 0, /Fetched/);
});

test("a blobless, sparse clone fetches what it lacks in a few goes", async (t) => {
  const many = (event) =>
    Object.fromEntries(
      Array.from({ length: 20 }, (_, n) => [`machines/m${n}.sm`, flow(`M${n}`, event)]),
    );
  const origin = await monorepo(t, many("go"));
  await commitAll(write(origin, many("drifted")));
  await git(origin, "config", "uploadpack.allowFilter", "true");
  const top = scratch(t);
  await git(top, "clone", "-q", "--filter=blob:none", "--sparse", `file://${origin}`, "clone");
  const env = { GIT_TRACE: join(top, "trace"), GIT_NO_LAZY_FETCH: "0" };
  ended(t, await whipWith(env, join(top, "clone"), "check", "--committed"), 1, /Drift in 20 files/);
  const fetches = read(top, "trace").match(/built-in: git fetch/g).length;
  t.true(fetches <= 5, `${fetches} fetches`);
});

testWith("git-lfs")("sources and outputs in Git LFS are read as their content", async (t) => {
  const folder = await monorepo(t);
  await git(folder, "lfs", "install", "--local");
  await git(folder, "lfs", "track", "*.sm", "*.swift");
  await commitAll(folder);
  await mustWhip(folder, "hooks", "install");
  t.regex(await git(folder, "show", "HEAD:machines/cart.sm"), /git-lfs/);
  ended(t, await whip(folder, "check", "--committed"), 0, /2 generated/);
  ended(t, await commit(write(folder, cart("pay")), "-a"), 1, /func pay/);
  ended(t, await whip(folder, "check", "--committed"), 0);
  await mustWhip(folder, "generate");
  ended(t, await commit(folder, "-a"), 0);

  // A clone that skips the download has pointers in its working tree.
  const clone = join(scratch(t), "clone");
  await must(folder, "git", ["clone", "-q", `file://${folder}`, clone], {
    GIT_LFS_SKIP_SMUDGE: "1",
  });
  t.regex(read(clone, "machines/cart.sm"), /git-lfs/);
  await git(clone, "lfs", "install", "--local");
  for (const flags of [[], ["--committed"]]) ended(t, await whip(clone, "check", ...flags), 0);

  rmSync(join(clone, ".git/lfs"), { recursive: true });
  await git(clone, "remote", "remove", "origin");
  const failure = await whip(clone, "check", "--committed");
  ended(t, failure, 2, /is in Git LFS/);
  await git(clone, "remote", "add", "origin", `file://${folder}`);
  await follow(t, clone, failure);
  ended(t, await whip(clone, "check", "--committed"), 0);
});

test("the watcher sees an operation in an app that is a worktree", async (t) => {
  const { top, flows, ios } = await repositories(t);
  const worktree = join(top, "ios-feature");
  await git(ios, "worktree", "add", "-qb", "feature", worktree);
  await commitAll(write(ios, { "App.swift": "main" }));
  await commitAll(write(worktree, { "App.swift": "feature" }));
  await mustWhip(flows, "link", "ios", worktree);
  const watcher = await watch(t, flows);
  await run(worktree, "git", ["cherry-pick", "main"]);
  write(flows, cart("pay"));
  await watcher.says(/holding ios: a cherry-pick is under way/);
  t.notRegex(read(worktree, "Flows/cart.swift"), /func pay/);
  await git(worktree, "cherry-pick", "--abort");
  await watcher.inStep();
});

test("without git, generate and the plain check work, and the other views say why not", async (t) => {
  const { flows } = await repositories(t);
  const env = { PATH: scratch(t) };
  write(flows, cart("pay"));
  ended(t, await whipWith(env, flows, "check"), 1, /cart\.swift: stale/);
  ended(t, await whipWith(env, flows, "generate"), 0);
  ended(t, await whipWith(env, flows, "check"), 0);
  ended(t, await whipWith(env, flows, "check", "--staged"), 2, /Cannot run git/);
});
