// Python's keywords, escapes and conventions.
import { snakeCase, wordSet, wordsOf } from "../naming/names.js";

export const INDENT = "    ";

const KEYWORDS = wordSet(`
  False None True and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield`);

/** Python reads every name in its NFKC form. */
export function escape(name: string): string {
  const normal = name.normalize("NFKC");
  return KEYWORDS.has(normal) ? `${normal}_` : normal;
}

export function member(name: string): string {
  return escape(snakeCase(wordsOf(name)));
}

export function local(name: string): string {
  return member(name).replace(/^self$/, "self_");
}
