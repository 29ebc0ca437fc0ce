// Random days of work with git. After each step the check must agree with the oracle, nothing that
// the developer typed may be lost, and a watcher must not have undone what git did.
//
// HABIT_SEEDS=100-119 HABIT_STEPS=100 makes a long run.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import test from "ava";
import { seeded } from "../support/random.js";
import { git, whip } from "../support/run.js";
import { watch } from "../support/watcher.js";
import { createLedger } from "./ledger.js";
import { createOracle } from "./oracle.js";
import { createSteps, isClean } from "./steps.js";
import { LAYOUTS, createWorld, machineWithUses, untilWatcherIsDone } from "./world.js";

const [FIRST_SEED, LAST_SEED = FIRST_SEED] = (process.env.HABIT_SEEDS ?? "1")
  .split("-")
  .map(Number);
const STEPS = Number(process.env.HABIT_STEPS ?? 40);

const isInStep = (comparison) => comparison?.drifted.length === 0;

async function verdictOf({ flows }, ...flags) {
  const { out, all } = await whip(flows, "check", "--reporter", "json", ...flags);
  return { ...JSON.parse(out), all };
}

/** Without a base, the check names exactly the files that differ. */
function requireSameVerdict(require, view, verdict, comparison) {
  const errors = verdict.problems.filter(({ severity }) => severity === "error");
  const detail = `${JSON.stringify(comparison)}\n${verdict.all}`;
  require(verdict.ok === isInStep(comparison), `the ${view} verdict is wrong`, detail);
  if (!comparison) return require(verdict.exitCode === 2, "a broken source is no error", detail);
  require(errors.every(
    ({ code }) => code === "merge-conflict",
  ), "it reports a false error", detail);
  if (errors.length > 0) return;
  const named = verdict.drift.filter(({ kind }) => kind !== "orphaned").map(({ file }) => file);
  const code = (paths) => paths.map((path) => basename(path)).filter((name) => !/lock$/.test(name));
  require(code(named).sort().join() ===
    code(comparison.drifted).sort().join(), `the ${view} check names other files`, detail);
  for (const path of comparison.extra)
    require(verdict.all.includes(basename(path)), `nothing is said of ${path}`, detail);
}

/** With a base, a change that brings drift fails, and one that ends in step passes. */
function requireBlame(require, view, verdict, before, after) {
  const isDecided = isInStep(after) ? after.extra.length === 0 : isInStep(before);
  if (isDecided)
    require(verdict.ok === isInStep(after), `the ${view} verdict is wrong`, verdict.all);
}

async function requireRightVerdicts(require, world, oracle) {
  const { flows, repositories } = world;
  const [working, committed] = [oracle.working(), await oracle.committed()];
  const [atHead, inFiles] = [await oracle.compare(committed), await oracle.compare(working)];
  requireSameVerdict(require, "working", await verdictOf(world), inFiles);
  requireSameVerdict(require, "committed", await verdictOf(world, "--committed"), atHead);
  if (await git(flows, "ls-files", "--unmerged")) return inFiles;

  // The hook reads this repository's index, and the working trees of the others.
  const elsewhere = Object.entries(working).filter(([path]) => !path.startsWith("flows/"));
  const around = (own) => ({ ...own, ...Object.fromEntries(elsewhere) });
  const head = Object.entries(committed).filter(([path]) => path.startsWith("flows/"));
  const isMerging = existsSync(join(flows, ".git/MERGE_HEAD"));
  if (repositories.length === 1 || !isMerging)
    requireBlame(
      require,
      "staged",
      await verdictOf(world, "--staged"),
      await oracle.compare(around(Object.fromEntries(head))),
      await oracle.compare(around(await oracle.staged("flows"))),
    );
  if (repositories.length === 1) {
    const fork = await git(flows, "merge-base", "main", "HEAD");
    const verdict = await verdictOf(world, "--committed", "--base", "main");
    requireBlame(
      require,
      "base",
      verdict,
      await oracle.compare(await oracle.committed(fork)),
      atHead,
    );
  }
  return inFiles;
}

/** After a save, the watcher says why an app is not in step. */
async function requireSaveWritten(require, { flows }, { drifted }, before) {
  const { all } = await whip(flows, "status");
  for (const app of ["ios", "android"])
    if (drifted.some((path) => path.includes(`${app}/`)))
      require(new RegExp(`${app}: (held|edited|failed)`).test(all), `${app} is not written`, all);
  if (before.isGenerate) require(!/: held/.test(all), "generate did not end the hold", all);
}

async function live(t, layout, seed, watches, sourceFor) {
  const random = seeded(seed);
  const world = await createWorld(t, layout, sourceFor);
  const [ledger, oracle] = [createLedger(world), createOracle(world)];
  const next = createSteps(world, ledger, random);
  const watcher = watches ? await watch(t, world.flows) : undefined;
  const story = [];
  const require = (holds, what, detail = "") => {
    if (holds) return;
    const log = watcher?.all.split("\n").slice(-15).join("\n") ?? "";
    throw new Error(
      [`Step ${story.length}: ${what}.`, ...story.slice(-12), detail, log].join("\n"),
    );
  };

  // `before` is the step before, unless the watcher had no time to follow that one.
  for (let before = {}; story.length < STEPS;) {
    const step = await next();
    story.push(step.said);
    if (watcher && random.chance(15)) {
      story.push(`${story.pop()}, and at once`);
      before = undefined;
      continue;
    }
    if (watcher) await untilWatcherIsDone(world.mine, watcher);
    const lost = await ledger.lost();
    require(lost.length === 0, `${lost.join()} is lost`);
    if (before && step.leavesClean)
      require(await isClean(step.leavesClean), "git's work is undone");
    const comparison = await requireRightVerdicts(require, world, oracle);
    if (comparison && step.isGenerate) require(isInStep(comparison), "generate left drift");
    if (comparison && watcher && before && step.isSave)
      await requireSaveWritten(require, world, comparison, before);
    before = { isGenerate: step.isGenerate && comparison !== undefined };
  }
  t.is(story.length, STEPS);
}

for (let seed = FIRST_SEED; seed <= LAST_SEED; seed++)
  for (const [name, layout] of Object.entries(LAYOUTS))
    for (const watches of [false, true])
      test(`${name}, ${watches ? "with" : "without"} a watcher, seed ${seed}`, (t) =>
        live(t, layout, seed * 4 + layout.repositories.length + Number(watches), watches));

for (let seed = FIRST_SEED; seed <= LAST_SEED; seed++)
  for (const [index, [name, layout]] of Object.entries(LAYOUTS).entries())
    test(`${name}, with files that use each other, seed ${seed}`, (t) =>
      live(t, layout, seed * 2 + index, (seed + index) % 2 === 0, machineWithUses));
