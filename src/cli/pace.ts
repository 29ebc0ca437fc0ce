import { setImmediate } from "node:timers/promises";
import { failure } from "../diagnostics/failure.js";
import type { Pace } from "../proving/search/pace.js";
import type { Options } from "./options.js";
import type { Terminal } from "./terminal.js";

/** A search shows its progress once it has taken this long. */
const QUIET_MS = 500;
const CLEAR_LINE = "\r\u001B[K";
/** Situations are numbered with 32 bits. */
const MOST_SITUATIONS = 1_000_000_000;

function limitOf({ maxSituations }: Options, fallback: number): number {
  if (maxSituations === undefined) return fallback;
  const limit = /^\d[\d_,]*$/.test(maxSituations) ? Number(maxSituations.replace(/[_,]/g, "")) : 0;
  if (limit >= 1) return Math.min(limit, MOST_SITUATIONS);
  throw failure(
    "usage",
    `${maxSituations} is no number of situations.`,
    "For example: --max-situations 100000",
  );
}

/** Runs searches that show their progress on a terminal, and that Ctrl-C ends with what they know. A second one ends Whip. */
export async function withPace<Result>(
  { err }: Terminal,
  options: Options,
  defaultLimit: number,
  search: (pace: Pace, clearProgress: () => void) => Promise<Result>,
): Promise<Result> {
  const [maxSituations, began] = [limitOf(options, defaultLimit), performance.now()];
  let [isInterrupted, isShown] = [false, false] as [boolean, boolean];
  const interrupt = (): void => void (isInterrupted = true);
  const pause = async (situations: number): Promise<boolean> => {
    if (err.isTerminal && situations > 0 && performance.now() - began > QUIET_MS) {
      err.write(`${CLEAR_LINE}Searching: ${situations} situations so far`);
      isShown = true;
    }
    await setImmediate();
    return isInterrupted;
  };
  const clearProgress = (): void => {
    if (isShown) err.write(CLEAR_LINE);
    isShown = false;
  };
  process.once("SIGINT", interrupt);
  try {
    return await search({ maxSituations, pause }, clearProgress);
  } finally {
    process.off("SIGINT", interrupt);
    clearProgress();
  }
}
