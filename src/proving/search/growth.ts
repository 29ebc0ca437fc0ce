import type { Variable } from "../../chart/model/chart.js";
import { hasManyValues } from "../data/places.js";
import { read } from "../stepping/layout.js";
import type { Stepper } from "../stepping/stepper.js";
import { PackedVariable } from "../stepping/variables.js";
import type { Situations } from "./situations.js";

/** A variable that takes more values than this is taken to have no end. */
const MANY_VALUES = 100;
const MOST_LOOKED_AT = 2000;

/** Those that are followed exactly, and take more than so many values. */
export function growingVariables(
  situations: Situations,
  { inUse, setting }: Stepper,
  most = MANY_VALUES,
): Variable[] {
  const { words, width, size } = situations;
  const step = Math.max(Math.ceil(size / MOST_LOOKED_AT), 1);
  const ids = Array.from({ length: Math.floor(size / step) }, (_, index) => index * step);
  const valuesOf = (variable: PackedVariable): Set<number> =>
    new Set(ids.map((id) => read(words.subarray(id * width), variable.slot)));
  return inUse
    .filter((each) => hasManyValues(each.variable.type) && !setting.needs.isClassed(each.variable))
    .filter((each) => valuesOf(each).size > most)
    .map(({ variable }) => variable);
}

/** Says why a search ended early, and names the variables that kept it going. The stepper's words begin a situation. */
export function explainCut(reason: string, situations: Situations, stepper: Stepper): string {
  const growing = growingVariables(situations, stepper).map(({ name }) => name);
  const cause =
    growing.length > 0
      ? ` ${growing.join(" and ")} may grow without end: give ${growing.length > 1 ? "each" : "it"} a bound.`
      : "";
  return `The search ended early, as ${reason}.${cause}`;
}
