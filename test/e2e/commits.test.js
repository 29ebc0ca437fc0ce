// Real commits through the installed hooks. Each case is refused with drift, and goes through without.
import { chmodSync, existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, run, whip } from "../support/run.js";
import { contentsOf, edit, read, scratch, write } from "../support/scratch.js";
import { commit, commitAll, monorepo, repositories } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { onPath } from "../support/tools.js";

const CHANGED = { "machines/login.sm": flow("Login", "depart") };
const OUTPUTS = ["ios/Flows/login.swift", "ios/shop.whip.lock"];

async function hooked(t, files, flags = []) {
  const folder = await monorepo(t, files);
  await commitAll(folder);
  await mustWhip(folder, "hooks", "install", ...flags);
  await commitAll(folder);
  return folder;
}

async function hookedApps(t) {
  const shop = await repositories(t);
  await mustWhip(shop.flows, "hooks", "install");
  return shop;
}

function script(folder, path, text) {
  write(folder, { [path]: text });
  chmodSync(join(folder, path), 0o755);
}

for (const [kind, files, flags] of [
  ["a plain hook", {}, []],
  ["husky", { "package.json": "{}" }, ["--husky"]],
]) {
  test(`${kind}: a source staged without its output is refused, although the working tree is right`, async (t) => {
    const folder = write(await hooked(t, files, flags), CHANGED);
    await mustWhip(folder, "generate");
    await git(folder, "add", "machines");
    const before = [contentsOf(folder), await git(folder, "ls-files", "--stage")];
    ended(t, await commit(folder), 1, /login\.swift: stale/, /git add/);
    t.deepEqual([contentsOf(folder), await git(folder, "ls-files", "--stage")], before);
    await git(folder, "add", OUTPUTS[0]);
    ended(t, await commit(folder), 1, /shop\.whip\.lock: stale/);
    await git(folder, "add", OUTPUTS[1]);
    ended(t, await commit(folder), 0);
  });

  test(`${kind}: commit -a and commit FILE are judged on what they commit`, async (t) => {
    const folder = write(await hooked(t, files, flags), CHANGED);
    ended(t, await commit(folder, "-a"), 1);
    await mustWhip(folder, "generate");
    ended(t, await commit(folder, "machines/login.sm"), 1);
    ended(t, await commit(folder, "machines/login.sm", ...OUTPUTS), 0);
    await mustWhip(write(folder, { "machines/cart.sm": flow("Cart", "pay") }), "generate");
    ended(t, await commit(folder, "-a"), 0);
  });

  test(`${kind}: a worktree has the hook`, async (t) => {
    const [folder, tree] = [await hooked(t, files, flags), join(scratch(t), "tree")];
    await git(folder, "worktree", "add", "-q", tree);
    ended(t, await commit(write(tree, CHANGED), "-a"), 1, /stale/);
    await mustWhip(tree, "generate");
    ended(t, await commit(tree, "-a"), 0);
  });

  test(`${kind}: existing hooks still run, a second install changes nothing, and uninstall restores`, async (t) => {
    const folder = await monorepo(t, files);
    await commitAll(folder);
    script(
      folder,
      ".git/hooks/pre-commit",
      '#!/bin/sh\necho "ran $(basename "$0")" >&2\n[ ! -f veto ]\n',
    );
    script(
      folder,
      ".git/hooks/commit-msg",
      "#!/usr/bin/env python3\nimport sys\nprint('saw', open(sys.argv[1]).read())\n",
    );
    const everything = () => [
      contentsOf(folder),
      contentsOf(join(folder, ".git/hooks")),
      read(folder, ".git/config"),
    ];
    const before = everything();
    await mustWhip(folder, "hooks", "install", ...flags);
    t.is(
      (await run(folder, "git", ["config", "core.hooksPath"])).out.trim(),
      kind === "husky" ? ".husky/_" : "",
    );
    const installed = everything();
    ended(t, await whip(folder, "hooks", "install", ...flags), 0, /has the hook already/);
    t.deepEqual(everything(), installed);

    ended(t, await commit(folder, "--allow-empty"), 0, /ran pre-commit\n/, /saw Change/);
    ended(t, await commit(write(folder, { veto: "" }), "--allow-empty"), 1);
    rmSync(join(folder, "veto"));
    await mustWhip(folder, "hooks", "uninstall");
    t.deepEqual(
      everything().map((part) => (typeof part === "string" ? part.replace("[whip]\n", "") : part)),
      before,
    );
  });

  testWith("git-lfs")(`${kind}: Git LFS still uploads on push`, async (t) => {
    const [folder, remote] = [await monorepo(t, files), scratch(t)];
    await git(remote, "init", "-q", "--bare");
    for (const args of [
      ["lfs", "install", "--local"],
      ["lfs", "track", "*.bin"],
      ["remote", "add", "origin", `file://${remote}`],
    ])
      await git(folder, ...args);
    await mustWhip(folder, "hooks", "install", ...flags);
    await commitAll(write(folder, { "big.bin": "payload" }));
    await git(folder, "push", "-q", "origin", "main");
    t.deepEqual(Object.values(contentsOf(join(remote, "lfs/objects"))), ["payload"]);
  });

  test(`${kind}: it works from a client whose PATH has no Node`, async (t) => {
    const [folder, bin] = [write(await hooked(t, files, flags), CHANGED), scratch(t)];
    for (const tool of ["git", "sh", "dirname", "basename", "sed", "grep"])
      symlinkSync(onPath(tool), join(bin, tool));
    const fromClient = () => run(folder, "git", ["commit", "-qam", "Change"], { PATH: bin });
    ended(t, await fromClient(), 1, /stale/);
    await mustWhip(folder, "generate");
    ended(t, await fromClient(), 0);
  });
}

