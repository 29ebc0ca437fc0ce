// What the debugger knows of a chart at one step.
import type { ChartStatus } from "../../chart/interpreter/runner.js";
import type { Sandbox } from "../../chart/interpreter/sandbox.js";
import { innermostStatesOf, valueIn } from "../../chart/interpreter/status-values.js";
import type {
  ChartTransition,
  HostMember,
  Property,
  TaskOutcome,
} from "../../chart/model/chart.js";
import { describeExpression } from "../../chart/model/describe.js";
import type { Frame } from "./timeline.js";

export interface ChartFrame extends Frame, Sight {
  readonly taken: readonly ChartTransition[];
  /** What each running task can report next. */
  readonly outcomes: readonly (readonly [HostMember, TaskOutcome])[];
  /** Each variable and func as text. It is worked out only for a frame that is shown. */
  readonly values: () => Readonly<Record<string, string>>;
}

/** A chart that has settled. */
export interface Sight {
  readonly status: ChartStatus;
  readonly states: readonly string[];
  /** The milliseconds on its clock. */
  readonly now: number;
  /** The next one first. */
  readonly timers: readonly { readonly key: string; readonly deadline: number }[];
}

export function sightOf({ status, now, runner }: Sandbox): Sight {
  const timers = runner.pendingTimers.sort((a, b) => a.deadline - b.deadline);
  return { status, states: innermostStatesOf(status), now, timers };
}

export function outcomesIn(sandbox: Sandbox): ChartFrame["outcomes"] {
  return [...sandbox.tasks].flatMap((call) =>
    sandbox.nextOutcomesOf(call).map((outcome) => [call.task, outcome] as const),
  );
}

export function breachesIn(
  status: ChartStatus,
  properties: readonly Property[],
): Map<string, string> {
  const broken = properties.filter(
    ({ kind, condition }) => kind === "always" && valueIn(() => status, condition) === false,
  );
  return new Map(
    broken.map(({ title, condition }) => [
      title,
      `always "${title}" does not hold: ${describeExpression(condition)} is false.`,
    ]),
  );
}
