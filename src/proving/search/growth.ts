import { keyOf } from "../data/values.js";
import type { Stepper } from "../stepping/stepper.js";
import type { Situations } from "./situations.js";

/** A variable that takes more values than this on one path is taken to have no end. */
const MANY_VALUES = 100;
const MOST_LOOKED_AT = 10_000;

/** Says why a search ended early, and names the variables that kept it going. The stepper's words begin a situation. */
export function explainCut(reason: string, situations: Situations, { variables }: Stepper): string {
  const { words, width, size } = situations;
  const path = situations.pathTo(size - 1).slice(-MOST_LOOKED_AT);
  const growing = variables
    .filter(
      (each) =>
        new Set(path.map((id) => keyOf(each.packedIn(words.subarray(id * width))))).size >
        MANY_VALUES,
    )
    .map(({ variable }) => variable.name);
  const cause =
    growing.length > 0
      ? ` ${growing.join(" and ")} may grow without end: give ${growing.length > 1 ? "each" : "it"} a bound.`
      : "";
  return `The search ended early, as ${reason}.${cause}`;
}
