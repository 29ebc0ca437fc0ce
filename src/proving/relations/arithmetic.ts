// Whole numbers in a search that keeps relations. A sum stays a sum, and each comparison adds to what the way knows.
import type { WholeType } from "../../chart/model/types.js";
import type { Arithmetic } from "../../chart/model/values.js";
import { itemAt } from "../../support/group.js";
import { Choices } from "../choices.js";
import { rangeOf } from "../data/ranges.js";
import { type Bounds, type Datum, anyValue, isVague, termFor } from "../data/values.js";
import { Knowledge } from "./knowledge.js";
import {
  type Inequality,
  type Sum,
  ZERO,
  added,
  atMost,
  below,
  constantSum,
  keyOfInequality,
  negated,
  scaled,
  sumOfUnknown,
} from "./sums.js";

/** Guesses only if the way's knowledge leaves it open, and then learns the answer. */
export function decide(claim: Inequality, knowledge: Knowledge, choices: Choices): boolean {
  if (!knowledge.allows(claim)) return false;
  if (knowledge.implies(claim)) return true;
  const answer = choices.guess(keyOfInequality(claim));
  knowledge.assume(answer ? claim : negated(claim));
  return answer;
}

/** A division rounds towards 0, so the remainder has the sign of the dividend. */
function divided(
  operator: "/" | "%",
  [dividend, divisor]: readonly [Sum, number],
  quotient: Sum,
  knowledge: Knowledge,
  choices: Choices,
): Sum {
  const remainder = added(dividend, quotient, -BigInt(divisor));
  knowledge.assumeWithin(
    remainder,
    decide(atMost(ZERO, dividend), knowledge, choices)
      ? { low: 0, high: divisor - 1 }
      : { low: 1 - divisor, high: 0 },
  );
  return operator === "/" ? quotient : remainder;
}

/** The result before it saturates. Undefined where that is no sum, as with `a * b`. */
function exactResult(
  operator: Arithmetic,
  [a, b]: readonly [Datum, Datum],
  range: Bounds,
  knowledge: Knowledge,
  choices: Choices,
): Sum | undefined {
  const [left, right] = [knowledge.sumOf(a, range), knowledge.sumOf(b, range)];
  switch (operator) {
    case "+":
      return added(left, right);
    case "-":
      return added(left, right, -1n);
    case "*":
      if (typeof a === "number") return scaled(right, BigInt(a));
      return typeof b === "number" ? scaled(left, BigInt(b)) : undefined;
    case "/":
    case "%":
      return typeof b === "number" && b > 0
        ? divided(operator, [left, b], sumOfUnknown(termFor("quotient", a, b)), knowledge, choices)
        : undefined;
  }
}

/** The same however the sum was written, so `n * 2` and `n + n` are one value. */
function termOfSum({ constant, factors }: Sum): string {
  const parts = [...factors].sort(([a], [b]) => (a < b ? -1 : 1));
  const [name, factor] = itemAt(parts, 0);
  if (parts.length === 1 && factor === 1n && constant === 0n) return name;
  return termFor(
    "sum",
    ...parts.flatMap(([each, times]) => [String(times), anyValue(each)]),
    String(constant),
  );
}

/** Ties a vague result to its operands. Where it may saturate, that is a way of its own. */
export function relatedResult(
  type: WholeType,
  operator: Arithmetic,
  operands: readonly [Datum, Datum],
  result: Datum,
  choices: Choices,
): Datum {
  const [{ knowledge }, range] = [choices, rangeOf(type)];
  if (!knowledge || !isVague(result) || result.kind !== "range") return result;
  const exact = exactResult(operator, operands, range, knowledge, choices);
  if (!exact) return result;
  const passes = (claim: Inequality): boolean => decide(claim, knowledge, choices);
  if (result.high === range.high && passes(below(constantSum(range.high), exact)))
    return range.high;
  if (result.low === range.low && passes(below(exact, constantSum(range.low)))) return range.low;
  if (exact.factors.size === 0) return Number(exact.constant);
  const term = termOfSum(exact);
  if (!exact.factors.has(term)) knowledge.define(term, exact);
  return { ...result, term };
}

/** Picks one of the ranges that the number can lie in, by what the way knows. */
export function pickRelatedRange(
  sum: Sum,
  ranges: readonly Bounds[],
  knowledge: Knowledge,
  choices: Choices,
): Bounds {
  const isWithin = ({ high }: Bounds, index: number): boolean =>
    index === ranges.length - 1 || decide(atMost(sum, constantSum(high)), knowledge, choices);
  return itemAt(ranges, ranges.findIndex(isWithin));
}
