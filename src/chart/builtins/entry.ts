// What the table of built-ins says of each one.
import type { Unit } from "../lowering/procedures.js";
import type { BuiltIn } from "../model/chart.js";
import { type DataType, INT, describeType } from "../model/types.js";
import type { Value } from "../model/values.js";
import { int, operate } from "../program/build.js";
import { PRIMITIVES, type Primitive } from "../program/primitives.js";
import type { Term } from "../program/program.js";

/** What stands in a member's brackets. None has more than one argument. */
export type Parameter = { readonly name: string } & (
  | { readonly kind: "value"; readonly type: DataType }
  /** One of the list's items, which is compared with the others. */
  | { readonly kind: "item" }
  /** Any number. It and the owner widen to one type, which picks the entry. */
  | { readonly kind: "number" }
  /** `x => …`. A `key` is compared with those of the other items. */
  | { readonly kind: "lambda"; readonly gives: "Bool" | "number" | "key" | "anything" }
);

export interface BuiltInEntry extends BuiltIn {
  /** What it applies to. The label is how the manual writes that. */
  readonly on: { readonly label: string; fits(owner: DataType): boolean };
  readonly parameter?: Parameter;
  /** The label is for the manual. For a lambda, `argument` is the type that it gives. */
  readonly result: {
    readonly label: string;
    typeFor(owner: DataType, argument: DataType): DataType;
  };
  /** For hover and the manual. */
  readonly summary: string;
  /** An expression and its value, as a source writes them. The manual shows both, and a test runs them. */
  readonly example?: readonly [expression: string, value: string];
  lower(operands: readonly [Term, ...Term[]], type: DataType, unit: Unit): Term;
}

export function ownerOfKind(...kinds: readonly DataType["kind"][]): BuiltInEntry["on"] {
  return { label: kinds.join(" or "), fits: ({ kind }) => kinds.includes(kind) };
}

export function resultOf(type: DataType): BuiltInEntry["result"] {
  return { label: describeType(type), typeFor: () => type };
}

/** The result has the owner's type. */
export function resultLikeOwner(label: string): BuiltInEntry["result"] {
  return { label, typeFor: (owner) => owner };
}

export function taking(name: string, type: DataType): Parameter {
  return { name, kind: "value", type };
}

/** For a built-in that is one operator of the program. */
export function primitive(name: Primitive): Pick<BuiltInEntry, "form" | "evaluate" | "lower"> {
  const apply = PRIMITIVES[name] as (...operands: readonly Value[]) => Value;
  return {
    form: "member",
    evaluate: (operands) => apply(...operands),
    lower: (operands, type) => operate(name, type, ...operands),
  };
}

/** The same for `take` and `drop`, whose operators get no count below 0. */
export function primitiveWithCount(
  name: Primitive,
): Pick<BuiltInEntry, "form" | "evaluate" | "lower"> {
  const plain = primitive(name);
  const atLeastZero = (count: Term): Term =>
    count.kind === "literal"
      ? int(Math.max(Number(count.value), 0))
      : operate("max", INT, count, int(0));
  return {
    ...plain,
    evaluate: ([owner = null, count], type) =>
      plain.evaluate([owner, Math.max(Number(count), 0)], type),
    lower: ([owner, ...counts], type) => operate(name, type, owner, ...counts.map(atLeastZero)),
  };
}

/** As a source uses it, after the dot: `take(n)`, `filter(x => condition)`. */
export function usageOf({ name, parameter }: BuiltInEntry): string {
  if (!parameter) return name;
  return `${name}(${parameter.kind === "lambda" ? "x => " : ""}${parameter.name})`;
}
