import { parametersUsed } from "./expression.js";
import { groupBy } from "../../support/group.js";
import type { Machine, State, StateKey, StateMap, Transition } from "./machine.js";

/** The transition that `changeState` takes for each target. Undefined means that there is no way there. */
export interface RouteTable {
  readonly map: StateMap;
  readonly state?: State;
  readonly routes: ReadonlyMap<StateKey, Transition | undefined>;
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

function firstOfEach(
  groups: ReadonlyMap<StateKey, readonly Transition[]>,
): Map<StateKey, Transition | undefined> {
  return new Map([...groups].map(([target, [first]]) => [target, first]));
}

/** For each state, the tables that `changeState` asks in order: its own, then its map's. */
export function routesOf(machine: Machine): Map<StateKey, RouteTable[]> {
  const result = new Map<StateKey, RouteTable[]>();
  for (const map of machine.maps) {
    const defaults = byTarget(map.defaults);
    const shared = { map, routes: firstOfEach(defaults) };
    const targetByEvent = new Map([...defaults].map(([target, [first]]) => [first.event, target]));

    for (const state of map.states) {
      const routes = firstOfEach(byTarget(state.transitions));
      // A `Default` transition that this state overrides is no way out of it.
      const overridden = new Set(
        state.transitions.filter(({ guard }) => !guard).map(({ event }) => event),
      );
      for (const event of overridden) {
        const target = targetByEvent.get(event);
        if (target === undefined || routes.has(target)) continue;
        routes.set(
          target,
          defaults.get(target)?.find((other) => !overridden.has(other.event)),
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
