import { resolve } from "node:path";
import { toProblem } from "../../diagnostics/problem.js";
import { findRepository } from "../../git/repository.js";
import { unifiedDiff } from "../../project/check/unified-diff.js";
import { relativePathInside } from "../../support/paths.js";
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

export const reportGithub: Reporter = (
  { out },
  { diagnostics, drift, changes, notes, summary },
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
    ...(summary === "" ? [] : [escape(summary)]),
  ]);
  return Promise.resolve();
};
