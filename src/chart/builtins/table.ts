// Every built-in, with all that Whip knows of it. The binder, folding, the prover, the lowering, the editor and
// the manual's reference read this table, so a new one needs only an entry.
import type { Span } from "../../diagnostics/diagnostic.js";
import type { Expression } from "../model/chart.js";
import { BOOL, type DataType } from "../model/types.js";
import { not } from "../program/build.js";
import { type BuiltInEntry, ownerOfKind, resultOf } from "./entry.js";
import { LIST_MEMBERS } from "./lists.js";
import { NUMBER_BUILT_INS } from "./numbers.js";
import { STRING_MEMBERS } from "./strings.js";

export const BUILT_INS = {
  ...LIST_MEMBERS,
  ...STRING_MEMBERS,
  ...NUMBER_BUILT_INS,
  not: {
    name: "!",
    on: ownerOfKind("Bool"),
    result: resultOf(BOOL),
    summary: "True for false, and false for true.",
    form: "prefix",
    evaluate: ([value]) => value !== true,
    lower: ([value]) => not(value),
  },
} as const satisfies Record<string, BuiltInEntry>;

/** The built-ins that may follow a dot. */
export const MEMBERS = Object.values<BuiltInEntry>(BUILT_INS).filter(
  ({ form }) => form === "member",
);

export function membersOf(type: DataType): BuiltInEntry[] {
  return MEMBERS.filter(({ on }) => on.fits(type));
}

/** The operands must have the types that the built-in takes. */
export function applyBuiltIn(
  builtIn: BuiltInEntry,
  operands: readonly [Expression, ...Expression[]],
  span: Span,
): Expression {
  const [owner, argument = owner] = operands;
  return {
    kind: "builtIn",
    builtIn,
    operands,
    type: builtIn.result.typeFor(owner.type, argument.type),
    span,
  };
}
