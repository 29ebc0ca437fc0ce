// Whip beside each real hook manager, from install to uninstall.
import { join } from "node:path";
import test from "ava";
import { withWhip } from "../support/advice.js";
import {
  HUSKY_9,
  MANAGERS,
  TEAM_HOOK,
  computer,
  json,
  managed,
  snapshot,
  writeScripts,
} from "../support/managers.js";
import { allowDownloads, WHIP, ended, git, run } from "../support/run.js";
import { ROOT, edit, read, scratch, write } from "../support/scratch.js";
import { cart, commitAll, repositories } from "../support/shop.js";
import { testWith } from "../support/test-with.js";

allowDownloads();

let notes = 0;
const unrelated = () => ({ "notes.txt": `${notes++}\n` });

async function passesUnrelated(t, dev, folder, when) {
  const result = await dev.commit(write(folder, unrelated()));
  t.like(result, { code: 0, ran: 1 }, `${when}: ${result.all}`);
}

async function refusesDrift(t, dev, folder, when, env) {
  const result = await dev.commit(write(folder, cart("pay")), env);
  t.like(result, { code: 1, ran: 1 }, `${when}: ${result.all}`);
  t.is(result.all.match(/cart\.swift: stale/g)?.length, 1, `${when}: ${result.all}`);
  await git(folder, "reset", "-q", "--hard");
}

async function holds(t, dev, folder, when) {
  await passesUnrelated(t, dev, folder, when);
  await refusesDrift(t, dev, folder, when);
  ended(t, await dev.whip(folder, "hooks", "status"), 0, /commits are checked/);
}

async function cloneOf(t, folder, ...flags) {
  const clone = join(scratch(t), "clone");
  await git(folder, "clone", "-q", ...flags, ".", clone);
  return clone;
}

const withoutNotes = (folder) => ({ ...snapshot(folder), "notes.txt": "" });

for (const [name, manager] of Object.entries(MANAGERS)) {
  const { setUp, needs } = manager;
  const each = needs ? testWith(...needs) : test;

  each(
    `${name}: the team's hook runs once and drift is refused, whatever the manager does`,
    async (t) => {
      const { folder, dev } = await managed(t, manager);
      const before = withoutNotes(folder);
      ended(t, await dev.whip(folder, "hooks", "status"), 1, /not checked/, /whip hooks install/);
      const installing = await dev.whip(folder, "hooks", "install");
      ended(t, installing, 0, /installed the hook with/);
      t.is(installing.err, "");
      const changed = await run(folder, "git", [
        "ls-files",
        "--modified",
        "--others",
        "--exclude-standard",
      ]);
      t.deepEqual(
        /Commit (.*)\./.exec(installing.out)[1].split(/, | and /),
        changed.out.trim().split("\n").sort(),
      );
      const installed = snapshot(folder);
      ended(t, await dev.whip(folder, "hooks", "install"), 0, /^\.: has the hook already\n$/);
      t.deepEqual(snapshot(folder), installed);

      await holds(t, dev, folder, "after the install");
      await dev.sh(folder, setUp);
      await holds(t, dev, folder, "after the manager's reinstall");
      await dev.sh(folder, `git clean -qfdx && ${setUp}`);
      await holds(t, dev, folder, "after git clean");

      const [clone, mate] = [await cloneOf(t, folder), computer(t)];
      await mate.sh(clone, setUp);
      await passesUnrelated(t, mate, clone, "for a teammate without Whip");
      ended(t, await mate.commit(write(clone, cart("pay"))), 1, /Node or Whip is missing/);
      ended(t, await mate.whip(clone, "hooks", "status"), 1, /cannot find Node or Whip/);
      const [bin] = withWhip(t).PATH.split(":");
      await refusesDrift(t, mate, clone, "for a teammate with Whip", {
        PATH: `${bin}:${mate.env.PATH}`,
      });

      ended(t, await dev.whip(folder, "hooks", "uninstall"), 0, /removed the hook/);
      t.deepEqual(withoutNotes(folder), before);
      t.like(await dev.commit(write(folder, cart("pay"))), { code: 0, ran: 1 });
    },
  );

  each(`${name}: a clone is checked before the manager is set up in it, and after`, async (t) => {
    const { folder, dev } = await managed(t, { files: manager.files });
    ended(t, await dev.whip(folder, "hooks", "install"), 0);
    t.is((await dev.commit(write(folder, unrelated()))).code, 0);
    ended(t, await dev.commit(write(folder, cart("pay"))), 1, /stale/);
    await dev.sh(folder, `git reset -q --hard && ${setUp}`);
    // Nothing in a clone says that a folder is meant for hooks.
    if (name === "a tracked folder") {
      ended(t, await dev.whip(folder, "hooks", "status"), 1);
      ended(t, await dev.whip(folder, "hooks", "install"), 0);
    }
    await holds(t, dev, folder, "after the manager's set-up");
    ended(t, await dev.whip(folder, "hooks", "uninstall"), 0);
    t.deepEqual(
      Object.entries(snapshot(folder)).filter(([, text]) => /whip-hook/.test(text)),
      [],
    );
  });

  each(
    `${name}: merges are checked, and older branches and half a commit block nobody`,
    async (t) => {
      const { folder, dev } = await managed(t, manager);
      await git(folder, "branch", "older");
      ended(t, await dev.whip(folder, "hooks", "install"), 0);
      await dev.sh(folder, "git commit -qam 'Without the new files'");
      const [clone, mate] = [await cloneOf(t, folder), computer(t)];
      await mate.sh(clone, setUp);
      await passesUnrelated(t, mate, clone, "without the runner");
      ended(t, await mate.whip(clone, "hooks", "status"), 1, /whip-hook is missing/);

      await dev.commit(folder);
      await git(folder, "switch", "-qc", "side");
      await commitAll(write(folder, cart("pay")));
      await git(folder, "switch", "-q", "main");
      ended(
        t,
        await run(folder, "git", ["merge", "--no-ff", "side"], dev.env),
        1,
        /cart\.swift: stale/,
      );
      await dev.sh(folder, "git merge --abort && git switch -q older");
      await passesUnrelated(t, dev, folder, "on an older branch");
    },
  );
}

