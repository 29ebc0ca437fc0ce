// An Int widens to a Long, both widen to a Double, and a T widens to a T?. Nothing else converts.
import { BUILT_INS, applyBuiltIn } from "../builtins/table.js";
import type { Expression } from "../model/chart.js";
import {
  type DataType,
  type DeclaredType,
  describeType,
  fullNameOf,
  isNumber,
  isWhole,
  sameType,
  unwrapped,
  widensTo,
} from "../model/types.js";
import { type Scope, refuse } from "./scope.js";

/** Undefined if the expression does not fit the type. */
export function widened(operand: Expression, type: DataType): Expression | undefined {
  const { span } = operand;
  if (sameType(operand.type, type)) return operand;
  if (widensTo(operand.type, type))
    return operand.kind === "value"
      ? { ...operand, type }
      : applyBuiltIn(type.kind === "Long" ? BUILT_INS.toLong : BUILT_INS.toDouble, [operand], span);
  const inner = type.kind === "optional" ? widened(operand, type.of) : undefined;
  return inner && { kind: "toOptional", operand: inner, type, span };
}

function remedyFor(actual: DataType, wanted: DataType): string {
  const plain = unwrapped(wanted);
  if (actual.kind === "optional" && (sameType(actual.of, plain) || widensTo(actual.of, plain)))
    return "Say what stands for nil, as in: value ?? fallback";
  if (wanted.kind === "Bool") return "Compare it with something.";
  if (plain.kind === "Int" && isNumber(actual))
    return `To make it an Int, write value.${actual.kind === "Long" ? "toInt" : "rounded"}.`;
  if (plain.kind === "String" && isWhole(actual)) return "To make it a String, write value.text.";
  return "Only a number widens, from Int to Long to Double, and a value to its optional.";
}

export function convert(
  expression: Expression,
  type: DataType,
  scope: Scope,
): Expression | undefined {
  const converted = widened(expression, type);
  if (converted) return converted;
  const { kind, type: actual, span } = expression;
  if (kind === "value" && actual.kind === "Long" && unwrapped(type).kind === "Int")
    return refuse(
      scope,
      "invalid-number",
      span,
      "This number does not fit the 32 bits of an Int.",
      "Use a Long for it.",
    );
  // It may be a used file's type of the same name.
  const nameOf = (each: DeclaredType): string =>
    each.span.source === scope.source ? each.name : fullNameOf(each);
  const message = `This is ${describeType(actual, nameOf)}, where ${describeType(type, nameOf)} is needed.`;
  return refuse(scope, "type-mismatch", span, message, remedyFor(actual, type));
}

/** The type that both would widen to, if they have one. */
export function commonType(a: DataType, b: DataType): DataType {
  const [first, second] = [unwrapped(a), unwrapped(b)];
  const of = widensTo(first, second) ? second : first;
  return a.kind === "optional" || b.kind === "optional" ? { kind: "optional", of } : of;
}
