import type { Chart, ChartState } from "../../chart/model/chart.js";
import { describeExpression, describeStatements } from "../../chart/model/describe.js";
import { inputsOf } from "../../chart/model/first-values.js";
import { publicEventsOf, transitionsOf } from "../../chart/model/structure.js";
import { describeType } from "../../chart/model/types.js";
import { enumConstant, packageName } from "../../emit/naming/names.js";
import type { StateModel } from "./state-model.js";

const nameOf = ({ name }: ChartState): string => enumConstant(name);

/** A template gets the states, and each transition that an event of the host's takes from a state to one state. */
export function chartModel(chart: Chart): StateModel {
  const states = new Set(chart.states);
  const transitions = transitionsOf(chart).flatMap(
    ({ source, trigger, guard, targets, action }) => {
      const [target = source, ...more] = targets;
      if (trigger.kind !== "event" || trigger.event.isPrivate || more.length > 0) return [];
      // The chart's own transitions apply in each of its outermost states.
      const sources = source.parent ? [source] : source.children;
      return sources
        .map((from) => [from, target.parent ? target : from] as const)
        .filter(([, to]) => states.has(to))
        .map(([from, to]) => ({
          name: trigger.event.name,
          startState: nameOf(from),
          endState: nameOf(to),
          ...(guard && { guard: describeExpression(guard) }),
          ...(action.length > 0 && { action: describeStatements(action) }),
        }));
    },
  );
  return {
    name: chart.name,
    package: packageName(chart),
    states: chart.states.map(nameOf),
    transitions,
    transitionSet: publicEventsOf(chart).map(({ name }) => name),
    inputs: inputsOf(chart).map(({ name, type }) => ({ name, type: describeType(type) })),
    result: chart.result && describeType(chart.result.type),
    children: chart.children.map(({ name, file }) => ({ name, chart: file.name })),
  };
}
