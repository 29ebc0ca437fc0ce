import { statSync } from "node:fs";
import { join } from "node:path";
import { kindOf, textAt } from "../support/file-system.js";
import type { Repository } from "./repository.js";

/** What git is doing in a repository. It is read from git's own files, so it takes no lock. */
export interface GitState {
  /** Changes with a branch switch, and not with a commit on a branch. */
  readonly head: string;
  readonly operation?: string;
  readonly indexLocked: boolean;
  /** When the index was last written, in milliseconds since 1970. */
  readonly indexTime: number;
}

const MARKERS = Object.entries({
  "rebase-merge": "rebase",
  "rebase-apply": "rebase",
  MERGE_HEAD: "merge",
  CHERRY_PICK_HEAD: "cherry-pick",
  REVERT_HEAD: "revert",
  sequencer: "cherry-pick",
  BISECT_LOG: "bisect",
});

export function gitStateOf({ gitFolder }: Repository): GitState {
  const exists = (name: string): boolean => kindOf(join(gitFolder, name)) !== undefined;
  // Git takes the lock before it leaves a marker, and moves HEAD last.
  return {
    indexLocked: exists("index.lock") || exists("HEAD.lock"),
    indexTime: statSync(join(gitFolder, "index"), { throwIfNoEntry: false })?.mtimeMs ?? 0,
    operation: MARKERS.find(([name]) => exists(name))?.[1],
    head: textAt(join(gitFolder, "HEAD"))?.trim() ?? "",
  };
}

export function branchOf(repository: Repository): string | undefined {
  return /^ref: refs\/heads\/(.+)$/.exec(gitStateOf(repository).head)?.[1];
}
