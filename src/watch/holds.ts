import { type GitState, gitStateOf } from "../git/operations.js";
import { findRepository } from "../git/repository.js";
import { OWN_CHECKOUT, type PresentCheckout } from "../project/config/project.js";

const SWITCH_GAP_MS = 300;

/** Why a checkout is left alone. */
export type Hold =
  | { readonly kind: "operation"; readonly operation: string }
  | { readonly kind: "locked" | "switched" };

export function gitStateAt(folder: string): GitState | undefined {
  const repository = findRepository(folder);
  return repository && gitStateOf(repository);
}

/** A branch switch lets go of the index a moment before it moves HEAD. */
export function mayBeSwitching(state: GitState | undefined): boolean {
  return state !== undefined && Math.abs(Date.now() - state.indexTime) < SWITCH_GAP_MS;
}

export function describeHold(hold: Hold): string {
  switch (hold.kind) {
    case "operation":
      return `a ${hold.operation} is under way`;
    case "locked":
      return "git holds its index lock";
    case "switched":
      return "a branch switch left it out of step; switch back, or run `whip generate`";
  }
}

/** Remembers where each checkout's HEAD was when the watcher last had it in step. */
export class Holds {
  private readonly heads = new Map<string, string>();
  private readonly switched = new Set<string>();
  private readonly busy = new Set<string>();

  /** Whether a checkout has moved to another branch since it was last judged. */
  hasMoved(folder: string, state: GitState | undefined): boolean {
    return state !== undefined && (this.heads.get(folder) ?? state.head) !== state.head;
  }

  /** `isInStep` is asked only after a branch switch. */
  async judge(
    { name, folder }: PresentCheckout,
    state: GitState | undefined,
    isInStep: () => Promise<boolean>,
  ): Promise<Hold | undefined> {
    if (state?.operation !== undefined) {
      this.busy.add(folder);
      return { kind: "operation", operation: state.operation };
    }
    if (state?.indexLocked) return { kind: "locked" };
    // A rebase or a bisect moves HEAD too, and the checkout catches up after those.
    if (!this.busy.delete(folder) && name !== OWN_CHECKOUT && this.hasMoved(folder, state))
      this.switched.add(folder);
    if (state) this.heads.set(folder, state.head);
    if (this.switched.has(folder) && !(await isInStep())) return { kind: "switched" };
    this.switched.delete(folder);
    return undefined;
  }
}
