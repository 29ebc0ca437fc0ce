// Tells what a user saved from what git wrote, as in a pull, a switch or a stash.
import { statSync } from "node:fs";
import { Failure } from "../diagnostics/failure.js";
import { readNamedBlobs } from "../git/blobs.js";
import { lastCheckedOut } from "../git/history.js";
import { sameContent } from "../project/files/content.js";
import { ifPresent, realPath } from "../support/file-system.js";
import { groupBy } from "../support/group.js";
import { relativePathInside, upward } from "../support/paths.js";
import type { ChangedInput } from "./changed-inputs.js";
import {
  BETWEEN_STEPS_MS,
  type GitState,
  type GitStates,
  mayBeBetweenSteps,
} from "./git-states.js";

export interface GitMove extends ChangedInput {
  /** Whether the file is now as HEAD has it. */
  readonly isCommitted: boolean;
}

export interface Changes {
  readonly saves: readonly ChangedInput[];
  readonly moves: readonly GitMove[];
}

/** A change that git may have made. */
interface Suspect {
  readonly input: ChangedInput;
  readonly git: GitState;
  /** Inside the repository. */
  readonly path: string;
  /** Git writes its index along with the files. */
  readonly cameWithIndex: boolean;
}

/** When a file was last changed, or a missing one was removed. */
function changedAt(file: string): number {
  for (const path of upward(file)) {
    const stats = ifPresent(() => statSync(path, { throwIfNoEntry: false }));
    if (stats) return stats.ctimeMs;
  }
  return 0;
}

/** The names of the index, and of the two sides of a conflict in it, as in `git show :0:whip.yml`. */
const [INDEX, OURS, THEIRS] = [":0", ":2", ":3"];

/** What a repository was like before the changes. */
interface Before {
  /** HEAD in the round before. */
  readonly commit: string;
  /** The last commit whose files git wrote. What the user has committed since is their own. */
  readonly checkedOut: string;
}

function isSame(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a && b ? sameContent(a, b) : a === b;
}

/** `stored` gives the file as a commit, or the index, has it. Undefined if it is too early to say. */
function isWorkOfGit(
  { input: { content }, git, cameWithIndex }: Suspect,
  stored: (tree: string) => Buffer | undefined,
  before: Before,
): boolean | undefined {
  const isIn = (tree: string): boolean => isSame(content, stored(tree));
  const isCheckedOut = [INDEX, "HEAD", before.checkedOut].every(isIn);
  if (!cameWithIndex) return isCheckedOut && !isIn(before.commit);
  const isMerged = git.isMerging && isIn(INDEX);
  const isInConflict = [OURS, THEIRS].some(stored);
  // A stash's first parent is what it was made on, and its third has the untracked files.
  const isPopped = git.stashes.some((id) =>
    content ? isIn(id) || isIn(`${id}^3`) : isIn(id) && !isIn(`${id}^1`),
  );
  if (isCheckedOut || isMerged || isInConflict || isPopped) return true;
  // A save that was staged at once looks like a switch that has not moved HEAD yet.
  return isIn(INDEX) && mayBeBetweenSteps(git) ? undefined : false;
}

async function movesAmong(
  suspects: readonly [Suspect, ...Suspect[]],
  earlierCommit: string | undefined,
): Promise<GitMove[] | undefined> {
  const { root, stashes } = suspects[0].git;
  try {
    const checkedOut = await lastCheckedOut(root, earlierCommit);
    const before = { commit: earlierCommit ?? "HEAD", checkedOut };
    const trees = [INDEX, OURS, THEIRS, "HEAD", before.commit, checkedOut];
    trees.push(...stashes.flatMap((id) => [id, `${id}^1`, `${id}^3`]));
    const names = suspects.flatMap(({ path }) => trees.map((tree) => `${tree}:${path}`));
    const blobs = await readNamedBlobs(root, names);
    const moves: GitMove[] = [];
    for (const [index, suspect] of suspects.entries()) {
      const stored = (tree: string): Buffer | undefined =>
        blobs[index * trees.length + trees.indexOf(tree)];
      const isMove = isWorkOfGit(suspect, stored, before);
      if (isMove === undefined) return undefined;
      const { input } = suspect;
      if (isMove) moves.push({ ...input, isCommitted: isSame(input.content, stored("HEAD")) });
    }
    return moves;
  } catch (thrown) {
    // Where git is missing or refuses the repository, it has moved nothing.
    if (thrown instanceof Failure) return [];
    throw thrown;
  }
}

/**
 * A change is git's if it came as git wrote its index, and has the content that git checked out,
 * merged or had in a stash. A plain save is told by its time alone, and starts no process. `earlier` is the sources'
 * repository before the changes. The result is undefined while git is still writing.
 */
export async function sortChanges(
  inputs: readonly ChangedInput[],
  gitStates: GitStates,
  earlier: GitState | undefined,
): Promise<Changes | undefined> {
  const suspects: Suspect[] = [];
  for (const input of inputs) {
    const file = realPath(input.file);
    const git = await gitStates.at(file);
    if (!git) continue;
    if (git.isLocked) return undefined;
    const cameWithIndex = changedAt(file) <= git.indexTime + BETWEEN_STEPS_MS;
    const path = relativePathInside(git.root, file) ?? "";
    // A deletion has only its folder's time, which a later save changes too.
    if (cameWithIndex || !input.content) suspects.push({ input, git, path, cameWithIndex });
  }
  const moves: GitMove[] = [];
  for (const [root, group] of groupBy(suspects, ({ git }) => git.root)) {
    const found = await movesAmong(group, root === earlier?.root ? earlier.commit : undefined);
    if (!found) return undefined;
    moves.push(...found);
  }
  const moved = new Set(moves.map(({ file }) => file));
  return { moves, saves: inputs.filter(({ file }) => !moved.has(file)) };
}
