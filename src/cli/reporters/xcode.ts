// Lines as a compiler prints them, which Xcode and Android Studio turn into links.
import { resolve } from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { printable, toProblem } from "../../diagnostics/problem.js";
import type { Drift } from "../../project/check/drift.js";
import { type ChartResults, type Place, fails } from "../../proving/results.js";
import { kindOf } from "../../support/file-system.js";
import type { Options } from "../options.js";
import { NO_COLORS, type Stream, writeLines } from "../terminal.js";
import type { Reporter } from "./reporter.js";
import { backupLines, describeDrift, placeOf } from "./text.js";

/** Every line starts with its place or its level, so that no user's text is taken for either. */
function lineOf(
  level: "error" | "warning" | "note",
  text: string,
  { file, line = 1, column = 1 }: Partial<Place> = {},
): string {
  if (file === undefined) return printable(`${level}: ${text}`);
  // A file of a fetched repository is not on disk, and is named by its URL.
  return printable(
    /^[^/]{2,}:/.test(file) && !kindOf(file)
      ? `${level}: ${text} (${file}, line ${line})`
      : `${resolve(file)}:${line}:${column}: ${level}: ${text}`,
  );
}

export function writeXcodeDiagnostics(stream: Stream, diagnostics: readonly Diagnostic[]): void {
  writeLines(
    stream,
    diagnostics
      .map(toProblem)
      .map(({ severity, code, message, hint, ...place }) =>
        lineOf(severity, [message, hint ?? [], `[${code}]`].flat().join(" "), place),
      ),
  );
}

function firstDifferingLine({ actual, expected }: Drift): number {
  if (!actual || expected === undefined) return 1;
  const linesOf = (content: string | Uint8Array): string[] =>
    (typeof content === "string" ? content : new TextDecoder().decode(content)).split(/\r?\n/);
  const wanted = linesOf(expected);
  const present = linesOf(actual);
  const index = present.findIndex((line, at) => line !== wanted[at]);
  return index < 0 ? present.length : index + 1;
}

function driftLine(drift: Drift): string {
  const [level, advice] = drift.fails
    ? (["error", drift.mend] as const)
    : (["note", "This change did not cause that."] as const);
  return lineOf(level, `${drift.path} is ${describeDrift(drift)}. ${advice}`, {
    file: drift.shownFile,
    line: firstDifferingLine(drift),
  });
}

async function resultLines(
  charts: readonly ChartResults[],
  { strict, coverage: listsUntaken }: Options,
): Promise<string[]> {
  const { detailsOf, headingOf, summaryOf } = await import("./results.js");
  return charts.flatMap((chart) => [
    ...chart.results
      .filter(({ verdict }) => verdict !== "passed" && verdict !== "proved")
      .flatMap((result) => [
        lineOf(fails(result, strict) ? "error" : "warning", headingOf(result), result),
        ...detailsOf(result).map((detail) => lineOf("note", detail, result)),
      ]),
    ...(listsUntaken ? (chart.coverage?.untaken ?? []) : []).map((each) =>
      lineOf("warning", `No test takes ${each.transition}.`, each),
    ),
    lineOf("note", summaryOf(chart)),
  ]);
}

export const reportXcode: Reporter = async (
  { out },
  { diagnostics, drift, changes, charts, unformatted, notes, summary },
  _,
  options,
) => {
  const asNote = (text: string): string => lineOf("note", text);
  writeXcodeDiagnostics(out, diagnostics);
  writeLines(out, [
    ...notes.map(asNote),
    ...changes.map((change) => asNote(`${change.kind} ${placeOf(change)}`)),
    ...backupLines(changes, NO_COLORS).map(asNote),
    ...drift.map(driftLine),
    ...unformatted.map((file) => lineOf("error", "It is not formatted. Run whip fmt.", { file })),
    ...(charts.length > 0 ? await resultLines(charts, options) : []),
    ...(summary === "" ? [] : [asNote(summary)]),
  ]);
};
