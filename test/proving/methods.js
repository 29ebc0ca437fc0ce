// Asks one method alone. In `whip verify`, a plainer search finds most faults first, and would hide a method that misses them.
import { ignorableStates } from "../../build/proving/slicing/slice.js";
import { plainLens } from "../../build/proving/search/lens.js";
import { Judgement } from "../../build/proving/verifying/judgement.js";
import { Searches } from "../../build/proving/verifying/searches.js";

const AS_BUILT = { Judgement, Searches, ignorableStates, plainLens };

const timersIn = ({ states }) =>
  states.flatMap(({ work }) => work.filter(({ kind }) => kind === "timer"));

export const METHODS = {
  relations: (chart) => ({ keepsRelations: true, hasFewClasses: true, byClass: chart.variables }),
  deadlines: (chart) => ({ timers: timersIn(chart) }),
  slices: (chart, property, prover) => ({ ignored: prover.ignorableStates(chart, [property]) }),
};

/** With `earlier`, from the snapshots of that chart. A chart must have all the parts of its children. */
export async function isProvedBy(method, chart, property, { earlier, prover = AS_BUILT } = {}) {
  const update = earlier && { before: earlier, after: chart };
  const lens = {
    ...prover.plainLens([property]),
    ...METHODS[method](chart, property, prover),
    update,
  };
  const searches = new prover.Searches(chart, { maxSituations: 5000 });
  const attempt = await searches.run(lens, searches.budget, {
    isLong: true,
    endsWhenAllAreBreached: true,
  });
  return new prover.Judgement(attempt).of(property).verdict === "proved";
}
