import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { type Machine, allTransitions } from "../../model/machine.js";

/** Layout takes time that grows faster than the machine, and past this it looks like a hang. */
const MOST_DRAWN = 1000;

export function checkDrawable(machine: Machine): Diagnostic[] {
  if (machine.states.size + allTransitions(machine).length <= MOST_DRAWN) return [];
  return [
    error(
      "too-large",
      machine.span,
      `Whip draws up to ${MOST_DRAWN} states and transitions in one picture.`,
      "Use the format dot for this machine, or split it.",
    ),
  ];
}
