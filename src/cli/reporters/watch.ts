import { formatProblem, printable, toProblem } from "../../diagnostics/problem.js";
import { count } from "../../diagnostics/wording.js";
import type { FileChange } from "../../project/write/apply.js";
import { groupBy } from "../../support/group.js";
import type { News } from "../../watch/announcements.js";
import type { Round, Status } from "../../watch/status.js";
import { type Terminal, writeLines } from "../terminal.js";
import { JSON_VERSION, jsonProblem } from "./json.js";
import { backupLines, type writeDiagnostics } from "./text.js";

const MOST_NAMED = 3;

function few(names: readonly string[], noun: string): string {
  return names.length > MOST_NAMED ? count(names.length, noun) : printable(names.join(", "));
}

function describeChanges(changes: readonly FileChange[], bold: (text: string) => string): string {
  const names = (group: readonly FileChange[]): string[] =>
    group.map(
      ({ path, kind }) =>
        `${path.slice(path.lastIndexOf("/") + 1)}${kind === "removed" ? " (removed)" : ""}`,
    );
  return [...groupBy(changes, ({ checkout }) => checkout)]
    .map(
      ([checkout, group]) =>
        `${bold(checkout === "." ? "here" : checkout)}: ${few(names(group), "file")}`,
    )
    .join(" · ");
}

export function stamped({ out }: Terminal, text: string): string {
  return `${out.colors.dim(new Date().toTimeString().slice(0, 8))} ${text}`;
}

/** A line for each change, errors in full, and a word when they are mended. */
export function writeRound(
  terminal: Terminal,
  { causes, changes }: Round,
  news: News,
  milliseconds: number,
  writeProblems: typeof writeDiagnostics,
): void {
  const { out, err } = terminal;
  const { bold, dim, green, yellow } = out.colors;
  const isQuiet =
    changes.length === 0 &&
    (causes.length === 0 ||
      news.held.length > 0 ||
      news.problems.some(({ severity }) => severity === "error"));
  const effect = changes.length > 0 ? describeChanges(changes, bold) : "nothing to write";
  writeProblems(err, news.problems);
  const lines = [
    ...news.mended.map((subject) => `${green("mended")} ${printable(subject)}`),
    ...(isQuiet
      ? []
      : [
          `${causes.length > 0 ? few(causes, "source") : "generated"} → ${effect} ${dim(`(${Math.round(milliseconds)} ms)`)}`,
        ]),
    ...backupLines(changes, out.colors),
    ...news.held.map(({ name, detail }) => `${yellow("holding")} ${name}: ${detail}`),
    ...news.resumed.map((name) => `${green("resumed")} ${name}: it is in step again`),
  ];
  writeLines(
    out,
    lines.map((line) => stamped(terminal, line)),
  );
}

/** One object on a line, for each round that has news. */
export function writeRoundJson(
  { out }: Terminal,
  { causes, changes, status }: Round,
  news: News,
  milliseconds: number,
): void {
  if (
    [causes, changes, news.problems, news.mended, news.held, news.resumed].every(
      ({ length }) => length === 0,
    )
  )
    return;
  const problems = status.diagnostics.map(jsonProblem);
  out.write(
    `${JSON.stringify({ version: JSON_VERSION, causes, changes, problems, checkouts: status.checkouts, milliseconds: Math.round(milliseconds) })}\n`,
  );
}

export function describeStatus({ checkouts, diagnostics }: Status): string[] {
  return [
    ...checkouts.map(({ name, state, detail }) => printable(`${name}: ${state} (${detail})`)),
    ...diagnostics
      .filter(({ severity }) => severity === "error")
      .map((diagnostic) => formatProblem(toProblem(diagnostic))),
  ];
}
