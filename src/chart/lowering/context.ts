// What all parts of one chart's lowering share.
import type { Chart, Trigger } from "../model/chart.js";
import { only } from "../program/build.js";
import type { Features, Note, Procedure, Statement, Term } from "../program/program.js";
import type { MemoryLayout } from "./memory.js";
import type { Unit } from "./procedures.js";
import type { Support } from "./support-code/context.js";

export interface Lowering extends Unit {
  /** With all the parts of its children. */
  readonly chart: Chart;
  /** The chart's own. Shared support code has more. */
  readonly features: Features;
  readonly support: Support;
  readonly memory: MemoryLayout;
  /** The memory that steps change. */
  readonly current: Term;
  /** Its copy from when the chart last settled. */
  readonly settled: Term;
  /** Puts an event into the queue of raised ones. It is given here, as events run actions and actions raise events. */
  readonly raise: (
    lowering: Lowering,
    trigger: RaisedTrigger,
    args: readonly Term[],
    isForChild?: boolean,
  ) => readonly Statement[];
}

export type RaisedTrigger = Trigger & { readonly kind: "event" | "done" };

/** The chart's own version of one of the support code's hooks. */
export function override(
  hook: Procedure,
  body: readonly Statement[],
  topic?: Procedure["topic"],
): Procedure {
  const { name, parameters, result } = hook;
  return { name, parameters, result, overrides: hook, topic, body };
}

export function noting({ traits }: Lowering, note: Note): readonly Statement[] {
  return only<Statement>(traits.isInterpreted === true, { kind: "note", note });
}
