// Projects of charts, whose outputs share a support file.
import { rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { edit, filesIn, read, scratch, write } from "../support/scratch.js";
import { commit, commitAll } from "../support/shop.js";
import { watch } from "../support/watcher.js";

const chart = (name, header = "", event = "go") =>
  `%chart ${name}\n${header}\nstate A { ${event} B {} }\nstate B { after(1s) A {} }\n`;
const PUBLIC = "%access public";
const SUPPORT = "ios/WhipSupport.swift";
const isPublic = (folder) => read(folder, SUPPORT).includes("public protocol WhipClock");
const configFor = (...outputs) =>
  `name: shop\nsources: "*.sm"\noutputs:\n${outputs.map((each) => `  - { ${each} }\n`).join("")}`;

function project(t, files) {
  const charts = { "a.sm": chart("Aa"), "b.sm": chart("Bb"), "c.sm": chart("Cc") };
  return scratch(t, {
    "whip.yml": configFor("format: swift, dir: ios, support: shared"),
    ...charts,
    ...files,
  });
}

async function onBranch(t, files) {
  const folder = project(t, files);
  await git(folder, "init", "-q");
  await mustWhip(folder, "generate", "--strict");
  await mustWhip(folder, "hooks", "install");
  await commitAll(folder);
  await git(folder, "switch", "-qc", "change");
  return folder;
}

test("an output has one support file, in the folder of its own package", async (t) => {
  const folder = project(t, {
    "whip.yml": configFor(
      ...["swift", "kotlin", "java", "ts"].map(
        (format) => `format: ${format}, dir: "${format}/{package}", support: shared`,
      ),
    ),
    "a.sm": chart("Aa", "%package one"),
    "b.sm": chart("Bb", "%package two"),
    "c.sm": "%class Cc\n%start Main::A\n%map Main\n%%\nA {}\n%%\n",
  });
  await mustWhip(folder, "generate", "--strict");
  t.deepEqual(
    filesIn(folder).filter((path) => path.includes("WhipSupport")),
    [
      "java/whip/support/WhipSupport.java",
      "kotlin/whip/support/WhipSupport.kt",
      "swift/WhipSupport.swift",
      // A module imports it by a relative path.
      "ts/one/WhipSupport.ts",
      "ts/two/WhipSupport.ts",
    ],
  );
  for (const name of ["a.sm", "b.sm"]) rmSync(join(folder, name));
  await mustWhip(folder, "generate");
  t.false(filesIn(folder).some((path) => path.includes("WhipSupport")));
});

for (const [title, before, change, endsPublic] of [
  ["another chart changes", {}, { "b.sm": chart("Bb", "", "other") }, false],
  ["a later chart becomes public", {}, { "c.sm": chart("Cc", PUBLIC) }, true],
  [
    "the only public chart becomes internal",
    { "b.sm": chart("Bb", PUBLIC) },
    { "b.sm": chart("Bb") },
    false,
  ],
  [
    "one of two public charts becomes internal",
    { "a.sm": chart("Aa", PUBLIC), "c.sm": chart("Cc", PUBLIC) },
    { "a.sm": chart("Aa") },
    true,
  ],
  [
    "an internal chart changes beside a public one",
    { "c.sm": chart("Cc", PUBLIC) },
    { "a.sm": chart("Aa", "", "other") },
    true,
  ],
  ["the first chart is deleted", {}, { "a.sm": null }, false],
  ["a new chart comes first", { "b.sm": chart("Bb", PUBLIC) }, { "0.sm": chart("Zero") }, true],
])
  test(`the hook and a pull request's check are exact when ${title}`, async (t) => {
    const folder = await onBranch(t, before);
    const pullRequest = () => whip(folder, "check", "--committed", "--base", "main");
    for (const [path, text] of Object.entries(change))
      if (text === null) rmSync(join(folder, path));
      else write(folder, { [path]: text });
    await commitAll(folder);
    ended(t, await pullRequest(), 1);
    await mustWhip(folder, "generate", "--strict");
    t.is(isPublic(folder), endsPublic);
    await git(folder, "add", "-A");
    ended(t, await commit(folder), 0);
    ended(t, await pullRequest(), 0);
    edit(folder, SUPPORT, "isRunning = true", "isRunning = false");
    await commitAll(folder);
    ended(t, await pullRequest(), 1, /WhipSupport\.swift: edited/);
  });

test("two branches that each add a chart merge without a conflict", async (t) => {
  const folder = await onBranch(t);
  for (const [branch, name] of [
    ["change", "Ab"],
    ["main", "Cd"],
  ]) {
    await git(folder, "switch", "-q", branch);
    await mustWhip(write(folder, { [`${name.toLowerCase()}.sm`]: chart(name) }), "generate");
    await commitAll(folder);
  }
  await git(folder, "merge", "-q", "--no-edit", "change");
  ended(t, await whip(folder, "check", "--committed"), 0);
});

test("the watcher keeps the support file in step, and leaves it while its public chart is broken", async (t) => {
  const folder = project(t);
  const watcher = await watch(t, folder);
  await watcher.inStep();
  write(folder, { "b.sm": chart("Bb", PUBLIC) });
  await watcher.inStep();
  t.true(isPublic(folder));
  write(folder, { "b.sm": `${chart("Bb", PUBLIC)}state {` });
  await watcher.says(/error syntax/);
  write(folder, { "a.sm": chart("Aa", "", "other") });
  await watcher.until(() => read(folder, "ios/Aa.swift").includes("func other("));
  t.true(isPublic(folder));
  write(folder, { "b.sm": chart("Bb") });
  await watcher.inStep();
  t.false(isPublic(folder));
});

test("turning the key off removes the support file, and a lost manifest does not make it foreign", async (t) => {
  const folder = project(t);
  await mustWhip(folder, "generate");
  for (const path of ["shop.whip.lock", ".whip"]) rmSync(join(folder, path), { recursive: true });
  await mustWhip(write(folder, { "a.sm": chart("Aa", PUBLIC) }), "generate");
  t.true(isPublic(folder));
  edit(folder, "whip.yml", ", support: shared", "");
  await mustWhip(folder, "generate", "--strict");
  t.deepEqual(filesIn(join(folder, "ios")), ["Aa.swift", "Bb.swift", "Cc.swift"]);
});

test("a key or a flag that cannot apply is refused, and so is a name that the support file needs", async (t) => {
  for (const [output, pattern] of [
    [
      "format: kotlin, observe: combine",
      /whip\.yml:4:\d+ error invalid-config: observe is only for swift, and not for kotlin/,
    ],
    ["format: dot, support: shared", /support is only for swift, kotlin, java, ts and python/],
    ["format: swift, support: yes", /must be shared/],
  ])
    ended(t, await whip(project(t, { "whip.yml": configFor(output) }), "generate"), 2, pattern);
  const folder = project(t, { "a.sm": chart("WhipClock") });
  ended(
    t,
    await whip(folder, "--format=ts", "--observe=combine", "b.sm"),
    2,
    /--observe is only for swift/,
  );
  ended(t, await whip(folder, "--support=other", "b.sm"), 2, /shared/);
  ended(t, await whip(folder, "--support=shared", "a.sm"), 2, /a\.sm:1:8 error reserved-name/);
});
