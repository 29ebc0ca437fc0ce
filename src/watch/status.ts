import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Source } from "../project/plan/planner.js";
import type { FileChange } from "../project/write/apply.js";

export interface CheckoutStatus {
  readonly name: string;
  readonly state: "in step" | "edited" | "held" | "missing" | "failed" | "skipped";
  /** Why it is held, or else where it is. */
  readonly detail: string;
}

/** How things stand. */
export interface Status {
  readonly project: string;
  readonly sources: readonly Source[];
  readonly diagnostics: readonly Diagnostic[];
  readonly checkouts: readonly CheckoutStatus[];
  /** The names of the held checkouts that not even a save is written to. */
  readonly paused: readonly string[];
}

/** What one round of the watcher did. */
export interface Round {
  readonly status: Status;
  /** What changed since the round before: sources, `whip.yml` or templates. */
  readonly causes: readonly string[];
  readonly changes: readonly FileChange[];
}
