// Whip as a stranger gets it: installed outside the checkout.
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import test from "ava";
import { blocksOf } from "../support/docs.js";
import { freshClone } from "../support/fresh-clone.js";
import { allowDownloads, ENV, ended, git, must, run, start } from "../support/run.js";
import { ROOT, edit, filesIn, read, scratch, write } from "../support/scratch.js";
import { commit } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { followTutorial } from "../support/tutorial.js";
import { adopt } from "../support/watcher.js";

allowDownloads();

const npm = (folder, ...args) =>
  must(folder, "npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"]);

async function useAsNewUser(t, spec) {
  const home = scratch(t, { "package.json": '{"type":"module"}' });
  await npm(home, "install", spec);
  const top = scratch(t, { "flows/.keep": "", "ios/.keep": "", "android/package.json": "{}" });
  const [flows, ios, android] = ["flows", "ios", "android"].map((name) => join(top, name));
  for (const folder of [flows, ios, android]) await git(folder, "init", "-q");
  const bin = join(home, "node_modules/.bin/whip");
  for (const command of [
    "init --ios ../ios --android ../android",
    "hooks install",
    "generate",
    "ci init github",
    "--check",
    "--format=svg machines/login.sm",
  ]) {
    ended(t, await run(flows, bin, command.split(" ")), 0);
  }
  ended(
    t,
    await run(flows, join(home, "node_modules/.bin/state-machine-generator"), [
      "java",
      "machines/login.sm",
    ]),
    0,
  );

  const watcher = await adopt(t, start(flows, bin, ["watch", "--serve", "0"]), flows);
  const [address] = await watcher.says(/http:\S+/);
  for (const path of ["", "main.js", "layout-worker.js", "style.css"])
    t.is((await fetch(address + path)).status, 200);
  edit(flows, "machines/login.sm", "signOut", "logOut");
  await watcher.says(/→ ios: Login\.swift · android: Login\.kt/);
  for (const app of [ios, android]) {
    await git(app, "add", "-A");
    ended(t, await commit(app), 0, /No drift/);
    edit(
      app,
      filesIn(app).find((path) => /Login\.\w+$/.test(path)),
      "logOut",
      "mine",
    );
    ended(t, await commit(app, "-a"), 1, /edited by hand/);
  }
  return { home, flows };
}

/** The first test packs it, and the second installs it once that clone is gone. */
let tarball;

test.serial("a fresh clone runs the demo, and packs into a clean tarball that works", async (t) => {
  const clone = await freshClone(t);
  ended(
    t,
    await run(clone, "npm", ["run", "demo"]),
    0,
    /machines\/login\.sm → ios/,
    /Login\.kt: stale/,
    /edited by hand/,
  );
  t.is(await git(clone, "status", "--porcelain"), "");
  ended(t, await run(clone, "npx", ["--no", "--", "publint", "--strict"]), 0);
  const [{ filename, files }] = JSON.parse(await npm(clone, "pack", "--json"));
  t.deepEqual(
    files
      .map(({ path }) => path)
      .filter((path) => !/^(dist|hooks|ci)\//.test(path))
      .sort(),
    ["LICENSE", "README.md", "package.json"],
  );
  tarball = readFileSync(join(clone, filename));

  const { home, flows } = await useAsNewUser(t, join(clone, filename));
  const [example] = blocksOf("docs/commands.md", "js");
  write(home, { "example.js": example, "typed.ts": example });
  t.is(await must(flows, process.execPath, [join(home, "example.js")]), "lamp.kt 0\nfalse 2\n");
  ended(
    t,
    await run(home, process.execPath, [
      join(ROOT, "node_modules/typescript/bin/tsc"),
      "--strict",
      "--noEmit",
      "--module",
      "nodenext",
      "typed.ts",
    ]),
    0,
  );
  t.like(JSON.parse(read(home, "node_modules/whip-sm/dist/whip.schema.json")), {
    required: ["name", "sources", "outputs"],
    additionalProperties: false,
  });
});

testWith("swiftc")("the tutorial works word for word from a packed tarball", async (t) => {
  const prefix = scratch(t, { "whip.tgz": tarball });
  await npm(prefix, "install", "--global", "--prefix", prefix, "./whip.tgz");
  await followTutorial(t, { PATH: join(prefix, "bin") + delimiter + ENV.PATH });
});

test.serial("it installs from a git URL", async (t) => {
  await useAsNewUser(t, `git+file://${await freshClone(t)}`);
});

test.serial("a clone installs with --omit=dev", async (t) => {
  await t.notThrowsAsync(npm(await freshClone(t), "ci", "--omit=dev"));
});
