// The claims about a chart's variables that a search keeps track of. They come from its guards and properties.
// A claim that is useless costs time, and one that is missing costs a proof. Neither can make a proof wrong.
import { BUILT_INS } from "../../chart/builtins/table.js";
import type { Chart, Expression } from "../../chart/model/chart.js";
import { partsReachedBy } from "../../chart/model/code.js";
import { describeExpression } from "../../chart/model/describe.js";
import { fold } from "../../chart/model/fold.js";
import { isWhole } from "../../chart/model/types.js";
import { itemAt } from "../../support/group.js";
import { Needs } from "../data/needs.js";
import { countOf } from "../data/operators.js";
import { type Code, Compiler } from "../stepping/code.js";
import {
  type Inequality,
  type Sum,
  added,
  atMost,
  below,
  constantSum,
  keyOfInequality,
  scaled,
  sumOfUnknown,
} from "./sums.js";

export interface Candidates {
  /** The whole numbers that the inequalities speak of, such as `total` or `items.count`, by their text. A list stands for its count. */
  readonly quantities: ReadonlyMap<string, Expression>;
  readonly inequalities: readonly Inequality[];
  /** Conditions that are no inequalities, such as `isValid(email)` or `shown == name`. */
  readonly tests: readonly Expression[];
}

const MOST_TESTS = 16;
const ORDERINGS: readonly string[] = ["<", "<=", ">", ">=", "==", "!="];

/** Whether it has a value in every situation, and reads a variable that is kept by class. */
function isOfVagueVariables(expression: Expression, needs: Needs): boolean {
  const parts = partsReachedBy([expression]);
  const bound = new Set(
    parts.flatMap((part) => {
      if (part.kind === "call") return part.func.parameters;
      return part.kind === "lambda" || part.kind === "ifPresent" ? part.local : [];
    }),
  );
  const isOfStep = (part: Expression): boolean =>
    part.kind === "parameter" ||
    part.kind === "query" ||
    (part.kind === "local" && !bound.has(part.local));
  return (
    !parts.some(isOfStep) &&
    parts.some((part) => part.kind === "variable" && needs.isClassed(part.variable))
  );
}

class Reader {
  readonly quantities = new Map<string, Expression>();

  constructor(
    private readonly chart: Chart,
    private readonly needs: Needs,
  ) {}

  /** As if nothing saturated. Undefined where it reads something that only a step has. */
  sumOf(expression: Expression): Sum | undefined {
    const value = fold(expression);
    if (typeof value === "number") return constantSum(value);
    if (expression.kind === "call" && expression.operands.length === 0)
      return this.sumOf(expression.func.body);
    if (expression.kind === "builtIn" && expression.builtIn === BUILT_INS.toLong)
      return this.sumOf(itemAt(expression.operands, 0));
    if (expression.kind !== "binary" || !["+", "-", "*"].includes(expression.operator))
      return this.quantityOf(expression);
    const [left, right] = [this.sumOf(expression.left), this.sumOf(expression.right)];
    if (!left || !right) return undefined;
    if (expression.operator !== "*")
      return added(left, right, expression.operator === "+" ? 1n : -1n);
    if (left.factors.size === 0) return scaled(right, left.constant);
    return right.factors.size === 0 ? scaled(left, right.constant) : this.quantityOf(expression);
  }

  private quantityOf(expression: Expression): Sum | undefined {
    if (expression.kind !== "variable" && !isOfVagueVariables(expression, this.needs))
      return undefined;
    const name = describeExpression(expression);
    if (!this.quantities.has(name) && isOfChart(expression, this.chart))
      this.quantities.set(name, expression);
    return sumOfUnknown(name);
  }
}

/** A variable's class says how it compares with a constant. */
function isWorthKeeping({ factors }: Inequality, quantities: Candidates["quantities"]): boolean {
  const kinds = [...factors.keys()].map((name) => quantities.get(name)?.kind);
  return (
    !kinds.includes(undefined) && (kinds.length > 1 || kinds.some((kind) => kind !== "variable"))
  );
}

function isTest(expression: Expression): boolean {
  if (expression.type.kind !== "Bool") return false;
  if (expression.kind === "builtIn") return expression.builtIn !== BUILT_INS.not;
  return (
    expression.kind === "call" || (expression.kind === "binary" && !isWhole(expression.left.type))
  );
}

export function compileQuantity(expression: Expression, compiler: Compiler): Code {
  const code = compiler.expression(expression);
  return expression.type.kind === "list" ? () => countOf(code()) : code;
}

export function withoutRepeatedClaims(inequalities: readonly Inequality[]): Inequality[] {
  return [...new Map(inequalities.map((each) => [keyOfInequality(each), each])).values()];
}

/** Whether it reads only this version's variables and states. */
function isOfChart(expression: Expression, { variables, states }: Chart): boolean {
  return partsReachedBy([expression]).every((part) =>
    part.kind === "variable"
      ? variables.includes(part.variable)
      : part.kind !== "in" || states.includes(part.state),
  );
}

/** `needs` may be those of two versions. An inequality of either then counts for both, where they have its quantities. */
export function candidatesOf(chart: Chart, needs: Needs): Candidates {
  const [reader, { expressions }] = [new Reader(chart, needs), needs];
  const inequalities = expressions.flatMap((each) => {
    if (each.kind !== "binary" || !ORDERINGS.includes(each.operator) || !isWhole(each.left.type))
      return [];
    const [left, right] = [reader.sumOf(each.left), reader.sumOf(each.right)];
    // After `[n < limit] … n += 1`, it is `n <= limit` that holds.
    return left && right
      ? [below(left, right), atMost(left, right), below(right, left), atMost(right, left)]
      : [];
  });
  for (const each of expressions)
    if (isWhole(each.type) && (each.kind === "variable" || each.kind === "field"))
      reader.sumOf(each);
  const { quantities } = reader;
  for (const each of expressions) {
    const name =
      each.kind === "variable" && each.type.kind === "list"
        ? `${each.variable.name}.count`
        : undefined;
    if (name !== undefined && !quantities.has(name) && isOfChart(each, chart))
      quantities.set(name, each);
  }
  const tests = expressions.filter(
    (each) => isTest(each) && isOfVagueVariables(each, needs) && isOfChart(each, chart),
  );
  return {
    quantities,
    inequalities: withoutRepeatedClaims(
      inequalities.filter((each) => isWorthKeeping(each, quantities)),
    ),
    tests: [...new Map(tests.map((each) => [describeExpression(each), each])).values()].slice(
      0,
      MOST_TESTS,
    ),
  };
}
