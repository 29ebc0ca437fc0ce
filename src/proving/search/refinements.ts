// What a lens adds to the end of a situation: a word for its facts, and then one for its zone.
import type { Chart } from "../../chart/model/chart.js";
import { Needs } from "../data/needs.js";
import { Deadlines } from "../deadlines/deadlines.js";
import { type Candidates, candidatesOf, withoutRepeatedClaims } from "../relations/candidates.js";
import { observedRelations } from "../relations/observed.js";
import { Stepper } from "../stepping/stepper.js";
import { type Lens, needsOfRealRuns, watchedBy } from "./lens.js";

const MOST_CLAIMS = 80;

export function hasZones(lens: Lens): boolean {
  return lens.timers.length > 0 || watchedBy(lens)?.within !== undefined;
}

export function spareWordsFor(lens: Lens): number {
  return Number(lens.keepsRelations) + Number(hasZones(lens));
}

export function claimsFor(chart: Chart, lens: Lens, needs: Needs): Candidates {
  const written = candidatesOf(chart, needs);
  const observed = observedRelations(
    chart,
    needsOfRealRuns(chart, lens),
    lens.ignored,
    written.quantities,
  );
  const inequalities = withoutRepeatedClaims([...written.inequalities, ...observed]);
  return { ...written, inequalities: inequalities.slice(0, MOST_CLAIMS) };
}

export function deadlinesFor(stepper: Stepper, lens: Lens): Deadlines | undefined {
  const followsAll = lens.update !== undefined || watchedBy(lens)?.within !== undefined;
  const followed = stepper.work.filter(
    ({ declared }) => declared.kind === "timer" && (followsAll || lens.timers.includes(declared)),
  );
  return hasZones(lens) ? new Deadlines(stepper, new Set(followed)) : undefined;
}
