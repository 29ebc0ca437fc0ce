import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { lineOf } from "../../../diagnostics/problem.js";
import { describeExpression } from "../describe.js";
import type { Expression } from "../expression.js";
import { groupBy } from "../../../support/group.js";
import { type Machine, transitionLists } from "../machine.js";

/** No guard repeats an earlier one for its event, or follows `[true]`. */
export function deadGuard(machine: Machine): Diagnostic[] {
  const groups = transitionLists(machine)
    .map((list) => list.filter(({ guard }) => guard))
    .filter((guarded) => guarded.length > 1)
    .flatMap((guarded) => [...groupBy(guarded, ({ event }) => event).values()]);
  return groups.flatMap((transitions) => {
    const seen = new Map<string, Expression>();
    return transitions.flatMap(({ guard }) => {
      if (!guard) return [];
      const text = describeExpression(guard);
      const earlier = seen.get("true") ?? seen.get(text);
      if (!earlier) {
        seen.set(text, guard);
        return [];
      }
      const cause = seen.has("true") ? "follows [true]" : "repeats the one";
      return [
        warning(
          "dead-guard",
          guard.span,
          `This guard ${cause} on line ${lineOf(earlier.span)}.`,
          "Change it, or remove its transition.",
        ),
      ];
    });
  });
}
