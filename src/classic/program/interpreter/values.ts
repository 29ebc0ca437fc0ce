import { describeString } from "../../../model/strings.js";
import type { Comparison } from "../../model/expression.js";

/** A value of pseudo code. A `word` is an enum value or a name of the host's. */
export type Value = string | number | boolean | null | { readonly word: string };

export function describeValue(value: Value): string {
  if (value === null) return "nil";
  if (typeof value === "object") return value.word;
  return typeof value === "string" ? describeString(value) : String(value);
}

function orderOfStrings(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left[index] === right[index]) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** Below zero if `left` comes first, zero if the two are equal, and NaN if they have no order. */
function orderOf(left: Value, right: Value): number {
  if (typeof left === "string" && typeof right === "string") return orderOfStrings(left, right);
  if (left === right) return 0;
  if (typeof left === "number" && typeof right === "number") return left - right;
  if (left === null || right === null) return NaN;
  return typeof left === "object" && typeof right === "object" && left.word === right.word
    ? 0
    : NaN;
}

export function compareValues(operator: Comparison, left: Value, right: Value): boolean {
  const order = orderOf(left, right);
  switch (operator) {
    case "==":
      return order === 0;
    case "!=":
      return order !== 0;
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
  }
}
