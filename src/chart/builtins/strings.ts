// The members of a string. They go by code points, and never by graphemes or UTF-16 units.
import { BOOL, INT, STRING, orNil } from "../model/types.js";
import {
  type BuiltInEntry,
  ownerOfKind,
  primitive,
  primitiveWithCount,
  resultOf,
  taking,
} from "./entry.js";

const TEXT = ownerOfKind("String");

export const STRING_MEMBERS = {
  countText: {
    name: "count",
    on: TEXT,
    result: resultOf(INT),
    summary: "How many code points the string has.",
    example: ['"a😀".count', "2"],
    ...primitive("countText"),
  },
  isEmptyText: {
    name: "isEmpty",
    on: TEXT,
    result: resultOf(BOOL),
    summary: "Whether the string has no code points.",
    example: ['" ".isEmpty', "false"],
    ...primitive("isEmptyText"),
    isQuick: true,
  },
  takeText: {
    name: "take",
    on: TEXT,
    parameter: taking("n", INT),
    result: resultOf(STRING),
    summary:
      "The first n code points. An n below 0 counts as 0, and one past the end as the count.",
    example: ['"😀ab".take(2)', '"😀a"'],
    ...primitiveWithCount("takeText"),
  },
  dropText: {
    name: "drop",
    on: TEXT,
    parameter: taking("n", INT),
    result: resultOf(STRING),
    summary: "The code points that take(n) leaves.",
    example: ['"😀ab".drop(2)', '"b"'],
    ...primitiveWithCount("dropText"),
  },
  containsText: {
    name: "contains",
    on: TEXT,
    parameter: taking("part", STRING),
    result: resultOf(BOOL),
    summary: "Whether the part is somewhere in the string. An empty part always is.",
    example: ['"a@b".contains("@")', "true"],
    ...primitive("containsText"),
  },
  startsWith: {
    name: "startsWith",
    on: TEXT,
    parameter: taking("part", STRING),
    result: resultOf(BOOL),
    summary: "Whether the string begins with the part.",
    example: ['"+44".startsWith("+")', "true"],
    ...primitive("startsWith"),
  },
  endsWith: {
    name: "endsWith",
    on: TEXT,
    parameter: taking("part", STRING),
    result: resultOf(BOOL),
    summary: "Whether the string ends with the part.",
    example: ['"a.png".endsWith(".jpg")', "false"],
    ...primitive("endsWith"),
  },
  split: {
    name: "split",
    on: TEXT,
    parameter: taking("separator", STRING),
    result: resultOf({ kind: "list", of: STRING }),
    summary:
      "The parts between the separators, empty ones too. An empty separator gives each code point.",
    example: ['"a,,b".split(",")', '["a", "", "b"]'],
    ...primitive("splitText"),
  },
  consistsOf: {
    name: "consistsOf",
    on: TEXT,
    parameter: taking("set", STRING),
    result: resultOf(BOOL),
    summary:
      "Whether every code point of the string is in the set. It is true for an empty string.",
    example: ['"12½".consistsOf("0123456789")', "false"],
    ...primitive("consistsOf"),
  },
  only: {
    name: "only",
    on: TEXT,
    parameter: taking("set", STRING),
    result: resultOf(STRING),
    summary: "The string without the code points that are not in the set.",
    example: ['"(020) 79".only("0123456789")', '"02079"'],
    ...primitive("keepOnly"),
  },
  trimmed: {
    name: "trimmed",
    on: TEXT,
    result: resultOf(STRING),
    summary:
      "The string without white space at either end. That is Unicode's 25 White_Space code points, which leave out the zero-width space.",
    example: ['" a b ".trimmed', '"a b"'],
    ...primitive("trimmed"),
  },
  lowercased: {
    name: "lowercased",
    on: TEXT,
    result: resultOf(STRING),
    summary: "The string with A to Z made small. Other letters stay as they are.",
    example: ['"ÉTÉ".lowercased', '"ÉtÉ"'],
    ...primitive("lowercased"),
  },
  uppercased: {
    name: "uppercased",
    on: TEXT,
    result: resultOf(STRING),
    summary: "The string with a to z made capital. Other letters stay as they are.",
    example: ['"été".uppercased', '"éTé"'],
    ...primitive("uppercased"),
  },
  textToInt: {
    name: "toInt",
    on: TEXT,
    result: resultOf(orNil(INT)),
    summary:
      "The number that the string spells. It is nil unless that is an optional - and the digits 0 to 9, and fits an Int.",
    example: ['"-007".toInt', "-7"],
    ...primitive("textToInt"),
  },
} as const satisfies Record<string, BuiltInEntry>;
