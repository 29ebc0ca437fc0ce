// Refs are always read through git: in a reftable repository they are not files.
import { failure } from "../diagnostics/failure.js";
import { relativePathInside } from "../support/paths.js";
import { shellWord } from "../support/shell.js";
import { gitAnswer, gitOutput, linesOf } from "./run.js";

/** The commit that each revision names, if there is one. A revision is never read as an option. */
export async function findCommits(
  folder: string,
  revisions: readonly string[],
): Promise<(string | undefined)[]> {
  const input = revisions.map((revision) => `${revision.replace(/[\r\n]/g, " ")}^{commit}\n`);
  const answers = await gitOutput(folder, ["cat-file", "--batch-check"], { input: input.join("") });
  return linesOf(answers).map((line) => /^([\da-f]{40,64}) commit \d+$/.exec(line)?.[1]);
}

export async function findCommit(folder: string, revision: string): Promise<string | undefined> {
  return (await findCommits(folder, [revision]))[0];
}

export async function isShallow(folder: string): Promise<boolean> {
  return linesOf(await gitOutput(folder, ["rev-parse", "--is-shallow-repository"]))[0] === "true";
}

/** The branch in a revision such as `origin/main`, with the remote if it names one. */
export async function branchNamedBy(
  folder: string,
  revision: string,
): Promise<{ readonly branch: string; readonly remote?: string }> {
  const name = revision.replace(/^(refs\/)?(heads|remotes)\//, "");
  const remote = linesOf(await gitOutput(folder, ["remote"])).find((each) =>
    name.startsWith(`${each}/`),
  );
  return { remote, branch: remote === undefined ? name : name.slice(remote.length + 1) };
}

async function howToFetch(folder: string, revision: string): Promise<string | undefined> {
  const { remote, branch } = await branchNamedBy(folder, revision.replace(/[~^].*/s, ""));
  const flags = (await isShallow(folder)) ? " --unshallow" : "";
  if (remote === undefined) return flags === "" ? undefined : `git fetch${flags}`;
  // A clone of one branch fetches no other unless it is named.
  return `git fetch${flags} ${shellWord(remote)} ${shellWord(`+${branch}:refs/remotes/${remote}/${branch}`)}`;
}

export async function requireCommit(folder: string, revision: string): Promise<string> {
  const commit = await findCommit(folder, revision);
  if (commit !== undefined) return commit;
  const command = await howToFetch(folder, revision);
  throw failure(
    "unknown-revision",
    `${revision} is not a commit of ${folder}.`,
    command === undefined ? "Check the name." : `Check the name, or fetch it: \`${command}\`.`,
  );
}

/** Undefined for a detached HEAD. */
export async function currentBranch(folder: string): Promise<string | undefined> {
  const [ref] = linesOf(await gitAnswer(folder, ["symbolic-ref", "--quiet", "HEAD"]));
  return ref?.replace(/^refs\/heads\//, "");
}

/** The remote's default branch. Where git does not know it, a branch of a usual name, or the current one. */
export async function defaultBranch(folder: string): Promise<string | undefined> {
  const [ref] = linesOf(
    await gitAnswer(folder, ["symbolic-ref", "--quiet", "refs/remotes/origin/HEAD"]),
  );
  if (ref !== undefined) return ref.replace("refs/remotes/origin/", "");
  const usual = ["main", "master", "trunk", "develop"];
  const commits = await findCommits(
    folder,
    usual.map((name) => `refs/heads/${name}`),
  );
  return usual.find((_, index) => commits[index] !== undefined) ?? currentBranch(folder);
}

/** Whether HEAD is a branch without commits. A branch whose commit is lost or damaged is not. */
export async function isBeforeFirstCommit(folder: string): Promise<boolean> {
  return (
    (await gitAnswer(folder, ["rev-parse", "--quiet", "--verify", "HEAD"])) === undefined &&
    (await currentBranch(folder)) !== undefined
  );
}

/** Whether any commit on any branch has had one of the files, given by absolute paths. */
export async function isInHistory(root: string, files: readonly string[]): Promise<boolean> {
  const paths = files.flatMap((file) => relativePathInside(root, file) ?? []);
  if (paths.length === 0) return false;
  const input = ["--", ...paths.map((path) => `:(literal,icase)${path}`), ""].join("\n");
  const args = ["rev-list", "--all", "--full-history", "--max-count=1", "--stdin"];
  return (await gitOutput(root, args, { input })).length > 0;
}

export async function latestStashes(root: string): Promise<string[]> {
  const args = [
    "rev-list",
    "--walk-reflogs",
    "--max-count=10",
    "--ignore-missing",
    "refs/stash",
    "--",
  ];
  return linesOf(await gitOutput(root, args));
}

/** The commits of all local and remote branches. */
export async function branchTips(root: string): Promise<string[]> {
  return ["HEAD", ...linesOf(await gitOutput(root, ["rev-parse", "--branches", "--remotes"]))];
}
