import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { formatProblem, printable, toProblem } from "../../diagnostics/problem.js";
import { count, listOf } from "../../diagnostics/wording.js";
import { DRIFT_WORDS, type Drift } from "../../project/check/drift.js";
import type { FileChange } from "../../project/write/apply.js";
import { displayPath } from "../../support/paths.js";
import { type Colors, type Stream, writeLines } from "../terminal.js";
import type { Reporter } from "./reporter.js";

/** Past this, files are only named: nobody reads more, and a diff takes time. */
const MOST_DIFFS = 20;

export function writeDiagnostics(stream: Stream, diagnostics: readonly Diagnostic[]): void {
  const { red, yellow } = stream.colors;
  writeLines(
    stream,
    diagnostics.map((diagnostic) =>
      formatProblem(toProblem(diagnostic), diagnostic.severity === "error" ? red : yellow),
    ),
  );
}

export function placeOf({ checkout, path }: FileChange): string {
  return printable(checkout === "." ? path : `${checkout}: ${path}`);
}

export function backupLines(changes: readonly FileChange[], { yellow }: Colors): string[] {
  return changes.flatMap((change) =>
    change.backup === undefined
      ? []
      : `${yellow("backed up")} ${placeOf(change)}, which Whip did not write, to ${printable(displayPath(change.backup))}`,
  );
}

export function describeDrift({ kind, sources }: Drift): string {
  return DRIFT_WORDS[kind] + (sources.length > 0 ? ` (from ${listOf(sources, "and")})` : "");
}

async function driftLines(drift: readonly Drift[], colors: Colors): Promise<string[]> {
  const { red, green, cyan, bold, yellow } = colors;
  const failing = drift.filter(({ fails }) => fails);
  const notices = drift
    .filter(({ fails }) => !fails)
    .map(
      (each) =>
        `${yellow("notice")} ${printable(`${each.shownFile} is ${describeDrift(each)}`)}, but not by this change.`,
    );
  if (failing.length === 0) return notices;
  const { unifiedDiff } = await import("../../project/check/unified-diff.js");
  const paint = (line: string): string =>
    (/^(\+\+\+|---) /.test(line)
      ? bold
      : ({ "+": green, "-": red, "@": cyan }[line.charAt(0)] ?? String))(line);
  return [
    ...notices,
    ...failing.flatMap((each, index) => {
      const diff = index < MOST_DIFFS ? unifiedDiff(each) : [];
      return [
        `${bold(printable(each.shownFile))}: ${red(printable(describeDrift(each)))}`,
        ...diff.map(paint),
        ...(diff.length > 0 ? [""] : []),
      ];
    }),
    red(`Drift in ${count(failing.length, "file")}.`),
    ...new Set(failing.map(({ mend }) => printable(mend))),
  ];
}

export const reportText: Reporter = async (
  { out, err },
  { diagnostics, drift, changes, charts, areChartsPrinted, unformatted, notes, summary },
  _,
  options,
) => {
  writeDiagnostics(err, diagnostics);
  writeLines(out, [
    ...notes.map(printable),
    ...changes.map((change) => `${out.colors.green(change.kind)} ${placeOf(change)}`),
    ...backupLines(changes, out.colors),
    ...(await driftLines(drift, out.colors)),
    ...unformatted.map((path) => `${printable(path)} is not formatted. Run whip fmt.`),
    ...(charts.length > 0 && !areChartsPrinted
      ? (await import("./results.js")).resultsText(charts, out.colors, options)
      : []),
    ...(summary === "" ? [] : [printable(summary)]),
  ]);
};
