import { SearchLimit } from "../budget.js";
import { effortFor } from "../choices.js";

export const DEFAULT_MAX_SITUATIONS = 5_000_000;
const MOST_EFFORT_FOR_A_RUN = 150_000;
const LEAST_WORK = 2_000_000;
const WORK_FOR_A_SITUATION = 6;
export const INTERRUPTED = "it was interrupted";

/** How whoever runs a search stays in charge of it. */
export interface Pace {
  readonly maxSituations: number;
  /** Called now and then, with the count so far. It may let other work run. True ends the search. */
  pause?(situations: number): Promise<boolean>;
}

/** What all the searches of one chart may spend. By default that takes about ten seconds. */
export function workFor({ maxSituations }: Pace): number {
  return LEAST_WORK + maxSituations * WORK_FOR_A_SITUATION;
}

/** Calls `advance` until it gives false. Gives the reason, if the search had to end before that. */
export async function runPaced(
  pace: Pace,
  count: () => number,
  advance: () => boolean,
): Promise<string | undefined> {
  try {
    while (advance()) if (await pace.pause?.(count())) return INTERRUPTED;
    return undefined;
  } catch (thrown) {
    if (thrown instanceof SearchLimit) return thrown.message;
    throw thrown;
  }
}

/** For a real run where the search's own paths give none. `cut` is what `runPaced` gave. */
export function effortAfter(cut: string | undefined, { maxSituations }: Pace): number {
  return cut === INTERRUPTED ? 0 : Math.min(effortFor(maxSituations), MOST_EFFORT_FOR_A_RUN);
}
