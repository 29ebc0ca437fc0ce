// Works out the value of an expression from the model: for constants, for tests and properties, and to simplify code.
import { itemAt, zip } from "../../support/group.js";
import type { BinaryOperator, Expression } from "./chart.js";
import { type LambdaExpression, indexOfField, operandsOf, withFields } from "./code.js";
import {
  MOST_WORK,
  Meter,
  PastLimit,
  canGrow,
  costPerItemOf,
  requireSize,
  sizeOf,
} from "./limits.js";
import { type DataType, type Typed, isWhole } from "./types.js";
import { type Value, areEqual, calculate, calculateWhole, isList, isOrdered } from "./values.js";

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
      return isWhole(type)
        ? calculateWhole(type, operator, Number(a), Number(b))
        : calculate(operator, Number(a), Number(b));
  }
}

/** An expression whose value depends on the run. */
export type Changing = Expression & { readonly kind: "variable" | "parameter" | "in" | "query" };

/** Gives what depends on the run. */
export type Look = (part: Changing, args: readonly Value[]) => Value | undefined;

interface Evaluation {
  readonly look?: Look;
  readonly meter: Meter;
  /** No func calls itself, so a local never has two values at a time. */
  readonly locals: Map<Typed, Value>;
}

/** Whether this operand is the value of the whole, so that the rest ask no query. */
function isSettledBy(expression: Expression, operand: Value): boolean {
  if (expression.kind === "logic") return operand === (expression.operator === "||");
  return expression.kind === "binary" && expression.operator === "??" && operand !== null;
}

function resultsOf(
  { local, operand }: LambdaExpression,
  items: readonly Value[],
  evaluation: Evaluation,
): Value | undefined {
  const results: Value[] = [];
  for (const item of items) {
    evaluation.locals.set(local, item);
    const result = valueOf(operand, evaluation);
    if (result === undefined) return undefined;
    results.push(result);
  }
  return results;
}

/** For an expression whose first operand says which other one is worked out. */
function chosenValueOf(
  expression: Expression & { readonly kind: "conditional" | "ifPresent" },
  evaluation: Evaluation,
): Value | undefined {
  const operand = (index: number): Value | undefined =>
    valueOf(itemAt(expression.operands, index), evaluation);
  const first = operand(0);
  if (first === undefined || first === null) return first;
  if (expression.kind === "conditional") return operand(first === true ? 1 : 2);
  evaluation.locals.set(expression.local, first);
  return operand(1);
}

function valueOf(expression: Expression, evaluation: Evaluation): Value | undefined {
  if (expression.kind === "conditional" || expression.kind === "ifPresent")
    return chosenValueOf(expression, evaluation);
  const values: Value[] = [];
  for (const operand of operandsOf(expression)) {
    const value =
      operand.kind === "lambda"
        ? resultsOf(operand, values[0] as readonly Value[], evaluation)
        : valueOf(operand, evaluation);
    if (value === undefined) return undefined;
    if (evaluation.look && isSettledBy(expression, value)) return value;
    const cost = values.push(value) === 1 ? costPerItemOf(expression) : undefined;
    if (cost !== undefined) evaluation.meter.charge(value, cost);
  }
  const result = combine(expression, values, evaluation);
  if (result !== undefined && canGrow(expression)) requireSize(sizeOf(result));
  return result;
}

/** The expression's value, from those of all its operands. */
function combine(
  expression: Exclude<Expression, { readonly kind: "conditional" | "ifPresent" }>,
  values: readonly Value[],
  evaluation: Evaluation,
): Value | undefined {
  const [first = null, second = null] = values;
  switch (expression.kind) {
    case "value":
      return expression.value;
    case "constant":
      return expression.constant.value;
    case "local":
      return evaluation.locals.get(expression.local);
    case "variable":
    case "parameter":
    case "in":
    case "query":
      return evaluation.look?.(expression, values);
    case "list":
    case "record":
      return values;
    case "call":
      for (const [parameter, value] of zip(expression.func.parameters, values))
        evaluation.locals.set(parameter, value);
      return valueOf(expression.func.body, evaluation);
    case "with":
      return withFields(expression, first as readonly Value[], values.slice(1));
    case "field":
      return itemAt(
        first as readonly Value[],
        indexOfField(expression.operand.type, expression.field),
      );
    case "builtIn":
      return expression.builtIn.evaluate(values, expression.type);
    case "toOptional":
    case "lambda":
      return first;
    case "logic":
      return expression.operator === "&&" ? values.every(Boolean) : values.some(Boolean);
    case "binary":
      return operate(expression.operator, expression.type, first, second);
  }
}

export interface Circumstances {
  readonly look?: Look;
  /** The values of the locals around the expression. */
  readonly locals?: ReadonlyMap<Typed, Value>;
  readonly mostWork?: number;
}

/** Undefined where the value depends on the run, and `look` does not give that. Throws `PastLimit`. */
export function evaluate(
  expression: Expression,
  { look, locals, mostWork = MOST_WORK }: Circumstances,
): Value | undefined {
  return valueOf(expression, { look, meter: new Meter(mostWork), locals: new Map(locals) });
}

/** The same, but undefined past a limit too. */
export function tryToEvaluate(
  expression: Expression,
  circumstances: Circumstances,
): Value | undefined {
  try {
    return evaluate(expression, circumstances);
  } catch (thrown) {
    if (thrown instanceof PastLimit) return undefined;
    throw thrown;
  }
}

/** Folding is only ever a short cut, and is tried on every part of an expression. */
const MOST_WORK_TO_FOLD = 100_000;

/** The value of an expression that has the same in every run, if that is quick to find. */
export function fold(
  expression: Expression,
  locals?: ReadonlyMap<Typed, Value>,
): Value | undefined {
  return expression.kind === "value"
    ? expression.value
    : tryToEvaluate(expression, { locals, mostWork: MOST_WORK_TO_FOLD });
}

/** An operation's value, for these values of its operands. */
export function foldWith(
  expression: Expression & { readonly kind: "builtIn" | "binary" },
  values: readonly Value[],
): Value | undefined {
  return combine(expression, values, { meter: new Meter(MOST_WORK_TO_FOLD), locals: new Map() });
}
