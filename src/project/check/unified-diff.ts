import { formatPatch, structuredPatch } from "diff";
import { mask } from "../../diagnostics/credentials.js";
import { printable } from "../../diagnostics/problem.js";
import { count } from "../../diagnostics/wording.js";
import { normalized } from "../files/content.js";
import type { Drift } from "./drift.js";

const MOST_LINES = 60;
const LONGEST_LINE = 240;
/** Diffing takes time that grows with the square of the edits. Equality has already decided; this only shows. */
const MOST_EDITS = 600;

function wholeFile(sign: string, text: string): string[] {
  const lines = text.replace(/\n$/, "").split("\n");
  return [
    sign === "+" ? `@@ -0,0 +1,${lines.length} @@` : `@@ -1,${lines.length} +0,0 @@`,
    ...lines.map((line) => sign + line),
  ];
}

function hunks(before: string | undefined, after: string | undefined): string[] {
  if (before === undefined || after === undefined)
    return before === undefined ? wholeFile("+", after ?? "") : wholeFile("-", before);
  const patch = structuredPatch("", "", before, after, undefined, undefined, {
    maxEditLength: MOST_EDITS,
  });
  if (!patch) return ["(too different to show)"];
  const lines = formatPatch(patch).replace(/\n$/, "").split("\n");
  return lines.slice(lines.findIndex((line) => line.startsWith("@@")));
}

/** From the file as it is to the file as it should be, cut when long. Empty where the right content is unknown. */
export function unifiedDiff({ kind, shownFile, actual, expected }: Drift): string[] {
  if (expected === undefined && kind !== "orphaned") return [];
  const [before, after] = [actual, expected].map((content) =>
    content === undefined ? undefined : normalized(content),
  );
  if (before?.includes(0) || after?.includes(0)) return ["(binary files differ)"];
  const lines = hunks(before?.toString(), after?.toString());
  // Of a file that is all new or all gone, the first lines are enough to know it by.
  const most = before && after ? MOST_LINES : 6;
  return [
    `--- ${before ? shownFile : "/dev/null"}`,
    `+++ ${after ? `${shownFile} (expected)` : "/dev/null"}`,
    ...lines
      .slice(0, most)
      .map(mask)
      .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line)),
    ...(lines.length > most ? [`… and ${count(lines.length - most, "more line")}`] : []),
  ].map(printable);
}
