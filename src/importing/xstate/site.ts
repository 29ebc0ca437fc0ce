import { type ObjectValue, type Term, objectOf } from "./data/values.js";

/** Where a piece of code stands. */
export interface Site {
  /** For naming code that has no name, as in `form submit`. */
  readonly label: string;
  readonly event: ObjectValue;
}

export type Arguments = readonly (readonly [name: string, value: Term])[];

/** Outside a transition of one event, a chart cannot say which event it is handling. */
export const NO_EVENT = objectOf({});
