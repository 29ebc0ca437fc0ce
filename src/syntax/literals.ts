import { type Diagnostic, type SourceText, warning } from "../diagnostics/diagnostic.js";
import type { Token } from "./tree.js";

/** The source that is being bound, and where its problems go. */
export interface Reporting {
  readonly source: SourceText;
  readonly problems: Diagnostic[];
}

const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  "\\": "\\",
  '"': '"',
};

/** The older `whip` passed a string on as it stood, so Swift or Kotlin gave these a meaning. */
export function warnOfPlainText(token: Token, { source, problems }: Reporting): void {
  if (!/[\\$]/.test(token.text)) return;
  const seen = new Set<string>();
  for (const { 0: text, index } of token.text.matchAll(/\\[^]|\$(?:\{|[A-Za-z_]\w*)/g)) {
    const isDollar = text.startsWith("$");
    const kind = isDollar ? "$" : text;
    if ((!isDollar && Object.hasOwn(ESCAPES, text.charAt(1))) || seen.has(kind)) continue;
    seen.add(kind);
    const span = { source, start: token.offset + index, end: token.offset + index + text.length };
    const [what, remedy] =
      isDollar || text === "\\("
        ? ["an interpolation", "To show a value, pass it to the host as another argument."]
        : ["an escape", "Type the character itself, or \\\\ for a backslash."];
    problems.push(warning("plain-text", span, `${text} is plain text, and not ${what}.`, remedy));
  }
}

export function stringValueOf({ text }: Token): string {
  return text
    .slice(1, -1)
    .replace(/\\([nrt\\"])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}
