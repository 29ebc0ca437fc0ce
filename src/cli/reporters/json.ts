import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type Problem, toProblem } from "../../diagnostics/problem.js";
import type { Reporter } from "./reporter.js";

export const JSON_VERSION = 1;

/** Without the excerpt, which is for people. */
export function jsonProblem(diagnostic: Diagnostic): Problem {
  return { ...toProblem(diagnostic), excerpt: undefined };
}

/** One object on stdout, whatever the outcome. */
export const reportJson: Reporter = async (
  { out },
  { diagnostics, drift, changes, hooks, charts, unformatted, notes },
  exitCode,
) => {
  const diffs = drift.length > 0 ? await import("../../project/check/unified-diff.js") : undefined;
  const body = {
    version: JSON_VERSION,
    ok: exitCode === 0,
    exitCode,
    problems: diagnostics.map(jsonProblem),
    drift: drift.map((each) => {
      const { kind, checkout, path, shownFile: file, sources, fails, mend } = each;
      return {
        kind,
        checkout,
        path,
        file,
        sources,
        fails,
        mend,
        diff: diffs?.unifiedDiff(each).join("\n"),
      };
    }),
    changes,
    notes,
    hooks: hooks.length > 0 ? hooks : undefined,
    charts: charts.length > 0 ? charts : undefined,
    unformatted: unformatted.length > 0 ? unformatted : undefined,
  };
  out.write(`${JSON.stringify(body, undefined, 2)}\n`);
};
