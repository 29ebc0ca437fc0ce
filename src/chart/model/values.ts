// What a chart's operators give. Constants and the interpreter go by this file.
import type { DataType, WholeType } from "./types.js";

/** An enum value is its name, and a record is its fields in order. A host's value is any text. */
export type Value = boolean | number | string | null | readonly Value[];

export type Arithmetic = "+" | "-" | "*" | "/" | "%";
export type Ordering = "<" | "<=" | ">" | ">=";

export const MOST_INT = 2 ** 31 - 1;
export const LEAST_INT = -(2 ** 31);

/** Every language holds a Long exactly, as a Double does. The least is the negative of this. */
export const MOST_LONG = 2 ** 53 - 1;

export function clamp(value: number): number {
  return Math.min(Math.max(value, LEAST_INT), MOST_INT) | 0;
}

export function clampLong(value: number): number {
  return Math.trunc(Math.min(Math.max(value, -MOST_LONG), MOST_LONG)) || 0;
}

export function clampTo({ kind }: WholeType, value: number): number {
  return kind === "Int" ? clamp(value) : clampLong(value);
}

export function calculate(operator: Arithmetic, a: number, b: number): number {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "%":
      return a % b;
  }
}

/** A result that a Double must round lies past the ends of both ranges, so this is exact. */
export function calculateWhole(
  type: WholeType,
  operator: Arithmetic,
  a: number,
  b: number,
): number {
  return b === 0 && (operator === "/" || operator === "%")
    ? 0
    : clampTo(type, calculate(operator, a, b));
}

export function isOrdered(operator: Ordering, a: number, b: number): boolean {
  return { "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }[operator];
}

export function isList(value: unknown): value is readonly Value[] {
  return Array.isArray(value);
}

/** By value, and doubles by IEEE 754. */
export function areEqual(a: Value, b: Value): boolean {
  return isList(a) && isList(b)
    ? a.length === b.length && a.every((item, index) => areEqual(item, b[index] ?? null))
    : a === b;
}

/** The plainest value of a type, for a stub or a simulation to start from. */
export function blankValue(type: DataType): Value {
  switch (type.kind) {
    case "Bool":
      return false;
    case "Int":
    case "Long":
    case "Double":
      return 0;
    case "String":
      return "";
    case "list":
      return [];
    case "optional":
      return null;
    case "enum":
      return type.values[0]?.name ?? "";
    case "record":
      return type.fields.map((field) => blankValue(field.type));
    case "host":
      return "any";
  }
}
