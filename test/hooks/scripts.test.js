// Whip's lines in hook scripts of every shape.
import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { TEAM_HOOK, managed, snapshot } from "../support/managers.js";
import { ended, git } from "../support/run.js";
import { edit, read, write } from "../support/scratch.js";
import { cart, commitAll } from "../support/shop.js";

const HOOK = ".githooks/pre-commit";
const tracked = (t, files) => managed(t, { files, setUp: "git config core.hooksPath .githooks" });
const VETO = '[ -z "$VETO" ]';

for (const [shape, script] of Object.entries({
  "its last command gives the exit code": `#!/bin/sh\n${TEAM_HOOK}\n${VETO}\n`,
  "it changes its folder, and has no last line end": `#!/bin/sh\ncd ios\n${TEAM_HOOK}\n${VETO}`,
  "it ends in exec": `#!/bin/sh\n${TEAM_HOOK}\nexec test -z "$VETO"\n`,
  "it is strict bash with a trap": `#!/bin/bash -eu\ntrap '${TEAM_HOOK}' EXIT\nall=(a b)\n[[ -z \${VETO-} ]]\n`,
  "it has bytes that are not UTF-8": Buffer.from(
    `#!/bin/sh\n# caf\xe9\n${TEAM_HOOK}\n${VETO}\n`,
    "latin1",
  ),
})) {
  test(`a script runs once, can refuse a commit, and is restored, where ${shape}`, async (t) => {
    const { folder, dev } = await tracked(t, { [HOOK]: script });
    chmodSync(join(folder, HOOK), 0o750);
    const before = snapshot(folder)[HOOK];
    ended(t, await dev.whip(folder, "hooks", "install"), 0);
    t.like(await dev.commit(folder, { VETO: "1" }), { code: 1, ran: 1, all: "" });
    t.like(await dev.commit(folder), { code: 0, ran: 1, all: "" });
    t.like(await dev.commit(write(folder, cart("pay"))), { code: 1, ran: 1 });
    await dev.whip(folder, "hooks", "uninstall");
    t.is(snapshot(folder)[HOOK], before);
  });
}

for (const [shape, script] of Object.entries({
  "loads another": '#!/bin/sh\n. "$(dirname "$0")/common"\n',
  "runs only as the main script": `#!/bin/bash\nsource /dev/null\n[[ "\${BASH_SOURCE[0]}" == "$0" ]] && ${TEAM_HOOK}\n`,
  "is in Python": `#!/usr/bin/env python3\nimport os, sys\nname = os.path.basename(sys.argv[0])\nsys.exit(os.system(f'sh -c ". {os.path.dirname(sys.argv[0])}/../../.git/hooks/common" {name}') != 0)\n`,
})) {
  test(`behind the plain hook, a script that goes by its name still runs where it ${shape}`, async (t) => {
    const common = `case $0 in *pre-commit) ${TEAM_HOOK} ;; esac\n${VETO}\n`;
    const { folder, dev } = await managed(t, {
      files: { ".git/hooks/pre-commit": script, ".git/hooks/common": common },
    });
    await dev.whip(folder, "hooks", "install");
    const installed = snapshot(folder);
    t.like(await dev.commit(write(folder, cart("pay"))), { code: 1, ran: 1 });
    await git(folder, "reset", "-q", "--hard");
    t.deepEqual(snapshot(folder), installed);
    t.like(await dev.commit(write(folder, { "notes.txt": "" })), { code: 0, ran: 1, all: "" });
  });
}

test("the check sees what the team's script stages, even if that exits early", async (t) => {
  const formatter = "#!/bin/sh\necho >> ios/Flows/cart.swift\ngit add ios\nexit 0\n";
  const { folder, dev } = await tracked(t, { [HOOK]: formatter });
  await dev.whip(folder, "hooks", "install");
  ended(t, await dev.commit(folder), 1, /cart\.swift: edited by hand/);
});

