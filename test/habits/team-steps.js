// What a person in a team does. A step says what it did, and which repositories it may have changed by itself.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { git, run, runWhip, whip } from "../support/run.js";
import { write } from "../support/scratch.js";
import { APPS, CHARTS, REPOSITORIES } from "./team.js";
import { machine } from "./world.js";

export function createTeamSteps(people, { pick, chance, below }) {
  let [events, changes] = [0, 0];
  // Each command has a time of its own, as it would in real work.
  let clock = Math.floor(Date.now() / 1000);
  const gitAs = ({ home }, name, ...args) =>
    run(join(home, name), "git", args, { GIT_AUTHOR_DATE: `${(clock += 60)} +0000` });
  const inAnyOrder = () => {
    const left = [...REPOSITORIES];
    return REPOSITORIES.map(() => left.splice(below(left.length), 1)[0]);
  };

  async function inGit(person, args, names) {
    const codes = [];
    for (const name of names) codes.push(`${name} ${(await gitAs(person, name, ...args)).code}`);
    return { said: `git ${args.join(" ")} (${codes.join(", ")})`, touched: names };
  }

  /** Runs one command in all three repositories, in any order. Other steps may come in between. */
  function everywhere(person, args, names = inAnyOrder()) {
    const now = names.splice(0, pick([1, 1, 1, 2, 3]));
    if (names.length > 0) person.plans.unshift(() => everywhere(person, args, names));
    return inGit(person, args, now);
  }

  /** A push that goes through is news for the teammate, and one that fails calls for a pull. */
  async function push(person) {
    const step = await inGit(person, ["push", "-q", "origin", "HEAD:main"], REPOSITORIES);
    const puller = step.said.includes("flows 0") ? people.find((each) => each !== person) : person;
    if (!puller.plans.includes(pull)) puller.plans.unshift(pull);
    if (puller === person && chance(70)) person.plans.push(share);
    return step;
  }

  /** No two saves have the same event, so a generated file shows which save it came from. */
  function save(person) {
    const chart = pick(CHARTS);
    const file = join(person.flows, `machines/${chart}.sm`);
    const deletes = existsSync(file) && chance(12);
    if (deletes) rmSync(file);
    else write(file, { "": machine(chart, { event: `${person.name}${events++}x` }) });
    return { said: `${deletes ? "delete" : "save"} ${chart}`, saved: chart, touched: [] };
  }

  async function generate(person) {
    return { said: "generate", generated: await whip(person.flows, "generate"), touched: APPS };
  }

  /** The commits of one change have one message, in all three repositories. */
  async function commit(person, names = chance(80) ? REPOSITORIES : [pick(REPOSITORIES)]) {
    const [message, commits] = [`Change ${changes++}`, []];
    for (const name of names) {
      await gitAs(person, name, "add", "--all", "--", chance(90) ? "." : pick(["*.lock", "Flows"]));
      const check = await runWhip(join(person.home, name), ["check", "--staged"]);
      commits.push({ name, check, commit: await gitAs(person, name, "commit", "-qm", message) });
    }
    const codes = commits.map(({ name, commit: { code } }) => `${name} ${code}`);
    return { said: `commit "${message}" (${codes.join(", ")})`, commits, touched: [] };
  }

  /** The usual way for work to reach a teammate. */
  async function share(person) {
    const step = await commit(person, REPOSITORIES);
    const pushed = await push(person);
    return { ...step, said: `${step.said}; ${pushed.said}` };
  }

  async function revert(person) {
    const subjectIn = (name) => git(join(person.home, name), "log", "-1", "--format=%s");
    const subjects = new Set(await Promise.all(REPOSITORIES.map(subjectIn)));
    if (subjects.size > 1 || subjects.has("Change")) return save(person);
    const reverted = await inGit(person, ["revert", "--no-edit", "HEAD"], inAnyOrder());
    const pushed = await push(person);
    return { ...reverted, said: `${reverted.said}; ${pushed.said}` };
  }

  const pull = (person) =>
    everywhere(person, [
      "pull",
      "-q",
      ...pick([["--no-rebase"], ["--rebase", "--autostash"]]),
      "origin",
      "main",
    ]);
  const merge = (person) => everywhere(person, ["merge", "-q", pick(["main", "side"])]);

  /** A command, and later the one that takes it back. */
  function thereAndBack(person, there, back) {
    person.plans.push(() => everywhere(person, back));
    return everywhere(person, there);
  }
  const stash = (person) =>
    thereAndBack(person, ["stash", ...pick([["-u"], []])], ["stash", "pop"]);
  const switchBranch = (person) => thereAndBack(person, ["switch", "side"], ["switch", "main"]);

  function saveAndShare(person) {
    person.plans.push(...(chance(30) ? [share, revert] : [share]));
    return save(person);
  }

  async function restart(person) {
    await person.startAfresh();
    return { said: "restart the watcher without .whip", restarted: true, touched: [] };
  }

  /** A conflict in the sources is settled for one side, and one in an app by generating. Either may be given up. */
  async function resolve(person, name) {
    const isRebase = existsSync(join(person.home, name, ".git/rebase-merge"));
    const step = name === "flows" ? { touched: [] } : await generate(person);
    if (chance(25) || (step.generated?.code ?? 0) !== 0) {
      await gitAs(person, name, ...(isRebase ? ["rebase", "--abort"] : ["reset", "--hard"]));
      return { ...step, said: `give up on the conflict in ${name}` };
    }
    if (name === "flows") await gitAs(person, name, "checkout", pick(["--ours", "--theirs"]), ".");
    await gitAs(person, name, "add", "--all");
    await gitAs(person, name, "commit", "--no-verify", "-qm", `Resolve ${changes++}`);
    if (isRebase) await gitAs(person, name, "rebase", "--continue");
    return { ...step, said: `resolve the conflict in ${name}` };
  }

  const weighted = [
    [save, 3],
    [saveAndShare, 8],
    [commit, 1],
    [pull, 1],
    [generate, 3],
    [stash, 1],
    [merge, 1],
    [switchBranch, 1],
    [restart, 1],
  ].flatMap(([step, weight]) => Array(weight).fill(step));

  return async function next(person) {
    for (const name of REPOSITORIES) {
      const folder = join(person.home, name);
      if ((await git(folder, "ls-files", "-u")) || existsSync(join(folder, ".git/rebase-merge")))
        return resolve(person, name);
    }
    return ((chance(88) && person.plans.shift()) || pick(weighted))(person);
  };
}
