// TypeScript's keywords, escapes and conventions.
import { wordSet } from "../naming/names.js";

export const INDENT = "  ";

/** Prettier has no opt-out for a whole file, only this one for the statement below it. */
export const KEEP_LAYOUT = "// prettier-ignore";

const KEYWORDS = wordSet(`
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof undefined var void while with yield`);

/** For a variable or a type. A member may be any word. */
export function escape(name: string): string {
  return KEYWORDS.has(name) ? `${name}_` : name;
}

/** Words that cannot name a type or a class. */
export const NO_TYPE = wordSet(
  "any as asserts bigint boolean console exports infer intrinsic keyof never number object readonly require string symbol type unique unknown whipIsState",
);
