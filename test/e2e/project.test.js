import { createHash } from "node:crypto";
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow, sm } from "../support/machines.js";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { contentsOf, edit, filesIn, read, scratch, write } from "../support/scratch.js";
import { folders, repositories } from "../support/shop.js";

test("init gives a project that generates at once, with apps or without, and overwrites nothing", async (t) => {
  const top = scratch(t, {
    "my flows/.keep": "",
    "alone/.keep": "",
    "i os/.keep": "",
    "android/.keep": "",
  });
  const flows = join(top, "my flows");
  ended(t, await whip(flows, "init", "--ios", "../gone"), 2, /not a folder/);
  ended(t, await whip(flows, "init", "--ios", "../i os", "--android", "../android"), 0);
  ended(t, await whip(flows, "init"), 2, /already/);
  await mustWhip(join(flows, "machines"), "generate", "--strict");
  t.deepEqual(filesIn(join(top, "i os")), [
    ".keep",
    "Sources/Flows/Login.swift",
    "Sources/Flows/WhipSupport.swift",
    "my-flows.whip.lock",
  ]);
  t.true(existsSync(join(top, "android/app/src/main/kotlin/com/example/flows/Login.kt")));
  for (const command of ["init", "generate", "check"])
    ended(t, await whip(join(top, "alone"), command), 0);
});

test("the check names each kind of drift, shows a diff, writes nothing, and ends with the mending command", async (t) => {
  const { top, flows, ios, android } = folders(t, { "flows/machines/old.sm": flow("Old") });
  await mustWhip(flows, "generate");
  ended(t, await whip(flows, "--check"), 0, /No drift in 6 generated files/);
  write(flows, { "machines/login.sm": flow("Login", "depart") });
  rmSync(join(flows, "machines/old.sm"));
  edit(ios, "Flows/cart.swift", "import Foundation", "import UIKit");
  rmSync(join(android, "src/cart.kt"));
  const before = contentsOf(top);
  ended(
    t,
    await whip(flows, "--check"),
    1,
    /login\.swift: stale/,
    /^\+\s+case depart$/m,
    /cart\.swift: edited by hand/,
    /^-public import UIKit$/m,
    /cart\.kt: missing/,
    /old\.kt: orphaned/,
    /Run `whip generate`\.\n$/,
  );
  const { drift } = JSON.parse((await whip(flows, "check", "--reporter", "json")).out);
  t.deepEqual(
    drift.filter(({ checkout }) => checkout === "ios").map(({ path, kind }) => `${path} ${kind}`),
    ["Flows/cart.swift edited", "Flows/login.swift stale", "Flows/old.swift orphaned"],
  );
  t.deepEqual(contentsOf(top), before);
  await mustWhip(flows, "generate");
  ended(t, await whip(flows, "--check"), 0);
});

test("a diff of large, unlike files is cut", async (t) => {
  const { flows, ios } = folders(t);
  await mustWhip(flows, "generate");
  write(ios, {
    "Flows/cart.swift": Array.from({ length: 200_000 }, (_, n) => `line ${n}\n`).join(""),
  });
  const result = await whip(flows, "check");
  ended(t, result, 1);
  t.true(result.out.length < 10_000);
});

test("a broken source keeps its outputs while the others go on, and never passes the check", async (t) => {
  const { flows, ios } = folders(t);
  await mustWhip(flows, "generate");
  const good = read(ios, "Flows/login.swift");
  // Only Kotlin refuses this name, and Swift must not move on without it.
  write(flows, {
    "machines/login.sm": flow("Login", "wait"),
    "machines/cart.sm": flow("Cart", "pay"),
  });
  ended(t, await whip(flows, "generate"), 2, /machines\/login\.sm:5:5 error reserved-name/);
  t.is(read(ios, "Flows/login.swift"), good);
  t.regex(read(ios, "Flows/cart.swift"), /func pay/);
  ended(t, await whip(flows, "check"), 2);
});

for (const [from, to, message] of [
  [
    "outputs:",
    "outpust:",
    /whip\.yml:7:1 error unknown-key: outpust is not a key here\.[^]*Did you mean outputs\?/,
  ],
  ["{ path: ../ios", "{ pth: ../ios", /whip\.yml:5:10 error unknown-key[^]*Did you mean path\?/],
  ["name: shop\n", "", /missing-key: name is missing/],
  ["name: shop", "name: ../shop", /whip\.yml:1:7 error invalid-config/],
  ["name: shop", "version: 2\nname: shop", /for a later Whip/],
  ["checkout: ios", "checkout: iso", /whip\.yml:8:17 error unknown-checkout[^]*Did you mean ios\?/],
  ["format: swift", "format: swfit", /whip\.yml:8:30 error unknown-format/],
  ["dir: Flows", "dir: ../out", /whip\.yml:8:42 error outside-checkout/],
  ["dir: Flows", "dir: .git/hooks", /outside-checkout/],
  ["machines/*.sm", "mchines/*.sm", /whip\.yml:2:10 error no-sources/],
  ["machines/*.sm", "*.sm", /put the glob in quotes/],
  ["path: ../ios", "path: ../gone", /whip\.yml:5:8 error missing-checkout[^]*whip link ios/],
  ["name: shop", "name: “shop”", /curly-quote/],
  ["name: shop", "<<<<<<< HEAD\nname: shop", /merge-conflict/],
]) {
  test(`a bad whip.yml is exit 2, and nothing is written: ${to || "no name"}`, async (t) => {
    const { top, flows } = folders(t);
    edit(flows, "whip.yml", from, to);
    const before = filesIn(top);
    for (const command of ["generate", "check"]) ended(t, await whip(flows, command), 2, message);
    t.deepEqual(filesIn(top), before);
  });
}

