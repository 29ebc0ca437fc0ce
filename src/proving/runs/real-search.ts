// Looks for runs that can really happen, of one chart or of two side by side. It finds only some of them.
import type { Expression } from "../../chart/model/chart.js";
import { publicEventsOf } from "../../chart/model/structure.js";
import type { Value } from "../../chart/model/values.js";
import { itemAt } from "../../support/group.js";
import { SearchLimit } from "../budget.js";
import type { Choices } from "../choices.js";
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

/** `situationsNow` gives those that may cover where the chart is. */
export function guideAlong(
  path: readonly number[],
  situationsNow: () => readonly number[],
  isStrict: boolean,
): Guide {
  const positions = new Map(path.map((id, position) => [id, position]));
  const positionOf = (from: number): number => {
    const own = situationsNow().map((id) => positions.get(id) ?? -1);
    return own.find((position) => position > from) ?? own.reduce((a, b) => Math.max(a, b), -1);
  };
  return { isStrict, positionOf };
}

/** What a run may do beyond the usual. A run without these is the plainer example. */
export interface Liberties {
  /** A query may give two answers to one question within a step. */
  readonly isUnsteady?: boolean;
  /** `dead` lets time pass during a restart. With `late`, the clock is left alone, and each timer is fired by name. */
  readonly timing?: "dead" | "late";
}

export function plannedStepOf(charts: readonly TimedChart[], action: Action): PlannedStep {
  const hosts = charts.map(({ stepper }) => stepper.host);
  const count = Math.max(...hosts.map(({ given }) => given.length));
  return {
    action,
    args: Array.from({ length: count }, (_, index) =>
      hosts.map(({ given }) => given[index]).find((each) => each !== undefined),
    ),
    answers: hosts.map(({ answers }) => [...answers]),
  };
}

interface Visit {
  readonly moments: readonly Moment[];
  readonly position: number;
  readonly parent?: Visit;
  readonly steps: readonly PlannedStep[];
}

/** `reached` are the goals that it has reached. */
interface Step<Goal> {
  readonly visit: Visit;
  readonly reached: readonly Goal[];
  readonly goesOn: boolean;
}

const NOT_STARTED: Visit = { moments: [], position: -1, steps: [] };
const LONGEST_WANDERING = 60;

/** The same numbers on every machine. */
function seededDice(): (size: number) => number {
  let state = 1;
  return (size) => {
    state = Math.imul(state, 1664525) + 1013904223;
    return Math.floor(((state >>> 0) / 2 ** 32) * size);
  };
}

function runTo(last: Visit): PlannedRun {
  const visits: Visit[] = [];
  for (let visit: Visit | undefined = last; visit; visit = visit.parent) visits.push(visit);
  return { steps: visits.reverse().flatMap(({ steps }) => steps), end: last.moments };
}

export class RealSearch<Goal> {
  liberties: Liberties = {};
  starts: readonly Action[] = [{ kind: "start" }];
  /** Whether a step has been left out for its answers. */
  hasMetUnsteadyAnswers = false;
  readonly hasRacingTimers: boolean;
  private readonly events: readonly Action[];

  constructor(
    private readonly charts: readonly TimedChart[],
    private readonly choices: Choices,
    private readonly judge: Judge<Goal>,
  ) {
    const names = charts.flatMap(({ stepper }) =>
      publicEventsOf(stepper.chart).map(({ name }) => name),
    );
    this.events = [...new Set(names)].map((name) => ({ kind: "event", name }));
    const work = charts.flatMap(({ stepper }) => stepper.work);
    this.hasRacingTimers = work.filter(({ declared }) => declared.kind === "timer").length > 1;
  }

