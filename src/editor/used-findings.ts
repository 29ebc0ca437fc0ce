import { dirname, resolve } from "node:path";
import { fileNameOf } from "../compiler/source-kinds.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { lineOf } from "../diagnostics/problem.js";
import { groupBy } from "../support/group.js";
import type { Document } from "./document.js";
import { pathOf } from "./documents.js";
import { type Finding, findingOf } from "./findings.js";

/** The first error of a used file stands at the `%use` that leads there, as that file may not be open. */
export function findingsOf(document: Document, diagnostics: readonly Diagnostic[]): Finding[] {
  const path = pathOf(document.uri);
  const byFile = groupBy(diagnostics, ({ span }) => span?.source.path ?? path);
  return [...byFile].flatMap(([file, group]) => {
    if (file === path) return group.map(findingOf);
    const [{ span, message }] = group;
    const leadsThere = (written: string): boolean =>
      document.used.some(
        (used) =>
          pathOf(used.uri) === resolve(dirname(path), written) &&
          used.withUsed.some(({ uri }) => pathOf(uri) === file),
      );
    const use = document.uses.find((each) => leadsThere(each.path)) ?? document.uses[0];
    return findingOf({
      ...group[0],
      span: use?.span,
      message: `${fileNameOf(file)}:${span ? lineOf(span) : 1}: ${message}`,
    });
  });
}
