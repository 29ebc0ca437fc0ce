// A chart's operators on values that may be vague. Each result covers every value that a real run could get.
import { BUILT_INS } from "../../chart/builtins/table.js";
import { type DataType, INT, type WholeType, isWhole } from "../../chart/model/types.js";
import {
  type Arithmetic,
  MOST_INT,
  type Ordering,
  calculate,
  calculateWhole,
  isOrdered,
} from "../../chart/model/values.js";
import { SearchLimit, WORK } from "../budget.js";
import type { Choices } from "../choices.js";
import { decide, relatedResult } from "../relations/arithmetic.js";
import { Knowledge } from "../relations/knowledge.js";
import { type Inequality, atMost, below } from "../relations/sums.js";
import { rangeOf } from "./ranges.js";
import {
  type Bounds,
  type Datum,
  anyValue,
  between,
  fieldOf,
  freshTerm,
  isArray,
  isVague,
  termFor,
  termOf,
} from "./values.js";

const LONGEST_VALUE = 100_000;

/** Undefined for a value of which nothing is known. */
export function boundsOf(value: Datum): Bounds | undefined {
  if (typeof value === "number") return { low: value, high: value };
  return isVague(value) && value.kind === "range" ? value : undefined;
}

export function isTrue(value: Datum, choices: Choices): boolean {
  return typeof value === "boolean" ? value : choices.guess(termOf(value));
}

/** Null, or the value as one that is surely there. */
export function resolveNil(value: Datum, choices: Choices, isGuess = true): Datum {
  if (!isVague(value) || value.kind !== "any" || !value.mayBeNil) return value;
  return choices.choose(`nil ${value.term}`, 2, isGuess) === 0 ? null : anyValue(value.term, false);
}

export function countOf(list: Datum): Datum {
  if (isArray(list)) return list.length;
  if (isVague(list) && list.kind === "list") return list.count;
  return between({ low: 0, high: MOST_INT }, `${isVague(list) ? list.term : freshTerm()}.count`);
}

/** In code points. */
export function lengthOfText(text: Datum): Datum {
  if (typeof text === "string") return BUILT_INS.countText.evaluate([text], INT);
  const low = isVague(text) && text.kind === "text" && text.except.includes("") ? 1 : 0;
  return between({ low, high: MOST_INT }, termFor("length", text));
}

export function sameLength(a: Datum, b: Datum, knowledge: Knowledge): Inequality[] {
  const [left, right] = [knowledge.sumOf(a, rangeOf(INT)), knowledge.sumOf(b, rangeOf(INT))];
  return [atMost(left, right), atMost(right, left)];
}

function boundsOfResult(type: WholeType, operator: Arithmetic, a: Bounds, b: Bounds): Bounds {
  if (operator === "%") {
    const most = Math.max(Math.abs(b.low), Math.abs(b.high), 1) - 1;
    return {
      low: Math.max(Math.min(a.low, 0), -most) || 0,
      high: Math.min(Math.max(a.high, 0), most),
    };
  }
  // Each of the others is at its extremes at the ends of its operands, or for the divisors nearest to 0.
  const rights = [b.low, b.high, ...[-1, 0, 1].filter((each) => each > b.low && each < b.high)];
  const results = rights.flatMap((right) =>
    [a.low, a.high].map((left) => calculateWhole(type, operator, left, right)),
  );
  return { low: Math.min(...results), high: Math.max(...results) };
}

export function calculateWholes(
  type: WholeType,
  operator: Arithmetic,
  a: Datum,
  b: Datum,
  choices: Choices,
): Datum {
  if (typeof a === "number" && typeof b === "number") return calculateWhole(type, operator, a, b);
  choices.budget.spend(WORK.operation);
  const bounds = boundsOfResult(
    type,
    operator,
    boundsOf(a) ?? rangeOf(type),
    boundsOf(b) ?? rangeOf(type),
  );
  const result = between(bounds, termFor(type.kind === "Int" ? operator : `${operator}L`, a, b));
  return relatedResult(type, operator, [a, b], result, choices);
}

export function calculateDoubles(operator: Arithmetic, a: Datum, b: Datum): Datum {
  return typeof a === "number" && typeof b === "number"
    ? calculate(operator, a, b)
    : anyValue(termFor(`${operator}.`, a, b), false);
}

function withinLimit<Joined extends { readonly length: number }>(value: Joined): Joined {
  if (value.length > LONGEST_VALUE) throw new SearchLimit("a string or a list grows without end");
  return value;
}

