// Java's keywords, escapes and conventions.
import type { Provenance } from "../../model/names.js";
import { wordSet } from "../naming/names.js";
import { banner } from "../printing/banner.js";
import { hex4, quote } from "../printing/literals.js";

export const INDENT = "    ";

const KEYWORDS = wordSet(`
  abstract assert boolean break byte case catch char class const continue default do double else enum extends false
  final finally float for goto if implements import instanceof int interface long native new null package private
  protected public return short static strictfp super switch synchronized this throw throws transient true try void
  volatile while`);

export function escape(name: string): string {
  return KEYWORDS.has(name) ? `${name}_` : name;
}

export function javaString(value: string): string {
  return quote(value);
}

/** `javac` reads files in the platform's encoding, and ASCII is the same in all. */
export function ascii(text: string): string {
  return text.replace(/[\u0080-\uFFFF]/g, (character) => `\\u${hex4(character)}`);
}

export function head(
  machines: readonly Pick<Provenance, "fileName">[],
  inPackage: string,
): string[] {
  return [
    `// ${banner(...machines)}`,
    "// @formatter:off",
    "// spotless:off",
    "// CHECKSTYLE:OFF",
    "",
    ...(inPackage === "" ? [] : [`package ${inPackage};`, ""]),
  ];
}

/** What most apps name without a package in front. A generated type of that name would hide it. */
export const COMMON_TYPES = wordSet(
  "Byte Character Error Exception Float Long Math Process Record Short System Thread Void",
);
