// The types that each operator takes, and the one that it gives.
import type { Span } from "../../diagnostics/diagnostic.js";
import type { BinaryOperator, Expression } from "../model/chart.js";
import {
  BOOL,
  type DataType,
  containsType,
  describeType,
  isNumber,
  isWhole,
  unwrapped,
} from "../model/types.js";
import { commonType, convert, widened } from "./conversions.js";
import { type Scope, refuse } from "./scope.js";

function isNil(expression: Expression): boolean {
  return expression.kind === "value" && expression.value === null;
}

/** What the operator needs, if sides of this type are not that. */
function unmetNeed(operator: BinaryOperator, type: DataType): string | undefined {
  if (operator === "==" || operator === "!=") return undefined;
  if (operator === "%") return isWhole(type) ? undefined : "two Ints or Longs";
  if (isNumber(type)) return undefined;
  if (operator !== "+") return "two numbers";
  return type.kind === "String" || type.kind === "list"
    ? undefined
    : "two numbers, strings or lists";
}

function bindFallback(
  left: Expression,
  written: Expression,
  span: Span,
  scope: Scope,
): Expression | undefined {
  if (left.type.kind !== "optional")
    return refuse(
      scope,
      "type-mismatch",
      left.span,
      `This is ${describeType(left.type)}, which is never nil.`,
      "Remove the ?? and what follows it.",
    );
  const right = convert(
    written,
    written.type.kind === "optional" ? left.type : left.type.of,
    scope,
  );
  return right && { kind: "binary", operator: "??", left, right, type: right.type, span };
}

export function applyOperator(
  operator: BinaryOperator,
  first: Expression,
  second: Expression,
  span: Span,
  scope: Scope,
): Expression | undefined {
  if (operator === "??") return bindFallback(first, second, span, scope);
  const type = commonType(first.type, second.type);
  const [left, right] = [widened(first, type), widened(second, type)];
  const need = unmetNeed(operator, type);
  if (!left || !right || need !== undefined) {
    const sides = `${describeType(first.type)} and ${describeType(second.type)}`;
    const isNumberBesideText =
      operator === "+" &&
      [first, second].some((each) => each.type.kind === "String") &&
      [first, second].some((each) => isWhole(each.type));
    const remedy = isNumberBesideText
      ? "To join a number to a string, write number.text."
      : type.kind === "optional" &&
          need !== undefined &&
          unmetNeed(operator, unwrapped(type)) === undefined
        ? "Say what stands for nil, as in: (value ?? fallback)"
        : `It takes ${need ?? "two values of one type"}.`;
    return refuse(scope, "type-mismatch", span, `${operator} cannot take ${sides}.`, remedy);
  }
  const isEquality = operator === "==" || operator === "!=";
  if (isEquality && containsType(type, "host") && !isNil(left) && !isNil(right))
    return refuse(
      scope,
      "type-mismatch",
      span,
      "A chart can compare a host's type only with nil.",
      "Ask a query.",
    );
  return {
    kind: "binary",
    operator,
    left,
    right,
    type: isEquality || /[<>]/.test(operator) ? BOOL : type,
    span,
  };
}