export function joinTexts(a: Datum, b: Datum, choices: Choices): Datum {
  if (typeof a === "string" && typeof b === "string") return withinLimit(a + b);
  if (a === "" || b === "") return a === "" ? b : a;
  const [joined, { knowledge }] = [anyValue(termFor("join", a, b), false), choices];
  if (knowledge) {
    const length = calculateWholes(INT, "+", lengthOfText(a), lengthOfText(b), choices);
    for (const claim of sameLength(lengthOfText(joined), length, knowledge))
      knowledge.assume(claim);
  }
  return joined;
}

export function joinLists(a: Datum, b: Datum, choices: Choices): Datum {
  if (isArray(a) && isArray(b)) return withinLimit([...a, ...b]);
  const count = calculateWholes(INT, "+", countOf(a), countOf(b), choices);
  return { kind: "list", count, term: termFor("join", a, b) };
}

export function compareOrder(
  operator: Ordering,
  a: Datum,
  b: Datum,
  type: DataType,
  choices: Choices,
): boolean {
  if (typeof a === "number" && typeof b === "number") return isOrdered(operator, a, b);
  if (operator === ">" || operator === ">=")
    return compareOrder(operator === ">" ? "<" : "<=", b, a, type, choices);
  const range = isWhole(type) ? rangeOf(type) : undefined;
  // Of whole numbers, the two questions are one, and must not get answers that contradict each other.
  if (range && operator === "<=") return !compareOrder("<", b, a, type, choices);
  if (range && termOf(a) === termOf(b)) return false;
  const [left, right] = [a, b].map((each) => boundsOf(each) ?? range);
  if (left && right && isOrdered(operator, left.high, right.low)) return true;
  if (left && right && !isOrdered(operator, left.low, right.high)) return false;
  const { knowledge } = choices;
  return range && knowledge
    ? decide(below(knowledge.sumOf(a, range), knowledge.sumOf(b, range)), knowledge, choices)
    : choices.guess(termFor(operator, a, b));
}

/** Undefined where it depends on the values. */
function knownEquality(a: Datum, b: Datum, type: DataType): boolean | undefined {
  const [left, right] = [a, b].map(boundsOf);
  if (left && right && !(left.low <= right.high && right.low <= left.high)) return false;
  if (left && right && left.low === left.high && right.low === right.high) return true;
  const excludes = (one: Datum, other: Datum): boolean =>
    isVague(one) && one.kind === "text" && typeof other === "string" && one.except.includes(other);
  if (excludes(a, b) || excludes(b, a)) return false;
  // NaN differs from itself.
  const mayBeNaN = type.kind === "list" || (type.kind === "Double" && !left);
  return !mayBeNaN && termOf(a) === termOf(b) ? true : undefined;
}

function guessEquality(a: Datum, b: Datum, type: DataType, choices: Choices): boolean {
  const { knowledge } = choices;
  if (knowledge && isWhole(type))
    return !compareOrder("<", a, b, type, choices) && !compareOrder("<", b, a, type, choices);
  const [first, second] = termOf(a) < termOf(b) ? [a, b] : [b, a];
  const guess = (): boolean => choices.guess(termFor("==", first, second));
  if (!knowledge || type.kind !== "String") return guess();
  return (
    areEqualData(lengthOfText(a), lengthOfText(b), INT, choices) &&
    (a === "" || b === "" || guess())
  );
}

export function areEqualData(a: Datum, b: Datum, type: DataType, choices: Choices): boolean {
  if (type.kind === "optional") {
    const [left, right] = [resolveNil(a, choices), resolveNil(b, choices)];
    return left === null || right === null
      ? left === right
      : areEqualData(left, right, type.of, choices);
  }
  if (typeof a !== "object" && typeof b !== "object") return a === b;
  if (type.kind === "record")
    return type.fields.every((field, index) =>
      areEqualData(fieldOf(a, index), fieldOf(b, index), field.type, choices),
    );
  if (type.kind === "list") {
    const [left, right] = [countOf(a), countOf(b)];
    if (!areEqualData(left, right, { kind: "Int" }, choices)) return false;
    if (left === 0 || right === 0) return true;
    if (isArray(a) && isArray(b))
      return a.every((item, index) => areEqualData(item, b[index] ?? null, type.of, choices));
  }
  return knownEquality(a, b, type) ?? guessEquality(a, b, type, choices);
}
