// Which commits changed which files.
import { gitOutput, linesOf, runGit } from "./run.js";

export interface Commit {
  readonly id: string;
  /** When its author made it, in seconds since 1970. A rebase keeps this. */
  readonly time: number;
  readonly author: string;
  readonly email: string;
  /** For each parent, the paths that differ from it. The first commit has one such list. */
  readonly changed: string[][];
}

/** Far more than any one chart has, and still quick for git to list. */
const MOST_COMMITS = 5000;
/** Begins each commit in the log. No path has it. */
const MARK = "\x01";

/** The commits behind `tips` that change any of the paths, children before their parents. A path may be a folder. */
export async function commitsChanging(
  root: string,
  tips: readonly string[],
  paths: readonly string[],
): Promise<Commit[]> {
  const input = [...tips, "--", ...paths.map((path) => `:(literal)${path}`), ""].join("\n");
  const args = ["log", "--stdin", "--full-history", "--topo-order", `--max-count=${MOST_COMMITS}`];
  // These undo what a user's settings may add to a log.
  const plain = ["--no-renames", "--no-follow", "--no-show-signature", "--root", "--no-relative"];
  const format = [
    "--diff-merges=separate",
    "--name-only",
    "-z",
    "--format=%x01%H%n%P%n%at%n%ae%n%an",
  ];
  const output = await gitOutput(root, [...args, ...plain, ...format], { input });
  const commits = new Map<string, Commit>();
  const listsSeen = new Map<string, number>();
  // A merge is printed once for each parent from which it differs.
  for (const record of output.toString().split(MARK).slice(1)) {
    const [head = "", ...names] = record.split("\0");
    const [id = "", parents = "", time, email = "", author = ""] = head.split("\n");
    const changed = parents.split(" ").map((): string[] => []);
    const commit = commits.get(id) ?? { id, time: Number(time), author, email, changed };
    const index = listsSeen.get(id) ?? 0;
    commit.changed[index] = names.map((name) => name.replace(/^\n/, "")).filter(Boolean);
    commits.set(id, commit);
    listsSeen.set(id, index + 1);
  }
  return [...commits.values()];
}

/** Whether a commit brings something new to these paths. A merge that takes one side's files does not. */
export function introduces({ changed }: Commit, paths: readonly string[]): boolean {
  const isAmong = (name: string): boolean =>
    paths.some((path) => name === path || name.startsWith(`${path}/`));
  return changed.every((names) => names.some(isAmong));
}

/** The address under which a commit made here would go. */
export async function ownEmail(root: string): Promise<string | undefined> {
  const { stdout } = await runGit(root, ["var", "GIT_AUTHOR_IDENT"]);
  return /<(.*)>/.exec(stdout.toString())?.[1];
}

/** Where HEAD was before its latest run of plain commits, which change no file. It looks back as far as `since`. */
export async function lastCheckedOut(root: string, since: string | undefined): Promise<string> {
  const args = [
    "log",
    "--walk-reflogs",
    "--max-count=20",
    "--no-show-signature",
    "--format=%H %gs",
  ];
  const moves = linesOf((await runGit(root, [...args, "HEAD", "--"])).stdout);
  const last = moves.find(
    (line) => line.split(" ")[0] === since || !/^\w+ commit( \(amend\))?:/.test(line),
  );
  return last?.split(" ")[0] ?? "HEAD";
}
