// Gives pseudo code its explicit conversions and comparisons, so that no language decides one.
import { type Comparison, type Expression, typeOf } from "../../model/expression.js";
import { isWide, numberValue } from "../../model/numbers.js";
import { type ValueType, isKnown, typeName } from "../../model/types.js";
import type { Compare, Term } from "../program.js";

function domainOf(type: ValueType | undefined): Compare["domain"] | undefined {
  switch (type?.kind) {
    case "Int":
    case "Double":
      return "number";
    case "String":
      return "string";
    case "Bool":
      return "boolean";
    case "enum":
      return "enum";
    case "host":
    case "optional":
    case undefined:
      return undefined;
  }
}

function toDouble(expression: Expression, isInt: boolean): Term {
  if (expression.kind !== "number")
    return { kind: "toDouble", operand: lowerTerm(expression), isInt };
  const digits = String(numberValue(expression.text));
  return isInt ? { kind: "number", text: digits.replace(/^-?\d+$/, "$&.0") } : expression;
}

/** An argument for a declared type. The only conversion is of a number to a Double. */
export function lowerArgument(expression: Expression, declared: ValueType | undefined): Term {
  const wanted = declared?.kind === "optional" ? declared.of : declared;
  const type = typeOf(expression);
  if (wanted?.kind === "Double" && type?.kind === "Int") return toDouble(expression, true);
  return declared?.kind === "Double" && expression.kind === "reference"
    ? toDouble(expression, false)
    : lowerTerm(expression);
}

/** A whole number past 32 bits has another type than Int in Java and Kotlin. */
function isWideLiteral(expression: Expression): boolean {
  return expression.kind === "number" && isWide(expression.text);
}

function lowerComparison(operator: Comparison, left: Expression, right: Expression): Compare {
  const [leftType, rightType] = [typeOf(left), typeOf(right)];
  const widens =
    (leftType?.kind === "Int" && rightType?.kind === "Double") ||
    (leftType?.kind === "Double" && rightType?.kind === "Int");
  const side = (expression: Expression): Term =>
    widens ? lowerArgument(expression, { kind: "Double" }) : lowerTerm(expression);
  const isSameType =
    isKnown(leftType) && isKnown(rightType) && typeName(leftType) === typeName(rightType);
  return {
    kind: "compare",
    operator,
    left: side(left),
    right: side(right),
    domain:
      left.kind === "nil" || right.kind === "nil"
        ? "nil"
        : (domainOf(leftType) ?? domainOf(rightType) ?? "unknown"),
    isUniform: widens || (isSameType && !isWideLiteral(left) && !isWideLiteral(right)),
  };
}

export function lowerTerm(expression: Expression): Term {
  switch (expression.kind) {
    case "string":
    case "number":
    case "bool":
    case "nil":
    case "enum":
    case "parameter":
      return expression;
    case "reference": {
      const { root, path, args } = expression;
      return { kind: "reference", root, path, args: args?.map(lowerTerm) };
    }
    case "not":
      return { kind: "not", operand: lowerTerm(expression.operand) };
    case "logic": {
      const { operator, operands } = expression;
      return { kind: "logic", operator, operands: operands.map(lowerTerm) };
    }
    case "compare":
      return lowerComparison(expression.operator, expression.left, expression.right);
    case "emptyStack":
      throw new Error("The binder makes emptyStack only as a statement.");
  }
}