test("one script behind the links of several hooks checks a commit once, and still runs by itself", async (t) => {
  const { folder, dev } = await tracked(t, {
    "scripts/all": `#!/bin/sh\n${TEAM_HOOK}\n`,
    ".githooks/README": "",
  });
  for (const hook of ["pre-commit", "commit-msg"])
    symlinkSync("../scripts/all", join(folder, ".githooks", hook));
  const before = snapshot(folder);
  await dev.whip(folder, "hooks", "install");
  t.like(await dev.commit(folder), { code: 0, ran: 2, all: "" });
  t.is(await dev.sh(folder, "scripts/all 2>&1"), "");
  await dev.whip(folder, "hooks", "uninstall");
  t.deepEqual(snapshot(folder), before);
  await dev.whip(folder, "hooks", "install");
  ended(t, await dev.commit(write(folder, cart("pay"))), 1, /stale/);
});

test("a tracked folder that .git/hooks is a link to", async (t) => {
  const files = { "hooks/pre-commit": `#!/bin/sh\n${TEAM_HOOK}\n` };
  const { folder, dev } = await managed(t, {
    files,
    setUp: "rm -rf .git/hooks && ln -s ../hooks .git/hooks",
  });
  ended(t, await dev.whip(folder, "hooks", "install"), 0, /Commit .*hooks\/pre-commit/);
  t.like(await dev.commit(write(folder, cart("pay"))), { code: 1, ran: 1 });
});

test("lines that someone puts among Whip's, or in a file that Whip made, outlive an install and an uninstall", async (t) => {
  const { folder, dev } = await tracked(t, {
    [HOOK]: "#!/bin/sh\n",
    ".githooks/.gitattributes": "",
  });
  await dev.whip(folder, "hooks", "install");
  edit(folder, HOOK, "# whip: end", "echo among\n$&");
  edit(folder, ".githooks/pre-merge-commit", /$/, "echo after\n");
  for (const action of ["install", "uninstall"])
    ended(t, await dev.whip(folder, "hooks", action), 0);
  t.is(read(folder, HOOK), "#!/bin/sh\necho among\n");
  t.is(read(folder, ".githooks/.gitattributes"), "");
  t.regex(read(folder, ".githooks/pre-merge-commit"), /^#!\/bin\/sh\n.*\necho after\n$/);
});

test("a script in another language is left alone until it has the call", async (t) => {
  const { folder, dev } = await tracked(t, { [HOOK]: "#!/usr/bin/env python3\nimport os, sys\n" });
  const before = snapshot(folder);
  ended(
    t,
    await dev.whip(folder, "hooks", "install"),
    2,
    /pre-commit:1:1 error uneditable-file: .*not a shell script/,
    /whip-hook check pre-commit/,
  );
  t.deepEqual(snapshot(folder), before);
  const command = /^sh .*/m.exec((await dev.whip(folder, "hooks", "install")).out)[0];
  edit(folder, HOOK, /$/, `sys.exit(os.system(${JSON.stringify(command)}) != 0)\n`);
  ended(t, await dev.whip(folder, "hooks", "install"), 0);
  ended(t, await dev.whip(folder, "hooks", "status"), 0);
  t.is((await dev.commit(folder)).code, 0);
  ended(t, await dev.commit(write(folder, cart("pay"))), 1, /stale/);
  ended(t, await dev.whip(folder, "hooks", "uninstall"), 2, /pre-commit:3:\d+ .*a way of its own/);
});

test("a script that the team has turned off is not turned on", async (t) => {
  const { folder, dev } = await tracked(t, { [HOOK]: "#!/bin/sh\nexit 1\n" });
  chmodSync(join(folder, HOOK), 0o644);
  await commitAll(folder);
  ended(t, await dev.whip(folder, "hooks", "install"), 2, /not executable/);
  t.is(await git(folder, "status", "--porcelain"), "");
});
