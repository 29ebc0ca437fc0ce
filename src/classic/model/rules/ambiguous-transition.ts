import { type Diagnostic, error } from "../../../diagnostics/diagnostic.js";
import { lineOf } from "../../../diagnostics/problem.js";
import { repeats } from "../../../support/group.js";
import { type Machine, transitionLists } from "../machine.js";

/** A state has at most one unguarded transition for an event. */
export function ambiguousTransition(machine: Machine): Diagnostic[] {
  return transitionLists(machine)
    .flatMap((transitions) =>
      repeats(
        transitions.filter(({ guard }) => !guard),
        ({ event }) => event,
      ),
    )
    .map(([again, first]) =>
      error(
        "ambiguous-transition",
        again.span,
        `${again.event} already has an unguarded transition, on line ${lineOf(first.span)}.`,
        "Give one of them a guard, or remove it.",
      ),
    );
}
