import { describeString } from "../../model/describe.js";
import { type Comparison, type Expression, type Reference } from "../../model/expression.js";
import { numberValue } from "../../model/numbers.js";

/** A value in the interpreter. A `word` is an enum value or a name of the host's. */
export type Value = string | number | boolean | null | { readonly word: string };

/** Answers for whatever lies outside the machine. `args` is absent where the path is only read. */
export type Resolve = (reference: Reference, args: readonly Value[] | undefined) => Value;

export function describeValue(value: Value): string {
  if (value === null) return "nil";
  if (typeof value === "object") return value.word;
  return typeof value === "string" ? describeString(value) : String(value);
}

function compare(operator: Comparison, left: Value, right: Value): boolean {
  const [a, b] = [left ?? 0, right ?? 0];
  switch (operator) {
    case "==":
      return describeValue(left) === describeValue(right);
    case "!=":
      return describeValue(left) !== describeValue(right);
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    case ">=":
      return a >= b;
  }
}

/** Evaluates left to right, with `&&` and `||` short-circuiting. */
export function evaluate(
  expression: Expression,
  parameters: ReadonlyMap<string, Value>,
  resolve: Resolve,
): Value {
  const value = (part: Expression): Value => evaluate(part, parameters, resolve);
  switch (expression.kind) {
    case "string":
    case "bool":
      return expression.value;
    case "number":
      return numberValue(expression.text);
    case "nil":
      return null;
    case "parameter":
      return parameters.get(expression.name) ?? null;
    case "enum":
      return { word: `${expression.type}.${expression.value}` };
    case "reference":
      return resolve(expression, expression.args?.map(value));
    case "emptyStack":
      return resolve({ kind: "reference", root: "impl", path: [expression.name], args: [] }, []);
    case "not":
      return !value(expression.operand);
    case "compare":
      return compare(expression.operator, value(expression.left), value(expression.right));
    case "logic":
      return expression.operator === "&&"
        ? expression.operands.every(value)
        : expression.operands.some(value);
  }
}
