import { resolve } from "node:path";
import { toProblem } from "../../diagnostics/problem.js";
import { findRepository } from "../../git/repository.js";
import { unifiedDiff } from "../../project/check/unified-diff.js";
import { type ChartResults, type Place, fails } from "../../proving/results.js";
import { relativePathInside } from "../../support/paths.js";
import type { Options } from "../options.js";
import { writeLines } from "../terminal.js";
import type { Reporter } from "./reporter.js";
import { describeDrift } from "./text.js";

function escape(text: string, special = /[%\r\n]/g): string {
  // The runner also takes its older `##[command]` anywhere in a line.
  return text
    .replace(special, (character) => encodeURIComponent(character))
    .replaceAll("##[", "## [");
}

/** Everything is printed inside a command, so no text can start another. */
function command(
  level: string,
  message: string,
  properties: Readonly<Record<string, string | number | undefined>> = {},
): string {
  const given = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level}${given.length > 0 ? ` ${given.join(",")}` : ""}::${escape(message)}`;
}

async function resultCommands(
  charts: readonly ChartResults[],
  { strict, coverage: listsUntaken }: Options,
  here: (path: string) => string | undefined,
): Promise<string[]> {
  const { detailsOf, headingOf, summaryOf } = await import("./results.js");
  const annotation = (
    level: string,
    lines: readonly string[],
    { file, line, column }: Place,
    title: string,
  ): string =>
    here(file) === undefined
      ? command(level, `${file}:${line}:${column} ${lines.join("\n")}`, { title })
      : command(level, lines.join("\n"), { file: here(file), line, col: column, title });
  return charts.flatMap((chart) => [
    ...chart.results
      .filter(({ verdict }) => verdict !== "passed" && verdict !== "proved")
      .map((result) =>
        annotation(
          fails(result, strict) ? "error" : "warning",
          [headingOf(result), ...detailsOf(result)],
          result,
          result.kind,
        ),
      ),
    ...(listsUntaken ? (chart.coverage?.untaken ?? []) : []).map((each) =>
      annotation("notice", [`No test takes ${each.transition}.`], each, "coverage"),
    ),
    escape(summaryOf(chart)),
  ]);
}

export const reportGithub: Reporter = async (
  { out },
  { diagnostics, drift, changes, charts, unformatted, notes, summary },
  _,
  options,
) => {
  // An annotation can point only at a file of the repository being built.
  const root = findRepository(process.cwd())?.root ?? process.cwd();
  const here = (path: string | undefined): string | undefined =>
    path === undefined || path.includes(":/") ? undefined : relativePathInside(root, resolve(path));
  writeLines(out, [
    ...notes.map((note) => command("notice", note)),
    ...changes.map(({ kind, checkout, path }) => command("notice", `${kind} ${checkout}: ${path}`)),
    ...diagnostics.map(toProblem).map(({ severity, code, message, hint, file, line, column }) => {
      const place = here(file) === undefined ? undefined : { file: here(file), line, col: column };
      const prefix = file !== undefined && !place ? `${file}:${line ?? 1}:${column ?? 1} ` : "";
      return command(severity, prefix + [message, hint ?? []].flat().join("\n"), {
        ...place,
        title: code,
      });
    }),
    ...drift.map((each) =>
      command(
        each.fails ? "error" : "notice",
        [
          `${each.shownFile} is ${describeDrift(each)}.`,
          ...(each.fails ? [...unifiedDiff(each), each.mend] : ["This change did not cause that."]),
        ].join("\n"),
        {
          file: here(each.file) ?? here(each.sources[0]),
          title: `Drift in ${each.checkout}`,
        },
      ),
    ),
    ...unformatted.map((path) =>
      command("error", `${path} is not formatted. Run whip fmt.`, {
        file: here(path),
        title: "unformatted",
      }),
    ),
    ...(charts.length > 0 ? await resultCommands(charts, options, here) : []),
    ...(summary === "" ? [] : [escape(summary)]),
  ]);
};
