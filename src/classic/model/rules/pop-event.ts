import {
  type Diagnostic,
  MAX_DIAGNOSTICS,
  error,
  warning,
} from "../../../diagnostics/diagnostic.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { count } from "../../../diagnostics/wording.js";
import { type Machine, parametersOf, allTransitions } from "../machine.js";

/** The event of a `pop` gets the arguments that it declares, and something takes it. */
export function popEvent(machine: Machine): Diagnostic[] {
  const transitions = allTransitions(machine);
  const taken = new Set(transitions.map(({ event }) => event));
  const anyCaught = transitions.some(({ catchesAll }) => catchesAll);
  let suggestions = 0;
  // Looking for a near name is slow, so it stops with the report.
  const suggest = (name: string): string | undefined =>
    taken.has(name) || suggestions++ >= MAX_DIAGNOSTICS ? undefined : didYouMean(name, taken);
  return transitions.flatMap(({ next }) => {
    if (next.kind !== "pop" || !next.event) return [];
    const { name, span } = next.event;
    if (machine.isPartial && !taken.has(name)) return [];
    const wanted = parametersOf(machine, name).length;
    if (wanted !== next.args.length) {
      return [
        error(
          "argument-count",
          span,
          `${name} takes ${count(wanted, "argument")}, but gets ${next.args.length}.`,
          suggest(name),
        ),
      ];
    }
    return taken.has(name) || anyCaught
      ? []
      : [warning("unknown-event", span, `No transition takes ${name}.`, suggest(name))];
  });
}
