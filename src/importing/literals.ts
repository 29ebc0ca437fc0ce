import { describeDouble } from "../chart/model/describe.js";
import { clamp } from "../chart/model/values.js";
import { describeString } from "../model/strings.js";

export function fitsInt(value: number): boolean {
  return Number.isInteger(value) && value === clamp(value);
}

/** Undefined for a value that a chart's source cannot spell. */
export function literalOf(value: unknown, asDouble = false): string | undefined {
  if (typeof value === "boolean") return String(value);
  if (typeof value === "string")
    return /[\0\p{Cs}]/u.test(value) ? undefined : describeString(value);
  if (typeof value !== "number" || !Number.isFinite(value)) return undefined;
  return asDouble || !fitsInt(value) ? describeDouble(value) : String(value);
}
