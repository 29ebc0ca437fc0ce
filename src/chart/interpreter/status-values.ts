// What can be read off a status, for tests, `simulate` and the page.
import type { Chart, Expression, Func } from "../model/chart.js";
import { describeValue } from "../model/describe.js";
import { type Look, tryToEvaluate } from "../model/fold.js";
import { callOf, statusFuncsOf } from "../model/structure.js";
import type { Value } from "../model/values.js";
import type { ChartStatus } from "./runner.js";

/** Undefined where it would take more than Whip's limits allow. Without `ask`, the expression must have no query. */
export function valueIn(
  statusOf: () => ChartStatus,
  expression: Expression,
  ask?: (query: Expression & { readonly kind: "query" }, args: readonly Value[]) => Value,
): Value | undefined {
  const look: Look = (part, args) => {
    if (part.kind === "query") return ask?.(part, args);
    if (part.kind === "in") return statusOf().active.includes(part.state);
    return part.kind === "variable" ? statusOf().variables.get(part.variable) : undefined;
  };
  return tryToEvaluate(expression, { look });
}

/** The value of a func without parameters, as a source would write it. */
export function describeStatusFunc(status: ChartStatus, func: Func): string {
  const value = valueIn(() => status, callOf(func));
  return value === undefined ? "(too large to work out)" : describeValue(value, func.result);
}

/** For each func without parameters, by its name. */
export function funcsOf(chart: Chart, status: ChartStatus): Record<string, string> {
  return Object.fromEntries(
    statusFuncsOf(chart.own ?? chart).map((func) => [func.name, describeStatusFunc(status, func)]),
  );
}

export function innermostStatesOf({ active }: ChartStatus): string[] {
  return active.filter(({ children }) => children.length === 0).map(({ name }) => name);
}

/** As a source would write their values. */
export function variablesOf({ variables }: ChartStatus): Record<string, string> {
  return Object.fromEntries(
    [...variables].map(([{ name, type }, value]) => [name, describeValue(value, type)]),
  );
}
