// What git is doing in a repository. Nothing here takes a lock, so it never gets in git's way.
import { join } from "node:path";
import { changeStampOf, kindOf, modifiedAt } from "../support/file-system.js";
import { type Repository, commonFolderOf } from "./repository.js";
import { findCommits, latestStashes } from "./revisions.js";

export interface Head {
  /** Undefined before the first commit. */
  readonly commit?: string;
  /** A merge, cherry-pick or revert that waits to be committed. */
  readonly operation?: string;
  /** The commits that a merge, a cherry-pick or a rebase is bringing in. */
  readonly incoming?: readonly string[];
  /** Where HEAD was when the last merge, rebase or reset began. */
  readonly original?: string;
  /** The latest stashes. */
  readonly stashes?: readonly string[];
}

const OPERATION_REFS = Object.entries({
  MERGE_HEAD: "merge",
  CHERRY_PICK_HEAD: "cherry-pick",
  REVERT_HEAD: "revert",
});

/** No command of git's reports these. They are plain files and folders, however refs are stored. */
const OPERATION_FILES = Object.entries({
  "rebase-merge": "rebase",
  "rebase-apply": "rebase",
  MERGE_HEAD: "merge",
  sequencer: "cherry-pick",
  BISECT_LOG: "bisect",
});

const LOCKS = ["index.lock", "HEAD.lock", "reftable/tables.list.lock"];

/** Where lefthook keeps the changes that it hides during a commit. If one file changes meanwhile, it loses them all. */
const HIDDEN_CHANGES = "info/lefthook-unstaged.patch";
/** An older patch is what a failed run left behind. */
const LONGEST_HOOK_MS = 5 * 60_000;
/** From when a merge begins until it has written its files. */
const LONGEST_MERGE_MS = 10_000;

export async function headOf(repository: Repository): Promise<Head> {
  const { root } = repository;
  const refs = [
    "HEAD",
    "ORIG_HEAD",
    "refs/stash",
    "REBASE_HEAD",
    ...OPERATION_REFS.map(([ref]) => ref),
  ];
  const [commit, original, stash, rebased, ...pending] = await findCommits(root, refs);
  const [merged, picked] = pending;
  // Git may leave REBASE_HEAD behind when the rebase is over.
  const isRebasing = markedOperationOf(repository) === "rebase";
  return {
    commit,
    original,
    operation: OPERATION_REFS.find((_, index) => pending[index])?.[1],
    incoming: [merged, picked, isRebasing ? rebased : undefined].filter((id) => id !== undefined),
    stashes: stash === undefined ? [] : await latestStashes(root),
  };
}

/** Text that changes whenever `headOf` may: git makes a lock file in one of these folders for every such change. */
export function activityStampOf(repository: Repository): string | undefined {
  const { gitFolder } = repository;
  return changeStampOf([
    gitFolder,
    join(gitFolder, "reftable"),
    join(commonFolderOf(repository), "reftable"),
  ]);
}

/** An operation of several steps that is under way, by the files that it keeps. */
export function markedOperationOf(repository: Repository): string | undefined {
  const { gitFolder } = repository;
  const hidesChanges = [...new Set([gitFolder, commonFolderOf(repository)])].some(
    (folder) => Date.now() - modifiedAt(join(folder, HIDDEN_CHANGES)) < LONGEST_HOOK_MS,
  );
  return (
    OPERATION_FILES.find(([name]) => kindOf(join(gitFolder, name)))?.[1] ??
    (hidesChanges ? "commit that hides unstaged changes" : undefined)
  );
}

export function isLocked({ gitFolder }: Repository): boolean {
  return LOCKS.some((name) => kindOf(join(gitFolder, name)));
}

export function indexWrittenAt({ gitFolder }: Repository): number {
  return modifiedAt(join(gitFolder, "index"));
}

/** Whether the index has what a `merge --squash` or a `cherry-pick --no-commit` brought. Git keeps a message ready for it. */
export function hasUncommittedMerge({ gitFolder }: Repository): boolean {
  return ["SQUASH_MSG", "MERGE_MSG"].some((name) => kindOf(join(gitFolder, name)));
}

/** While a merge runs its hook, its files are in the index, and it has left no mark but ORIG_HEAD. */
export function mayHaveBegunMerge(repository: Repository, { commit, original }: Head): boolean {
  const begunAt = modifiedAt(join(repository.gitFolder, "ORIG_HEAD"));
  // With reftable there is no such file, and so no time.
  const isRecent = begunAt === 0 || indexWrittenAt(repository) - begunAt < LONGEST_MERGE_MS;
  return commit !== undefined && commit === original && isRecent;
}
