// Every built-in, with all that Whip knows of it. The binder, folding, the prover, the lowering, the editor and
// a test of the manual read this table, so a new one needs only an entry here.
import type { Span } from "../../diagnostics/diagnostic.js";
import type { Unit } from "../lowering/procedures.js";
import type { BuiltIn, Expression } from "../model/chart.js";
import { BOOL, DOUBLE, type DataType, INT } from "../model/types.js";
import { type Value, calculateInt } from "../model/values.js";
import { count, int, not, operate } from "../program/build.js";
import type { Term } from "../program/program.js";

export interface BuiltInEntry extends BuiltIn {
  /** What it applies to, as the manual writes that. */
  readonly on: string;
  /** For hover and the manual. */
  readonly summary: string;
  /** Undefined where it does not apply to this type. */
  resultFor(operand: DataType): DataType | undefined;
  lower(operands: readonly [Term, ...Term[]], type: DataType, unit: Unit): Term;
}

export const BUILT_INS = {
  count: {
    form: "member",
    name: "count",
    on: "List<T>",
    summary: "How many items the list has.",
    resultFor: ({ kind }) => (kind === "list" ? INT : undefined),
    evaluate: ([items]) => (items as readonly Value[]).length,
    lower: ([items]) => count(items),
  },
  not: {
    form: "prefix",
    name: "!",
    on: "Bool",
    summary: "True for false, and false for true.",
    resultFor: ({ kind }) => (kind === "Bool" ? BOOL : undefined),
    evaluate: ([value]) => value !== true,
    lower: ([value]) => not(value),
  },
  negate: {
    form: "prefix",
    name: "-",
    on: "Int or Double",
    summary: "The number with the other sign. An Int stops at the ends of its range.",
    resultFor: (type) => (type.kind === "Int" || type.kind === "Double" ? type : undefined),
    evaluate: ([value], { kind }) =>
      kind === "Int" ? calculateInt("-", 0, Number(value)) : -Number(value),
    lower: ([value], { kind }) =>
      kind === "Int" ? operate("subtract", INT, int(0), value) : operate("negate", DOUBLE, value),
  },
  toDouble: {
    form: "conversion",
    name: "toDouble",
    on: "Int",
    summary: "An Int widens to a Double wherever one is needed.",
    resultFor: ({ kind }) => (kind === "Int" ? DOUBLE : undefined),
    evaluate: ([value]) => Number(value),
    lower: ([value]) => operate("toDouble", DOUBLE, value),
  },
} as const satisfies Record<string, BuiltInEntry>;

/** The built-ins that may follow a dot after a value of this type. */
export function membersOf(type: DataType): BuiltInEntry[] {
  return Object.values<BuiltInEntry>(BUILT_INS).filter(
    (entry) => entry.form === "member" && entry.resultFor(type),
  );
}

/** Undefined where the built-in does not apply to the operand's type. */
export function applyBuiltIn(
  builtIn: BuiltInEntry,
  operand: Expression,
  span: Span,
): Expression | undefined {
  const type = builtIn.resultFor(operand.type);
  return type && { kind: "builtIn", builtIn, operands: [operand], type, span };
}
