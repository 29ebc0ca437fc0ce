import type { Decoded } from "../syntax/decode.js";

/** Skips comments, and stops at the first directive. */
const COMMENT_OR_DIRECTIVE = /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)|%\w*/g;

export function fileNameOf(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function isYaml(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

/** Whether it is in the language of charts, as a `%types` file is too. */
export function isChart({ text }: Pick<Decoded, "text">): boolean {
  for (const [found] of text.matchAll(COMMENT_OR_DIRECTIVE))
    if (found.startsWith("%")) return found === "%chart" || found === "%types";
  return false;
}
