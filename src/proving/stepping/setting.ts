import type {
  ChartState,
  ChartTransition,
  Expression,
  HostMember,
  Property,
  Run,
} from "../../chart/model/chart.js";
import type { Choices } from "../choices.js";
import type { Needs } from "../data/needs.js";
import type { Sampling } from "../data/samples.js";
import type { Datum } from "../data/values.js";
import type { Work } from "./layout.js";

/** What a step can run into: arithmetic that goes wrong, or the end of a task that nothing takes. */
export type Incident =
  | { readonly kind: "overflow" | "division-by-zero"; readonly subject: Expression }
  | { readonly kind: "unheard-result" | "unheard-failure"; readonly subject: Run };

export interface Listener {
  /** The chart has settled. If it `goesOn`, a task fails before the step is over. */
  onSettle?(goesOn: boolean): void;
  /** An action or the start of a task, with its arguments. Only with `keepsAll`. */
  onCall?(member: HostMember, args: readonly Datum[]): void;
  /** With classes of values, only for the first time. */
  onTake?(transition: ChartTransition): void;
  onIncident?(incident: Incident): void;
}

/** In place of each timer's `earlier` and `delay`, by its position. */
export interface TimerOrder {
  readonly earlier: readonly (readonly Work[])[];
  readonly delays: readonly (number | undefined)[];
}

/** How a chart is stepped through. */
export interface Setting {
  readonly needs: Needs;
  readonly choices: Choices;
  /** With it the host gives real values, and each step is one that can happen. Without it, classes of values. */
  readonly sampling?: Sampling;
  /** Data that steers nothing is worked out too, as it reaches the host. */
  readonly keepsAll?: boolean;
  readonly listener: Listener;
  /** The states of the regions that stand still: none of their code runs, and none of their work. */
  readonly ignored?: ReadonlySet<ChartState>;
  /** A history is not recorded, and entering it is a guess at what it holds. */
  readonly forgetsHistories?: boolean;
  readonly notesSteadiness?: boolean;
  /** A `whenever`. The situation then says whether its response is owed. */
  readonly watched?: Property;
  /** For an earlier version: a situation may also be one that it saved before a restore had failed all its tasks. */
  readonly mayBeKilledMidStep?: boolean;
  /** For a chart that goes on from an earlier version's deadlines. */
  readonly timerOrder?: TimerOrder;
  /** At the end of a situation, for what a search adds to it. */
  readonly spareWords?: number;
}
