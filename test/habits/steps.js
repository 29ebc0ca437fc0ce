// What a developer does in a day. A step gives its description, and what it lets the test expect.
import { appendFileSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { git, mustWhip, run, whip } from "../support/run.js";
import { filesIn, write } from "../support/scratch.js";
import { commitAll } from "../support/shop.js";

const NAMES = ["a", "b", "c", "d"];

export async function isClean(repository) {
  return (await git(repository, "--no-optional-locks", "status", "--porcelain", "-uno")) === "";
}

export function createSteps(world, ledger, { pick, below, chance }) {
  const { mine, mate, flows, apps, repositories } = world;
  const someMachine = (name, comment) =>
    world.sourceFor(name, { event: `e${below(4)}`, page: chance(40) && `p${below(3)}`, comment });
  const someOutput = () => {
    const app = pick(apps);
    const outputs = filesIn(join(mine, app)).filter((path) => /\.(swift|kt)$/.test(path));
    return join(app, pick(outputs) ?? "notes.txt");
  };

  /** Git may refuse, as it would a developer. If it leaves a clean working tree, that must stay clean. */
  async function inGit(name, args, { cleans = false } = {}) {
    const repository = join(mine, name);
    const wasClean = await isClean(repository);
    const { code } = await run(repository, "git", args);
    return {
      said: `${name}: git ${args.join(" ")} (exit ${code})`,
      leavesClean: code === 0 && (cleans || wasClean) ? repository : undefined,
    };
  }

  function save() {
    const name = pick(NAMES);
    const file = join(flows, `machines/${name}.sm`);
    ledger.giveUpFile(file);
    if (existsSync(file) && chance(15)) {
      rmSync(file);
      return { said: `delete ${name}.sm`, isSave: true };
    }
    const text = someMachine(name, ledger.token());
    const isBroken = chance(4);
    write(flows, { [`machines/${name}.sm`]: isBroken ? text.slice(0, -12) : text });
    return { said: `save ${name}.sm${isBroken ? ", half typed" : ""}`, isSave: true };
  }

  async function generate() {
    const { all } = await whip(flows, "generate");
    if (all.includes("--force")) await whip(flows, "generate", "--force");
    return { said: "generate", isGenerate: true };
  }

  async function add(name = pick(repositories)) {
    const paths = pick([".", ".", ".", "*.sm", "*.swift", "*.lock"]);
    return { said: (await inGit(name, ["add", "--all", "--", paths])).said };
  }

  async function commit() {
    const said = [];
    for (const name of chance(50) ? repositories : [pick(repositories)]) {
      if (chance(75)) said.push((await inGit(name, ["add", "--all"])).said);
      const hook = chance(25) ? ["--no-verify"] : [];
      said.push((await inGit(name, ["commit", "-qm", "Change", ...hook])).said);
    }
    return { said: said.join("; ") };
  }

  async function stash() {
    const name = pick(repositories);
    if (chance(45)) return { said: (await inGit(name, ["stash", "pop"])).said };
    const hasChanges = !(await isClean(join(mine, name)));
    const step = await inGit(name, ["stash", ...(chance(30) ? ["-u"] : [])], { cleans: true });
    return hasChanges ? step : { said: step.said };
  }

  async function reset() {
    const name = pick(repositories);
    const args = pick([
      ["reset", "--hard"],
      ["reset", "--hard", "HEAD~"],
      ["restore", "--staged", "--worktree", "."],
      ["reset", "HEAD~"],
    ]);
    await ledger.giveUpChanges(join(mine, name));
    const step = await inGit(name, args, { cleans: true });
    return args.length === 2 && args[1] === "HEAD~" ? { said: step.said } : step;
  }

  async function switchBranch() {
    const [name, branch] = [pick(repositories), pick(["main", "left", "right"])];
    const isNew = (await git(join(mine, name), "branch", "--list", branch)) === "";
    return inGit(name, ["switch", ...(isNew ? ["-c"] : []), branch]);
  }

  const merge = () => inGit(pick(repositories), ["merge", pick(["main", "left", "right"])]);

  async function pull() {
    const hasNews = chance(60);
    if (hasNews) {
      const name = pick([...NAMES, "theirs"]);
      write(mate, { [`flows/machines/${name}.sm`]: someMachine(name) });
      await mustWhip(join(mate, "flows"), "generate");
      for (const each of repositories) await commitAll(join(mate, each));
    }
    const [name, how] = [pick(repositories), pick(["--no-rebase", "--rebase"])];
    const step = await inGit(name, ["pull", how, `../../mate/${name}`, "main"]);
    return { ...step, said: `${hasNews ? "a teammate commits; " : ""}${step.said}` };
  }

  function editByHand() {
    const path = chance(25) ? join(pick(apps), "notes.txt") : someOutput();
    const how = pick(["append to", "append to", "overwrite", "delete"]);
    if (how !== "append to") ledger.giveUpFile(join(mine, path));
    if (how === "delete") rmSync(join(mine, path), { force: true });
    else if (how === "overwrite") write(mine, { [path]: `// ${ledger.token()}\n` });
    else appendFileSync(join(mine, path), `// ${ledger.token()}\n`);
    return { said: `${how} ${path}` };
  }

  /** Gives up on a merge, a rebase or a stash that conflicts, or takes one side and goes on. */
  async function resolve(name, conflicted) {
    const repository = join(mine, name);
    await ledger.giveUpChanges(repository);
    const isRebase = existsSync(join(repository, ".git/rebase-merge"));
    if (chance(35)) {
      await run(repository, "git", isRebase ? ["rebase", "--abort"] : ["reset", "--hard"]);
      return { said: `${name}: give up on the conflict` };
    }
    for (const path of conflicted.filter((each) => !each.endsWith(".lock")))
      await run(repository, "git", ["checkout", "--theirs", "--", path]);
    await generate();
    await run(repository, "git", ["add", "--all"]);
    await run(repository, "git", ["commit", "--no-verify", "-qm", "Resolve"]);
    if (isRebase) await run(repository, "git", ["rebase", "--continue"]);
    return { said: `${name}: resolve the conflict` };
  }

  const weighted = [
    [save, 5],
    [generate, 3],
    [add, 1],
    [commit, 5],
    [stash, 3],
    [reset, 2],
    [switchBranch, 2],
    [merge, 1],
    [pull, 3],
    [editByHand, 2],
  ].flatMap(([step, weight]) => Array(weight).fill(step));

  return async function next() {
    for (const name of repositories) {
      const conflicted = await git(join(mine, name), "ls-files", "--unmerged");
      const paths = [...new Set(conflicted.match(/(?<=\t).*/g))];
      if (paths.length > 0 || existsSync(join(mine, name, ".git/rebase-merge")))
        return resolve(name, paths);
    }
    return pick(weighted)();
  };
}
