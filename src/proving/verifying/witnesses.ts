// Turns what the search has sighted into runs that the interpreter has played. Nothing is called broken without one.
import type { ChartStatus } from "../../chart/interpreter/runner.js";
import type { Chart, ChartTransition, HostMember, Property } from "../../chart/model/chart.js";
import { describeDuration } from "../../chart/model/inputs.js";
import { itemAt } from "../../support/group.js";
import { Choices, effortAlong } from "../choices.js";
import type { Needs } from "../data/needs.js";
import type { Sampling } from "../data/samples.js";
import { keyOf } from "../data/values.js";
import { owingIn } from "../endings/owed-time.js";
import { type QuietRun, findQuietRun } from "../endings/quiet-run.js";
import type { ShownRun } from "../results.js";
import { type Liberties, type PlannedRun, RealSearch, guideAlong } from "../runs/real-search.js";
import { LONGEST_RUN, Replay, stepsOfTest } from "../runs/replay.js";
import { type Moment, TimedChart, keyOfMoment } from "../runs/timed-chart.js";
import type { Exploration } from "../search/exploration.js";
import { isActive } from "../stepping/layout.js";
import type { Incident } from "../stepping/setting.js";
import { asksAnything } from "../stepping/steadiness.js";
import type { Outcome } from "../stepping/stepper.js";
import { RealSnapshots } from "../updates/real-snapshots.js";

/** What a run should show. `at` is where the search sighted it. */
export type Goal = { readonly at?: number } & (
  | { readonly kind: "breach"; readonly property: Property }
  | { readonly kind: "endless" }
  | { readonly kind: "incident"; readonly incident: Incident }
  /** It is given the situations that may cover a real one. */
  | {
      readonly kind: "situation" | "unanswered";
      readonly isWanted: (ids: readonly number[]) => boolean;
    }
  | { readonly kind: "too late" }
  | { readonly kind: "transition"; readonly transition: ChartTransition }
);

export interface Witness {
  readonly run: ShownRun;
  readonly taken: ReadonlySet<ChartTransition>;
  readonly unsteadyQuery?: HostMember;
  readonly goesRound?: boolean;
}

const EFFORT_FOR_AN_ENDING = 10_000;
const MOST_ENDINGS = 8;

export class Witnesses {
  private readonly timed: TimedChart;
  private readonly search: RealSearch<Goal>;
  private readonly snapshots: RealSnapshots | undefined;
  private readonly tests = new Map<Property, (value: boolean) => boolean>();
  private readonly reached = new Set<Goal>();
  /** The moments from which no quiet run was found that leaves a response owed. */
  private readonly answered = new Set<string>();
  private goals: readonly Goal[] = [];

  /** Without an exploration, it looks at the whole chart. */
  constructor(
    private readonly chart: Chart,
    needs: Needs,
    sampling: Sampling,
    private readonly exploration?: Exploration,
  ) {
    const choices = new Choices();
    const listener = {
      onSettle: () => this.reach((goal) => goal.kind === "breach" && this.isBroken(goal.property)),
      onTake: (taken: ChartTransition) =>
        this.reach((goal) => goal.kind === "transition" && goal.transition === taken),
      onIncident: ({ kind, subject }: Incident) =>
        this.reach(
          (goal) =>
            goal.kind === "incident" &&
            goal.incident.kind === kind &&
            goal.incident.subject === subject,
        ),
    };
    const { ignored, watched } = exploration?.stepper.setting ?? {};
    const notesSteadiness = asksAnything(chart);
    this.timed = new TimedChart(
      chart,
      {
        needs,
        choices,
        sampling,
        listener,
        ignored,
        watched,
        notesSteadiness,
      },
      exploration?.lens.update,
    );
    const [{ earlier }, origin] = [this.timed, exploration?.origin];
    this.snapshots = earlier && origin && new RealSnapshots(earlier, origin);
    this.search = new RealSearch([this.timed], choices, {
      before: () => this.reached.clear(),
      after: ([outcome]) => this.reachedAfter(outcome),
    });
  }

  /** `effort` is for the search that follows no path. Each liberty is taken only for goals that no plainer run reaches. */
  find(goals: readonly Goal[], effort: number): Map<Goal, Witness> {
    const [{ search }, found] = [this, new Map<Goal, Witness>()];
    if (this.snapshots && this.exploration)
      search.starts = this.snapshots.startsFor(
        this.exploration,
        goals.map(({ at = -1 }) => at),
        effort,
      );
    this.findWith({}, goals, effort, found);
    if (search.hasMetUnsteadyAnswers) this.findWith({ isUnsteady: true }, goals, effort / 2, found);
    const isOnTime = this.timed.stepper.obligation?.property.within !== undefined;
    if (this.exploration && search.hasRacingTimers && !isOnTime)
      for (const timing of ["dead", "late"] as const)
        this.findWith({ isUnsteady: true, timing }, goals, effort / 4, found);
    return found;
  }

