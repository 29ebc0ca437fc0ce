import { diagnosticsOf } from "../../diagnostics/failure.js";
import { type CheckResult, type Context, NOTHING } from "./context.js";

/**
 * A change that touches nothing of Whip's cannot fail. A commit then passes at once; a pull request
 * is still told what is behind.
 */
export async function unlessUnrelated(
  context: Context,
  isRelated: boolean,
  check: () => Promise<CheckResult>,
): Promise<CheckResult> {
  if (isRelated) return check();
  const notes = ["Nothing that Whip reads or writes has changed."];
  if (context.view.form === "staged") return { ...NOTHING, notes, unrelated: true };
  const result = await check().catch((thrown: unknown): CheckResult => ({
    ...NOTHING,
    diagnostics: diagnosticsOf(thrown),
  }));
  return {
    checked: result.checked,
    notes: [...notes, ...result.notes],
    drift: result.drift.map((drift) => ({ ...drift, fails: false })),
    diagnostics: result.diagnostics.map((diagnostic) => ({ ...diagnostic, severity: "warning" })),
  };
}
