import { type ChartState, MILLISECONDS, type Timer } from "./chart.js";
import { fold } from "./fold.js";

export function timersOf({ work }: ChartState): Timer[] {
  return work.filter((each) => each.kind === "timer");
}

/** In milliseconds. Undefined where it depends on a variable or a query. */
export function constantDelayOf({ amount, unit }: Timer): number | undefined {
  const value = fold(amount);
  return typeof value === "number" ? Math.max(value, 0) * MILLISECONDS[unit] : undefined;
}