  private findWith(
    liberties: Liberties,
    goals: readonly Goal[],
    effort: number,
    found: Map<Goal, Witness>,
  ): void {
    this.search.liberties = liberties;
    const confirm = (plans: ReadonlyMap<Goal, PlannedRun>): void => {
      for (const [goal, plan] of plans) {
        const witness = this.replay(goal, plan);
        if (witness) found.set(goal, witness);
      }
    };
    const missing = (): readonly Goal[] => (this.goals = goals.filter((goal) => !found.has(goal)));
    const followPaths = (isStrict: boolean): void => {
      for (const goal of goals) {
        const path =
          goal.at === undefined || found.has(goal)
            ? undefined
            : this.exploration?.situations.pathTo(goal.at);
        if (!path || path.length > LONGEST_RUN) continue;
        const guide = guideAlong(path, () => this.situations(), isStrict);
        confirm(
          this.search.find(
            (this.goals = [goal]),
            isStrict ? effortAlong(path, effort) : effort / 2,
            guide,
          ),
        );
      }
    };
    followPaths(true);
    for (let tried = -1; tried < this.answered.size && this.answered.size < MOST_ENDINGS;) {
      tried = this.answered.size;
      confirm(this.search.find(missing(), effort));
    }
    followPaths(false);
    if (this.exploration) confirm(this.search.wander(missing(), effort));
  }

  private reach(isReached: (goal: Goal) => boolean): void {
    for (const goal of this.goals) if (isReached(goal)) this.reached.add(goal);
  }

  private isBroken(property: Property): boolean {
    const canBe = this.tests.get(property) ?? this.timed.stepper.compileTest(property.condition);
    this.tests.set(property, canBe);
    return canBe(false);
  }

  private situations(): readonly number[] {
    return this.exploration?.situationsLike(this.timed.stepper) ?? [];
  }

  private reachedAfter(outcome: Outcome | undefined): Goal[] {
    if (outcome === "endless") this.reach(({ kind }) => kind === "endless");
    if (this.timed.isTooLate) this.reach(({ kind }) => kind === "too late");
    if (
      outcome === "settled" &&
      (this.answered.size === 0 || !this.answered.has(keyOfMoment(this.timed.save())))
    )
      this.reach((goal) => "isWanted" in goal && goal.isWanted(this.situations()));
    return [...this.reached].filter(
      ({ kind }) =>
        (kind !== "incident" && kind !== "transition") ||
        outcome === "settled" ||
        outcome === "unchanged",
    );
  }

  /** Whether the interpreter ended in the states and with the data that the plan did. */
  private agrees(moment: Moment, { active, variables }: ChartStatus): boolean {
    const { stepper } = this.timed;
    this.timed.load(moment);
    return (
      stepper.layout.nodes
        .slice(1)
        .filter(({ state }) => !stepper.setting.ignored?.has(state))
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
  private replay(goal: Goal, { steps, end }: PlannedRun): Witness | undefined {
    const moment = itemAt(end, 0);
    const ending: QuietRun | undefined =
      goal.kind === "unanswered"
        ? findQuietRun(this.timed, moment, EFFORT_FOR_AN_ENDING)
        : { steps: [] };
    if (!ending) return void this.answered.add(keyOfMoment(moment));
    const replay = new Replay(this.chart);
    const { recording } = replay;
    const show = (status?: ChartStatus, lastLines: readonly string[] = []): Witness => ({
      run: recording.show([...stepsOfTest(replay.written), ...lastLines], status),
      unsteadyQuery: recording.unsteadyQuery,
      taken: new Set(recording.played.flatMap(({ taken }) => taken)),
      goesRound: ending.cycleFrom !== undefined,
    });
    for (const [index, step] of [...steps, ...ending.steps].entries()) {
      if (index === steps.length && !this.agrees(moment, recording.sandbox.status))
        return undefined;
      if (index - steps.length === ending.cycleFrom)
        replay.comment("The steps from here on can repeat for ever.");
      if (step.action.kind === "delay") {
        replay.comment(
          `${describeDuration(step.action.milliseconds)} pass, and no timer fires yet.`,
        );
        continue;
      }
      const played = replay.play(
        step,
        step.action.kind === "update" ? this.snapshots?.snapshotAt(step.action.end) : undefined,
      );
      const breach = played && goal.kind === "breach" && recording.breachIn(played, goal.property);
      if (breach) return show(breach);
      if (played?.loop !== undefined) return goal.kind === "endless" ? show() : undefined;
      if (!played || played.trouble !== undefined) return undefined;
    }
    if (goal.kind === "breach" || goal.kind === "endless") return undefined;
    if (ending.steps.length === 0 && !this.agrees(moment, recording.sandbox.status))
      return undefined;
    const watched = this.timed.stepper.obligation?.property;
    if (!watched) return show();
    const { longest, isOwed } = owingIn(recording, watched);
    if (goal.kind === "too late") return longest > (watched.within ?? 0) ? show() : undefined;
    const lastLines =
      ending.cycleFrom === undefined ? ["// Nothing more leads to the response."] : [];
    return isOwed ? show(undefined, lastLines) : undefined;
  }
}
