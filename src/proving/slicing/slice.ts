// Leaves out the regions that cannot matter to a question.
//
//   parallel Player {
//       state Sound { state On { mute Off {} }  state Off { unmute On {} } }
//       state Track { … }
//   }
//   always "…" [!(in(Playing) && track == nil)]
//
// Sound assigns nothing that Track or the property reads, raises nothing that they hear, and takes no event away from
// them. Whatever it does, they do the same. So it stands still in the search, and its states do not multiply the others'.
import type {
  Chart,
  ChartState,
  ChartTransition,
  Property,
  Statement,
  Trigger,
} from "../../chart/model/chart.js";
import { childRunsIn } from "../../chart/model/children.js";
import { asksHost, conditionsOf, statementsIn } from "../../chart/model/code.js";
import { isRegion, routeOf } from "../../chart/model/resolved.js";
import {
  ancestorsOf,
  isInside,
  isTop,
  rootOf,
  statesWithRoot,
  transitionsOf,
} from "../../chart/model/structure.js";
import { constantDelayOf, timersOf } from "../../chart/model/timers.js";
import { memoize } from "../../support/memoize.js";
import { Needs } from "../data/needs.js";
import { places } from "../data/places.js";

/** The nearest region that it is or lies in, or else its root. */
const partOf = memoize((state: ChartState): ChartState =>
  state.parent && !isRegion(state) ? partOf(state.parent) : state,
);

function statementsOf({ entry, exit, transitions }: ChartState): Statement[] {
  return statementsIn([...entry, ...exit, ...transitions.flatMap(({ action }) => action)]);
}

/** Whether one trigger can be offered to both. */
function mayMeet(a: Trigger, b: Trigger): boolean {
  if (a.kind === "event" && b.kind === "event") return a.event === b.event;
  if (a.kind === "done" && b.kind === "done") return a.state === b.state;
  if (a.kind === "none" || b.kind === "none") return a.kind === b.kind;
  return [a, b].every(({ kind }) => kind === "event" || kind === "default");
}

/** Children are searched whole, and a timer without a delay can keep time from passing. */
function isAlwaysKept(state: ChartState): boolean {
  return (
    !isTop(rootOf(state)) ||
    childRunsIn(state).length > 0 ||
    timersOf(state).some((timer) => !constantDelayOf(timer))
  );
}

/** What the kept parts of a chart depend on. */
interface Kept {
  readonly parts: ReadonlySet<ChartState>;
  readonly transitions: readonly ChartTransition[];
  readonly needs: Needs;
  readonly watched: ReadonlySet<ChartState>;
}

function isHeard(statement: Statement, { transitions, needs }: Kept): boolean {
  if (statement.kind === "assign")
    return needs.at(places.variable(statement.variable)) !== undefined;
  return (
    statement.kind === "raise" &&
    transitions.some(({ trigger }) => mayMeet(trigger, { kind: "event", event: statement.event }))
  );
}

/** Whether it leaves its region, or can be taken in place of a kept transition. */
function interferes(own: ChartTransition, { parts, transitions }: Kept): boolean {
  const domain = routeOf(own)?.domain;
  if (domain && parts.has(partOf(domain))) return true;
  return transitions.some(
    (other) =>
      mayMeet(own.trigger, other.trigger) &&
      (isInside(own.source, other.source) ||
        isInside(own.source, routeOf(other)?.domain ?? other.source)),
  );
}

function matters(state: ChartState, kept: Kept): boolean {
  const awaitsIt = ({ trigger }: ChartTransition): boolean =>
    trigger.kind === "done" &&
    (trigger.state === state || (state.kind === "final" && isInside(state, trigger.state)));
  return (
    kept.watched.has(state) ||
    kept.transitions.some(awaitsIt) ||
    statementsOf(state).some((each) => isHeard(each, kept)) ||
    state.transitions.some((each) => interferes(each, kept))
  );
}

/** The states that cannot matter to these properties, nor to what happens in the `wanted` states. */
export function ignorableStates(
  chart: Chart,
  properties: readonly Property[],
  wanted: readonly ChartState[] = [],
): Set<ChartState> {
  const [states, parts] = [statesWithRoot(chart), new Set([chart.root])];
  const conditions = new Set(properties.flatMap(conditionsOf));
  for (let added = [...wanted, ...states.filter(isAlwaysKept)]; ;) {
    for (const state of added)
      for (const each of [state, ...ancestorsOf(state)]) parts.add(partOf(each));
    const ignored = new Set(states.filter((state) => !parts.has(partOf(state))));
    if (ignored.size === 0) return ignored;
    const transitions = transitionsOf(chart).filter(({ source }) => !ignored.has(source));
    // Such a guard is asked again after each step, of any region.
    if (
      transitions.some(({ trigger, guard }) => trigger.kind === "none" && guard && asksHost(guard))
    )
      return new Set();
    const needs = new Needs([chart], (expression) => conditions.has(expression), { ignored });
    const watched = new Set(
      needs.expressions.flatMap((each) => (each.kind === "in" ? each.state : [])),
    );
    added = [...ignored].filter((state) => matters(state, { parts, transitions, needs, watched }));
    if (added.length === 0) return ignored;
  }
}

/** Slices that between them keep every state, each as the states that it ignores. */
export function* slicesCovering(chart: Chart): Generator<Set<ChartState>> {
  let left = statesWithRoot(chart);
  for (let last; (last = left.at(-1));) {
    const ignored = ignorableStates(chart, [], [last]);
    left = left.filter((state) => ignored.has(state));
    yield ignored;
  }
}
