// What a chart's operators give. Constants and the interpreter go by this file.
import type { DataType } from "./types.js";

/** An enum value is its name, and a record is its fields in order. A host's value is any text. */
export type Value = boolean | number | string | null | readonly Value[];

export type Arithmetic = "+" | "-" | "*" | "/" | "%";
export type Ordering = "<" | "<=" | ">" | ">=";

export const MOST_INT = 2 ** 31 - 1;
export const LEAST_INT = -(2 ** 31);

export function clamp(value: number): number {
  return Math.min(Math.max(value, LEAST_INT), MOST_INT) | 0;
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

export function calculateInt(operator: Arithmetic, a: number, b: number): number {
  return b === 0 && (operator === "/" || operator === "%") ? 0 : clamp(calculate(operator, a, b));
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
