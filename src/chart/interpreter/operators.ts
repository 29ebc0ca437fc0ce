import type { FailureType } from "../model/chart.js";
import { INT, LONG } from "../model/types.js";
import { type Value, areEqual, calculateWhole } from "../model/values.js";
import { PRIMITIVES, firstOfEachKey, sortedByNumbers } from "../program/primitives.js";
import type { EachOperator, Field, Operator } from "../program/program.js";
import { checksum, escape, fromBits, readInt, readLong, toBits, unescape } from "./text.js";

export type Closure = (...args: readonly Datum[]) => Datum;
export type Instance = Map<Field, Datum>;

/** A value of the program. A node is its position, and a struct its fields. */
export type Datum =
  Value | undefined | Datum[] | Instance | Map<string, string> | Closure | SentEvent | Error;

/** What a host throws to give a task's reason for failing. */
export class Reason extends Error {
  constructor(
    readonly type: FailureType,
    readonly value: Value,
  ) {
    super(`It failed with a ${type.name}.`);
  }
}

/** One for a child has that child's name, and the child's own event as its argument. */
export interface SentEvent {
  readonly name: string;
  readonly args: readonly (Value | SentEvent)[];
}

/** From a name such as `submit` or `verify.enter`. */
export function sentEventOf(path: string, args: readonly Value[]): SentEvent {
  const [name = "", ...rest] = path.split(".");
  return { name, args: rest.length > 0 ? [sentEventOf(rest.join("."), args)] : args };
}

/** Those that may leave an operand unread, or that go by fields or a type, are in execute.ts. */
export type StrictOperator = Exclude<
  Operator,
  "and" | "or" | "choose" | "orElse" | "with" | "fieldIfPresent" | "reasonOf"
>;

type Table = Map<string, string>;

/** The program is typed, so each function gets what it says. */
export const OPERATORS: Readonly<Record<StrictOperator, (...operands: never[]) => Datum>> = {
  ...PRIMITIVES,
  not: (value: boolean) => !value,
  equal: areEqual,
  notEqual: (a: Value, b: Value) => !areEqual(a, b),
  is: (a: Datum, b: Datum) => a === b,
  isNot: (a: Datum, b: Datum) => a !== b,
  copy: (memory: Instance) => new Map(memory),
  less: (a: number, b: number) => a < b,
  atMost: (a: number, b: number) => a <= b,
  greater: (a: number, b: number) => a > b,
  atLeast: (a: number, b: number) => a >= b,
  plus: (a: number, b: number) => a + b,
  minus: (a: number, b: number) => a - b,
  times: (a: number, b: number) => a * b,
  over: (a: number, b: number) => a / b,
  negate: (value: number) => -value,
  quotient: (a: number, b: number) => Math.floor(a / b),
  modulo: (a: number, b: number) => a % b,
  add: (a: number, b: number) => calculateWhole(INT, "+", a, b),
  subtract: (a: number, b: number) => calculateWhole(INT, "-", a, b),
  multiply: (a: number, b: number) => calculateWhole(INT, "*", a, b),
  divide: (a: number, b: number) => calculateWhole(INT, "/", a, b),
  remainder: (a: number, b: number) => calculateWhole(INT, "%", a, b),
  multiplyLong: (a: number, b: number) => calculateWhole(LONG, "*", a, b),
  divideLong: (a: number, b: number) => calculateWhole(LONG, "/", a, b),
  remainderLong: (a: number, b: number) => calculateWhole(LONG, "%", a, b),
  admitDouble: Number,
  toDouble: Number,
  toLong: Number,
  isNaN: Number.isNaN,
  toOptional: (value: Datum) => value,
  present: (value: Datum) => value,
  forced: (value: Datum) => value,
  statusOf: (memory: Datum) => memory,
  isNil: (value: Datum) => value === null,
  isPresent: (value: Datum) => value !== null,
  runIfPresent: (closure: Closure | null) => closure?.(),
  count: (items: Datum[]) => items.length,
  isEmpty: (items: Datum[]) => items.length === 0,
  at: (items: Datum[], index: number) => items[index],
  contains: (items: Datum[], item: Datum) => items.includes(item),
  isSameList: (a: Datum[], b: Datum[]) => a === b,
  concat: (a: Datum[], b: Datum[]) => [...a, ...b],
  indexOf: (items: Datum[], item: Datum) => Math.max(items.indexOf(item), 0),
  upTo: (length: number) => [...Array(length).keys()],
  append: (items: Datum[], item: Datum) => void items.push(item),
  removeFirst: (items: Datum[]) => items.shift(),
  joinText: (a: string, b: string) => a + b,
  length: (text: string) => text.length,
  split: (text: string, separator: string) => text.split(separator),
  join: (parts: string[], separator: string) => parts.join(separator),
  toText: String,
  lookUp: (table: Table, key: string) => table.get(key) ?? null,
  store: (table: Table, key: string, value: string) => void table.set(key, value),
  size: (table: Table) => table.size,
  readInt,
  readLong,
  escape,
  unescape,
  toBits,
  fromBits,
  checksum,
};

/** `valueFor` runs the body for one item. */
export const EACH_OPERATORS: Readonly<
  Record<EachOperator, (subject: never, valueFor: (item: Datum) => Datum) => Datum>
> = {
  map: (items: Datum[], valueFor) => items.map(valueFor),
  filter: (items: Datum[], valueFor) => items.filter(valueFor),
  any: (items: Datum[], valueFor) => items.some(valueFor),
  all: (items: Datum[], valueFor) => items.every(valueFor),
  find: (items: Datum[], valueFor) => items.find(valueFor) ?? null,
  sortedBy: (items: Datum[], valueFor) => sortedByNumbers(items, items.map(valueFor) as number[]),
  sortedByNumber: (items: Datum[], valueFor) =>
    sortedByNumbers(items, items.map(valueFor) as number[]),
  unique: (items: Datum[], valueFor) => firstOfEachKey(items, items.map(valueFor)),
  ifPresent: (optional: Datum, valueFor) => (optional === null ? null : valueFor(optional)),
};
