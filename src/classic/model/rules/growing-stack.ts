import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import type { Expression } from "../expression.js";
import { groupBy } from "../../../support/group.js";
import { type Machine, type State, type Transition, allTransitions } from "../machine.js";

/** A transition from one map to another. */
interface Crossing {
  readonly from: string;
  readonly to: string;
  readonly transition: Transition;
  readonly emptiesStack: boolean;
}

function empties(statements: readonly Expression[] = []): boolean {
  return statements.some(({ kind }) => kind === "emptyStack");
}

function crossingsOf(machine: Machine): Crossing[] {
  const leaving = (from: string, transitions: readonly Transition[], owner?: State): Crossing[] =>
    transitions.flatMap((transition) => {
      const { next, action } = transition;
      const target = "state" in next ? machine.states.get(next.state) : undefined;
      if (!target || target.map === from) return [];
      const emptiesStack = empties(owner?.exit) || empties(action) || empties(target.entry);
      return [{ from, to: target.map, transition, emptiesStack }];
    });
  return machine.maps.flatMap(({ name, states, defaults }) => [
    ...states.flatMap((state) => leaving(name, state.transitions, state)),
    ...leaving(name, defaults),
  ]);
}

/** No plain transition leads from a pushed map back to the map that pushed it, or to the first map. */
export function growingStack(machine: Machine): Diagnostic[] {
  if (!allTransitions(machine).some(({ next }) => next.kind === "push")) return [];
  const firstMap = machine.states.get(machine.initial)?.map;
  const crossings = crossingsOf(machine).filter(({ emptiesStack }) => !emptiesStack);
  const pushes = crossings.filter(({ transition }) => transition.next.kind === "push");
  const jumps = groupBy(
    crossings.filter(({ transition }) => transition.next.kind === "go"),
    ({ from }) => from,
  );
  const pushPairs = new Set(pushes.map(({ from, to }) => `${from} ${to}`));
  const subFlows = new Set(pushes.map(({ to }) => to).filter((map) => map !== firstMap));
  const problems: Diagnostic[] = [];
  for (const map of subFlows) {
    for (const { to, transition } of jumps.get(map) ?? []) {
      // A jump to any other map carries the sub-flow on there.
      if (to !== firstMap && !pushPairs.has(`${to} ${map}`)) subFlows.add(to);
      else
        problems.push(
          warning(
            "growing-stack",
            transition.span,
            `This leaves the sub-flow ${map} without a pop, so the stack grows each time.`,
            "Write pop, or add emptyStateStack() to the action.",
          ),
        );
    }
  }
  return problems;
}
