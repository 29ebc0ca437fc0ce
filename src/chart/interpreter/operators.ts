import { type Value, areEqual, calculateInt, clamp } from "../model/values.js";
import type { Field, Operator } from "../program/program.js";
import { checksum, escape, fromBits, readInt, readLong, toBits, unescape } from "./text.js";

export type Closure = (...args: readonly Datum[]) => Datum;
export type Instance = Map<Field, Datum>;

/** A value of the program. A node is its position, and a struct its fields. */
export type Datum =
  Value | undefined | Datum[] | Instance | Map<string, string> | Closure | SentEvent | Error;

export interface SentEvent {
  readonly name: string;
  readonly args: readonly Value[];
}

/** Those that may leave an operand unread are in execute.ts. */
export type StrictOperator = Exclude<Operator, "and" | "or" | "choose" | "orElse">;

type Table = Map<string, string>;

/** The program is typed, so each function gets what it says. */
export const OPERATORS: Readonly<Record<StrictOperator, (...operands: never[]) => Datum>> = {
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
  max: Math.max,
  quotient: (a: number, b: number) => Math.floor(a / b),
  modulo: (a: number, b: number) => a % b,
  add: (a: number, b: number) => calculateInt("+", a, b),
  subtract: (a: number, b: number) => calculateInt("-", a, b),
  multiply: (a: number, b: number) => calculateInt("*", a, b),
  divide: (a: number, b: number) => calculateInt("/", a, b),
  remainder: (a: number, b: number) => calculateInt("%", a, b),
  admit: clamp,
  toDouble: Number,
  toLong: Number,
  isNaN: Number.isNaN,
  toOptional: (value: Datum) => value,
  present: (value: Datum) => value,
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
