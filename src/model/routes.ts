import { parametersUsed } from "./expression.js";
import { groupBy } from "../support/group.js";
import type { Machine, State, StateKey, StateMap, Transition } from "./machine.js";
import { type Step, stepsOf } from "./steps.js";

/** What `changeState` does for each target. No steps means that there is no way there. */
export interface RouteTable {
  readonly map: StateMap;
  readonly state?: State;
  readonly routes: ReadonlyMap<StateKey, readonly Step[]>;
}

/** Unguarded, plain transitions by where they lead. One whose action needs arguments cannot serve. */
function byTarget(
  transitions: readonly Transition[],
): Map<StateKey, [Transition, ...Transition[]]> {
  const usable = transitions.filter(
    ({ guard, next, action }) => !guard && next.kind === "go" && parametersUsed(action).size === 0,
  );
  return groupBy(usable, ({ next }) => (next.kind === "go" ? next.state : ""));
}

/** For each state, the tables that `changeState` asks in order: its own, then its map's. */
export function routesOf(machine: Machine): Map<StateKey, RouteTable[]> {
  const result = new Map<StateKey, RouteTable[]>();
  for (const map of machine.maps) {
    const defaults = byTarget(map.defaults);
    const anyExit = map.states.some((state) => state.exit.length > 0);
    const shared = {
      map,
      routes: new Map(
        [...defaults].map(([target, [first]]) => [target, stepsOf(machine, first, anyExit)]),
      ),
    };
    const targetByEvent = new Map([...defaults].map(([target, [first]]) => [first.event, target]));

    for (const state of map.states) {
      const steps = (transition?: Transition): Step[] =>
        transition ? stepsOf(machine, transition, state.exit.length > 0) : [];
      const routes = new Map(
        [...byTarget(state.transitions)].map(([target, [first]]) => [target, steps(first)]),
      );
      // A `Default` transition that this state overrides is no way out of it.
      const overridden = new Set(
        state.transitions.filter(({ guard }) => !guard).map(({ event }) => event),
      );
      for (const event of overridden) {
        const target = targetByEvent.get(event);
        if (target === undefined || routes.has(target)) continue;
        routes.set(
          target,
          steps(defaults.get(target)?.find((other) => !overridden.has(other.event))),
        );
      }
      result.set(
        state.key,
        [{ map, state, routes }, shared].filter((table) => table.routes.size > 0),
      );
    }
  }
  return result;
}
