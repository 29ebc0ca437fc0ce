// Ways through a chart's guards and actions.
import { zip } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import type { BinaryOperator, Expression, Func, Property, Statement } from "./chart.js";
import type { DataType, Typed } from "./types.js";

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

/** The expression and everything inside it. That leaves out the bodies of the funcs that it calls. */
export function partsOf(expression: Expression, into: Expression[] = []): Expression[] {
  into.push(expression);
  for (const operand of operandsOf(expression)) partsOf(operand, into);
  return into;
}

/** The expressions, everything inside them, and the same for each func that they reach. */
export function partsReachedBy(expressions: readonly Expression[]): Expression[] {
  const [parts, funcs] = [expressions.flatMap((each) => partsOf(each)), new Set<Func>()];
  for (const part of parts)
    if (part.kind === "call" && !funcs.has(part.func)) {
      funcs.add(part.func);
      partsOf(part.func.body, parts);
    }
  return parts;
}

/** Whether its value depends on a variable or on which states are active. */
function readsChart(expression: Expression): boolean {
  if (expression.kind === "variable" || expression.kind === "in") return true;
  return (
    (expression.kind === "call" && funcReadsChart(expression.func)) ||
    operandsOf(expression).some(readsChart)
  );
}

export const funcReadsChart = memoize(({ body }: Func): boolean => readsChart(body));

/** Whether some of its operands are worked out only in some cases, or with locals that it gives values to. */
export function isLazy(expression: Expression): boolean {
  const { kind } = expression;
  if (kind === "builtIn") return lambdaOf(expression) !== undefined;
  if (kind === "binary") return expression.operator === "??";
  return kind === "logic" || kind === "conditional" || kind === "ifPresent" || kind === "call";
}

export type LambdaExpression = Expression & { readonly kind: "lambda" };

export function lambdaOf(expression: Expression): LambdaExpression | undefined {
  const last = expression.kind === "builtIn" ? expression.operands.at(-1) : undefined;
  return last?.kind === "lambda" ? last : undefined;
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
  if (statement.kind === "assign" || statement.kind === "let") return [statement.value];
  return statement.kind === "if" ? [statement.condition] : statement.args;
}

export function conditionsOf({ condition, response }: Property): Expression[] {
  return response ? [condition, response] : [condition];
}

export function asksHost(expression: Expression): boolean {
  return expression.kind === "query" || operandsOf(expression).some(asksHost);
}

/** Where a field stands among those of a record of this type. */
export function indexOfField(type: DataType, field: Typed): number {
  if (type.kind !== "record") throw new Error(`Only a record has a field such as ${field.name}.`);
  return type.fields.indexOf(field);
}

/** A record's value, with new values for the fields of a `with`. */
export function withFields<Item>(
  { type, fields }: Expression & { readonly kind: "with" },
  record: readonly Item[],
  values: readonly Item[],
): Item[] {
  const copy = [...record];
  for (const [field, value] of zip(fields, values)) copy[indexOfField(type, field)] = value;
  return copy;
}
