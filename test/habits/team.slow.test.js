// Two people pull, push, revert, merge and stash at random, each with a watcher. After each step, the
// rules of docs/watcher.md must hold. What is ahead or behind is told here by the saves' own event
// names and by commit messages, of which Whip knows nothing.
//
// HABIT_SEEDS=100-119 HABIT_STEPS=100 makes a long run.
import { existsSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { seeded } from "../support/random.js";
import { git, run, whip } from "../support/run.js";
import { contentsOf, read } from "../support/scratch.js";
import { createTeamSteps } from "./team-steps.js";
import { APPS, CHARTS, createTeam, outputOf } from "./team.js";
import { untilWatcherIsDone } from "./world.js";

const [FIRST_SEED, LAST_SEED = FIRST_SEED] = (process.env.HABIT_SEEDS ?? "1-2")
  .split("-")
  .map(Number);
const STEPS = Number(process.env.HABIT_STEPS ?? 60);
const AHEAD = /sources that you do not have/;

/** Which save a source or a generated file is from. "none" stands for a file that is not there. */
const versionOf = (text) => (text ? (/(left|right)\d+x/.exec(text)?.[0] ?? "first") : "none");
const versionAt = (file) => versionOf(existsSync(file) && read(file));
const sourceOf = ({ flows }, chart) => versionAt(join(flows, `machines/${chart}.sm`));

/** A file that was committed without its manifest is a stray, of which the check warns and the watcher knows nothing. */
const isListed = (folder, path) => read(folder, "shop.whip.lock").includes(path);

/** The files that a teammate has committed in an app, with a change to the sources that this person lacks. */
async function surelyAhead(person, app) {
  const folder = join(person.home, app);
  const subjects = (await git(person.flows, "log", "--format=%s")).split("\n");
  const ahead = [];
  for (const chart of CHARTS) {
    const path = outputOf(app, chart);
    const committed = versionOf((await run(folder, "git", ["show", `HEAD:${path}`])).out);
    if (committed === sourceOf(person, chart) || committed !== versionAt(join(folder, path)))
      continue;
    if (committed !== "none" && !isListed(folder, path)) continue;
    const [author, subject] = (
      await git(folder, "log", "-1", "--format=%an%n%s", "--", path)
    ).split("\n");
    const isKnown = (await git(person.flows, "log", "-m", "--format=%h", `-S${committed}`)) !== "";
    const isNewSave = /^(left|right)/.test(committed) && !isKnown;
    const isNewRevert = /^Revert/.test(subject) && !subjects.includes(subject);
    if (author !== person.name && (isNewSave || isNewRevert)) ahead.push(path);
  }
  return ahead;
}

/** Each commit of the app has its twin in the sources' history, and nobody has merged or gone back. */
async function isSurelyBehind({ home, flows }, app) {
  const subjectsIn = async (folder) => (await git(folder, "log", "--format=%s")).split("\n");
  const [own, sources] = [await subjectsIn(join(home, app)), await subjectsIn(flows)];
  const isPlain = (subject) => subject.startsWith("Change");
  return own.every((subject) => isPlain(subject) && sources.includes(subject));
}

/** The charts whose files the watcher says that it wrote in an app. */
function writtenIn(log, app) {
  const ending = app === "ios" ? "swift" : "kt";
  const lists = log.match(new RegExp(`(?<=(→|·) ${app}: )[^·\\n]*`, "g")) ?? [];
  return CHARTS.filter((chart) => lists.some((list) => list.includes(`${chart}.${ending}`)));
}

async function requireRules(require, person, step, before, seen) {
  const { all: status } = await whip(person.flows, "status");
  for (const app of APPS) {
    const [folder, waiting] = [join(person.home, app), person.waiting[app]];
    for (const chart of step.restarted ? CHARTS : [step.saved ?? []].flat()) waiting.add(chart);
    const now = contentsOf(folder);
    const changed = step.touched.includes(app)
      ? writtenIn(person.watcher.all.slice(before.logged), app)
      : CHARTS.filter(
          (chart) => now[outputOf(app, chart)] !== before[app].files[outputOf(app, chart)],
        );
    if (!step.said.includes("conflict in") || step.touched.length === 0)
      for (const chart of changed)
        require(waiting.has(chart), `no save called for ${chart} in ${app}`);

    const line = new RegExp(`^\\s*${app}: .*`, "m").exec(status)[0];
    const isPaused = /: (held|failed)/.test(line) && !/out of step/.test(line);
    const stale = CHARTS.filter((chart) => {
      const [path, source] = [outputOf(app, chart), sourceOf(person, chart)];
      return versionOf(now[path]) !== source && (source !== "none" || isListed(folder, path));
    });
    const isBroken = /error/.test(status);
    if (!isBroken && stale.length > 0)
      require(/held .*(under way|`whip generate`)|edited/.test(
        line,
      ), `${stale} in ${app} is out of step in silence`, line);
    if (!isBroken && !isPaused) {
      require(!stale.includes(step.saved), `the save did not reach ${app}`, line);
      waiting.clear();
    }
    if (stale.length === 0) require(!AHEAD.test(line), `${app} matches, and is held`, line);
    if (/out of step/.test(line)) seen.add("out of step");

    if ((await surelyAhead(person, app)).length > 0 && !isBroken) {
      require(AHEAD.test(line) ||
        /under way|conflict/.test(line), `${app} is ahead, and not held`, line);
      seen.add("ahead");
    } else if (await isSurelyBehind(person, app))
      require(!AHEAD.test(line), `${app} is behind, and said to be ahead`, line);

    for (const path of before[app].ahead) {
      const isUndone = !step.said.startsWith("git") && now[path] !== before[app].files[path];
      if (isUndone && !step.said.includes("conflict in"))
        require(step.generated?.all.includes(`undoes-commit`) &&
          step.generated.err.includes(path), `${path} is undone in silence`, step.generated?.all);
    }
  }
  for (const { name, check, commit } of step.commits ?? [])
    require(check.code === 0 || commit.code !== 0, `the hook in ${name} passed drift`, check.all);
}

async function stateBefore(person) {
  const state = { logged: person.watcher.all.length };
  for (const app of APPS)
    state[app] = {
      files: contentsOf(join(person.home, app)),
      ahead: await surelyAhead(person, app),
    };
  return state;
}

for (let seed = FIRST_SEED; seed <= LAST_SEED; seed++)
  test(`two people with their own clones, seed ${seed}`, async (t) => {
    const random = seeded(seed);
    const { people } = await createTeam(t);
    const next = createTeamSteps(people, random);
    const [story, seen] = [[], new Set()];
    for (let person = people[0]; story.length < STEPS;) {
      if (random.chance(person.plans.length > 0 ? 12 : 70))
        person = people.find((other) => other !== person);
      const before = await stateBefore(person);
      const step = await next(person);
      story.push(`${person.name}: ${step.said}`);
      await untilWatcherIsDone(person.home, person.watcher);
      const require = (holds, what, detail = "") => {
        if (holds) return;
        const log = person.watcher.all.split("\n").filter((line) => !line.includes("→ probe"));
        throw new Error(
          [`Step ${story.length}: ${what}.`, ...story, detail, ...log.slice(-12)].join("\n"),
        );
      };
      await requireRules(require, person, step, before, seen);
    }
    t.log(`Seen: ${[...seen].join(", ")}`);
    t.true(seen.size > 0, "no app was ever out of step");
  });