for (const name of ["husky 9", "lefthook", "a tracked folder"]) {
  test(`${name}: a clone with core.autocrlf works in a Linux shell`, async (t) => {
    const { folder, dev } = await managed(t, MANAGERS[name]);
    await dev.whip(folder, "hooks", "install");
    await dev.commit(folder);
    const [clone, mate] = [await cloneOf(t, folder, "-c", "core.autocrlf=true"), computer(t)];
    await mate.sh(clone, MANAGERS[name].setUp);
    await passesUnrelated(t, mate, clone, "without Whip");
    ended(t, await mate.whip(clone, "hooks", "install"), 0);
    t.is(await git(clone, "status", "--porcelain"), "");
    await holds(t, mate, clone, "with Whip");
  });
}

test("lefthook's own filters do not hide a commit from the check", async (t) => {
  const files = {
    "lefthook.yml": 'pre-commit:\n  exclude: ["*.sm"]\n  jobs:\n    - run: "true"\n',
  };
  const { folder, dev } = await managed(t, { files, setUp: "lefthook install" });
  await dev.whip(folder, "hooks", "install");
  await dev.commit(folder);
  ended(t, await dev.commit(write(folder, cart("pay"))), 1, /stale/);
  await dev.sh(folder, "git reset -q --hard && git rm -q machines/cart.sm");
  ended(t, await dev.commit(folder), 1, /orphaned/);
});

test("simple-git-hooks is not run, as it would delete other tools' hooks", async (t) => {
  const { setUp } = MANAGERS["simple-git-hooks"];
  const files = {
    "package.json": "{}",
    ".simple-git-hooks.json": json({ preserveUnused: ["pre-commit"] }),
  };
  const { folder, dev } = await managed(t, { files, setUp });
  const hook = `#!/bin/sh\n${TEAM_HOOK}\n`;
  writeScripts(folder, { ".git/hooks/pre-push": hook, ".git/hooks/pre-commit": hook });
  ended(t, await dev.whip(folder, "hooks", "install"), 0);
  t.is(read(folder, ".git/hooks/pre-push"), hook);
  await dev.sh(folder, setUp);
  await holds(t, dev, folder, "with a hook that it preserves");
});

test("a global core.hooksPath: each repository joins and leaves alone, and the last restores the folder", async (t) => {
  const [{ flows, ios, android }, dev] = [await repositories(t), computer(t)];
  const shared = writeScripts(scratch(t), { "pre-commit": `#!/bin/sh\n${TEAM_HOOK}\n` });
  await dev.sh(flows, `git config --global core.hooksPath ${shared}`);
  const before = [shared, flows, ios, android].map(withoutNotes);
  ended(t, await dev.whip(flows, "hooks", "install"), 0);
  await holds(t, dev, flows, "after the install");
  await dev.sh(flows, "git clean -qfdx");
  await holds(t, dev, flows, "after git clean");
  const clone = await cloneOf(t, ios);
  await passesUnrelated(t, dev, clone, "in a fresh clone");
  ended(t, await dev.whip(clone, "hooks", "status"), 1, /skips this repository/);
  await dev.whip(clone, "hooks", "install");
  t.like(await dev.commit(write(clone, { "Flows/cart.swift": "" })), { code: 1, ran: 1 });

  for (const folder of [clone, ios])
    ended(t, await dev.whip(folder, "hooks", "uninstall"), 0, /stays for other repositories/);
  await refusesDrift(t, dev, flows, "after another repository has left");
  ended(
    t,
    await dev.whip(flows, "hooks", "status"),
    1,
    /ios: commits are not checked/,
    /android: commits are checked/,
  );
  ended(t, await dev.whip(flows, "hooks", "uninstall"), 0);
  t.deepEqual([shared, flows, ios, android].map(withoutNotes), before);
});

