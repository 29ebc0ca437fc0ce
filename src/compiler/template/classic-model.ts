import { stateConstant } from "../../classic/codegen/names.js";
import { describeAction, describeExpression } from "../../classic/model/describe.js";
import { type Machine, type State, type Transition, stateAt } from "../../classic/model/machine.js";
import { packageName } from "../../emit/naming/names.js";
import type { StateModel, TemplateTransition } from "./state-model.js";

/** A template has no `Default` state, so it gets each state's share. A `pop` has no end state, and is left out. */
function transitionsOf(
  machine: Machine,
  state: State,
  defaults: readonly Transition[],
): TemplateTransition[] {
  const overridden = new Set(
    state.transitions.filter(({ guard }) => !guard).map(({ event }) => event),
  );
  return [...state.transitions, ...defaults.filter(({ event }) => !overridden.has(event))].flatMap(
    ({ event, next, guard, action }) => {
      if (next.kind === "pop") return [];
      return {
        name: event,
        startState: stateConstant(state),
        endState: stateConstant(next.kind === "stay" ? state : stateAt(machine, next.state)),
        ...(guard && { guard: describeExpression(guard) }),
        ...(action.length > 0 && { action: describeAction(action) }),
      };
    },
  );
}

export function stateModel(machine: Machine): StateModel {
  // YAML lists transitions apart from states, in an order of their own.
  const written = (states: readonly State[]): readonly State[] =>
    machine.origin === "sm"
      ? states
      : [...states].sort(
          (a, b) => (a.transitions[0]?.span.start ?? 0) - (b.transitions[0]?.span.start ?? 0),
        );
  return {
    ...machine.document,
    name: machine.name,
    package: packageName(machine),
    states: [...machine.states.values()].map(stateConstant),
    transitions: machine.maps.flatMap(({ states, defaults }) =>
      written(states).flatMap((state) => transitionsOf(machine, state, defaults)),
    ),
    transitionSet: [...machine.events.keys()],
  };
}
