// The watcher never undoes what git did: neither files that git put back, nor a teammate's that it pulled.
import { appendFileSync, existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { ended, git, must, mustWhip, whip } from "../support/run.js";
import { contentsOf, read, write } from "../support/scratch.js";
import { cart, commit, commitAll, monorepo, published, repositories } from "../support/shop.js";
import { TOOLS } from "../support/tools.js";
import { watch } from "../support/watcher.js";

const PUT_BACK = /holding ios: .* out of step/;
const RECEIVED = /holding ios: .* pull the sources, or run `whip generate`/;
const statusOf = (folder) => git(folder, "--no-optional-locks", "status", "--porcelain");

for (const command of [
  ["stash"],
  ["reset", "--hard"],
  ["restore", "."],
  ["restore", "Flows/cart.swift"],
  ["restore", "shop.whip.lock"],
]) {
  test(`after git ${command.join(" ")} in an app, the files stay until their source is saved`, async (t) => {
    const { flows, ios } = await repositories(t);
    const watcher = await watch(t, flows);
    write(flows, cart("second"));
    await watcher.inStep();
    await git(ios, ...command);
    await watcher.says(PUT_BACK);
    t.is(await git(ios, "diff", "--", command[0] === "restore" ? command[1] : "."), "");
    const putBack = read(ios, "Flows/cart.swift");
    write(flows, { "machines/login.sm": flow("Login", "other") });
    await watcher.says(/→ ios: login\.swift ·/);
    t.is(read(ios, "Flows/cart.swift"), putBack);
    write(flows, cart("third"));
    await watcher.inStep();
    t.false(existsSync(join(flows, ".whip/backups")));
  });
}

test("a stash can be popped, and the watcher then goes on", async (t) => {
  const { flows, ios } = await repositories(t);
  const watcher = await watch(t, flows);
  write(flows, cart("second"));
  await watcher.inStep();
  await git(write(ios, { "App.swift": "my work" }), "stash");
  await watcher.says(PUT_BACK);
  await git(ios, "stash", "pop");
  await watcher.says(/resumed ios/);
  t.is(read(ios, "App.swift"), "my work");
});

test("in one repository, a stash that takes a source back with its outputs is no save", async (t) => {
  const folder = await monorepo(t);
  await commitAll(folder);
  const watcher = await watch(t, folder);
  write(folder, { ...cart("second"), "machines/pay.sm": flow("Pay") });
  await watcher.inStep();
  await git(folder, "stash");
  await watcher.says(PUT_BACK);
  t.is(await git(folder, "diff"), "");
  await git(folder, "stash", "pop");
  await watcher.inStep();
});

/** The lint job ends once the watcher has had its say about the hidden changes. */
const WAIT_FOR_WATCHER = "sh -c 'until [ -e ../watcher-has-spoken ]; do sleep 0.05; done' --";

for (const [manager, files, install] of [
  [
    "lefthook",
    { "ios/lefthook.yml": `pre-commit:\n  commands:\n    lint:\n      run: ${WAIT_FOR_WATCHER}\n` },
    `${join(TOOLS, ".bin/lefthook")} install`,
  ],
  [
    "lint-staged",
    { "ios/.lintstagedrc": JSON.stringify({ "App.swift": WAIT_FOR_WATCHER }) },
    `printf '#!/bin/sh\\nexec ${join(TOOLS, ".bin/lint-staged")}\\n' >.git/hooks/pre-commit; chmod +x .git/hooks/pre-commit`,
  ],
]) {
  test(`${manager} hides unstaged changes during a commit, and gets them all back`, async (t) => {
    const { top, flows, ios } = await repositories(t, { ...files, "ios/Other.swift": "" });
    await must(ios, "sh", ["-c", install]);
    await mustWhip(write(flows, cart("second")), "generate");
    await git(write(ios, { "App.swift": "staged\n" }), "add", "-A");
    await mustWhip(write(flows, cart("third")), "generate");
    const watcher = await watch(t, flows);
    for (const name of ["App.swift", "Other.swift"]) appendFileSync(join(ios, name), "my work\n");

    const committing = commit(ios);
    await watcher.says(/holding ios/);
    if (manager === "lefthook") {
      write(flows, { "machines/login.sm": flow("Login", "meanwhile") });
      await watcher.says(/→ android: login\.kt/);
    }
    write(top, { "watcher-has-spoken": "" });
    ended(t, await committing, 0);
    t.deepEqual(
      [read(ios, "App.swift"), read(ios, "Other.swift")],
      ["staged\nmy work\n", "my work\n"],
    );
    t.regex(await git(ios, "show", "HEAD:Flows/cart.swift"), /func second/);
    await watcher.inStep();
  });
}

/** A teammate has pushed a changed and a new machine to the sources and to ios. */
async function withTeammate(t) {
  const shop = await published(t);
  const [flows, ios] = [await shop.clone("flows"), await shop.clone("ios")];
  const push = async (files) => {
    await mustWhip(write(flows, files), "generate", "--only", "ios", "--checkout", `ios=${ios}`);
    for (const folder of [flows, ios]) {
      await commitAll(folder);
      await git(folder, "push", "-q");
    }
  };
  await push({ ...cart("theirs"), "machines/pay.sm": flow("Pay") });
  return {
    ...shop,
    push,
    pull: (folder) => git(folder, "pull", "-q", "--no-rebase", "origin", "main"),
  };
}

for (const when of ["under the watcher", "while no watcher ran", "before .whip was deleted"]) {
  test(`a pull in an app ${when} is held through saves, until the sources are pulled`, async (t) => {
    const { flows, ios, pull } = await withTeammate(t);
    let watcher = when === "under the watcher" ? await watch(t, flows) : undefined;
    await pull(ios);
    if (when === "before .whip was deleted") rmSync(join(flows, ".whip"), { recursive: true });
    watcher ??= await watch(t, flows);
    await watcher.says(RECEIVED);
    write(flows, { "machines/login.sm": flow("Login", "mine") });
    await watcher.says(/→ android: login\.kt.*\n.*holding ios/);
    t.is(await statusOf(ios), "");

    await pull(flows);
    await watcher.says(/resumed ios/);
    t.regex(read(ios, "Flows/cart.swift"), /func theirs/);
    t.regex(read(ios, "Flows/login.swift"), /func mine/);
  });
}

test("once the sources are pulled past the app's commit, it takes saves again", async (t) => {
  const { flows, ios, pull, push } = await withTeammate(t);
  const watcher = await watch(t, flows);
  await pull(ios);
  await watcher.says(RECEIVED);
  await push(cart("later"));
  await pull(flows);
  await watcher.says(/holding ios: cart\.swift is out of step since git moved the sources/);
  write(flows, { "machines/login.sm": flow("Login", "mine") });
  await watcher.says(/→ ios: login\.swift/);
  t.regex(read(ios, "Flows/cart.swift"), /func theirs/);
});

test("whip generate ends the hold, and later saves are written", async (t) => {
  const { flows, ios, pull } = await withTeammate(t);
  const watcher = await watch(t, flows);
  await pull(ios);
  await watcher.says(RECEIVED);
  await mustWhip(flows, "generate");
  await watcher.says(/resumed ios/);
  write(flows, cart("mine"));
  await watcher.inStep();
  t.false(existsSync(join(ios, "Flows/pay.swift")));
});

test("a reset that takes a pull back is left alone too, although a save is waiting", async (t) => {
  const { flows, ios, pull } = await withTeammate(t);
  const watcher = await watch(t, flows);
  await pull(ios);
  await watcher.says(RECEIVED);
  write(flows, cart("waiting"));
  await watcher.says(/→ android: cart\.kt/);
  await git(ios, "reset", "--hard", "HEAD~");
  await watcher.says(PUT_BACK);
  t.is(await statusOf(ios), "");
  write(flows, cart("next"));
  await watcher.inStep();
});

for (const pause of ["at once", "once the watcher has spoken"]) {
  test(`the sources are pulled, and ${pause} the app`, async (t) => {
    const { flows, ios, pull } = await withTeammate(t);
    const watcher = await watch(t, flows);
    await pull(flows);
    if (pause !== "at once")
      await watcher.says(
        /holding ios: cart\.swift and pay\.swift are out of step since git moved the sources; do the same in ios, or run `whip generate`/,
      );
    await pull(ios);
    await watcher.says(/holding android/.test(watcher.all) ? /resumed ios/ : /holding android/);
    t.is(await statusOf(ios), "");
    rmSync(join(ios, "Flows/pay.swift"));
    await watcher.says(/→ ios: pay\.swift/);
    t.is(await statusOf(ios), "");
  });
}

test("a teammate's revert is held through saves, although this computer once wrote those bytes", async (t) => {
  const { flows, ios, clone } = await published(t);
  await mustWhip(write(flows, cart("buggy")), "generate");
  for (const [name, folder] of Object.entries({ flows, ios })) {
    await commitAll(folder);
    await git(folder, "push", "-q", "origin", "main");
    const theirs = await clone(name);
    await git(theirs, "revert", "--no-edit", "HEAD");
    await git(theirs, "push", "-q");
  }
  const watcher = await watch(t, flows);
  await git(ios, "pull", "-q", "origin", "main");
  await watcher.says(RECEIVED);
  for (const files of [{ "machines/login.sm": flow("Login", "mine") }, cart("buggy2")]) {
    write(flows, files);
    await watcher.says(/→ android: .*\n.*holding ios: it has committed changes to cart\.swift/);
  }
  t.is(await statusOf(ios), "");
});

test("in a fresh clone, an app that is behind the sources is brought up to date", async (t) => {
  const { flows, clone } = await published(t);
  await commitAll(write(flows, cart("newer")));
  await git(flows, "push", "-q", "origin", "main");
  const [freshFlows, freshIos] = [await clone("flows"), await clone("ios")];
  const watcher = await watch(t, freshFlows, "--only", "ios", "--checkout", `ios=${freshIos}`);
  t.regex(read(freshIos, "Flows/cart.swift"), /func newer/);
  t.is(watcher.count("holding"), 0);
});

test("without the log of writes, an app that matches the last commit takes an edit", async (t) => {
  const { flows, ios } = await repositories(t);
  rmSync(join(flows, ".whip"), { recursive: true });
  await watch(t, write(flows, cart("edited")));
  t.regex(read(ios, "Flows/cart.swift"), /func edited/);
});

test("when the project's folder is renamed, the watcher ends and another can start", async (t) => {
  const { top, flows } = await repositories(t);
  const watcher = await watch(t, flows);
  const renamed = join(top, "renamed");
  renameSync(flows, renamed);
  ended(t, await watcher.done, 2, /has been moved or deleted/, /Run `whip watch` where/);
  t.false(existsSync(flows));
  t.regex((await whip(renamed, "status")).all, /No watcher is running/);
  const next = await watch(t, renamed);
  write(renamed, cart("pay"));
  await next.inStep();
});

test("a stray file that gets a source again is backed up whole", async (t) => {
  const stray = `// Generated by Whip from pay.sm. Do not edit.\n${"// mine\n".repeat(1000)}`;
  const { flows } = await repositories(t, { "ios/Flows/pay.swift": stray });
  const watcher = await watch(t, flows);
  await watcher.says(/stray-output/);
  write(flows, { "machines/pay.sm": flow("Pay") });
  await watcher.inStep();
  t.deepEqual(Object.values(contentsOf(join(flows, ".whip/backups"))), [stray]);
});
