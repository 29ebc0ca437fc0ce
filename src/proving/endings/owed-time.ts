// Reads a `whenever` off a run that the interpreter has played, to confirm what a search has planned.
import type { Property } from "../../chart/model/chart.js";
import { Recording } from "../testing/recording.js";

/** The longest time for which the response was owed, and whether it still is. */
export function owingIn(
  recording: Recording,
  { condition, response = condition }: Property,
): { longest: number; isOwed: boolean } {
  let [since, longest]: [number | undefined, number] = [undefined, 0];
  const noteTime = (now: number): void => {
    longest = Math.max(longest, now - (since ?? now));
  };
  for (const status of recording.played.flatMap(({ seen }) => seen)) {
    if (!("active" in status)) continue;
    const now = recording.times.get(status) ?? 0;
    noteTime(now);
    if (recording.evaluate(response, status) === true) since = undefined;
    else if (recording.evaluate(condition, status) === true) since ??= now;
  }
  noteTime(recording.sandbox.now);
  return { longest, isOwed: since !== undefined };
}
