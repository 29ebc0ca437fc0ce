import type { TreeFile } from "../../git/tree.js";

export interface Drift {
  readonly kind: "stale" | "edited" | "missing" | "orphaned";
  readonly checkout: string;
  /** Inside the checkout. */
  readonly path: string;
  /** Absolute. */
  readonly file: string;
  /** As messages show it. */
  readonly shownFile: string;
  /** The sources that it is made from, as messages show them. */
  readonly sources: readonly string[];
  /** False where a base was given and the change did not cause this. */
  readonly fails: boolean;
  readonly actual?: TreeFile["content"];
  /** Absent for an orphan, and where only a hash is known. */
  readonly expected?: string | Uint8Array;
  /** What to do about it. */
  readonly mend: string;
}

export const DRIFT_WORDS: Readonly<Record<Drift["kind"], string>> = {
  stale: "stale",
  edited: "edited by hand",
  missing: "missing",
  orphaned: "orphaned",
};
