// A chart's operators as terms.
import type { Expression } from "../model/chart.js";
import { foldWith } from "../model/fold.js";
import { BOOL, type DataType } from "../model/types.js";
import type { Arithmetic, Value } from "../model/values.js";
import {
  type Mapping,
  choose,
  concat,
  joinText,
  literal,
  not,
  operate,
  orElse,
  test,
  toOptional,
} from "../program/build.js";
import type { Operator, Term } from "../program/program.js";
import type { Lowering } from "./context.js";
import { compare, valueTerm } from "./data.js";
import { type Heading, extractTerm } from "./splitting.js";

const INT_OPERATORS = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
} as const;

const LONG_OPERATORS = { "*": "multiplyLong", "/": "divideLong", "%": "remainderLong" } as const;
const DOUBLE_OPERATORS = {
  "+": "plus",
  "-": "minus",
  "*": "times",
  "/": "over",
  "%": "over",
} as const;

const ORDERINGS = {
  "<": "less",
  "<=": "atMost",
  ">": "greater",
  ">=": "atLeast",
} as const satisfies Record<string, Operator>;

export function isNil(term: Term): boolean {
  return term.kind === "literal" && term.value === null;
}

/** What an optional is made from, where it cannot be nil. Compilers warn of asking whether it is. */
export function wrappedIn(term: Term): Term | undefined {
  return term.kind === "operation" && term.operator === "toOptional" ? term.operands[0] : undefined;
}

export function arithmetic(operator: Arithmetic, type: DataType, left: Term, right: Term): Term {
  if (type.kind !== "Long")
    return operate(
      (type.kind === "Int" ? INT_OPERATORS : DOUBLE_OPERATORS)[operator],
      type,
      left,
      right,
    );
  return operator === "+" || operator === "-"
    ? operate("clampLong", type, operate(DOUBLE_OPERATORS[operator], type, left, right))
    : operate(LONG_OPERATORS[operator], type, left, right);
}

/** It keeps in sight whether the result can be nil, as compilers warn of asking where they can tell. */
export function lowerConditional(condition: Term, ifSo: Term, otherwise: Term): Term {
  if (condition.kind === "literal") return condition.value === true ? ifSo : otherwise;
  if (isNil(ifSo) && isNil(otherwise)) return ifSo;
  const [first, second] = [wrappedIn(ifSo), wrappedIn(otherwise)];
  return first && second
    ? toOptional(choose(condition, first, second))
    : choose(condition, ifSo, otherwise);
}

/** `optional?.…`, where `body` reads `item`. */
export function lowerIfPresent(heading: Heading, optional: Term, { item, body }: Mapping): Term {
  const { type } = body;
  if (isNil(optional)) return literal(null, type);
  const content = wrappedIn(optional);
  if (content) {
    const called = extractTerm(heading, body);
    return { ...called, operands: called.operands.map((each) => (each === item ? content : each)) };
  }
  const member = wrappedIn(body) ?? body;
  return member.kind === "recordField" && member.owner === item
    ? {
        kind: "operation",
        operator: "fieldIfPresent",
        operands: [optional],
        fields: [member.field],
        type,
      }
    : { kind: "each", operator: "ifPresent", list: optional, item, body, type };
}

function lowerEquality(lowering: Lowering, isEqual: boolean, left: Term, right: Term): Term {
  if ([left, right].some(isNil) && [left, right].some(wrappedIn)) return literal(!isEqual, BOOL);
  if (isNil(left) || isNil(right))
    return test(isEqual ? "isNil" : "isPresent", isNil(left) ? right : left);
  const comparison = compare(lowering, "equal", left, right);
  if (isEqual) return comparison;
  return comparison.kind === "operation" ? test("notEqual", left, right) : not(comparison);
}

export function lowerBinary(
  { operator, type }: Expression & { kind: "binary" },
  left: Term,
  right: Term,
  lowering: Lowering,
): Term {
  switch (operator) {
    case "==":
    case "!=":
      return lowerEquality(lowering, operator === "==", left, right);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return test(ORDERINGS[operator], left, right);
    case "??":
      if (isNil(left) || isNil(right)) return isNil(left) ? right : left;
      if (wrappedIn(left)) return type.kind === "optional" ? left : (wrappedIn(left) ?? left);
      return orElse(left, right);
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      if (type.kind === "String") return joinText(left, right);
      if (type.kind === "list") return concat(left, right);
      return arithmetic(operator, type, left, right);
  }
}

function literalValueOf(term: Term): Value | undefined {
  const plain = wrappedIn(term) ?? term;
  return plain.kind === "literal" ? plain.value : undefined;
}

/** A literal, where the operands turned out to be literals that settle it, as in `!(Item(n) == nil)`. */
export function simplifiedOperation(
  expression: Expression,
  operands: readonly Term[],
): Term | undefined {
  const { kind, type } = expression;
  if (kind !== "builtIn" && kind !== "binary" && kind !== "logic") return undefined;
  const values = operands.map(literalValueOf);
  if (kind === "logic") {
    const isOr = expression.operator === "||";
    const deciding = values.findIndex((value) => value !== !isOr);
    if (deciding < 0) return literal(!isOr, type);
    return values[deciding] === isOr ? literal(isOr, type) : undefined;
  }
  if (values.includes(undefined)) return undefined;
  const value = foldWith(expression, values as Value[]);
  return value === undefined ? undefined : valueTerm(value, type);
}
