// Looks for runs that can really happen, of one chart or of two side by side. It finds only some of them.
import type { Expression } from "../../chart/model/chart.js";
import { publicEventsOf } from "../../chart/model/structure.js";
import type { Value } from "../../chart/model/values.js";
import { type Choices, SearchLimit } from "../choices.js";
import type { Outcome } from "../stepping/stepper.js";
import { type Action, type Moment, type TimedChart, keyOfMoment } from "./timed-chart.js";

export interface PlannedStep {
  readonly action: Action;
  /** The event's arguments, or the value that a task reports. Those that the chart never read are absent. */
  readonly args: readonly (Value | undefined)[];
  /** For each chart, what its queries answer. */
  readonly answers: readonly (readonly (readonly [site: Expression, answer: Value])[])[];
}

export interface PlannedRun {
  readonly steps: readonly PlannedStep[];
  /** Where each chart is at its end. */
  readonly end: readonly Moment[];
}

export interface Judge<Goal> {
  /** The charts are about to make a step. */
  before(isStart: boolean): void;
  /** The goals that this step has reached. */
  after(outcomes: readonly Outcome[]): readonly Goal[];
}

/** Keeps a search near a path that a coarser search found. */
export interface Guide {
  /** Where the charts now are on the path, or -1. `from` is where they were. */
  positionOf(from: number): number;
  /** Each step must lead further. Such a run is no longer than the path, so the deepest is tried first. */
  readonly isStrict: boolean;
}

interface Visit {
  readonly moments: readonly Moment[];
  readonly position: number;
  readonly parent?: Visit;
  readonly steps: readonly PlannedStep[];
}

function runTo(last: Visit): PlannedRun {
  const visits: Visit[] = [];
  for (let visit: Visit | undefined = last; visit; visit = visit.parent) visits.push(visit);
  return { steps: visits.reverse().flatMap(({ steps }) => steps), end: last.moments };
}

export class RealSearch<Goal> {
  private readonly events: readonly Action[];
  private readonly hasRacingTimers: boolean;

  constructor(
    private readonly charts: readonly TimedChart[],
    private readonly choices: Choices,
    private readonly judge: Judge<Goal>,
  ) {
    const names = charts.flatMap(({ stepper }) =>
      publicEventsOf(stepper.chart).map(({ name }) => name),
    );
    this.events = [...new Set(names)].map((name) => ({ kind: "event", name }));
    const work = charts.flatMap(({ stepper }) => stepper.layout.work);
    this.hasRacingTimers = work.filter(({ declared }) => declared.kind === "timer").length > 1;
  }

  /** A run to each goal that it reaches with so much effort. Without a guide, each is a shortest one. */
  find(goals: readonly Goal[], effort: number, guide?: Guide): Map<Goal, PlannedRun> {
    const runs = new Map<Goal, PlannedRun>();
    const [seen, queue] = [
      new Set<string>(),
      [{ moments: [], position: -1, steps: [] }] as Visit[],
    ];
    let next = 0;
    this.choices.effortLeft = effort;
    try {
      for (
        let from;
        runs.size < goals.length && (from = guide?.isStrict ? queue.pop() : queue[next++]);
      ) {
        const found: Visit[] = [];
        for (const { visit, reached, goesOn } of this.stepsFrom(from, guide)) {
          for (const goal of reached)
            if (goals.includes(goal) && !runs.has(goal)) runs.set(goal, runTo(visit));
          if (runs.size === goals.length) return runs;
          const key = goesOn
            ? `${guide?.isStrict ? visit.position : ""} ${visit.moments.map(keyOfMoment).join("|")}`
            : "";
          if (goesOn && !seen.has(key)) found.push(visit);
          seen.add(key);
        }
        for (const visit of guide?.isStrict ? found.reverse() : found) queue.push(visit);
      }
    } catch (thrown) {
      if (!(thrown instanceof SearchLimit)) throw thrown;
    } finally {
      this.choices.abandon();
    }
    return runs;
  }

  private load({ moments }: Visit): void {
    moments.forEach((moment, index) => this.charts[index]?.load(moment));
  }

  /** Each is an action, or a wait that fires no timer and then an action. */
  private actionsFrom(visit: Visit): (readonly Action[])[] {
    if (visit.moments.length === 0) return [[{ kind: "start" }]];
    this.load(visit);
    const reports = this.charts.flatMap((chart) => chart.reports);
    const actions: Action[] = [
      ...this.events,
      ...new Map(
        reports.map((each) => [`${each.path ?? ""}${each.name}.${each.outcome}`, each]),
      ).values(),
      ...(this.charts.some(({ stepper }) => stepper.isMovedByRestart)
        ? [{ kind: "restart" } as const]
        : []),
    ];
    const milliseconds = Math.min(...this.charts.map((chart) => chart.timeToNextTimer));
    const waits = milliseconds < Infinity;
    // Which of two timers is due first can depend on how late the second one starts.
    const late = waits && milliseconds > 1 && this.hasRacingTimers ? actions : [];
    return [
      ...(waits ? [[{ kind: "wait", milliseconds } as const]] : []),
      ...actions.map((action) => [action]),
      ...late.map((action) => [{ kind: "wait", milliseconds: milliseconds - 1 } as const, action]),
    ];
  }

  private *stepsFrom(
    from: Visit,
    guide: Guide | undefined,
  ): Generator<{ visit: Visit; reached: readonly Goal[]; goesOn: boolean }> {
    const { charts, judge } = this;
    for (const actions of this.actionsFrom(from))
      do {
        this.choices.spend();
        this.load(from);
        judge.before(from.moments.length === 0);
        let outcomes: readonly Outcome[] = [];
        const steps = actions.map((action) => {
          outcomes = charts.map((chart) => chart.play(action));
          return this.stepOf(action);
        });
        // An event that changes nothing is no reason to let time pass.
        const isIdle = outcomes.every((outcome) => outcome === "unchanged");
        const reached = judge.after(outcomes);
        const isSettled =
          !isIdle && outcomes.every((outcome) => outcome === "settled" || outcome === "unchanged");
        const position = guide && isSettled ? guide.positionOf(from.position) : -1;
        const isOnPath = !guide || position > (guide.isStrict ? from.position : -1);
        const visit = {
          moments: charts.map((chart) => chart.save()),
          position,
          parent: from,
          steps,
        };
        yield { visit, reached, goesOn: isSettled && isOnPath };
      } while (this.choices.advance());
  }

  private stepOf(action: Action): PlannedStep {
    const hosts = this.charts.map(({ stepper }) => stepper.host);
    const count = Math.max(...hosts.map(({ given }) => given.length));
    return {
      action,
      args: Array.from({ length: count }, (_, index) =>
        hosts.map(({ given }) => given[index]).find((each) => each !== undefined),
      ),
      answers: hosts.map(({ answers }) => [...answers]),
    };
  }
}
