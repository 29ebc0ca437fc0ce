import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { type Machine, type StateKey, statesNamedBy } from "../machine.js";

function reachableStates(machine: Machine): Set<StateKey> {
  // A map's `Default` transitions wait here until a state is reached that does not override them.
  const waiting = new Map(machine.maps.map((map) => [map.name, map.defaults]));
  const reached = new Set([machine.initial]);
  for (const key of reached) {
    const state = machine.states.get(key);
    if (!state) continue;
    const overridden = new Set(
      state.transitions.filter(({ guard }) => !guard).map(({ event }) => event),
    );
    const defaults = waiting.get(state.map) ?? [];
    waiting.set(
      state.map,
      defaults.filter(({ event }) => overridden.has(event)),
    );
    for (const { next } of [
      ...state.transitions,
      ...defaults.filter(({ event }) => !overridden.has(event)),
    ]) {
      for (const target of statesNamedBy(next)) reached.add(target);
    }
  }
  return reached;
}

/** Every state can be reached from the initial one. */
export function unreachableState(machine: Machine): Diagnostic[] {
  const reached = reachableStates(machine);
  // With a mistyped name on the way, this would only echo that error.
  if ([...reached].some((key) => !machine.states.has(key))) return [];
  return [...machine.states.values()]
    .filter((state) => !reached.has(state.key))
    .map((state) =>
      warning(
        "unreachable-state",
        state.span,
        `Nothing leads to ${state.key}.`,
        "Add a transition to it, or remove it.",
      ),
    );
}
