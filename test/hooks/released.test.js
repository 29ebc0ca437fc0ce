// test/fixtures/released-hooks has the two scripts of version 1. These tests lay them out as that Whip did.
import { resolve } from "node:path";
import test from "ava";
import {
  HUSKY_9,
  MANAGERS,
  TEAM_HOOK,
  managed,
  snapshot,
  writeScripts,
} from "../support/managers.js";
import { WHIP, ended, git } from "../support/run.js";
import { ROOT, edit, read, scratch, write } from "../support/scratch.js";
import { cart, commitAll } from "../support/shop.js";

const [PLAIN, RUNNER] = ["pre-commit", "whip-hook"].map((name) =>
  read(ROOT, "test/fixtures/released-hooks", name),
);
const OWN = `#!/bin/sh\n${TEAM_HOOK}\n`;
const block = (...jobs) =>
  `# whip: begin\n${jobs.map((job) => `sh "$(dirname "$0")/whip-hook" ${job} || exit\n`).join("")}# whip: end\n`;

async function plainIn(folder, hooks, dev) {
  await dev.sh(
    folder,
    `for hook in ${hooks}/pre-commit ${hooks}/pre-merge-commit; do [ ! -e $hook ] || mv $hook $hook.before-whip; done`,
  );
  writeScripts(resolve(folder, hooks), {
    "pre-commit": PLAIN,
    "pre-merge-commit": PLAIN,
    "whip-hook": RUNNER,
  });
}

function huskyIn(folder, own, ...forwarding) {
  write(folder, {
    ".husky/pre-commit": own + block(...forwarding, "check pre-commit"),
    ".husky/pre-merge-commit": block("check pre-merge-commit"),
    ".husky/post-checkout": block("worktree"),
    ".husky/whip-hook": RUNNER,
  });
}

const INSTALLS = {
  "the plain hook": [
    { files: { ".git/hooks/pre-commit": OWN } },
    (folder, dev) => plainIn(folder, ".git/hooks", dev),
  ],
  "the plain hook over lefthook's": [
    MANAGERS.lefthook,
    (folder, dev) => plainIn(folder, ".git/hooks", dev),
  ],
  "the plain hook in a tracked folder": [
    MANAGERS["a tracked folder"],
    (folder, dev) => plainIn(folder, ".githooks", dev),
  ],
  "the plain hook among husky's own files": [
    MANAGERS["husky 9 in a subfolder"],
    (folder, dev) => plainIn(folder, "web/.husky/_", dev),
  ],
  "the team's husky": [
    MANAGERS["husky 9"],
    (folder) => huskyIn(folder, read(folder, ".husky/pre-commit")),
  ],
  "a husky that Whip brought": [
    { files: { "package.json": "{}", ".git/hooks/pre-commit": OWN } },
    (folder, dev) => {
      huskyIn(folder, "", 'forward pre-commit "$@"');
      return dev.sh(folder, `${HUSKY_9} && git config whip.husky true`);
    },
  ],
};

async function released(t, [manager, install]) {
  const { folder, dev } = await managed(t, manager);
  const before = snapshot(folder);
  await install(folder, dev);
  await dev.sh(folder, `git config whip.node ${process.execPath} && git config whip.cli ${WHIP}`);
  await commitAll(folder);
  return { folder, dev, before };
}

async function holds(t, dev, folder) {
  const result = await dev.commit(write(folder, cart("pay")));
  t.like(result, { code: 1, ran: 1 }, result.all);
  t.is(result.all.match(/cart\.swift: stale/g)?.length, 1);
  await git(folder, "reset", "-q", "--hard");
}

for (const [name, install] of Object.entries(INSTALLS)) {
  test(`${name}: it keeps working, and can be removed`, async (t) => {
    const { folder, dev, before } = await released(t, install);
    ended(t, await dev.commit(write(folder, cart("pay"))), 1, /stale/);
    await git(folder, "reset", "-q", "--hard");
    ended(t, await dev.whip(folder, "hooks", "status"), 0, /`whip hooks install` upgrades it/);
    ended(t, await dev.whip(folder, "hooks", "uninstall"), 0, /removed the hook/);
    t.deepEqual(snapshot(folder), before);
  });

  test(`${name}: once upgraded, it outlasts git clean and the manager's set-up`, async (t) => {
    const { folder, dev, before } = await released(t, install);
    ended(t, await dev.whip(folder, "hooks", "install"), 0, /installed the hook/);
    await commitAll(folder);
    await dev.sh(folder, `git clean -qfdxe .whip && ${install[0].setUp ?? "true"}`);
    await holds(t, dev, folder);
    ended(t, await dev.whip(folder, "hooks", "status"), 0, /^.*are checked.*\n$/);
    ended(t, await dev.whip(folder, "hooks", "uninstall"), 0);
    t.deepEqual(snapshot(folder), before);
  });
}

test("a husky that Whip brought, and the team took to, stays in charge and can get its prepare script", async (t) => {
  const { folder, dev } = await released(t, INSTALLS["a husky that Whip brought"]);
  write(folder, { ".husky/commit-msg": `${TEAM_HOOK}\n` });
  ended(t, await dev.whip(folder, "hooks", "install"), 0, /--husky` adds one/);
  ended(t, await dev.whip(folder, "hooks", "install", "--husky"), 0, /Commit package\.json/);
  t.is(JSON.parse(read(folder, "package.json")).scripts.prepare, "husky");
  t.like(await dev.commit(folder), { code: 0, ran: 2 });
});

test("a hook that lefthook has evicted is mended", async (t) => {
  const { folder, dev } = await released(t, INSTALLS["the plain hook over lefthook's"]);
  edit(folder, "lefthook.yml", /$/, "colors: false\n");
  await dev.sh(folder, "lefthook install");
  ended(t, await dev.whip(folder, "hooks", "status"), 1);
  await dev.whip(folder, "hooks", "install");
  await commitAll(folder);
  await holds(t, dev, folder);
  t.deepEqual(
    Object.keys(snapshot(folder)).filter((path) => /\.(old|before-whip)/.test(path)),
    [],
  );
});

test("a global hook of version 1 may serve repositories that are on no list, so it is never removed", async (t) => {
  const [{ folder, dev }, other] = [await managed(t, {}), (await managed(t, {})).folder];
  const shared = writeScripts(scratch(t), { "pre-commit": OWN });
  await plainIn(folder, shared, dev);
  await dev.sh(
    other,
    `git config --global core.hooksPath ${shared} && git config whip.cli ${WHIP}`,
  );
  for (const action of ["install", "uninstall"])
    ended(t, await dev.whip(folder, "hooks", action), 0);
  await holds(t, dev, other);
  t.like(await dev.commit(write(folder, cart("pay"))), { code: 0, ran: 1 });
});
