// A number in pseudo code is text, which reaches each language as it is written.
import type { ValueType } from "./types.js";

/** The value of a number. One with a language's suffix, such as `10L`, counts without it. */
export function numberValue(text: string): number {
  const digits = text.replace(/^-/, "").replace(/(?:ul|[lun])$/i, "");
  const value = Number.isNaN(Number(digits)) ? parseFloat(digits) : Number(digits);
  return text.startsWith("-") ? -value : value;
}

/** Undefined for a spelling that only some languages have. */
export function numberType(text: string): ValueType | undefined {
  if (/^-?(\d+|0x[\da-fA-F]+|0b[01]+)$/.test(text)) return { kind: "Int" };
  return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) ? { kind: "Double" } : undefined;
}

/** Whether this is a whole number that needs more than the 32 bits of Java's and Kotlin's Int. */
export function isWide(text: string): boolean {
  const value = numberValue(text);
  return (value >= 2 ** 31 || value < -(2 ** 31)) && numberType(text)?.kind === "Int";
}
