import type { WholeType } from "../../chart/model/types.js";
import { LEAST_INT, MOST_INT, MOST_LONG } from "../../chart/model/values.js";
import type { Bounds } from "./values.js";

const RANGES = {
  Int: { low: LEAST_INT, high: MOST_INT },
  Long: { low: -MOST_LONG, high: MOST_LONG },
} as const;

/** Every value of the type. */
export function rangeOf({ kind }: WholeType): Bounds {
  return RANGES[kind];
}
