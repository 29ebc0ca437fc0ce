import { rmSync } from "node:fs";
import { join } from "node:path";
import { ring, sm } from "../test/support/machines.js";
import { WHIP, git, must, mustWhip } from "../test/support/run.js";
import { ROOT, read, scratch, write } from "../test/support/scratch.js";
import { againstBareNode, median, timeOf, whipCommand } from "./measure.js";
import { LOGIN, clonedPullRequest, largeProject, variedMachine } from "./projects.js";

export async function* startUp(t) {
  const folder = scratch(t, {
    "login.sm": LOGIN,
    "oven.yml": read(ROOT, "test/fixtures/machines/oven.yml"),
  });
  const afresh = (output, command) => () => (
    rmSync(join(folder, output), { recursive: true, force: true }),
    timeOf(folder, command)
  );
  yield {
    name: "one-shot generation",
    most: 2.2,
    ...againstBareNode(afresh("login.swift", whipCommand("login.sm")), 41),
  };
  const generator = [
    process.execPath,
    join(ROOT, "dist/state-machine-generator.cjs"),
    "java",
    "oven.yml",
  ];
  yield {
    name: "state-machine-generator java",
    most: 2.2,
    ...againstBareNode(afresh("org", generator)),
  };
}

export async function* checks(t) {
  const shop = await largeProject(t);
  const clone = await clonedPullRequest(shop);
  const timed = (folder, ...flags) =>
    againstBareNode(() => timeOf(folder, whipCommand("check", ...flags)), 11);
  yield {
    name: "fresh clone, pull request for one machine",
    most: 6,
    ...timed(clone, "--committed", "--base=origin/main"),
  };
  yield { name: "fresh clone, the full check", most: 17, ...timed(clone, "--committed") };
  yield { name: "the same of the working trees", most: 17, ...timed(clone) };

  const { flows, ios } = shop;
  await mustWhip(flows, "hooks", "install");
  const hook = (folder) => againstBareNode(() => timeOf(folder, [".git/hooks/pre-commit"]));
  for (const [name, folder] of Object.entries({ "the sources": flows, "an app": ios })) {
    await git(write(folder, { "notes.txt": "unrelated" }), "add", "notes.txt");
    yield { name: `hook on an unrelated commit, in ${name}`, most: 0.7, ...hook(folder) };
  }
  await mustWhip(write(flows, { "machines/flow8.sm": variedMachine(8, "Changed") }), "generate");
  await git(flows, "add", "machines");
  yield { name: "hook on a commit of one machine", most: 6, ...hook(flows) };
}

function inMaps(count) {
  return `%class Maps\n%start M0::S\n${Array.from({ length: count }, (_, n) => `%map M${n}\n%%\nS { next M${(n + 1) % count}::S { mark(${n}) } }\n%%\n`).join("")}`;
}

export async function* sizes(t) {
  const folder = scratch(t, {
    "small.sm": ring("Small", 1000),
    "large.sm": ring("Large", 10_000),
    "few-maps.sm": inMaps(1000),
    "many-maps.sm": inMaps(10_000),
    "long.sm": sm("A {}") + " ".repeat(9 * 1024 * 1024),
    "deep.sm": sm(`A { go [${"(".repeat(1_000_000)}] A {} }`),
    "aliases.yml": `a0: &a0 [x]\n${Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`).join("\n")}`,
    "peak.cjs": 'process.on("exit", () => console.log(`\\n${process.resourceUsage().maxRSS}`))',
  });
  for (const [name, ...paths] of [
    ["10,000 states against 1,000", "small.sm", "large.sm"],
    ["the same with a map for each state", "few-maps.sm", "many-maps.sm"],
  ]) {
    const [small, large] = paths.map((path) =>
      median([1, 2, 3].map(() => timeOf(folder, whipCommand(path)))),
    );
    yield {
      name,
      most: 12,
      value: large / small,
      detail: `${large.toFixed(0)} ms / ${small.toFixed(0)} ms`,
    };
  }
  const kilobytes = (await must(folder, process.execPath, ["-r", "./peak.cjs", WHIP, "large.sm"]))
    .trim()
    .split("\n")
    .at(-1);
  yield { name: "memory for 10,000 states", most: 600, unit: " MB", value: kilobytes / 1024 };
  for (const [name, path] of [
    ["size", "long.sm"],
    ["nesting", "deep.sm"],
    ["alias", "aliases.yml"],
  ]) {
    yield {
      name: `refusal past the ${name} limit`,
      most: 2,
      ...againstBareNode(() => timeOf(folder, whipCommand(path), 2), 11),
    };
  }
}
