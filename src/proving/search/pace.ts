import { SearchLimit, effortFor } from "../choices.js";

export const DEFAULT_MAX_SITUATIONS = 5_000_000;
const MOST_EFFORT_FOR_A_RUN = 150_000;
const INTERRUPTED = "it was interrupted";

/** How whoever runs a search stays in charge of it. */
export interface Pace {
  readonly maxSituations: number;
  /** Called now and then, with the count so far. It may let other work run. True ends the search. */
  pause?(situations: number): Promise<boolean>;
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
