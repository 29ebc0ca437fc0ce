import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { diagnosticsOf } from "../../diagnostics/failure.js";
import type { Drift } from "./drift.js";

export interface CheckResult {
  readonly drift: readonly Drift[];
  readonly diagnostics: readonly Diagnostic[];
  readonly notes: readonly string[];
  /** How many generated files were compared. */
  readonly checked: number;
  /** The change touches nothing of Whip's. */
  readonly unrelated?: boolean;
}

export const NOTHING: CheckResult = { drift: [], diagnostics: [], notes: [], checked: 0 };

export function combine(results: readonly CheckResult[]): CheckResult {
  return {
    drift: results.flatMap(({ drift }) => drift),
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
    notes: [...new Set(results.flatMap(({ notes }) => notes))],
    unrelated: results.every(({ unrelated }) => unrelated),
    checked: results.reduce((sum, { checked }) => sum + checked, 0),
  };
}

export function resultOfFailure(thrown: unknown): CheckResult {
  return { ...NOTHING, diagnostics: diagnosticsOf(thrown) };
}
