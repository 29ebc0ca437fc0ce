// An Int widens to a Double, and a T to a T?. Nothing else converts.
import { BUILT_INS, applyBuiltIn } from "../builtins/table.js";
import type { Expression } from "../model/chart.js";
import { DOUBLE, type DataType, describeType, sameType, unwrapped } from "../model/types.js";
import { type Scope, refuse } from "./scope.js";

/** Undefined if the expression does not fit the type. */
export function widened(operand: Expression, type: DataType): Expression | undefined {
  const { span } = operand;
  if (sameType(operand.type, type)) return operand;
  if (operand.type.kind === "Int" && type.kind === "Double")
    return operand.kind === "value"
      ? { ...operand, type }
      : applyBuiltIn(BUILT_INS.toDouble, operand, span);
  const inner = type.kind === "optional" ? widened(operand, type.of) : undefined;
  return inner && { kind: "toOptional", operand: inner, type, span };
}

function remedyFor(actual: DataType, wanted: DataType): string {
  if (actual.kind === "optional" && sameType(actual.of, unwrapped(wanted)))
    return "Say what stands for nil, as in: value ?? fallback";
  if (wanted.kind === "Bool") return "Compare it with something.";
  return "Only an Int widens to a Double, and a value to its optional.";
}

export function convert(
  expression: Expression,
  type: DataType,
  scope: Scope,
): Expression | undefined {
  const message = (): string =>
    `This is ${describeType(expression.type)}, where ${describeType(type)} is needed.`;
  return (
    widened(expression, type) ??
    refuse(scope, "type-mismatch", expression.span, message(), remedyFor(expression.type, type))
  );
}

/** The type that both would widen to, if they have one. */
export function commonType(a: DataType, b: DataType): DataType {
  const [first, second] = [unwrapped(a), unwrapped(b)];
  const of = first.kind === "Int" && second.kind === "Double" ? DOUBLE : first;
  return a.kind === "optional" || b.kind === "optional" ? { kind: "optional", of } : of;
}
