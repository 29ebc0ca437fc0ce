// Each test meets drift, does what the check says, and must then pass.
import { chmodSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { follow } from "../support/advice.js";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { ROOT, edit, read, scratch, write } from "../support/scratch.js";
import { cart, commit, commitAll, monorepo, published, repositories } from "../support/shop.js";
import { TOOLS } from "../support/tools.js";

async function committed(t, files) {
  const folder = await monorepo(t, files);
  await commitAll(folder);
  return folder;
}

async function failsUntilFollowed(t, folder, flags, pattern, options) {
  const failure = await whip(folder, "check", ...flags);
  ended(t, failure, 1, pattern);
  await follow(t, folder, failure, options);
  ended(t, await whip(folder, "check", ...flags), 0);
}

const DRIFT = {
  stale: (folder) => write(folder, cart("pay")),
  missing: (folder) => rmSync(join(folder, "ios/Flows/cart.swift")),
  orphaned: (folder) => rmSync(join(folder, "machines/cart.sm")),
  edited: (folder) => edit(folder, "ios/Flows/cart.swift", /$/, "// mine\n"),
  "edited|foreign": (folder) =>
    write(folder, { "machines/pay.sm": flow("Pay"), "ios/Flows/pay.swift": "mine" }),
};
const VIEWS = {
  "the working tree": [[], () => {}],
  "the index": [["--staged"], (folder) => git(folder, "add", "-A")],
  "a commit": [["--committed"], commitAll],
};

for (const [view, [flags, store]] of Object.entries(VIEWS)) {
  test(`each kind of drift in ${view}, from a folder below the top`, async (t) => {
    for (const [kind, spoil] of Object.entries(DRIFT)) {
      const folder = await committed(t);
      spoil(folder);
      await store(folder);
      await failsUntilFollowed(t, join(folder, "machines"), flags, new RegExp(`swift: (${kind})`));
    }
  });
}

for (const [view, [flags, store]] of Object.entries(VIEWS).slice(1)) {
  test(`outputs that are right on disk and not in ${view}, also where git ignores them`, async (t) => {
    for (const ignored of ["", "pay.swift\n"]) {
      const folder = await committed(t, { ".gitignore": ignored });
      await store(write(folder, { "machines/pay.sm": flow("Pay") }));
      await mustWhip(folder, "generate");
      await failsUntilFollowed(t, folder, flags, /The working tree is right/);
    }
  });

  test(`without the sources, an app's drift in ${view}`, async (t) => {
    for (const spoil of [
      (ios) => edit(ios, "Flows/cart.swift", /$/, "// mine\n"),
      (ios) => rmSync(join(ios, "Flows/cart.swift")),
      (ios) => edit(ios, "shop.whip.lock", /^- .*cart.*\n/m, ""),
    ]) {
      const { ios } = await repositories(t);
      await git(ios, "branch", "base");
      spoil(ios);
      await store(ios);
      const options = { unless: /whip generate/ };
      await failsUntilFollowed(t, ios, [...flags, "--base=base"], /Drop the change/, options);
    }
  });
}

for (const [choice, unless] of [
  ["staging", /git stash/],
  ["stashing", /git add \S/],
]) {
  test(`a source that was edited again after it was staged: ${choice} it`, async (t) => {
    const { flows } = await repositories(t);
    await mustWhip(flows, "hooks", "install");
    await git(write(flows, cart("second")), "add", "-A");
    await mustWhip(write(flows, cart("third")), "generate");
    const refusal = await commit(flows);
    ended(t, refusal, 1, /machines\/cart\.sm has unstaged changes/);
    await follow(t, flows, refusal, { unless });
    ended(t, await commit(flows), 0);
  });

  test(`one of two changed machines is committed: ${choice} the other`, async (t) => {
    const folder = await committed(t);
    await mustWhip(folder, "hooks", "install");
    write(folder, { ...cart("pay"), "machines/login.sm": flow("Login", "other") });
    await mustWhip(folder, "generate");
    await git(folder, "add", "machines/cart.sm", "ios/Flows/cart.swift", "ios/shop.whip.lock");
    const refusal = await commit(folder);
    ended(t, refusal, 1, /machines\/login\.sm has unstaged changes/);
    await follow(t, folder, refusal, { unless });
    ended(t, await commit(folder), 0);
  });
}

test("a formatter that rewrites an output is named, and excluding the file ends the loop", async (t) => {
  const prettier = join(ROOT, "node_modules/.bin/prettier");
  const folder = await committed(t, {
    ".lintstagedrc": JSON.stringify({ "*.md": `${prettier} --write` }),
    ".git-hooks/pre-commit": `#!/bin/sh\nexec ${join(TOOLS, ".bin/lint-staged")} -q\n`,
    "notes/Xyz.md": "* {{name}}\n",
  });
  chmodSync(join(folder, ".git-hooks/pre-commit"), 0o755);
  await git(folder, "config", "core.hooksPath", ".git-hooks");
  await mustWhip(folder, "hooks", "install");
  edit(folder, "whip.yml", /$/, "  - { format: notes, dir: web/Flows }\n");
  await mustWhip(folder, "generate");
  await git(folder, "add", "-A");
  const refusal = await commit(folder);
  ended(t, refusal, 1, /a formatter is the likely cause/);
  const [, line, file] = /add (\S+) to (\.prettierignore)/.exec(refusal.all);
  await follow(t, write(folder, { [file]: `${line}\n` }), refusal);
  ended(t, await commit(folder), 0);
});

test("an output that has lost its execute bit", async (t) => {
  for (const [flags, store] of Object.values(VIEWS)) {
    const folder = await monorepo(t, { "tpl/Xyz.sh": "#!/bin/sh\n" });
    chmodSync(join(folder, "tpl/Xyz.sh"), 0o755);
    edit(folder, "whip.yml", /$/, "  - { checkout: ios, format: tpl, dir: Flows }\n");
    await mustWhip(folder, "generate");
    await commitAll(folder);
    chmodSync(join(folder, "ios/Flows/Cart.sh"), 0o644);
    await store(folder);
    await failsUntilFollowed(t, folder, flags, /Cart\.sh: stale/);
    t.truthy(statSync(join(folder, "ios/Flows/Cart.sh")).mode & 0o100);
  }
});

test("an output that a sparse checkout leaves out", async (t) => {
  const folder = await committed(t, { "ios/App/a.txt": "" });
  await git(folder, "sparse-checkout", "set", "machines", "ios/App");
  await git(write(folder, cart("pay")), "add", "machines");
  await failsUntilFollowed(t, folder, ["--staged"], /cart\.swift: stale/);
});

test("an app that is checked against --config", async (t) => {
  const { flows, ios } = await repositories(t);
  write(flows, cart("pay"));
  await failsUntilFollowed(t, ios, ["--config", "../flows"], /cart\.swift: stale/);
});

test("an app's commit that lacks what its working tree has, seen from the sources", async (t) => {
  const { flows, ios } = await repositories(t);
  await mustWhip(write(flows, cart("pay")), "generate");
  await commitAll(flows);
  const failure = await whip(flows, "check", "--committed", "--only", "ios");
  ended(t, failure, 1, /git -C \.\.\/ios add .*, and commit/);
  await follow(t, flows, { all: failure.all.replace(", and commit", "") });
  await git(ios, "commit", "-qm", "Mend");
  ended(t, await whip(flows, "check", "--committed", "--only", "ios"), 0);
});

test("a submodule's pin that moved without its outputs", async (t) => {
  const { flows, ios, remote } = await published(t);
  await git(ios, "submodule", "add", "-q", remote("flows"), "flows");
  await commitAll(ios);
  await commitAll(write(flows, cart("pay")));
  await git(join(ios, "flows"), "pull", "-q", flows, "main");
  await git(ios, "add", "flows");
  await failsUntilFollowed(t, ios, ["--staged"], /cart\.swift: stale/);
});

test("a source that is a link to outside the repository is no orphan's", async (t) => {
  const outside = scratch(t, { "pay.sm": flow("Pay") });
  const folder = await monorepo(t);
  symlinkSync(join(outside, "pay.sm"), join(folder, "machines/pay.sm"));
  await mustWhip(folder, "generate");
  await git(folder, "add", "-A");
  ended(t, await whip(folder, "check", "--staged"), 0, /3 generated files/);
});

test("a conflict in the manifest, which generate says that it has mended", async (t) => {
  const folder = await committed(t);
  edit(folder, "ios/shop.whip.lock", /^- .*cart.*\n/m, "<<<<<<< HEAD\n$&=======\n>>>>>>> side\n");
  ended(t, await whip(folder, "check"), 2, /merge-conflict/, /Run `whip generate`/);
  ended(t, await whip(folder, "generate"), 0, /updated ios: shop\.whip\.lock\n.*now up to date/);
  ended(t, await whip(folder, "check"), 0);
});

test("a damaged manifest", async (t) => {
  const folder = await committed(t);
  write(folder, { "ios/shop.whip.lock": "damaged" });
  const failure = await whip(folder, "check");
  ended(t, failure, 2, /corrupt-manifest/);
  await follow(t, folder, failure);
  ended(t, await whip(folder, "check"), 0);
});

test("a base that a shallow clone of one branch lacks", async (t) => {
  const { ios, clone } = await published(t);
  await commitAll(write(ios, { "App.swift": "changed" }));
  await git(ios, "push", "-q", "origin", "main:change");
  const folder = await clone("ios", "--depth=1", "--branch=change");
  const check = () => whip(folder, "check", "--committed", "--base", "origin/main");
  const failure = await check();
  ended(t, failure, 2, /unknown-revision/);
  await follow(t, folder, failure);
  ended(t, await check(), 0);
});

test("a submodule that is not checked out", async (t) => {
  const { ios, remote, clone } = await published(t);
  await git(ios, "submodule", "add", "-q", remote("flows"), "flows");
  await commitAll(ios);
  await git(ios, "push", "-q", "origin", "main");
  const folder = await clone("ios");
  const failure = await whip(folder, "check", "--committed");
  ended(t, failure, 2, /missing-submodule/);
  await follow(t, folder, failure);
  ended(t, await whip(folder, "check", "--committed"), 0);
});

test("a checkout that is missing, or that a sparse checkout leaves out", async (t) => {
  const { flows, android } = await repositories(t);
  rmSync(android, { recursive: true });
  await follow(t, flows, await whip(flows, "check"), { unless: /PATH/ });
  ended(t, await whip(flows, "check"), 0, /Skipped android/);

  const folder = await committed(t);
  await git(folder, "sparse-checkout", "set", "machines");
  await follow(t, folder, await whip(folder, "generate"), { unless: /whip link/ });
  ended(t, await whip(folder, "generate"), 0);
});

test("an orphan that a sparse checkout leaves out", async (t) => {
  const folder = await committed(t, { "ios/App/a.txt": "" });
  await git(folder, "sparse-checkout", "set", "machines", "ios/App");
  await git(folder, "rm", "-q", "machines/cart.sm");
  const failure = await whip(folder, "generate");
  ended(t, failure, 2, /sparse-checkout/);
  await follow(t, folder, failure);
  await mustWhip(folder, "generate");
  ended(t, await whip(folder, "check"), 0);
});

test("someone's own file in an output's place", async (t) => {
  const folder = await committed(t);
  DRIFT["edited|foreign"](folder);
  await follow(t, folder, await whip(folder, "generate"));
  ended(t, await whip(folder, "check"), 0);
});

test("a manifest that git does not have, or that names no repository", async (t) => {
  const { flows, ios } = await published(t);
  await git(ios, "rm", "-q", "--cached", "shop.whip.lock");
  await git(ios, "commit", "-qm", "Drop");
  ended(t, await whip(ios, "check", "--committed"), 2, /no-manifest/, /git add/);
  await commitAll(ios);
  ended(t, await whip(ios, "check", "--committed"), 0);

  const config = read(flows, "whip.yml");
  for (const [text, code] of [
    [config.replace(/^repo.*\n/m, ""), 2],
    [config, 0],
  ]) {
    await mustWhip(write(flows, { "whip.yml": text }), "generate");
    await commitAll(ios);
    ended(
      t,
      await whip(ios, "check", "--committed", "--fetch"),
      code,
      code ? /Set `repo`/ : /No drift/,
    );
  }
});

test("a file that two projects make, until one has another dir", async (t) => {
  const { top, flows } = await repositories(t);
  const other = write(join(top, "other"), {
    "whip.yml": read(flows, "whip.yml").replace("name: shop", "name: other"),
    ...cart("pay"),
  });
  ended(t, await whip(other, "check"), 1, /shop\.whip\.lock lists .* Give one of them another dir/);
  edit(other, "whip.yml", /dir: "?/g, "$&other/");
  await mustWhip(other, "generate");
  for (const folder of [flows, other]) ended(t, await whip(folder, "check"), 0);
});

test("drift in a checkout that was fetched, and against sources that were", async (t) => {
  const { flows, ios, android, clone } = await published(t);
  const inCi = async (name) => whip(await clone(name), "check", "--committed", "--fetch");
  await commitAll(write(flows, cart("pay")));
  await git(flows, "push", "-q", "origin", "main");
  ended(t, await inCi("ios"), 1, /In the sources' repository, run `whip generate`, and commit/);
  const failure = await inCi("flows");
  ended(t, failure, 1, /where ios is checked out, and push/);
  await follow(t, flows, failure);
  for (const app of [ios, android]) {
    await commitAll(app);
    await git(app, "push", "-q", "origin", "main");
  }
  for (const name of ["flows", "ios"]) ended(t, await inCi(name), 0);
});

test("a submodule whose working tree is not at its pin", async (t) => {
  for (const unless of [/git add flows/, /submodule update/]) {
    const { flows, ios, remote } = await published(t);
    await git(ios, "submodule", "add", "-q", remote("flows"), "flows");
    await commitAll(ios);
    await commitAll(write(flows, cart("pay")));
    await git(join(ios, "flows"), "pull", "-q", flows, "main");
    await mustWhip(ios, "generate");
    await git(ios, "add", "Flows", "shop.whip.lock");
    await failsUntilFollowed(t, ios, ["--staged"], /is not as it is pinned/, { unless });
  }
});

test("a source with changes that the checked commit lacks", async (t) => {
  const folder = await committed(t);
  await commitAll(write(folder, cart("second")));
  write(folder, cart("third"));
  const options = { unless: /git add \S/ };
  await failsUntilFollowed(t, folder, ["--committed"], /has uncommitted changes/, options);
});

test("a project that was renamed, once its manifests are too", async (t) => {
  const { flows, ios, android } = await repositories(t);
  edit(flows, "whip.yml", "name: shop", "name: store");
  ended(t, await whip(flows, "generate"), 2, /If this project was renamed, rename that manifest/);
  for (const app of [ios, android]) await git(app, "mv", "shop.whip.lock", "store.whip.lock");
  ended(t, await whip(flows, "check"), 0);
});
