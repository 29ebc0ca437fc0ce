// Kotlin's keywords, escapes and conventions.
import type { Provenance } from "../../model/names.js";
import { packageName, wordSet } from "../naming/names.js";
import type { Lines } from "../printing/lines.js";
import { quote } from "../printing/literals.js";

export const INDENT = "    ";

const KEYWORDS = wordSet(`
  as break class continue do else false for fun if in interface is null object package return super this throw true try
  typealias typeof val var when while`);

export const COMMON_TYPES = wordSet(`
  Array Byte Char Collection Error Exception Float Lazy List Long Map Nothing Number Pair Regex Result Sequence Set Short
  Throwable Triple Unit`);

export function escape(name: string): string {
  return KEYWORDS.has(name) ? `\`${name}\`` : name;
}

export function packageLines(machine: Pick<Provenance, "package">): Lines {
  return machine.package.length > 0 ? [`package ${packageName(machine, escape)}`, ""] : [];
}

export function kotlinString(value: string): string {
  return quote(value).replaceAll("$", "\\$");
}
