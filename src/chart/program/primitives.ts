// The operators of a program that stand for a chart's built-ins, with what each one gives. Folding and the interpreter
// run these, and each language's dialect spells them. Text goes by code points, whatever the platform's Unicode version.
import { zip } from "../../support/group.js";
import { requireSize } from "../model/limits.js";
import { LEAST_INT, MOST_INT, type Value, clamp, clampLong } from "../model/values.js";

type Items = readonly Value[];

/** Unicode's 25 `White_Space` code points. */
const WHITE_SPACE = /[\t-\r \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;

const codePointsOf = (text: string): string[] => Array.from(text);

function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && WHITE_SPACE.test(text.charAt(start))) start++;
  while (start < end && WHITE_SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

function keepOnly(text: string, set: string): string {
  const kept = new Set(set);
  return codePointsOf(text)
    .filter((point) => kept.has(point))
    .join("");
}

function textToInt(text: string): number | null {
  const value = /^-?[0-9]+$/.test(text) ? Number(text) : NaN;
  return value >= LEAST_INT && value <= MOST_INT ? value | 0 : null;
}

function joinItems(parts: readonly string[], separator: string): string {
  requireSize((parts.length - 1) * separator.length);
  return parts.join(separator);
}

export const PRIMITIVES = {
  firstItem: (items: Items) => items[0] ?? null,
  lastItem: (items: Items) => items.at(-1) ?? null,
  itemAt: (items: Items, index: number) => items[index] ?? null,
  /** No count is below 0. */
  takeItems: (items: Items, count: number) => items.slice(0, count),
  dropItems: (items: Items, count: number) => items.slice(count),
  reverseItems: (items: Items) => items.toReversed(),
  joinItems,

  countText: (text: string) => codePointsOf(text).length,
  isEmptyText: (text: string) => text === "",
  takeText: (text: string, count: number) => codePointsOf(text).slice(0, count).join(""),
  dropText: (text: string, count: number) => codePointsOf(text).slice(count).join(""),
  containsText: (text: string, part: string) => text.includes(part),
  startsWith: (text: string, part: string) => text.startsWith(part),
  endsWith: (text: string, part: string) => text.endsWith(part),
  splitText: (text: string, separator: string) =>
    separator === "" ? codePointsOf(text) : text.split(separator),
  consistsOf: (text: string, set: string) => keepOnly(text, set) === text,
  keepOnly,
  trimmed,
  lowercased: (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
  uppercased: (text: string) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()),
  textToInt,

  /** Of two Ints, or two Longs. */
  min: Math.min,
  max: Math.max,
  absDouble: Math.abs,
  minDouble: Math.min,
  maxDouble: Math.max,
  rounded: (value: number) => clamp(Math.sign(value) * Math.round(Math.abs(value))),
  /** Makes a Long an Int, or a number from the host an Int or a Long. */
  clamp,
  clampLong,
} as const satisfies Record<string, (...operands: never[]) => Value>;

export type Primitive = keyof typeof PRIMITIVES;

/** Keeps the order of items with equal ranks, and puts those with NaN last. */
export function sortedByNumbers<Item>(items: readonly Item[], ranks: readonly number[]): Item[] {
  const order = (a: number, b: number): number =>
    a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return zip(items, ranks)
    .sort(([, a], [, b]) => order(a, b))
    .map(([item]) => item);
}

/** The first item of each key. A key of null is like no other. */
export function firstOfEachKey<Item>(items: readonly Item[], keys: readonly unknown[]): Item[] {
  const seen = new Set<unknown>();
  return items.filter((_, index) => {
    const isNew = keys[index] === null || !seen.has(keys[index]);
    seen.add(keys[index]);
    return isNew;
  });
}
