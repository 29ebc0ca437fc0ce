// The members of a list.
import { itemAt } from "../../support/group.js";
import { containsItem, hashableKey, sumOfNumbers } from "../lowering/built-ins.js";
import type { Unit } from "../lowering/procedures.js";
import { BOOL, DOUBLE, type DataType, INT, STRING, isWhole, orNil } from "../model/types.js";
import { type Value, areEqual, calculateWhole } from "../model/values.js";
import { type Mapping, count, isEmpty, mappingOf, operate } from "../program/build.js";
import { firstOfEachKey, sortedByNumbers } from "../program/primitives.js";
import type { EachOperator, Term } from "../program/program.js";
import {
  type BuiltInEntry,
  type Parameter,
  primitive,
  primitiveWithCount,
  resultLikeOwner,
  resultOf,
  taking,
} from "./entry.js";

type Items = readonly Value[];

const ANY_LIST: BuiltInEntry["on"] = { label: "List<T>", fits: ({ kind }) => kind === "list" };
const SAME_LIST = resultLikeOwner("List<T>");
const ITEM_OR_NIL: BuiltInEntry["result"] = {
  label: "T?",
  typeFor: (list) => orNil(itemTypeOf(list)),
};
const CONDITION: Parameter = { name: "condition", kind: "lambda", gives: "Bool" };

export function itemTypeOf(list: DataType): DataType {
  if (list.kind !== "list") throw new Error("Only a list has items.");
  return list.of;
}

/** For a member with a lambda. `evaluate` gets the items, and the lambda's result for each. */
function withLambda(
  evaluate: (items: Items, results: Items, type: DataType) => Value,
  lower: (items: Term, mapping: Mapping, type: DataType, unit: Unit) => Term,
): Pick<BuiltInEntry, "form" | "evaluate" | "lower"> {
  return {
    form: "member",
    evaluate: ([items, results], type) => evaluate(items as Items, results as Items, type),
    lower: ([items, lambda], type, unit) => lower(items, mappingOf(lambda), type, unit),
  };
}

/** For one that is an `each` of the program. */
function asEach(operator: EachOperator): (items: Term, mapping: Mapping, type: DataType) => Term {
  return (items, mapping, type) => ({ kind: "each", operator, list: items, ...mapping, type });
}

/** Equal for two values that are `==`. A value with a NaN in it equals none, and gives null. */
function keyOf(value: Value): string | null {
  return areEqual(value, value)
    ? JSON.stringify(value, (_, part: Value) => (typeof part === "number" ? String(part) : part))
    : null;
}

function sumOf(numbers: Items, type: DataType): number {
  return (numbers as readonly number[]).reduce(
    (sum, number) => (isWhole(type) ? calculateWhole(type, "+", sum, number) : sum + number),
    0,
  );
}

