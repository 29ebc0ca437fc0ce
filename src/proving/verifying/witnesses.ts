// Turns what the search has sighted into runs that the interpreter has played. Nothing is called broken without one.
import type { Chart, Property } from "../../chart/model/chart.js";
import type { ChartStatus } from "../../chart/interpreter/runner.js";
import { Choices, effortAlong } from "../choices.js";
import type { Needs } from "../data/needs.js";
import type { Sampling } from "../data/samples.js";
import { keyOf } from "../data/values.js";
import type { ShownRun } from "../results.js";
import { type Guide, type PlannedRun, RealSearch } from "../runs/real-search.js";
import { LONGEST_RUN, Replay, stepsOfTest } from "../runs/replay.js";
import { TimedChart } from "../runs/timed-chart.js";
import type { Exploration } from "../search/exploration.js";
import { isActive } from "../stepping/layout.js";
import type { Incident } from "../stepping/setting.js";
import type { Outcome } from "../stepping/stepper.js";

/** What a run should show. `at` is where the search sighted it. */
export type Goal = { readonly at?: number } & (
  | { readonly kind: "breach"; readonly property: Property }
  | { readonly kind: "endless" }
  | { readonly kind: "incident"; readonly incident: Incident }
  | { readonly kind: "situation"; readonly isWanted: (id: number) => boolean }
);

export class Witnesses {
  private readonly timed: TimedChart;
  private readonly search: RealSearch<Goal>;
  private readonly tests = new Map<Property, (value: boolean) => boolean>();
  private readonly reached = new Set<Goal>();
  private goals: readonly Goal[] = [];

  /** An exploration must have gone by the same needs. */
  constructor(
    private readonly chart: Chart,
    needs: Needs,
    sampling: Sampling,
    private readonly exploration?: Exploration,
  ) {
    const choices = new Choices();
    const listener = {
      onSettle: () => this.reach((goal) => goal.kind === "breach" && this.isBroken(goal.property)),
      onIncident: ({ kind, subject }: Incident) =>
        this.reach(
          (goal) =>
            goal.kind === "incident" &&
            goal.incident.kind === kind &&
            goal.incident.subject === subject,
        ),
    };
    this.timed = new TimedChart(chart, { needs, choices, sampling, listener });
    this.search = new RealSearch([this.timed], choices, {
      before: () => this.reached.clear(),
      after: ([outcome]) => this.reachedAfter(outcome),
    });
  }

  /** `effort` is for the search that follows no path. */
  find(goals: readonly Goal[], effort: number): Map<Goal, ShownRun> {
    const runs = new Map<Goal, ShownRun>();
    const look = (wanted: readonly Goal[], most: number, guide?: Guide): void => {
      this.goals = wanted;
      for (const [goal, plan] of this.search.find(wanted, most, guide)) {
        const run = this.replay(goal, plan);
        if (run) runs.set(goal, run);
      }
    };
    const followPaths = (isStrict: boolean): void => {
      for (const goal of goals) {
        const path =
          goal.at === undefined || runs.has(goal)
            ? undefined
            : this.exploration?.situations.pathTo(goal.at);
        if (!path || path.length > LONGEST_RUN) continue;
        const positions = new Map(path.map((id, position) => [id, position]));
        const positionOf = (): number => positions.get(this.situation()) ?? -1;
        look([goal], effortAlong(path), {
          isStrict,
          positionOf,
        });
      }
    };
    followPaths(true);
    look(
      goals.filter((goal) => !runs.has(goal)),
      effort,
    );
    followPaths(false);
    return runs;
  }

  private reach(isReached: (goal: Goal) => boolean): void {
    for (const goal of this.goals) if (isReached(goal)) this.reached.add(goal);
  }

  private isBroken(property: Property): boolean {
    const canBe = this.tests.get(property) ?? this.timed.stepper.compileTest(property.condition);
    this.tests.set(property, canBe);
    return canBe(false);
  }

  /** The number of the exploration's situation that covers the real one, or -1. */
  private situation(): number {
    const { exploration } = this;
    exploration?.stepper.adopt(this.timed.stepper);
    return exploration?.situations.find(exploration.stepper.words) ?? -1;
  }

  private reachedAfter(outcome: Outcome | undefined): Goal[] {
    if (outcome === "endless") this.reach(({ kind }) => kind === "endless");
    if (outcome === "settled")
      this.reach((goal) => goal.kind === "situation" && goal.isWanted(this.situation()));
    return [...this.reached].filter(
      ({ kind }) => kind !== "incident" || outcome === "settled" || outcome === "unchanged",
    );
  }

  /** Whether the interpreter ended in the states and with the data that the plan did. */
  private agrees({ end: [moment] }: PlannedRun, { active, variables }: ChartStatus): boolean {
    const { stepper } = this.timed;
    if (moment) this.timed.load(moment);
    return (
      stepper.layout.nodes
        .slice(1)
        .every((node) => isActive(stepper.words, node) === active.includes(node.state)) &&
      stepper.variables.every(
        (own) =>
          !own.need ||
          keyOf(own.packedIn(stepper.words)) ===
            keyOf(
              own.reduced(
                variables.has(own.variable)
                  ? (variables.get(own.variable) ?? null)
                  : own.variable.initial,
              ),
            ),
      )
    );
  }

  /** Undefined unless the interpreter shows the goal too. */
  private replay(goal: Goal, plan: PlannedRun): ShownRun | undefined {
    const replay = new Replay(this.chart);
    const { recording } = replay;
    const show = (status?: ChartStatus): ShownRun =>
      recording.show(stepsOfTest(recording.played), status);
    for (const step of plan.steps) {
      const played = replay.play(step);
      const breach = played && goal.kind === "breach" && recording.breachIn(played, goal.property);
      if (breach) return show(breach);
      if (played?.loop !== undefined) return goal.kind === "endless" ? show() : undefined;
      if (!played || played.trouble !== undefined) return undefined;
    }
    const isPlace = goal.kind === "situation" || goal.kind === "incident";
    return isPlace && this.agrees(plan, recording.sandbox.status) ? show() : undefined;
  }
}
