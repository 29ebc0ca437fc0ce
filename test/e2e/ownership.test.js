import { cpSync, existsSync, mkdirSync, renameSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { WHIP, ended, git, mustWhip, run, runWhip, whip } from "../support/run.js";
import { ROOT, contentsOf, edit, filesIn, read, scratch, write } from "../support/scratch.js";
import { commitAll, folders, monorepo } from "../support/shop.js";

async function generated(t, files) {
  const shop = folders(t, files);
  await mustWhip(shop.flows, "generate");
  return shop;
}
const backups = (flows) => Object.values(contentsOf(join(flows, ".whip/backups")));
const faulty = (folder, fault) =>
  run(
    folder,
    process.execPath,
    ["-r", join(ROOT, "test/support/faults.cjs"), WHIP, "generate"],
    fault,
  );

test("a file that would not change is not touched, and CRLF for LF is no change", async (t) => {
  const { flows, ios } = await generated(t);
  for (const path of ["Flows/cart.swift", "shop.whip.lock"]) edit(ios, path, /\n/g, "\r\n");
  const stamps = () =>
    filesIn(ios).map((path) => statSync(join(ios, path), { bigint: true }).ctimeNs);
  const before = stamps();
  write(flows, { "machines/login.sm": `// only a comment\n${flow("Login")}` });
  ended(t, await whip(flows, "generate"), 0, /all up to date/);
  ended(t, await whip(flows, "check"), 0);
  t.deepEqual(stamps(), before);
});

test("order depends on neither the file system nor the locale", async (t) => {
  const names = ["b", "ä", "Z", "a"];
  const manifestAfter = async (order, LC_ALL) => {
    const folder = scratch(t, {
      "whip.yml": "name: p\nsources: m/*.sm\noutputs: [{ format: dotgraph }]\n",
      ...Object.fromEntries(order.map((name) => [`m/${name}.sm`, flow("M")])),
    });
    await runWhip(folder, ["generate"], { LC_ALL });
    return read(folder, "p.whip.lock");
  };
  const manifest = await manifestAfter(names, "sv_SE.UTF-8");
  t.is(await manifestAfter(names.toReversed(), "C"), manifest);
  t.deepEqual(manifest.match(/(?<="path": ")./g), ["Z", "a", "b", "ä"]);
});

test("a rename leaves no orphan, also when only letter case changes, and pruning spares foreign files", async (t) => {
  const { flows, ios } = await generated(t, { "ios/Flows/Mine.swift": "mine" });
  renameSync(join(flows, "machines/cart.sm"), join(flows, "machines/basket.sm"));
  renameSync(join(flows, "machines/login.sm"), join(flows, "machines/Login.sm"));
  await mustWhip(flows, "generate");
  t.deepEqual(filesIn(join(ios, "Flows")), ["Login.swift", "Mine.swift", "basket.swift"]);
});

test("nothing is pruned while a renamed source is broken, or a glob matches nothing", async (t) => {
  const { flows, ios } = await generated(t);
  const before = contentsOf(ios);
  renameSync(join(flows, "machines/cart.sm"), join(flows, "machines/basket.sm"));
  write(flows, { "machines/basket.sm": "broken" });
  ended(t, await whip(flows, "generate"), 2);
  rmSync(join(flows, "machines"), { recursive: true });
  ended(t, await whip(flows, "generate"), 2, /no-sources/);
  t.deepEqual(contentsOf(ios), before);
});

test("someone's own file is refused, and --force keeps a backup", async (t) => {
  const { flows, ios } = folders(t, { "ios/Flows/login.swift": "my work" });
  ended(t, await whip(flows, "generate"), 2, /login\.swift is someone's own file/);
  t.is(read(ios, "Flows/login.swift"), "my work");
  ended(t, await whip(flows, "check"), 1, /whip generate --force/);
  ended(t, await whip(flows, "generate", "--force"), 0, /backed up ios: Flows\/login\.swift/);
  t.deepEqual(backups(flows), ["my work"]);
});

test("a hand edit is backed up before it is overwritten or pruned", async (t) => {
  const { flows, ios } = await generated(t);
  write(ios, { "Flows/login.swift": "edit one", "Flows/cart.swift": "edit two" });
  rmSync(join(flows, "machines/cart.sm"));
  ended(t, await whip(flows, "generate"), 0, /backed up/);
  t.deepEqual(backups(flows).sort(), ["edit one", "edit two"]);
});

test("an equal file is adopted after its manifest is lost", async (t) => {
  const { flows, ios } = await generated(t);
  rmSync(join(ios, "shop.whip.lock"));
  ended(t, await whip(flows, "check"), 1, /shop\.whip\.lock: missing/);
  ended(t, await whip(flows, "generate"), 0);
  ended(t, await whip(flows, "check"), 0);
});

test("changes to different machines merge, and generate mends a conflict in the manifest", async (t) => {
  const folder = await monorepo(t);
  await commitAll(folder);
  const branch = async (name, files) => {
    await git(folder, "switch", "-qc", name, "main");
    await mustWhip(write(folder, files), "generate");
    await commitAll(folder);
  };
  await branch("one", { "machines/cart.sm": flow("Cart", "pay") });
  await branch("three", { "machines/login.sm": flow("Login", "third") });
  await branch("two", { "machines/login.sm": flow("Login", "depart") });
  await git(folder, "merge", "-q", "one");
  ended(t, await whip(folder, "check"), 0);

  ended(t, await run(folder, "git", ["merge", "three"]), 1, /CONFLICT.*shop\.whip\.lock/);
  await git(folder, "checkout", "--theirs", "machines/login.sm");
  ended(t, await whip(folder, "check"), 2, /manifest has a merge conflict/);
  ended(t, await whip(folder, "generate"), 0);
  ended(t, await whip(folder, "check"), 0);
});

test("two projects share a checkout, and neither takes the other's files", async (t) => {
  const other =
    "name: other\nsources: m/*.sm\ncheckouts: { app: ../ios }\noutputs: [{ checkout: app, format: swift, dir: Flows }]\n";
  const { top, flows, ios } = await generated(t, {
    "other/whip.yml": other,
    "other/m/help.sm": flow("Help"),
  });
  const second = join(top, "other");
  for (const folder of [second, flows]) await mustWhip(folder, "generate");
  t.deepEqual(filesIn(join(ios, "Flows")), ["cart.swift", "help.swift", "login.swift"]);
  ended(t, await whip(ios, "check"), 0, /3 generated files/);
  const before = contentsOf(ios);
  write(second, { "m/cart.sm": flow("Cart", "other") });
  ended(t, await whip(second, "generate"), 2, /belongs to another project: shop\.whip\.lock/);
  rmSync(join(second, "m/cart.sm"));
  edit(second, "whip.yml", "other", "shop");
  ended(t, await whip(second, "generate"), 2, /another project of the same name/);
  t.deepEqual(contentsOf(ios), before);
});

test("no path leaves a checkout, by a manifest or by a link", async (t) => {
  const { top, flows, ios, android } = await generated(t, {
    "outside/login.kt": "precious",
    "victim.txt": "precious",
  });
  edit(ios, "shop.whip.lock", "Flows/cart.swift", "../victim.txt");
  rmSync(join(android, "src"), { recursive: true });
  symlinkSync(join(top, "outside"), join(android, "src"));
  ended(
    t,
    await whip(flows, "generate"),
    2,
    /shop\.whip\.lock:\d+:1 error corrupt-manifest/,
    /A symbolic link takes/,
  );
  ended(t, await whip(flows, "generate", "--force"), 2);
  t.deepEqual(
    [read(top, "victim.txt"), contentsOf(join(top, "outside"))],
    ["precious", { "login.kt": "precious" }],
  );
});

test("a later output revision stops this Whip from writing anywhere", async (t) => {
  const { top, flows, android } = await generated(t);
  edit(android, "shop.whip.lock", /revision: \d+/, "revision: 999");
  write(flows, { "machines/login.sm": flow("Login", "depart") });
  const before = contentsOf(top);
  for (const [folder, ...args] of [
    [flows, "generate", "--force"],
    [flows, "check"],
    [android, "check"],
  ])
    ended(t, await whip(folder, ...args), 2, /Upgrade Whip/);
  t.deepEqual(contentsOf(top), before);
});

test("a full disk leaves every file whole, and the next run finishes", async (t) => {
  const { flows, ios } = await generated(t);
  const before = contentsOf(ios);
  write(flows, {
    "machines/login.sm": flow("Login", "depart"),
    "machines/cart.sm": flow("Cart", "pay"),
    flag: "ENOSPC",
  });
  ended(
    t,
    await faulty(flows, { FAULT_FLAG: join(flows, "flag"), FAULT_PATH: "login.swift" }),
    2,
    /login\.swift: the disk is full/,
  );
  t.deepEqual(contentsOf(ios), before);
  await mustWhip(flows, "generate");
  ended(t, await whip(flows, "check"), 0);
});

test("killed at every write in turn, generate leaves whole files, and the next run needs no --force", async (t) => {
  const { top, flows } = await generated(t);
  const apps = (folder) =>
    Object.entries(contentsOf(folder)).filter(([path]) => !path.startsWith("flows"));
  const after = async (files) => {
    const copy = scratch(t);
    cpSync(top, copy, { recursive: true });
    await mustWhip(write(join(copy, "flows"), files), "generate");
    return apps(copy);
  };
  const old = apps(top);
  rmSync(join(flows, "machines/cart.sm"));
  write(flows, { "machines/login.sm": flow("Login", "depart"), "machines/new.sm": flow("New") });
  // The sources change again before the next run, so that it cannot just adopt what it finds.
  const later = {
    "machines/login.sm": flow("Login", "third"),
    "machines/new.sm": flow("New", "third"),
  };
  const [whole, final] = [
    new Set([...old, ...(await after({}))].map(([, content]) => content)),
    await after(later),
  ];

  let point = 1;
  for (; ; point++) {
    const copy = join(scratch(t), "copy");
    mkdirSync(copy);
    cpSync(top, copy, { recursive: true });
    const { signal } = await faulty(join(copy, "flows"), { KILL_AT: String(point) });
    if (signal !== "SIGKILL") break;
    for (const [path, content] of apps(copy))
      t.true(path.endsWith(".whip-tmp") || whole.has(content), `${path} at ${point}`);
    await mustWhip(write(join(copy, "flows"), later), "generate");
    t.deepEqual(apps(copy), final);
    t.deepEqual(
      [filesIn(join(copy, "flows/.whip")), existsSync(join(copy, "flows/.whip/backups"))],
      [[".gitignore", "written.jsonl"], false],
    );
  }
  t.true(point > 20);
});

test("a shared enum is not pruned when a broken source begins to use it", async (t) => {
  const withEnum = (name, event) =>
    flow(name, event).replace("%map", "%enum Page\n%map").replace("act()", "act(Page.one)");
  const { flows, ios } = folders(t, { "flows/machines/cart.sm": withEnum("Cart") });
  edit(flows, "whip.yml", /$/, "  - { checkout: ios, format: swiftenum }\n");
  await mustWhip(flows, "generate");
  const before = contentsOf(ios);
  ended(
    t,
    await whip(write(flows, { "machines/login.sm": withEnum("Login", "snapshot") }), "generate"),
    2,
  );
  t.deepEqual(contentsOf(ios), before);
});
