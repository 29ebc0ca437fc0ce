import type { Diagnostic, SourceText } from "../../../diagnostics/diagnostic.js";
import { MAX_NESTING, tooDeep } from "../../../syntax/limits.js";
import { STRING } from "../../../syntax/tokens.js";

const COMMENT = /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)|%\{[^]*?(?:%\}|$)/.source;
/** Skips the common case, a bracket with nothing nested in it, without leaving the regular expression. */
const INTERESTING = `${COMMENT}|${STRING.source}|"[^\\n]*|\\((?![\\w .,:]*\\))|\\)(?<!\\([\\w .,:]*\\))|(?:[!<][\\w\\s.]*){${MAX_NESTING + 1}}|[{}]`;

/** Finds runaway brackets, `!` or `<` in one quick pass, before any parsing. The exact count comes later. */
export function findDeepNesting(source: SourceText): Diagnostic | undefined {
  let depth = 0;
  for (const { 0: match, index } of source.text.matchAll(new RegExp(INTERESTING, "g"))) {
    if (match === "(") depth++;
    else if (match === ")") depth = Math.max(0, depth - 1);
    // A bracket that is still open at a brace is a syntax error, and no nesting.
    else if (match === "{" || match === "}") depth = 0;
    if (depth >= MAX_NESTING || match.startsWith("!") || match.startsWith("<"))
      return tooDeep({ source, start: index, end: index + 1 });
  }
  return undefined;
}