  /** A run to each goal that it reaches with so much effort. Without a guide, each is a shortest one. */
  find(goals: readonly Goal[], effort: number, guide?: Guide): Map<Goal, PlannedRun> {
    const runs = new Map<Goal, PlannedRun>();
    const [seen, queue] = [new Set<string>(), [NOT_STARTED]];
    let next = 0;
    this.choices.allow(effort);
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
      this.choices.stop();
    }
    return runs;
  }

  /** Tries runs at random, the short ones first. That gets further than `find` where each step can go very many ways. */
  wander(goals: readonly Goal[], effort: number): Map<Goal, PlannedRun> {
    const [{ choices }, runs, dice] = [this, new Map<Goal, PlannedRun>(), seededDice()];
    choices.allow(effort);
    choices.dice = dice;
    try {
      while (runs.size < goals.length) {
        const length = Math.ceil(LONGEST_WANDERING * (1 - choices.effortLeft / effort) ** 2) + 2;
        let from = NOT_STARTED;
        for (let steps = 0; steps < length; steps++) {
          const options = this.actionsFrom(from);
          const step = this.step(from, options[dice(options.length)] ?? []);
          choices.abandon();
          for (const goal of step?.reached ?? [])
            if (step && goals.includes(goal) && !runs.has(goal)) runs.set(goal, runTo(step.visit));
          if (step?.goesOn) from = step.visit;
        }
      }
    } catch (thrown) {
      if (!(thrown instanceof SearchLimit)) throw thrown;
    } finally {
      choices.stop();
    }
    return runs;
  }

  private load({ moments }: Visit): void {
    moments.forEach((moment, index) => this.charts[index]?.load(moment));
  }

  /** Each is an action, or some time in which no timer fires and then an action. */
  private actionsFrom(visit: Visit): (readonly Action[])[] {
    if (visit.moments.length === 0) return this.starts.map((start) => [start]);
    this.load(visit);
    const { charts, liberties } = this;
    const own = itemAt(charts, 0);
    // Two versions have different states, so there only the oldest call of a task reports.
    const reports = charts
      .flatMap((chart) => chart.reportsOf())
      .filter(({ state }) => !state || charts.length === 1);
    const actions: Action[] = [
      ...this.events,
      ...new Map(
        reports.map((each) => [
          `${each.path ?? ""}${each.name}.${each.outcome} ${each.state?.name ?? ""}`,
          each,
        ]),
      ).values(),
      ...(charts.some(({ stepper }) => stepper.isMovedByRestart)
        ? [{ kind: "restart" } as const]
        : []),
    ];
    const after = (kind: "wait" | "delay", milliseconds: number): Action[][] =>
      milliseconds > 0 ? actions.map((action) => [{ kind, milliseconds }, action]) : [];
    const atOnce = actions.map((action) => [action]);
    const deadlines = [...new Set(own.timesLeft)];
    if (liberties.timing === "late") {
      const firings = own.nextFiring ? [[own.nextFiring]] : [];
      return [...firings, ...atOnce, ...deadlines.flatMap((left) => after("delay", left))];
    }
    const next = Math.min(...charts.map((chart) => chart.timeToNextTimer));
    const milliseconds = Math.min(next, (own.timeToRespond ?? Infinity) + 1);
    if (milliseconds === Infinity) return atOnce;
    // Which of two timers is due first can depend on how late the second one starts.
    const isRace = this.hasRacingTimers || own.timeToRespond !== undefined;
    const deaths = liberties.timing === "dead" ? deadlines.slice(1) : [];
    return [
      [{ kind: "wait", milliseconds }],
      ...atOnce,
      ...(isRace && next === milliseconds ? after("wait", next - 1) : []),
      ...deaths.map((left) => [{ kind: "restart", after: left } as const]),
    ];
  }

  private *stepsFrom(from: Visit, guide: Guide | undefined): Generator<Step<Goal>> {
    for (const actions of this.actionsFrom(from))
      do {
        const step = this.step(from, actions, guide);
        if (step) yield step;
      } while (this.choices.advance());
  }

  /** Undefined where the queries' answers take a liberty that it does not have. */
  private step(from: Visit, actions: readonly Action[], guide?: Guide): Step<Goal> | undefined {
    const { charts, judge } = this;
    this.choices.spend();
    this.load(from);
    judge.before(from.moments.length === 0);
    let outcomes: readonly Outcome[] = [];
    const steps = actions.map((action) => {
      outcomes = charts.map((chart) => chart.play(action));
      return plannedStepOf(charts, action);
    });
    const isSteady = charts.every(
      ({ stepper }) => (stepper.host.steadiness?.verdict ?? "steady") === "steady",
    );
    this.hasMetUnsteadyAnswers ||= !isSteady;
    if (!isSteady && !this.liberties.isUnsteady) return undefined;
    // An event that changes nothing is no reason to let time pass.
    const isIdle = outcomes.every((outcome) => outcome === "unchanged");
    const reached = judge.after(outcomes);
    const isSettled =
      !isIdle && outcomes.every((outcome) => outcome === "settled" || outcome === "unchanged");
    const position = guide && isSettled ? guide.positionOf(from.position) : -1;
    const isOnPath = !guide || position > (guide.isStrict ? from.position : -1);
    const visit = { moments: charts.map((chart) => chart.save()), position, parent: from, steps };
    return { visit, reached, goesOn: isSettled && isOnPath };
  }
}
