// `generate` reads from git's history whether an app is ahead of the sources, and never undoes that in silence.
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, run, whip } from "../support/run.js";
import { contentsOf, edit, read, write } from "../support/scratch.js";
import { cart, commitAll, published } from "../support/shop.js";

const pay = { "machines/pay.sm": flow("Pay") };
const pull = (folder) => run(folder, "git", ["pull", "-q", "--no-rebase", "origin", "main"]);

/** One person's clones of the sources and of ios. */
async function person({ clone }, ...flags) {
  const [flows, ios] = [await clone("flows", ...flags), await clone("ios")];
  const generate = (...more) =>
    whip(flows, "generate", "--only", "ios", "--checkout", `ios=${ios}`, ...more);
  const commit = async (files) => {
    write(flows, files);
    await generate();
    for (const folder of [flows, ios]) await commitAll(folder);
  };
  const push = () => Promise.all([flows, ios].map((folder) => git(folder, "push", "-q")));
  return { flows, ios, generate, commit, push };
}

async function twoPeople(t) {
  const shop = await published(t);
  return { shop, me: await person(shop), mate: await person(shop) };
}

test("it warns, and names the files, when it undoes a teammate's new machine and their edit", async (t) => {
  const { me, mate } = await twoPeople(t);
  await mate.commit({ ...cart("theirs"), ...pay });
  await mate.push();
  await pull(me.ios);
  const named =
    /undoes-commit: ios has committed changes to Flows\/pay\.swift and Flows\/cart\.swift .*by Test/;
  ended(t, await me.generate("--strict"), 2, named);
  t.is(await git(me.ios, "status", "--porcelain"), "");
  ended(t, await me.generate(), 0, named, /pull the sources/);
  t.false(existsSync(join(me.ios, "Flows/pay.swift")));

  await pull(me.flows);
  ended(t, await me.generate("--strict"), 0);
  t.is(await git(me.ios, "status", "--porcelain"), "");
});

for (const [what, undo] of [
  ["revert", (folder) => git(folder, "revert", "--no-edit", "HEAD")],
  ["deletion", (folder) => git(folder, "rm", "-q", "--ignore-unmatch", "machines/cart.sm")],
]) {
  test(`a teammate's ${what} is known in a fresh clone, from either side`, async (t) => {
    const { shop, mate } = await twoPeople(t);
    await mate.commit(cart("buggy"));
    await mate.push();
    const [appFirst, sourcesFirst] = [await person(shop), await person(shop)];
    await undo(mate.flows);
    await mate.commit({});
    await mate.push();

    await pull(appFirst.ios);
    ended(t, await appFirst.generate("--strict"), 2, /changes to Flows\/cart\.swift/);
    await pull(sourcesFirst.flows);
    ended(t, await sourcesFirst.generate("--strict"), 0);
    t.deepEqual(contentsOf(sourcesFirst.ios), contentsOf(mate.ios));
  });
}

test("an app that is many commits behind gets no warning", async (t) => {
  const { me, mate } = await twoPeople(t);
  for (const event of ["one", "two", "one", "three"]) await mate.commit({ ...cart(event), ...pay });
  await mate.push();
  await pull(me.flows);
  ended(t, await me.generate("--strict"), 0);
});

test("nor does one whose sources have since changed their settings, or lie behind a link", async (t) => {
  const { me, mate } = await twoPeople(t);
  write(mate.flows, { "real/pay.txt": flow("Pay") });
  symlinkSync("../real/pay.txt", join(mate.flows, "machines/pay.sm"));
  await mate.commit({});
  await mate.commit({ "real/pay.txt": flow("Pay", "second") });
  await mate.push();
  await pull(me.ios);
  await commitAll(write(mate.flows, { ...cart("later"), "real/pay.txt": flow("Pay", "third") }));
  edit(mate.flows, "whip.yml", "dir: Flows", "dir: Moved");
  await commitAll(mate.flows);
  await mate.push();
  await pull(me.flows);
  ended(t, await me.generate("--strict"), 0, /removed ios: Flows\/pay\.swift/);
});

test("nor does one's own work, where the app was committed before the sources", async (t) => {
  const { me } = await twoPeople(t);
  write(me.flows, cart("draft"));
  await me.generate();
  await commitAll(me.ios);
  write(me.flows, cart("final"));
  ended(t, await me.generate("--strict"), 0);
});

for (const how of ["--no-rebase", "--rebase"]) {
  test(`in the middle of a pull with ${how} it refuses, until the sources are pulled`, async (t) => {
    const { me, mate } = await twoPeople(t);
    await mate.commit(pay);
    await mate.push();
    await me.commit({ "machines/ship.sm": flow("Ship") });
    ended(t, await run(me.ios, "git", ["pull", how]), 1, /CONFLICT.*shop\.whip\.lock/);
    const before = contentsOf(me.ios);
    ended(t, await me.generate(), 2, /error undoes-commit: .*Flows\/pay\.swift/, /--force/);
    t.deepEqual(contentsOf(me.ios), before);

    await pull(me.flows);
    ended(t, await me.generate("--strict"), 0);
    t.regex(read(me.ios, "shop.whip.lock"), /pay\.swift[^<=>]*ship\.swift/);
  });
}

test("--force drops a teammate's work from a merge, and still says so", async (t) => {
  const { me, mate } = await twoPeople(t);
  await mate.commit(pay);
  await mate.push();
  await me.commit({ "machines/ship.sm": flow("Ship") });
  await pull(me.ios);
  ended(t, await me.generate("--force"), 0, /warning undoes-commit/);
  t.false(existsSync(join(me.ios, "Flows/pay.swift")));
});

test("where history cannot tell, it says that, and fails no strict build", async (t) => {
  const { shop, mate } = await twoPeople(t);
  await commitAll(write(mate.flows, cart("newer")));
  await mate.push();
  const shallow = await person(shop, "--depth=1");
  ended(t, await shallow.generate("--strict"), 0, /cannot tell .* missing or cut short/);

  const upgraded = await person(shop);
  edit(upgraded.ios, "shop.whip.lock", /revision: \d+/, "revision: 3");
  await commitAll(upgraded.ios);
  ended(t, await upgraded.generate("--strict"), 0, /cannot tell .* an earlier Whip/);
  await mustWhip(upgraded.ios, "check");
});
