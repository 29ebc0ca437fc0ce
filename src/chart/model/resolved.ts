// What can be known of a chart's steps before it runs. The lowering and the prover's stepper both go by this.
//
//   state A { state A1 { go B2 {} } }
//   state B { state B1 {} state B2 {} }
//
// The root, A and B each have a slot, which holds their active child. The transition stays inside the root,
// its domain. It exits A, with whatever is active inside A, and then enters B and B2.
import { memoize } from "../../support/memoize.js";
import type { Chart, ChartState, ChartTransition } from "./chart.js";
import { familyOf } from "./children.js";
import { expressionsOf, partsReachedBy } from "./code.js";
import { allStatements, domainOf, fallbackOf, isEnding, statesEntered } from "./structure.js";

/** The root, the states and the histories, in written order. Those of each child follow. */
export const nodesOf = memoize((chart: Chart): readonly ChartState[] =>
  familyOf(chart).flatMap(({ root, states, histories }) => [
    root,
    ...[...states, ...histories].sort((a, b) => a.span.start - b.span.start),
  ]),
);

/** Whether one of its children is active at a time. */
export function hasSlot({ kind, children }: ChartState): boolean {
  return kind === "state" && children.length > 0;
}

export function isRegion({ parent }: ChartState): boolean {
  return parent?.kind === "parallel";
}

/** The child of `outer` that is this state, or has it inside. */
export function childToward(outer: ChartState, state: ChartState): ChartState | undefined {
  let inner: ChartState | undefined = state;
  while (inner && inner.parent !== outer) inner = inner.parent;
  return inner;
}

export interface Route {
  /** The state that the transition stays inside. */
  readonly domain: ChartState;
  /** The child of the domain that it exits. Absent where the source is the domain, so that any child may be active. */
  readonly exited?: ChartState;
}

/** Undefined for a transition to `nil`. */
export function routeOf(transition: ChartTransition): Route | undefined {
  if (transition.targets.length === 0) return undefined;
  const domain = domainOf(transition);
  return { domain, exited: childToward(domain, transition.source) };
}

/** The states inside `outer` that are entered on the way to the targets, in order. Undefined where a history decides. */
export function fixedEntries(
  outer: ChartState,
  targets: readonly ChartState[],
): ChartState[] | undefined {
  const histories: ChartState[] = [];
  const entered = statesEntered(outer, targets, (history) => {
    histories.push(history);
    return fallbackOf(history);
  });
  return histories.length === 0 ? entered : undefined;
}

/** The states that code can ask about in the middle of a transition: those of an action's `in(…)`, and the final ones. */
export const watchedStatesOf = memoize((chart: Chart): ReadonlySet<ChartState> => {
  const parts = partsReachedBy(allStatements(chart).flatMap(expressionsOf));
  return new Set([
    ...parts.flatMap((part) => (part.kind === "in" ? part.state : [])),
    ...chart.states.filter((state) => state.kind === "final" && !isEnding(state)),
  ]);
});
