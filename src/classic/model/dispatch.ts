import { groupBy } from "../../support/group.js";
import type { Machine, State, StateKey, StateMap, Transition } from "./machine.js";
import { memoizeLast } from "../../support/memoize.js";

/** What one state, or one map's `Default` state, does with events. Choices are in the order to try them. */
export type Table = { readonly map: StateMap; readonly state?: State } & (
  | { readonly kind: "named"; readonly choices: ReadonlyMap<string, readonly Transition[]> }
  | { readonly kind: "any"; readonly choices: readonly Transition[] }
);

/** For each state, the tables to ask in order. A map's states share its `Default` tables. */
export type Dispatch = ReadonlyMap<StateKey, readonly Table[]>;

/** Guarded transitions in written order, then the unguarded one. */
export function inChoiceOrder(transitions: readonly Transition[]): Transition[] {
  return [
    ...transitions.filter((transition) => transition.guard),
    ...transitions.filter((transition) => !transition.guard),
  ];
}

function tablesOf(map: StateMap, state?: State): [named?: Table, any?: Table] {
  const transitions = state?.transitions ?? map.defaults;
  const named = [
    ...groupBy(
      transitions.filter((t) => !t.catchesAll),
      (t) => t.event,
    ),
  ];
  const any = transitions.filter((transition) => transition.catchesAll);
  return [
    named.length > 0
      ? {
          kind: "named",
          map,
          state,
          choices: new Map(named.map(([event, group]) => [event, inChoiceOrder(group)])),
        }
      : undefined,
    any.length > 0 ? { kind: "any", map, state, choices: inChoiceOrder(any) } : undefined,
  ];
}

export const dispatchOf = memoizeLast((machine: Machine): Dispatch => {
  const dispatch = new Map<StateKey, Table[]>();
  for (const map of machine.maps) {
    const [defaultNamed, defaultAny] = tablesOf(map);
    for (const state of map.states) {
      const [named, any] = tablesOf(map, state);
      dispatch.set(
        state.key,
        [named, defaultNamed, any, defaultAny].filter((table) => table !== undefined),
      );
    }
  }
  return dispatch;
});

/** The transitions that may take `event` in `state`. The first whose guard holds does. */
export function choicesFor(machine: Machine, state: StateKey, event: string): Transition[] {
  return (dispatchOf(machine).get(state) ?? []).flatMap((table) =>
    table.kind === "any" ? table.choices : (table.choices.get(event) ?? []),
  );
}
