import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { sm } from "../test/support/machines.js";
import { git, must, mustWhip } from "../test/support/run.js";
import { ROOT, read, scratch, write } from "../test/support/scratch.js";
import { againstBareNode, timeOf, whipCommand } from "./measure.js";
import {
  CHARTS,
  CLASSIC,
  COMPLETE_CHARTS,
  LOGIN,
  clonedPullRequest,
  largeProject,
  variedMachine,
} from "./projects.js";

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
  const { NODE_EXTRA_CA_CERTS } = process.env;
  await must(ROOT, process.execPath, ["scripts/binary.js", join(folder, "release")], {
    NODE_EXTRA_CA_CERTS,
  });
  const binary = readdirSync(join(folder, "release")).find((name) => name.startsWith("whip-"));
  yield {
    name: "one-shot generation, from the binary",
    most: 1.7,
    ...againstBareNode(afresh("login.swift", [join(folder, "release", binary), "login.sm"]), 41),
  };
}

const timed = (folder, ...flags) =>
  againstBareNode(() => timeOf(folder, whipCommand("check", ...flags)), 11);

export async function* chartChecks(t) {
  for (const [kind, title] of [
    [CHARTS, "200 charts"],
    [COMPLETE_CHARTS, "without shared support"],
  ]) {
    const clone = await clonedPullRequest(await largeProject(t, kind), kind);
    yield { name: `${title}: the full check`, most: 45, ...timed(clone, "--committed") };
    yield {
      name: `${title}: a pull request`,
      most: 7,
      ...timed(clone, "--committed", "--base=origin/main"),
    };
  }
}

export async function* checks(t) {
  const shop = await largeProject(t, CLASSIC);
  const clone = await clonedPullRequest(shop, CLASSIC);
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

export async function* limits(t) {
  const folder = scratch(t, {
    "long.sm": sm("A {}") + " ".repeat(9 * 1024 * 1024),
    "deep.sm": sm(`A { go [${"(".repeat(1_000_000)}] A {} }`),
    "aliases.yml": `a0: &a0 [x]\n${Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`).join("\n")}`,
  });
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
