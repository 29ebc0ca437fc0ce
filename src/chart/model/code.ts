// Ways through a chart's guards and actions.
import type { BinaryOperator, Expression, Statement } from "./chart.js";

/** A higher rank binds tighter. Operators of one rank group to the left. */
export const RANKS: Readonly<Record<BinaryOperator | "&&" | "||", number>> = {
  "||": 1,
  "&&": 2,
  "==": 3,
  "!=": 3,
  "<": 4,
  "<=": 4,
  ">": 4,
  ">=": 4,
  "??": 5,
  "+": 6,
  "-": 6,
  "*": 7,
  "/": 7,
  "%": 7,
};

export function operandsOf(expression: Expression): readonly Expression[] {
  if ("operands" in expression) return expression.operands;
  if ("operand" in expression) return [expression.operand];
  return expression.kind === "binary" ? [expression.left, expression.right] : [];
}

/** The expression and everything inside it. */
export function partsOf(expression: Expression, into: Expression[] = []): Expression[] {
  into.push(expression);
  for (const operand of operandsOf(expression)) partsOf(operand, into);
  return into;
}

/** The statements and those inside them. */
export function statementsIn(block: readonly Statement[], into: Statement[] = []): Statement[] {
  for (const statement of block) {
    into.push(statement);
    if (statement.kind === "if") statementsIn(statement.body.concat(statement.otherwise), into);
  }
  return into;
}

/** The expressions of the statement itself, without those of the blocks inside it. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  if (statement.kind === "assign") return [statement.value];
  return statement.kind === "if" ? [statement.condition] : statement.args;
}

export function asksHost(expression: Expression): boolean {
  return expression.kind === "query" || operandsOf(expression).some(asksHost);
}

/** Where the field stands among its record's. */
export function fieldIndexOf({
  operand: { type },
  field,
}: Expression & { readonly kind: "field" }): number {
  if (type.kind !== "record") throw new Error(`Only a record has a field such as ${field.name}.`);
  return type.fields.indexOf(field);
}
