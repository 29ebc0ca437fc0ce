// The members of numbers, their sign, and how they widen.
import { absoluteOf } from "../lowering/built-ins.js";
import { arithmetic } from "../lowering/operators.js";
import { DOUBLE, INT, LONG, STRING, type WholeType, isWhole } from "../model/types.js";
import { calculateWhole, clampTo } from "../model/values.js";
import { int, long, operate } from "../program/build.js";
import {
  type BuiltInEntry,
  type Parameter,
  ownerOfKind,
  primitive,
  resultLikeOwner,
  resultOf,
} from "./entry.js";

const [WHOLE, REAL] = [ownerOfKind("Int", "Long"), ownerOfKind("Double")];
const SAME_WHOLE = resultLikeOwner("Int or Long");
const OTHER_NUMBER: Parameter = { name: "other", kind: "number" };

export const NUMBER_BUILT_INS = {
  text: {
    name: "text",
    on: WHOLE,
    result: resultOf(STRING),
    summary: "The number in decimal digits, with - before a negative one.",
    example: ["(-12).text", '"-12"'],
    form: "member",
    evaluate: ([value]) => Number(value).toString(),
    lower: ([value]) => operate("toText", STRING, value),
  },
  abs: {
    name: "abs",
    on: WHOLE,
    result: SAME_WHOLE,
    summary: "The number without its sign. For the least Int, that is the greatest.",
    example: ["(-12).abs", "12"],
    form: "member",
    evaluate: ([value], type) => clampTo(type as WholeType, Math.abs(Number(value))),
    lower: ([value], type, unit) => absoluteOf(unit, value, type),
  },
  min: {
    name: "min",
    on: WHOLE,
    parameter: OTHER_NUMBER,
    result: SAME_WHOLE,
    summary: "The lesser of the two numbers.",
    example: ["12.min(10)", "10"],
    ...primitive("min"),
  },
  max: {
    name: "max",
    on: WHOLE,
    parameter: OTHER_NUMBER,
    result: SAME_WHOLE,
    summary: "The greater of the two numbers.",
    example: ["12.max(10)", "12"],
    ...primitive("max"),
  },
  longToInt: {
    name: "toInt",
    on: ownerOfKind("Long"),
    result: resultOf(INT),
    summary: "The number as an Int. It stops at the ends of an Int's range.",
    example: ["5000000000.toInt", "2147483647"],
    ...primitive("clamp"),
  },
  absDouble: {
    name: "abs",
    on: REAL,
    result: resultOf(DOUBLE),
    summary: "The number without its sign.",
    example: ["(-0.5).abs", "0.5"],
    ...primitive("absDouble"),
  },
  minDouble: {
    name: "min",
    on: REAL,
    parameter: OTHER_NUMBER,
    result: resultOf(DOUBLE),
    summary: "The lesser of the two numbers, or NaN if either is. Here -0.0 is less than 0.0.",
    example: ["0.5.min(2)", "0.5"],
    ...primitive("minDouble"),
  },
  maxDouble: {
    name: "max",
    on: REAL,
    parameter: OTHER_NUMBER,
    result: resultOf(DOUBLE),
    summary: "The greater of the two numbers, or NaN if either is. Here 0.0 is greater than -0.0.",
    example: ["0.5.max(2)", "2.0"],
    ...primitive("maxDouble"),
  },
  rounded: {
    name: "rounded",
    on: REAL,
    result: resultOf(INT),
    summary:
      "The nearest Int. A half goes away from zero, NaN gives 0, and it stops at the ends of an Int's range.",
    example: ["(-2.5).rounded", "-3"],
    ...primitive("rounded"),
  },
  negate: {
    name: "-",
    on: ownerOfKind("Int", "Long", "Double"),
    result: resultLikeOwner("Int, Long or Double"),
    summary: "The number with the other sign. An Int stops at the ends of its range.",
    form: "prefix",
    evaluate: ([value], type) =>
      isWhole(type) ? calculateWhole(type, "-", 0, Number(value)) : -Number(value),
    lower: ([value], type) =>
      type.kind === "Int"
        ? arithmetic("-", type, int(0), value)
        : type.kind === "Long"
          ? operate("minus", type, long(0), value)
          : operate("negate", type, value),
  },
  toLong: {
    name: "toLong",
    on: ownerOfKind("Int"),
    result: resultOf(LONG),
    summary: "An Int widens to a Long wherever one is needed.",
    form: "conversion",
    evaluate: ([value]) => Number(value),
    lower: ([value]) => operate("toLong", LONG, value),
  },
  toDouble: {
    name: "toDouble",
    on: WHOLE,
    result: resultOf(DOUBLE),
    summary: "An Int or a Long widens to a Double wherever one is needed.",
    form: "conversion",
    evaluate: ([value]) => Number(value),
    lower: ([value]) => operate("toDouble", DOUBLE, value),
  },
} as const satisfies Record<string, BuiltInEntry>;
