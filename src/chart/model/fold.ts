import { itemAt } from "../../support/group.js";
import type { BinaryOperator, Expression } from "./chart.js";
import { fieldIndexOf, operandsOf } from "./code.js";
import type { DataType } from "./types.js";
import { type Value, areEqual, calculate, calculateInt, isList, isOrdered } from "./values.js";

function operate(operator: BinaryOperator, type: DataType, a: Value, b: Value): Value {
  switch (operator) {
    case "==":
    case "!=":
      return areEqual(a, b) === (operator === "==");
    case "??":
      return a ?? b;
    case "<":
    case "<=":
    case ">":
    case ">=":
      return isOrdered(operator, Number(a), Number(b));
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      if (isList(a) && isList(b)) return [...a, ...b];
      if (typeof a === "string" && typeof b === "string") return a + b;
      return (type.kind === "Int" ? calculateInt : calculate)(operator, Number(a), Number(b));
  }
}

/** Whether this operand is the value of the whole, so that the rest ask no query. */
function isSettledBy(expression: Expression, operand: Value): boolean {
  if (expression.kind === "logic") return operand === (expression.operator === "||");
  return expression.kind === "binary" && expression.operator === "??" && operand !== null;
}

/** An expression whose value depends on the run. */
export type Changing = Expression & { readonly kind: "variable" | "parameter" | "in" | "query" };

/** The value of an expression. `look` gives what depends on the run, and without it such an expression has none. */
export function fold(
  expression: Expression,
  look?: (part: Changing, args: readonly Value[]) => Value | undefined,
): Value | undefined {
  const values: Value[] = [];
  for (const operand of operandsOf(expression)) {
    const value = fold(operand, look);
    if (value === undefined) return undefined;
    if (look && isSettledBy(expression, value)) return value;
    values.push(value);
  }
  const [first = null, second = null] = values;
  switch (expression.kind) {
    case "value":
      return expression.value;
    case "constant":
      return expression.constant.value;
    case "variable":
    case "parameter":
    case "in":
    case "query":
      return look?.(expression, values);
    case "list":
    case "record":
      return values;
    case "field":
      return itemAt(first as readonly Value[], fieldIndexOf(expression));
    case "builtIn":
      return expression.builtIn.evaluate(values, expression.type);
    case "toOptional":
      return first;
    case "logic":
      return expression.operator === "&&" ? values.every(Boolean) : values.some(Boolean);
    case "binary":
      return operate(expression.operator, expression.type, first, second);
  }
}
