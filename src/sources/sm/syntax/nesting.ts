import type { SourceText } from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import { MAX_NESTING, tooDeep } from "../../limits.js";

const COMMENT = /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)|%\{[^]*?(?:%\}|$)/.source;
const STRING = /"[^"\\\n]*(?:\\[^\n][^"\\\n]*)*"?/.source;
/** Skips the common case, a bracket with nothing nested in it, without leaving the regular expression. */
const INTERESTING = `${COMMENT}|${STRING}|\\((?![\\w .,:]*\\))|(?<!\\([\\w .,:]*)\\)|(?:[!<][\\w\\s.]*){${MAX_NESTING + 1}}`;

/** Refuses runaway brackets, `!` or `<` in one quick pass, before any parsing. The exact count comes later. */
export function refuseDeepNesting(source: SourceText): void {
  let depth = 0;
  for (const { 0: match, index } of source.text.matchAll(new RegExp(INTERESTING, "g"))) {
    if (match === "(") depth++;
    else if (match === ")") depth = Math.max(0, depth - 1);
    if (depth >= MAX_NESTING || /^[!<]/.test(match))
      throw new Failure([tooDeep({ source, start: index, end: index + 1 })]);
  }
}