export const LIST_MEMBERS = {
  count: {
    name: "count",
    on: ANY_LIST,
    result: resultOf(INT),
    summary: "How many items the list has.",
    example: ["[4, 5].count", "2"],
    form: "member",
    evaluate: ([items]) => (items as Items).length,
    lower: ([items]) => count(items),
    isQuick: true,
  },
  isEmpty: {
    name: "isEmpty",
    on: ANY_LIST,
    result: resultOf(BOOL),
    summary: "Whether the list has no items.",
    example: ["[4].isEmpty", "false"],
    form: "member",
    evaluate: ([items]) => (items as Items).length === 0,
    lower: ([items]) => isEmpty(items),
    isQuick: true,
  },
  first: {
    name: "first",
    on: ANY_LIST,
    result: ITEM_OR_NIL,
    summary: "The first item, or nil if the list is empty.",
    example: ["[4, 5].first", "4"],
    ...primitive("firstItem"),
    isQuick: true,
  },
  last: {
    name: "last",
    on: ANY_LIST,
    result: ITEM_OR_NIL,
    summary: "The last item, or nil if the list is empty.",
    example: ["[4, 5].last", "5"],
    ...primitive("lastItem"),
    isQuick: true,
  },
  at: {
    name: "at",
    on: ANY_LIST,
    parameter: taking("index", INT),
    result: ITEM_OR_NIL,
    summary: "The item at this index, counted from 0. It is nil below 0 and past the end.",
    example: ["[4, 5].at(2)", "nil"],
    ...primitive("itemAt"),
    isQuick: true,
  },
  contains: {
    name: "contains",
    on: ANY_LIST,
    parameter: { name: "item", kind: "item" },
    result: resultOf(BOOL),
    summary: "Whether one of the items is == to this one.",
    example: ["[4, 5].contains(5)", "true"],
    form: "member",
    evaluate: ([items, item = null]) => (items as Items).some((each) => areEqual(each, item)),
    lower: ([items, ...args], _, unit) => containsItem(unit, items, itemAt(args, 0)),
  },
  take: {
    name: "take",
    on: ANY_LIST,
    parameter: taking("n", INT),
    result: SAME_LIST,
    summary: "The first n items. An n below 0 counts as 0, and one past the end as the count.",
    example: ["[4, 5, 6].take(2)", "[4, 5]"],
    ...primitiveWithCount("takeItems"),
  },
  drop: {
    name: "drop",
    on: ANY_LIST,
    parameter: taking("n", INT),
    result: SAME_LIST,
    summary: "The items that take(n) leaves.",
    example: ["[4, 5, 6].drop(2)", "[6]"],
    ...primitiveWithCount("dropItems"),
  },
  reversed: {
    name: "reversed",
    on: ANY_LIST,
    result: SAME_LIST,
    summary: "The items from last to first.",
    example: ["[4, 5].reversed", "[5, 4]"],
    ...primitive("reverseItems"),
  },
  map: {
    name: "map",
    on: ANY_LIST,
    parameter: { name: "value", kind: "lambda", gives: "anything" },
    result: { label: "List<R>", typeFor: (_, of) => ({ kind: "list", of }) },
    summary: "The value for each item.",
    example: ["[4, 5].map(n => n * 2)", "[8, 10]"],
    ...withLambda((_, results) => results, asEach("map")),
  },
  filter: {
    name: "filter",
    on: ANY_LIST,
    parameter: CONDITION,
    result: SAME_LIST,
    summary: "The items for which the condition is true.",
    example: ["[4, 5, 6].filter(n => n != 5)", "[4, 6]"],
    ...withLambda((items, results) => items.filter((_, index) => results[index]), asEach("filter")),
  },
  find: {
    name: "find",
    on: ANY_LIST,
    parameter: CONDITION,
    result: ITEM_OR_NIL,
    summary: "The first item for which the condition is true, or nil if there is none.",
    example: ["[4, 5, 6].find(n => n > 4)", "5"],
    ...withLambda((items, results) => items[results.indexOf(true)] ?? null, asEach("find")),
  },
  exists: {
    name: "exists",
    on: ANY_LIST,
    parameter: CONDITION,
    result: resultOf(BOOL),
    summary: "Whether the condition is true for at least one item.",
    example: ["[4, 5].exists(n => n > 4)", "true"],
    ...withLambda((_, results) => results.includes(true), asEach("any")),
  },
  all: {
    name: "all",
    on: ANY_LIST,
    parameter: CONDITION,
    result: resultOf(BOOL),
    summary: "Whether the condition is true for every item. It is true for an empty list.",
    example: ["[4, 5].all(n => n > 4)", "false"],
    ...withLambda((_, results) => !results.includes(false), asEach("all")),
  },
  unique: {
    name: "unique",
    on: ANY_LIST,
    parameter: { name: "key", kind: "lambda", gives: "key" },
    result: SAME_LIST,
    summary: "The first item of each key, in their order. Keys are compared as == compares them.",
    example: ["[4, 5, 6].unique(n => n % 2)", "[4, 5]"],
    ...withLambda(
      (items, keys) => firstOfEachKey(items, keys.map(keyOf)),
      (items, { item, body }, type, unit) =>
        asEach("unique")(items, { item, body: hashableKey(unit, body) }, type),
    ),
  },
  sortedBy: {
    name: "sortedBy",
    on: ANY_LIST,
    parameter: { name: "number", kind: "lambda", gives: "number" },
    result: SAME_LIST,
    summary:
      "The items from the least number to the greatest. Those with equal numbers keep their order, and those with NaN come last.",
    example: ['["bb", "a", "cc"].sortedBy(s => -s.count)', '["bb", "cc", "a"]'],
    ...withLambda(
      (items, ranks) => sortedByNumbers(items, ranks as readonly number[]),
      (items, { item, body }, type) =>
        asEach("sortedByNumber")(
          items,
          { item, body: body.type.kind === "Double" ? body : operate("toDouble", DOUBLE, body) },
          type,
        ),
    ),
  },
  sum: {
    name: "sum",
    on: ANY_LIST,
    parameter: { name: "number", kind: "lambda", gives: "number" },
    result: { label: "Int, Long or Double", typeFor: (_, number) => number },
    summary: "The numbers added up from the left, as + would, beginning with 0.",
    example: ["[4, 5].sum(n => n * 10)", "90"],
    ...withLambda(
      (_, numbers, type) => sumOf(numbers, type),
      (items, mapping, type, unit) =>
        sumOfNumbers(unit, asEach("map")(items, mapping, { kind: "list", of: type }), type),
    ),
  },
  joined: {
    name: "joined",
    on: {
      label: "List<String>",
      fits: (owner) => owner.kind === "list" && owner.of.kind === "String",
    },
    parameter: taking("separator", STRING),
    result: resultOf(STRING),
    summary: "The items as one string, with the separator between each two.",
    example: ['["a", "b"].joined(", ")', '"a, b"'],
    ...primitive("joinItems"),
  },
} as const satisfies Record<string, BuiltInEntry>;
