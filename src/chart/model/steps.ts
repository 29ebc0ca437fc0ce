// A transition as `onTransition` and a trace name it: `Login/Form/signIn/Asking`. That has no values.

import { groupBy } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import type { Chart, ChartState, ChartTransition } from "./chart.js";
import { wholeOf } from "./children.js";
import { rootOf, transitionsOf, triggerKeyOf } from "./structure.js";

/** The chart or child, the state, the trigger and the targets. */
export function stepOf({ name }: Chart, transition: ChartTransition): string {
  const { source, trigger, targets } = transition;
  const root = rootOf(source);
  const owner = root.isChild ? root.name : name;
  const plain = (text: string): string =>
    root.isChild && text.startsWith(`${owner}.`) ? text.slice(owner.length + 1) : text;
  const nameOf = (state: ChartState): string => (state === root ? owner : plain(state.name));
  return [
    owner,
    nameOf(source),
    trigger.kind === "timer" ? "after" : plain(triggerKeyOf(transition)),
    targets.map(nameOf).join(","),
  ].join("/");
}

/** A trace has these. Where a state has several transitions that are alike, each after the first has its number too. */
export const tracedStepsOf = memoize((chart: Chart): ReadonlyMap<ChartTransition, string> => {
  const alike = groupBy(transitionsOf(wholeOf(chart)), (each) => stepOf(chart, each));
  return new Map(
    [...alike].flatMap(([step, own]) =>
      own.map((each, index) => [each, index === 0 ? step : `${step}/${index + 1}`] as const),
    ),
  );
});
