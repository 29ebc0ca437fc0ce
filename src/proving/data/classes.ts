// A *class* is a set of values that no constant of a chart tells apart, such as the Ints from 4 up.
import { type DataType, INT, LONG, type WholeType } from "../../chart/model/types.js";
import { memoize } from "../../support/memoize.js";
import type { Choices } from "../choices.js";
import { pickRelatedRange } from "../relations/arithmetic.js";
import { type Need, newNeed } from "./need.js";
import { areEqualData, boundsOf, countOf, resolveNil } from "./operators.js";
import { rangeOf } from "./ranges.js";
import {
  type Bounds,
  type Datum,
  LEFT_OUT,
  anyValue,
  between,
  fieldOf,
  isArray,
  isVague,
  termOf,
} from "./values.js";

/** Where a number is calculated with, up to this many between two constants each get a class of their own. */
const MOST_SINGLED_OUT = 20;
const NO_CONSTANTS = newNeed();

export function numbersIn({ constants }: Need): number[] {
  return [...constants].filter(
    (each): each is number => typeof each === "number" && !Number.isNaN(each),
  );
}

export const textsIn = memoize(({ constants }: Need): readonly string[] =>
  [...constants].filter((each) => typeof each === "string"),
);

function ascending(numbers: readonly number[]): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

function classesWithin({ low: least, high: most }: Bounds, need: Need): readonly Bounds[] {
  const points = numbersIn(need).flatMap((each) => [Math.floor(each), Math.ceil(each)]);
  const classes: Bounds[] = [];
  let low = least;
  for (const point of ascending(points.filter((each) => each >= least && each <= most))) {
    if (need.isWhole && point - low <= MOST_SINGLED_OUT)
      for (; low < point; low++) classes.push({ low, high: low });
    if (low < point) classes.push({ low, high: point - 1 });
    classes.push({ low: point, high: point });
    low = point + 1;
  }
  return low > most ? classes : [...classes, { low, high: most }];
}

export const intClassesOf = memoize((need: Need) => classesWithin(rangeOf(INT), need));
const longClassesOf = memoize((need: Need) => classesWithin(rangeOf(LONG), need));

export function wholeClassesOf({ kind }: WholeType, need: Need): readonly Bounds[] {
  return (kind === "Int" ? intClassesOf : longClassesOf)(need);
}

/** The nearest Double above. */
function nextAbove(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] = (bits[0] ?? 0n) + (value > 0 ? 1n : -1n);
  return new Float64Array(bits.buffer)[0] ?? value;
}

/** Without NaN, which is a class of its own. */
export const doubleClassesOf = memoize((need: Need): readonly Bounds[] => {
  const classes: Bounds[] = [];
  let low = -Infinity;
  for (const point of ascending(numbersIn(need))) {
    if (low < point) classes.push({ low, high: -nextAbove(-point) });
    classes.push({ low: point, high: point });
    if (point === Infinity) return classes;
    low = nextAbove(point);
  }
  return [...classes, { low, high: Infinity }];
});

export function overlapsOf(classes: readonly Bounds[], { low, high }: Bounds): Bounds[] {
  return classes
    .filter((each) => each.low <= high && low <= each.high)
    .map((each) => ({ low: Math.max(each.low, low), high: Math.min(each.high, high) }));
}

/** Who picks where a value could be in several classes. */
export interface Picker {
  readonly choices: Choices;
  readonly isGuess: boolean;
}

function pickAmong(
  options: readonly Datum[],
  value: Datum,
  need: Need,
  { choices, isGuess }: Picker,
): Datum {
  return (
    options[choices.choose(`class ${idOf(need)} ${termOf(value)}`, options.length, isGuess)] ?? null
  );
}

let needsNumbered = 0;
const idOf = memoize<Need, number>(() => needsNumbered++);

