import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { count } from "../../diagnostics/wording.js";
import { type Machine, parametersOf, allTransitions } from "../machine.js";

/** The event of a `pop` gets the arguments that it declares, and something takes it. */
export function popEvent(machine: Machine): Diagnostic[] {
  const transitions = allTransitions(machine);
  const taken = new Set(transitions.map(({ event }) => event));
  const anyCaught = transitions.some(({ catchesAll }) => catchesAll);
  return transitions.flatMap(({ next }) => {
    if (next.kind !== "pop" || !next.event) return [];
    const { name, span } = next.event;
    const hint = taken.has(name) ? undefined : didYouMean(name, taken);
    const wanted = parametersOf(machine, name).length;
    if (wanted !== next.args.length) {
      return [
        error(
          "argument-count",
          span,
          `${name} takes ${count(wanted, "argument")}, but gets ${next.args.length}.`,
          hint,
        ),
      ];
    }
    return taken.has(name) || anyCaught
      ? []
      : [warning("unknown-event", span, `No transition takes ${name}.`, hint)];
  });
}