test("--checkout beats a link, which beats the file, and links stay out of git", async (t) => {
  const { top, flows, ios } = await repositories(t, { "linked/.keep": "", "given/.keep": "" });
  rmSync(ios, { recursive: true });
  await mustWhip(flows, "link", "ios", "../linked");
  await mustWhip(flows, "generate", "--checkout", "ios=../given");
  t.deepEqual(
    ["linked", "given"].map((name) => existsSync(join(top, name, "shop.whip.lock"))),
    [false, true],
  );
  await mustWhip(top, "generate", "--config", "flows/whip.yml");
  t.true(existsSync(join(top, "linked/shop.whip.lock")));
  t.is(await git(flows, "status", "--porcelain"), "");
  ended(t, await whip(flows, "link", "iso", "../linked"), 2, /Did you mean ios/);
  ended(t, await whip(flows, "link", "ios", "../gone"), 2, /not a folder/);
});

test("someone with one app uses --only or --skip, and never passes by checking nothing", async (t) => {
  const { flows, android } = folders(t);
  rmSync(android, { recursive: true });
  ended(t, await whip(flows, "generate", "--only", "ios"), 0);
  ended(t, await whip(flows, "check"), 2, /missing-checkout/);
  await mustWhip(flows, "link", "android", "--skip");
  ended(t, await whip(flows, "check"), 0, /Skipped android/);
  await mustWhip(flows, "link", "ios", "--skip");
  ended(t, await whip(flows, "check"), 2, /nothing-to-do/);
  t.false(existsSync(android));
});

test("machines share an enum's file, and an output may narrow its sources or use a template", async (t) => {
  const machine = (name, values) =>
    sm(`A { go A { f(${values}) } }`, "%enum Page\n").replace("Flow", name);
  const folder = scratch(t, {
    "whip.yml":
      'name: p\nsources: ["m/**/*", "!m/draft*"]\noutputs:\n  - { format: swiftenum, dir: out }\n  - { format: tpl, dir: out, sources: "m/deep/*" }\n',
    "m/b.sm": machine("B", "Page.two, Page.three"),
    "m/a.sm": machine("A", "Page.one, Page.two"),
    "m/a.sm~": "a backup",
    "m/draft.sm": "half typed",
    "m/deep/c.yml": "name: C\nstates: [S]\ntransitions: {}\n",
    "tpl/Xyz.txt": "Xyz\n",
  });
  await mustWhip(folder, "generate");
  t.deepEqual(filesIn(join(folder, "out")), ["C.txt", "Page.swift"]);
  t.regex(
    read(folder, "out/Page.swift"),
    /from a\.sm and b\.sm[^]*case one\n\s+case two\n\s+case three\n/,
  );

  write(folder, { "m/b.sm": "broken" });
  ended(t, await whip(folder, "generate"), 2);
  t.regex(read(folder, "out/Page.swift"), /case three/);
  renameSync(join(folder, "m/b.sm"), join(folder, "m/draft2.sm"));
  write(folder, { "tpl/Xyz.txt": "changed\n" });
  ended(t, await whip(folder, "check"), 1, /C\.txt: stale/, /Page\.swift: stale/);
});

test("a plain check warns of a generated file that git ignores", async (t) => {
  const { flows } = await repositories(t, { "ios/.gitignore": "cart.swift\n" });
  ended(t, await whip(flows, "check"), 0, /Git ignores \.\.\/ios\/Flows\/cart\.swift/);
  ended(t, await whip(flows, "check", "--committed"), 1, /cart\.swift: missing/);
});

test("a file and its manifest entry forged together are drift, and so is a change to any input", async (t) => {
  const { flows, ios } = folders(t, { "flows/tpl/Xyz.txt": "one" });
  edit(flows, "whip.yml", /$/, "  - { format: tpl }\n");
  const hash = () => createHash("sha256").update(read(ios, "Flows/cart.swift")).digest("hex");
  for (const change of [
    () => {
      const before = hash();
      edit(ios, "Flows/cart.swift", "import Foundation", "import UIKit");
      edit(ios, "shop.whip.lock", before, hash());
    },
    () => edit(flows, "whip.yml", "dir: Flows", "dir: Moved"),
    () => edit(flows, "tpl/Xyz.txt", "one", "two"),
    () => renameSync(join(flows, "tpl/Xyz.txt"), join(flows, "tpl/Xyz.md")),
    () => edit(flows, "machines/cart.sm", "act()", "other()"),
    () => renameSync(join(flows, "machines/cart.sm"), join(flows, "machines/cart2.sm")),
  ]) {
    await mustWhip(flows, "generate");
    change();
    ended(t, await whip(flows, "check"), 1);
  }
});