/** The value narrowed to one class. It keeps its term. */
export function narrow(
  value: Datum,
  type: DataType,
  need: Need | undefined,
  picker: Picker,
): Datum {
  if (!need || typeof value !== "object" || value === null) return value;
  const term = isVague(value) ? value.term : "";
  const pick = (options: readonly Datum[]): Datum => pickAmong(options, value, need, picker);
  // The host is free in its pick, whatever is known of other values.
  const knowledge = picker.isGuess ? picker.choices.knowledge : undefined;
  switch (type.kind) {
    case "optional":
      return narrow(
        resolveNil(value, picker.choices, picker.isGuess),
        type.of,
        need.parts.get("content"),
        picker,
      );
    case "Bool":
      return picker.isGuess
        ? picker.choices.guess(termOf(value))
        : picker.choices.choose(termOf(value), 2, false) === 1;
    case "enum":
      return pick(type.values.map(({ name }) => name).sort());
    case "Int":
    case "Long": {
      const ranges = overlapsOf(wholeClassesOf(type, need), boundsOf(value) ?? rangeOf(type));
      if (!knowledge) return pick(ranges.map((each) => between(each, term)));
      const sum = knowledge.sumOf(value, rangeOf(type));
      return between(pickRelatedRange(sum, ranges, knowledge, picker.choices), term);
    }
    case "Double": {
      const bounds = boundsOf(value);
      const classes = overlapsOf(
        doubleClassesOf(need),
        bounds ?? { low: -Infinity, high: Infinity },
      );
      return pick([...classes.map((each) => between(each, term, true)), ...(bounds ? [] : [NaN])]);
    }
    case "String": {
      const except = isVague(value) && value.kind === "text" ? value.except : [];
      const texts = textsIn(need).filter((text) => !except.includes(text));
      const other = { kind: "text", except: [...except, ...texts], term } as const;
      return knowledge
        ? (texts.find((text) => areEqualData(value, text, type, picker.choices)) ?? other)
        : pick([other, ...texts]);
    }
    case "record":
      return type.fields.map((field, index) =>
        narrow(fieldOf(value, index), field.type, need.parts.get(index), picker),
      );
    case "list": {
      if (isArray(value)) return value;
      const count = narrow(countOf(value), INT, need.parts.get("count"), picker);
      return count === 0 ? [] : { kind: "list", count, term };
    }
    case "host":
      return value;
  }
}

function classAmong(classes: readonly Bounds[], value: Datum, isDouble: boolean): Datum {
  const low = boundsOf(value)?.low ?? NaN;
  const found = classes.find((each) => each.low <= low && low <= each.high);
  return found ? between(found, "", isDouble) : NaN;
}

/** What a situation holds of a narrowed value: its needed parts, and with `isClassed` only their classes. */
export function reduce(
  value: Datum,
  type: DataType,
  need: Need | undefined,
  isClassed: boolean,
): Datum {
  if (!need) return LEFT_OUT;
  if (value === null) return null;
  switch (type.kind) {
    case "optional": {
      const content = need.parts.get("content");
      return content ? reduce(value, type.of, content, isClassed) : anyValue("", false);
    }
    case "Bool":
    case "enum":
      return value;
    case "Int":
    case "Long":
      return isClassed ? classAmong(wholeClassesOf(type, need), value, false) : value;
    case "Double":
      return isClassed ? classAmong(doubleClassesOf(need), value, true) : value;
    case "String":
      return !isClassed || (typeof value === "string" && need.constants.has(value))
        ? value
        : { kind: "text", except: textsIn(need), term: "" };
    case "record":
      return type.fields.map((field, index) =>
        reduce(fieldOf(value, index), field.type, need.parts.get(index), isClassed),
      );
    case "list": {
      if (!isClassed && isArray(value))
        return value.map((item) => reduce(item, type.of, need.parts.get("items"), false));
      const count = classAmong(
        intClassesOf(need.parts.get("count") ?? NO_CONSTANTS),
        countOf(value),
        false,
      );
      const { low = 0, high = 0 } = boundsOf(count) ?? {};
      return high === 0
        ? []
        : { kind: "list", count: between({ low: Math.max(low, 0), high }, ""), term: "" };
    }
    case "host":
      return anyValue("", false);
  }
}