test("a global hook that a repository of dotfiles tracks stays in its place", async (t) => {
  const { folder, dev } = await managed(t, {});
  const dotfiles = writeScripts(scratch(t), { "hooks/pre-commit": `#!/bin/sh\n${TEAM_HOOK}\n` });
  await dev.sh(
    dotfiles,
    `git init -q && git add -A && git config --global core.hooksPath ${dotfiles}/hooks`,
  );
  const before = snapshot(dotfiles);
  ended(t, await dev.whip(folder, "hooks", "install"), 0, /Commit .*hooks\/pre-commit/);
  t.true(read(dotfiles, "hooks/pre-commit").endsWith(`${TEAM_HOOK}\n`));
  await holds(t, dev, folder, "after the install");
  t.like(await dev.commit(write(await cloneOf(t, folder), cart("pay"))), { code: 0, ran: 1 });
  await dev.whip(folder, "hooks", "uninstall");
  t.deepEqual(snapshot(dotfiles), before);
});

test("a package.json alone brings no husky", async (t) => {
  const { folder, dev } = await managed(t, { files: { "package.json": "{}" } });
  writeScripts(folder, { ".git/hooks/pre-commit": `#!/bin/sh\n${TEAM_HOOK}\n` });
  ended(t, await dev.whip(folder, "hooks", "install"), 0, /^\.: installed the hook\n$/);
  t.is(await git(folder, "status", "--porcelain", "--ignored", ":!.whip"), "");
  await dev.sh(folder, "git clean -qfdx");
  await holds(t, dev, folder, "after git clean");
});

for (const [kind, text] of [
  ["an empty package.json", "{}"],
  [
    "one with a prepare script",
    '{\r\n\t"scripts": { "prepare": "echo \\u00e9" },\r\n\t"devDependencies": {}\r\n}',
  ],
]) {
  test(`--husky with ${kind}: the real npm puts the hooks back, and uninstall takes husky out`, async (t) => {
    const files = { "package.json": text, ".gitignore": "node_modules\n" };
    const { folder, dev } = await managed(t, { files });
    writeScripts(folder, { ".git/hooks/pre-commit": `#!/bin/sh\n${TEAM_HOOK}\n` });
    const before = withoutNotes(folder);
    ended(t, await dev.whip(folder, "hooks", "install", "--husky"), 0, /with husky/, /npm install/);
    await holds(t, dev, folder, "after the install");
    await dev.sh(folder, "git clean -qfdx");
    ended(t, await dev.whip(folder, "hooks", "status"), 1, /no pre-commit hook/);
    await dev.sh(
      folder,
      "npm install --no-package-lock --no-audit --prefer-offline && rm -r node_modules",
    );
    await holds(t, dev, folder, "after git clean and npm install");
    ended(t, await dev.whip(folder, "hooks", "uninstall"), 0);
    t.deepEqual(withoutNotes(folder), before);
  });
}

for (const flags of [[], ["--husky"]]) {
  test(`where Node reports no execute bit, earlier hooks still run after ${["install", ...flags].join(" ")}`, async (t) => {
    const { folder, dev } = await managed(t, { files: { "package.json": "{}" } });
    const script = `#!/bin/sh\n${TEAM_HOOK}\n`;
    writeScripts(folder, { ".git/hooks/pre-commit": script, ".git/hooks/post-commit": script });
    const command = [
      "--require",
      join(ROOT, "test/hooks/as-on-windows.cjs"),
      WHIP,
      "hooks",
      "install",
      ...flags,
    ];
    ended(t, await run(folder, process.execPath, command, dev.env), 0);
    // Git for Windows runs any script.
    await dev.sh(folder, "chmod +x .git/hooks/*");
    t.like(await dev.commit(write(folder, { "notes.txt": "" })), { code: 0, ran: 2 });
    t.like(await dev.commit(write(folder, cart("pay"))), { code: 1, ran: 1 });
  });
}

test("a husky that Whip brought stays once the team uses it, and goes on running the older hooks", async (t) => {
  const { folder, dev } = await managed(t, { files: { "package.json": "{}" } });
  writeScripts(folder, { ".git/hooks/commit-msg": `#!/bin/sh\n${TEAM_HOOK}\n` });
  await dev.whip(folder, "hooks", "install", "--husky");
  edit(folder, ".husky/pre-commit", /$/, `${TEAM_HOOK}\n`);
  ended(t, await dev.whip(folder, "hooks", "uninstall"), 0, /Husky stays/);
  await dev.sh(folder, HUSKY_9);
  t.like(await dev.commit(write(folder, cart("pay"))), { code: 0, ran: 2 });
});

test("--husky never displaces a manager, or a hook that husky cannot run", async (t) => {
  const lefthook = { ...MANAGERS.lefthook.files, "package.json": "{}" };
  for (const [files, reason] of [
    [lefthook, /it has lefthook/],
    [
      { "package.json": "{}", ".git/hooks/post-index-change": "#!/bin/sh\n" },
      /its post-index-change hook/,
    ],
    [{}, /no package\.json/],
  ]) {
    const { folder, dev } = await managed(t, { files });
    const before = snapshot(folder);
    ended(t, await dev.whip(folder, "hooks", "install", "--husky"), 2, reason);
    t.deepEqual(snapshot(folder), before);
  }
});
