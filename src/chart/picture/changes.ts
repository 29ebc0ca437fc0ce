// Which states and transitions of a chart are new or changed, to mark on its picture.
import type { Chart, ChartState, ChartTransition } from "../model/chart.js";
import { wholeOf } from "../model/children.js";
import {
  describeStatements,
  describeStates,
  describeTransition,
  describeTrigger,
  describeWork,
} from "../model/describe.js";
import { initialOf, isTop, statesWithRoot } from "../model/structure.js";

function keyOf(state: ChartState): string {
  return isTop(state) ? "" : state.name;
}

function textOfTransition(transition: ChartTransition): string {
  return `${describeTransition(transition)} ${describeStatements(transition.action)}`;
}

function textOfState(state: ChartState): string {
  const { kind, parent, entry, exit, work } = state;
  return JSON.stringify([
    ...[kind, parent && keyOf(parent), describeStates(initialOf(state))],
    ...[describeStatements(entry), describeStatements(exit)],
    work.filter((each) => each.kind === "run").map(describeWork),
  ]);
}

function statesOf(chart: Chart): ChartState[] {
  return [...statesWithRoot(wholeOf(chart)), ...wholeOf(chart).histories];
}

/** A state also counts if it has lost a transition, which has no arrow to mark. */
export function changedParts(before: Chart, after: Chart): (ChartState | ChartTransition)[] {
  const earlier = new Map(statesOf(before).map((state) => [keyOf(state), state]));
  return statesOf(after).flatMap((state) => {
    const was = earlier.get(keyOf(state));
    if (!was) return [state, ...state.transitions];
    const [known, kept] = [was, state].map(({ transitions }) => transitions.map(textOfTransition));
    const changed = state.transitions.filter((each) => !known?.includes(textOfTransition(each)));
    const gone = was.transitions.filter((each) => !kept?.includes(textOfTransition(each)));
    const hasLost =
      gone.length > changed.length ||
      gone.some(
        (each) =>
          !changed.some(
            (other) =>
              describeTrigger(other) === describeTrigger(each) ||
              describeStates(other.targets) === describeStates(each.targets),
          ),
      );
    return [...(hasLost || textOfState(was) !== textOfState(state) ? [state] : []), ...changed];
  });
}
