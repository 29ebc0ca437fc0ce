import { error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import type { Decoded } from "../decode.js";
import { MAX_NESTING, tooDeep } from "../limits.js";

const QUOTED_OR_COMMENT = /(?<![^\s[{,:])(?:"[^"\n]*"|'[^'\n]*'|#[^\n]*)/.source;

/** Refuses deep nesting before the parser spends time on it. The tree builder makes the exact count. */
function refuseDeepNesting(source: Decoded): void {
  let depth = 0;
  const pattern = new RegExp(`${QUOTED_OR_COMMENT}|[[\\]{}]|^ *(?:- +){${MAX_NESTING + 1}}`, "gm");
  for (const { 0: match, index } of source.text.matchAll(pattern)) {
    if (match === "[" || match === "{") depth++;
    else if (match === "]" || match === "}") depth = Math.max(0, depth - 1);
    if (depth > MAX_NESTING || /^[ -]/.test(match))
      throw new Failure([tooDeep({ source, start: index, end: index + 1 })]);
  }
}

/** The text for the YAML parser, with no-break spaces between tokens made plain. Offsets stay the same. */
export function prepareYaml(source: Decoded): string {
  refuseDeepNesting(source);
  const pattern = new RegExp(`${QUOTED_OR_COMMENT}|[ \\t\\u00A0\\u202F]+`, "g");
  if (!/[\u00A0\u202F]/.test(source.text)) return source.text;
  return source.text.replace(pattern, (match, offset: number, text: string) => {
    const insideWords =
      /[^\n:,[{-]/.test(text[offset - 1] ?? "\n") &&
      /[^\n:,#\]}]/.test(text[offset + match.length] ?? "\n");
    return /^["'#]/.test(match) || insideWords ? match : match.replace(/[\u00A0\u202F]/g, " ");
  });
}

export function tabIndent(source: Decoded, start: number): Failure {
  return new Failure([
    error(
      "syntax",
      { source, start, end: start + 1 },
      "YAML does not allow a tab as indent.",
      "Indent with spaces.",
    ),
  ]);
}
