import { type Diagnostic, asWarning } from "../diagnostics/diagnostic.js";
import { diagnosticsOf } from "../diagnostics/failure.js";
import {
  type Head,
  activityStampOf,
  hasUncommittedMerge,
  headOf,
  indexWrittenAt,
  isLocked,
  markedOperationOf,
  mayHaveBegunMerge,
} from "../git/operations.js";
import { type Repository, findRepository } from "../git/repository.js";
import { unlessGitIsMissing } from "../git/run.js";

/** A branch switch lets go of the index a moment before it moves HEAD, and a stash takes several steps. */
export const BETWEEN_STEPS_MS = 300;
const MOST_STASHES = 10;

/** What git is doing in a repository. */
export interface GitState {
  readonly root: string;
  readonly commit?: string;
  readonly operation?: string;
  readonly incoming?: readonly string[];
  /** The index may have changes from other commits, which are not committed yet. */
  readonly isMerging: boolean;
  /** The latest stashes that were seen there, newest first. One that has been popped stays among them. */
  readonly stashes: readonly string[];
  readonly isLocked: boolean;
  /** When the index was last written, in milliseconds since 1970. */
  readonly indexTime: number;
}

export function mayBeBetweenSteps(state: GitState | undefined): boolean {
  return state !== undefined && Math.abs(Date.now() - state.indexTime) < BETWEEN_STEPS_MS;
}

/** Whether git has begun or done something since a state was read. It starts no process. */
export function gitHasStepped(folder: string, since: GitState | undefined): boolean {
  const repository = since && findRepository(folder);
  return (
    repository !== undefined &&
    (isLocked(repository) || indexWrittenAt(repository) !== since?.indexTime)
  );
}

interface Answer {
  readonly stamp: string | undefined;
  readonly head: Head & { readonly isMerging?: boolean };
  readonly refusal: readonly Diagnostic[];
}

/** Asks git again only after it has written something, so that a plain save starts no process. */
export class GitStates {
  private readonly answers = new Map<string, Answer>();

  /** Warnings of repositories that git refuses. The watcher goes on there, by what the files show. */
  get refusals(): Diagnostic[] {
    return [...this.answers.values()].flatMap(({ refusal }) => refusal);
  }

  /** Undefined for a folder that is in no repository. */
  async at(folder: string): Promise<GitState | undefined> {
    const repository = findRepository(folder);
    if (!repository) return undefined;
    // Git takes a lock before it leaves a marker, and moves HEAD last.
    const [locked, indexTime, marked] = [
      isLocked(repository),
      indexWrittenAt(repository),
      markedOperationOf(repository),
    ];
    const { commit, operation, incoming, stashes = [], isMerging } = await this.headOf(repository);
    return {
      root: repository.root,
      commit,
      operation: marked ?? operation,
      incoming,
      isMerging: (marked ?? operation) !== undefined || isMerging === true,
      stashes,
      isLocked: locked,
      indexTime,
    };
  }

  private async headOf(repository: Repository): Promise<Answer["head"]> {
    const [known, stamp] = [this.answers.get(repository.root), activityStampOf(repository)];
    if (stamp !== undefined && known?.stamp === stamp) return known.head;
    try {
      const now = await unlessGitIsMissing(headOf(repository));
      const seen = new Set([...(now?.stashes ?? []), ...(known?.head.stashes ?? [])]);
      const isMerging = hasUncommittedMerge(repository) || mayHaveBegunMerge(repository, now ?? {});
      const head = { ...now, stashes: [...seen].slice(0, MOST_STASHES), isMerging };
      this.answers.set(repository.root, { stamp, head, refusal: [] });
      return head;
    } catch (thrown) {
      this.answers.set(repository.root, {
        stamp,
        head: {},
        refusal: known?.refusal.length ? known.refusal : diagnosticsOf(thrown).map(asWarning),
      });
      return {};
    }
  }
}
