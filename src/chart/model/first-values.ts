// A chart's inputs, and the first values that follow from them.
import { memoize } from "../../support/memoize.js";
import type { Chart, Expression, HostMember, Statement, Variable } from "./chart.js";
import { hostMembersOf } from "./children.js";

export function inputsOf(chart: Chart): Variable[] {
  return (chart.own ?? chart).variables.filter(({ role }) => role === "input");
}

/** Tests, simulations and searches get an input from the host as they get the answer of a query. */
export const questionFor = memoize(
  ({ name, span, type }: Variable): Expression & { readonly kind: "query" } => ({
    kind: "query",
    query: { kind: "query", name, span, parameters: [], result: type },
    operands: [],
    type,
    span,
  }),
);

/** What `given` can answer: the inputs, and the queries of the chart and its children. */
export function questionsOf(chart: Chart): HostMember[] {
  return [
    ...inputsOf(chart).map((input) => questionFor(input).query),
    ...hostMembersOf(chart).filter(({ kind }) => kind === "query"),
  ];
}

/** Assigns each of these variables that has a first value which reads inputs. */
export function firstValuesOf(variables: readonly Variable[]): Statement[] {
  return variables.flatMap((variable) => {
    const { firstValue: value, span } = variable;
    return value ? { kind: "assign", variable, operator: "=", value, span } : [];
  });
}

/** The same, after it has asked the host for each input among them. It is how a search begins a chart. */
export function beginningOf(variables: readonly Variable[]): Statement[] {
  const asked = variables
    .filter(({ role }) => role === "input")
    .map((variable): Statement => ({
      kind: "assign",
      variable,
      operator: "=",
      value: questionFor(variable),
      span: variable.span,
    }));
  return [...asked, ...firstValuesOf(variables)];
}
