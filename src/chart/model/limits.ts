// Whip's own runs of a chart, and its constants, have limits on the size of a value and on the work of a step.
// Generated code has none.
import { memoize } from "../../support/memoize.js";
import type { Expression, Func } from "./chart.js";
import { lambdaOf, operandsOf } from "./code.js";
import { containsType } from "./types.js";
import { type Value, isList } from "./values.js";

const MOST_VALUE_SIZE = 1_000_000;
/** As a `Meter` counts it. That is a few seconds at worst. */
export const MOST_WORK = 100_000_000;

/** Its message completes a sentence that begins with what is being run. */
export class PastLimit extends Error {}

const sizeOfList = memoize((list: readonly Value[]): number =>
  list.reduce<number>((sum, item) => sum + sizeOf(item), 1),
);

/** Its parts: each item, field and character, however deep. Values share parts, so it may take far less memory. */
export function sizeOf(value: Value): number {
  if (isList(value)) return sizeOfList(value);
  return typeof value === "string" ? value.length + 1 : 1;
}

export function requireSize(size: number): void {
  if (size > MOST_VALUE_SIZE) throw new PastLimit("makes a value of more than a million parts");
}

/** Whether its value can be larger than each of its operands. */
export function canGrow(expression: Expression): boolean {
  const { kind, type } = expression;
  if (kind === "list" || kind === "record" || kind === "with") return true;
  const isOperation = kind === "builtIn" || (kind === "binary" && expression.operator === "+");
  return isOperation && (type.kind === "list" || type.kind === "String");
}

/** How many parts it would have, and how deep they would lie, if each func were written out where it is called. */
export interface Extent {
  readonly parts: number;
  readonly depth: number;
}

const extentOfFunc = memoize(({ body }: Func): Extent => extentOf(body));

export const extentOf = memoize((expression: Expression): Extent => {
  const inner = operandsOf(expression).map((operand) => extentOf(operand));
  if (expression.kind === "call") inner.push(extentOfFunc(expression.func));
  return {
    parts: inner.reduce((sum, { parts }) => sum + parts, 1),
    depth: inner.reduce((most, { depth }) => Math.max(most, depth), 0) + 1,
  };
});

/**
 * What an operation costs for each item of its first operand, where it has a lambda. For one that goes through
 * that operand once, this is 0, and for one that takes no longer on a large operand it is undefined.
 */
export function costPerItemOf(expression: Expression): number | undefined {
  const lambda = lambdaOf(expression);
  if (lambda) return 4 * extentOf(lambda).parts;
  const isLinear =
    expression.kind === "builtIn"
      ? !expression.builtIn.isQuick
      : expression.kind === "binary" && expression.operator !== "??";
  const [first] = isLinear ? operandsOf(expression) : [];
  return first && containsType(first.type, "list", "String") ? 0 : undefined;
}

/** Counts the work of one step, or of one constant. */
export class Meter {
  private spent = 0;

  constructor(private readonly most: number) {}

  /** For an operation on `operand`, with what `costPerItemOf` gave for it. */
  charge(operand: Value, costPerItem: number): void {
    this.spent +=
      costPerItem > 0 && isList(operand) ? operand.length * costPerItem : sizeOf(operand);
    if (this.spent > this.most) throw new PastLimit("takes too long over its lists or strings");
  }
}
