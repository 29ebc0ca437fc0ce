// Where a chart's values come from, and where they are put.

import { zip } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import type {
  Chart,
  ChartTransition,
  Expression,
  HostMember,
  Statement,
  TaskOutcome,
} from "./chart.js";
import { childRunsOf, isChild, wholeOf } from "./children.js";
import { expressionsOf, partsOf, statementsIn } from "./code.js";
import { firstValuesOf, inputsOf } from "./first-values.js";
import { allExpressions, statesWithRoot, transitionsOf } from "./structure.js";
import type { Typed } from "./types.js";

/** A variable, an event's parameter, a field or a local; or by its key, what a method of the host's gives. */
export type Holder = Typed | string;

/** A value that is put into a holder. */
export interface Flow {
  readonly value: Expression;
  readonly into: Typed;
  readonly kind: "variable" | "parameter" | "field" | "local";
  /** Those of the `if`s around it. */
  readonly conditions: readonly Expression[];
}

export interface Flows {
  readonly flows: readonly Flow[];
  /** For a variable, a parameter, a field, a local or a query. */
  holderOf(part: Expression): Holder | undefined;
}

/** One method serves every chart of a family, so this goes by its name. A query's answer is its `done`. */
export function holderOfOutcome(task: HostMember, outcome: TaskOutcome): Holder {
  return (isChild(task) && task.chart.result?.variable) || `${task.name}.${outcome}`;
}

export function holderOfParameter({ trigger }: ChartTransition, index: number): Holder | undefined {
  if (trigger.kind === "task") return holderOfOutcome(trigger.run.task, trigger.outcome);
  return trigger.kind === "event" ? trigger.event.parameters[index] : undefined;
}

function flowsInto(
  kind: Flow["kind"],
  holders: readonly Typed[],
  values: readonly Expression[],
  conditions: readonly Expression[] = [],
): Flow[] {
  return zip(holders, values).map(([into, value]) => ({ kind, into, value, conditions }));
}

function flowsIn(block: readonly Statement[], conditions: readonly Expression[]): Flow[] {
  return block.flatMap((each) => {
    switch (each.kind) {
      case "assign":
        return flowsInto("variable", [each.variable], [each.value], conditions);
      case "raise":
        return flowsInto("parameter", each.event.parameters, each.args, conditions);
      case "let":
        return flowsInto("local", [each.local], [each.value]);
      case "call":
        return [];
      case "if":
        return [
          ...(each.local ? flowsInto("local", [each.local], [each.condition]) : []),
          ...flowsIn([...each.body, ...each.otherwise], [...conditions, each.condition]),
        ];
    }
  });
}

function flowsIntoFields(part: Expression): Flow[] {
  if (part.kind === "with") return flowsInto("field", part.fields, part.operands.slice(1));
  return part.kind === "record" && part.type.kind === "record"
    ? flowsInto("field", part.type.fields, part.operands)
    : [];
}

/** Of the chart and its children. */
export const flowsOf = memoize((own: Chart): Flows => {
  const chart = wholeOf(own);
  const parameters = new Map<Expression, Holder | undefined>();
  for (const transition of transitionsOf(chart)) {
    const { guard, action } = transition;
    for (const expression of [guard ?? [], statementsIn(action).flatMap(expressionsOf)].flat())
      for (const part of partsOf(expression))
        if (part.kind === "parameter")
          parameters.set(part, holderOfParameter(transition, part.index));
  }
  const blocks = statesWithRoot(chart).flatMap(({ entry, exit, transitions }) => [
    entry,
    exit,
    ...transitions.map(({ action }) => action),
  ]);
  return {
    flows: [
      ...[firstValuesOf(chart.variables), ...blocks].flatMap((block) => flowsIn(block, [])),
      ...childRunsOf(chart).flatMap(({ run, child }) =>
        flowsInto("variable", inputsOf(child.chart), run.args),
      ),
      ...allExpressions(chart)
        .flatMap((each) => partsOf(each))
        .flatMap(flowsIntoFields),
    ],
    holderOf(part) {
      if (part.kind === "variable") return part.variable;
      if (part.kind === "field") return part.field;
      if (part.kind === "local") return part.local;
      return part.kind === "query" ? holderOfOutcome(part.query, "done") : parameters.get(part);
    },
  };
});
