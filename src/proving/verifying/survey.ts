// The searches that the unasked findings come from. A chart that is too large for one short search is taken in slices.
import { Budget } from "../budget.js";
import { Exploration } from "../search/exploration.js";
import { type Lens, plainLens } from "../search/lens.js";
import { slicesCovering } from "../slicing/slice.js";
import { type Attempt, Searches, coarserLens } from "./searches.js";

const MOST_TRIES = 4;

async function searchSlice(
  searches: Searches,
  ignored: Lens["ignored"],
  budget: Budget,
): Promise<Attempt> {
  const forgetsHistories = searches.chart.histories.length > 0;
  let attempt = await searches.run({ ...plainLens([]), ignored, forgetsHistories }, budget);
  for (let tries = 1; tries < MOST_TRIES && attempt.cut !== undefined; tries++) {
    const coarser = coarserLens(attempt);
    if (!coarser) break;
    attempt = await searches.run(coarser, budget);
  }
  return attempt;
}

/** Whole searches that between them cover every state, and in which every step settles. Undefined if there are none such. */
export async function surveyInSlices(searches: Searches): Promise<Exploration[] | undefined> {
  const [budget, explorations] = [
    searches.budget.part(searches.budget.left / 4),
    [] as Exploration[],
  ];
  for (const ignored of slicesCovering(searches.chart)) {
    const { exploration, cut } = await searchSlice(searches, ignored, budget);
    if (cut !== undefined || exploration.endless !== undefined) return undefined;
    explorations.push(exploration);
  }
  return explorations;
}
