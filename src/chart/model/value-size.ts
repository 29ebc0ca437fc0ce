// Whip's own runs of a chart, and its constants, have a limit on the size of a value. Generated code has none.
import { memoize } from "../../support/memoize.js";
import type { Expression } from "./chart.js";
import { type Value, isList } from "./values.js";

export const MOST_VALUE_SIZE = 1_000_000;

const sizeOfList = memoize((list: readonly Value[]): number =>
  list.reduce<number>((sum, item) => sum + sizeOf(item), 1),
);

/** Its parts: each item, field and character, however deep. Values share parts, so it may take far less memory. */
export function sizeOf(value: Value): number {
  if (isList(value)) return sizeOfList(value);
  return typeof value === "string" ? value.length + 1 : 1;
}

/** Whether its value can be larger than each of its operands. */
export function canGrow(expression: Expression): boolean {
  if (expression.kind !== "binary")
    return expression.kind === "list" || expression.kind === "record";
  return (
    expression.operator === "+" &&
    (expression.type.kind === "list" || expression.type.kind === "String")
  );
}