test("a file staged in part", async (t) => {
  const folder = write(await hooked(t), CHANGED);
  await git(folder, "add", "machines");
  await mustWhip(write(folder, { "machines/login.sm": flow("Login", "further") }), "generate");
  await git(folder, "add", "ios");
  ended(t, await commit(folder), 1);
  await git(folder, "add", "machines");
  ended(t, await commit(write(folder, { "machines/login.sm": "half typed" })), 0);
});

test("the first commit", async (t) => {
  const folder = await monorepo(t);
  await mustWhip(folder, "hooks", "install");
  await git(folder, "add", "whip.yml", "machines");
  ended(t, await commit(folder), 1, /missing/);
  await git(folder, "add", "-A");
  ended(t, await commit(folder), 0);
});

test("git add -N", async (t) => {
  const folder = write(await hooked(t), { "machines/new.sm": flow("New"), "notes.txt": "" });
  await git(folder, "add", "-N", "machines");
  await git(folder, "add", "notes.txt");
  ended(t, await commit(folder), 0);
  await mustWhip(folder, "generate");
  await git(folder, "add", "-N", "ios");
  await git(folder, "add", "machines", "ios/shop.whip.lock");
  ended(t, await commit(folder), 1, /new\.swift: missing/);
  ended(t, await commit(folder, "-a"), 0);
});

test("a commit that only deletes, and a rename", async (t) => {
  const folder = await hooked(t);
  for (const args of [
    ["mv", "machines/login.sm", "machines/sign in é.sm"],
    ["rm", "-q", "machines/cart.sm"],
  ]) {
    await git(folder, ...args);
    ended(t, await commit(folder), 1, /orphaned/);
    await mustWhip(folder, "generate");
    await git(folder, "add", "-A");
    ended(t, await commit(folder), 0);
  }
  await git(folder, "rm", "-q", "ios/Flows/sign in é.swift");
  ended(t, await commit(folder), 1, /sign in é\.swift: missing/);
});

test("--amend", async (t) => {
  const folder = write(await hooked(t), CHANGED);
  ended(t, await commit(folder, "-a", "--amend"), 1);
  await mustWhip(folder, "generate");
  ended(t, await commit(folder, "-a", "--amend"), 0);
});

test("spaces and accents in paths, and a source behind a link", async (t) => {
  const folder = await hooked(t, {
    "whip.yml":
      'name: shop\nsources: "mes flux/*.sm"\noutputs: [{ format: swift, dir: "Généré ici" }]\n',
    "mes flux/été.sm": flow("Summer"),
  });
  symlinkSync("../machines/login.sm", join(folder, "mes flux/lien.sm"));
  await mustWhip(folder, "generate");
  await commitAll(folder);
  for (const [path, output] of [
    ["mes flux/été.sm", /Généré ici\/été\.swift: stale/],
    ["machines/login.sm", /lien\.swift: stale/],
  ]) {
    edit(folder, path, "go B", "depart B");
    ended(t, await commit(folder, "-a"), 1, output);
    await mustWhip(folder, "generate");
    ended(t, await commit(folder, "-a"), 0);
  }
});

test("a merge commit", async (t) => {
  const folder = await hooked(t);
  await git(folder, "switch", "-qc", "side");
  await commitAll(write(folder, CHANGED));
  await git(folder, "switch", "-q", "main");
  const merge = () => run(folder, "git", ["merge", "--no-ff", "side"]);
  ended(t, await merge(), 1, /stale/);
  await git(folder, "merge", "--abort");
  await git(folder, "switch", "-q", "side");
  await mustWhip(folder, "generate");
  await commitAll(folder);
  await git(folder, "switch", "-q", "main");
  ended(t, await merge(), 0);
});

test("a broken source is refused, and old drift blocks no other commit", async (t) => {
  const folder = await hooked(t);
  ended(t, await commit(write(folder, { "machines/login.sm": "broken" }), "-a"), 1, /error syntax/);
  await commitAll(write(folder, CHANGED));
  t.like(await commit(write(folder, { "ios/App.swift": "// more\n" }), "-a"), { code: 0, all: "" });
  await mustWhip(write(folder, { "machines/cart.sm": flow("Cart", "pay") }), "generate");
  await git(folder, "add", "ios/shop.whip.lock", "machines", "ios/Flows/cart.swift");
  ended(t, await commit(folder), 1, /login\.swift/);
  await git(folder, "restore", "--source=HEAD", "--staged", "--worktree", ".");
  edit(folder, "machines/cart.sm", /^/, "// a comment\n");
  ended(t, await commit(folder, "-a"), 0, /notice .*login\.swift is stale/);
});

