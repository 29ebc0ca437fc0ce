import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { lineOf } from "../../diagnostics/problem.js";
import type { Named } from "../../model/names.js";

/** How one kind of name is spelled in a language, and which spellings the generated code needs for itself. */
export interface Spelling<Item = string> {
  readonly spell: (item: Item) => string;
  readonly taken?: (spelled: string) => boolean;
}

const NO_WORD = /^_*$/;

function nameOf(item: Named): string {
  return "key" in item ? String(item.key) : item.name;
}

/** Names of one scope are neither taken by generated code nor equal once spelled. */
export function checkScope<Item extends Named>(
  language: string,
  items: Iterable<Item>,
  spell: (item: Item) => string,
  taken?: (spelled: string) => boolean,
): Diagnostic[] {
  const problems: Diagnostic[] = [];
  const seen = new Map<string, Item>();
  for (const item of items) {
    const escaped = spell(item);
    const spelled = escaped.startsWith("`") ? escaped.slice(1, -1) : escaped;
    const first = seen.get(spelled);
    if (NO_WORD.test(item.name) || taken?.(spelled)) {
      problems.push(
        error(
          "reserved-name",
          item.span,
          `${nameOf(item)} cannot be a name in ${language}, where generated code needs ${spelled || item.name} for itself.`,
          "Rename it.",
        ),
      );
    } else if (first) {
      problems.push(
        error(
          "name-clash",
          item.span,
          `${nameOf(item)} and ${nameOf(first)}, on line ${lineOf(first.span)}, both become ${spelled} in ${language}.`,
          "Rename one of them.",
        ),
      );
    } else seen.set(spelled, item);
  }
  return problems;
}