test("sibling repositories: the sources' commit looks at the apps' working trees, from a worktree too", async (t) => {
  const { top, flows, android } = await hookedApps(t);
  const tree = join(top, "tree");
  await git(flows, "worktree", "add", "-q", tree);
  ended(
    t,
    await commit(write(tree, CHANGED), "-a"),
    1,
    /ios\/Flows\/login\.swift: stale/,
    /android\/src\/login\.kt: stale/,
  );
  await mustWhip(tree, "generate");
  ended(t, await commit(tree, "-a"), 0);

  // The merge is judged without the apps, and an unrelated commit without a missing one.
  rmSync(android, { recursive: true });
  ended(t, await run(flows, "git", ["merge", "--no-ff", "tree"]), 0);
  ended(t, await commit(flows, "--allow-empty"), 0);
  edit(flows, "machines/cart.sm", /^/, "// a comment\n");
  ended(t, await commit(flows, "-a"), 1, /missing-checkout/);
  await mustWhip(flows, "link", "android", "--skip");
  ended(t, await commit(flows, "-a"), 0, /Skipped android/);
});

test("in the app, a hand edit is refused, and so is dropping a file from the manifest", async (t) => {
  const { ios } = await hookedApps(t);
  edit(ios, "Flows/login.swift", "import Foundation", "import UIKit");
  ended(
    t,
    await commit(ios, "-a"),
    1,
    /login\.swift: edited by hand/,
    /^-public import UIKit$/m,
    /manifest only/,
  );
  await git(ios, "restore", ".");
  edit(ios, "shop.whip.lock", /.*cart.*\n/, "");
  ended(t, await commit(ios, "-a"), 1, /cart\.swift: orphaned/);
  await git(ios, "rm", "-qf", "shop.whip.lock");
  ended(t, await commit(ios), 1, /login\.swift: orphaned/);
  await git(ios, "rm", "-qr", "Flows");
  ended(t, await commit(ios), 0);
});

test("an app developer merges main with an old clone of the sources, or none", async (t) => {
  const { flows, ios } = await hookedApps(t);
  await git(ios, "branch", "feature");
  await mustWhip(write(flows, CHANGED), "generate");
  ended(t, await commit(ios, "-a"), 0);
  await git(flows, "restore", ".");
  await git(ios, "switch", "-q", "feature");
  for (const lose of [() => {}, () => rmSync(flows, { recursive: true })]) {
    lose();
    ended(t, await run(ios, "git", ["merge", "--no-ff", "main"]), 0);
    await git(ios, "reset", "-q", "--hard", "HEAD~");
  }
});

test("the sources as a submodule: moving the pin is a change of source", async (t) => {
  const { flows, ios } = await repositories(t);
  const inner = join(ios, "flows");
  await git(ios, "submodule", "add", "-q", flows, "flows");
  await mustWhip(ios, "hooks", "install");
  ended(t, await commit(ios), 0);
  await commitAll(write(flows, CHANGED));
  await git(inner, "pull", "-q");
  // The submodule has moved, and the pin has not.
  edit(ios, "shop.whip.lock", /$/, "\n");
  ended(t, await commit(ios, "shop.whip.lock"), 0);
  await git(ios, "add", "flows");
  ended(t, await commit(ios), 1, /login\.swift: stale/);
  ended(t, await whip(ios, "diff"), 0, /added +event depart/);
  await mustWhip(ios, "generate");
  ended(t, await commit(ios, "-a"), 0);
  ended(t, await whip(ios, "check", "--committed"), 0);
  t.false(existsSync(join(ios, "android")));

  // Someone whose submodule is not checked out is not blocked, but CI does not pass by checking less.
  await git(ios, "submodule", "deinit", "-f", "flows");
  await git(ios, "reset", "-q", "--soft", "HEAD~");
  ended(t, await commit(ios), 0, /manifest only/);
  edit(ios, ".gitmodules", /url = .*/, `url = ${join(flows, "../remotes/flows.git")}`);
  ended(t, await whip(ios, "check", "--committed"), 2, /missing-submodule/);
});

test("an app as a submodule of the sources", async (t) => {
  const { flows, ios } = await repositories(t);
  await git(flows, "submodule", "add", "-q", ios, "app");
  edit(flows, "whip.yml", "../ios", "app");
  await mustWhip(flows, "hooks", "install");
  ended(t, await commit(write(flows, CHANGED), "-a"), 1, /app\/Flows\/login\.swift: stale/);
  await mustWhip(flows, "generate");
  ended(t, await commit(join(flows, "app"), "-a"), 0);
  ended(t, await commit(flows, "-a"), 0);
  await git(flows, "submodule", "deinit", "-f", "app");
  ended(t, await whip(flows, "generate"), 2, /missing-checkout/);
});
