// A chart with real values and a real clock, so that each of its steps can be written in a test.
import type { Chart, ChartState, Firing, TaskOutcome } from "../../chart/model/chart.js";
import { keyOfWorkIn } from "../../chart/model/inputs.js";
import { publicEventsOf } from "../../chart/model/structure.js";
import { itemAt } from "../../support/group.js";
import { describeTask } from "../stepping/agenda.js";
import { PENDING, type Work } from "../stepping/layout.js";
import type { Setting } from "../stepping/setting.js";
import { type Outcome, Stepper } from "../stepping/stepper.js";
import { Restoring } from "../updates/restoring.js";
import type { Update } from "../updates/update.js";

/** By name, so that two versions of a chart can make the same one. */
export type Action =
  | { readonly kind: "start" }
  /** In place of the start: a restore of the snapshot at the end of a run of the earlier version. */
  | { readonly kind: "update"; readonly end: Moment }
  /** The app may be dead for some milliseconds. */
  | { readonly kind: "restart"; readonly after?: number }
  | { readonly kind: "event"; readonly name: string }
  /** It is for the call of the child that `path` names. A version without that call takes another of the same method. */
  | {
      readonly kind: "task";
      readonly name: string;
      readonly path?: string;
      readonly outcome: TaskOutcome;
      /** For a call that is not the oldest: the state that runs it. */
      readonly state?: ChartState;
    }
  | { readonly kind: "wait"; readonly milliseconds: number }
  /** Time passes and no timer fires, as in an app that is suspended. */
  | { readonly kind: "delay"; readonly milliseconds: number }
  /** The timer with the earliest deadline, by its key in a snapshot. */
  | Firing;

interface Pending {
  readonly work: Work;
  /** Milliseconds until a timer is due. Infinite for a task. */
  readonly left: number;
}

export interface Moment {
  readonly words: Int32Array;
  /** Timers by deadline, and then tasks. Those that are level are in the order in which they started. */
  readonly pending: readonly Pending[];
  /** For a `within` whose response is owed. */
  readonly timeToRespond?: number;
}

/** Timers without a delay may start each other for ever. */
const MOST_FIRINGS_AT_ONCE = 100;

function pathOfWork({ declared }: Work): string | undefined {
  return declared.kind === "run" ? declared.task.path : undefined;
}

export function keyOfMoment({ words, pending, timeToRespond }: Moment): string {
  return `${words.join()} ${timeToRespond ?? ""} ${pending.map(({ work, left }) => `${work.position}:${left}`).join()}`;
}

export class TimedChart {
  readonly stepper: Stepper;
  /** Since the last `load`: the timers and tasks that have started, and whether the time for a response ran out. */
  readonly started = new Set<Work>();
  isTooLate = false;
  timeToRespond: number | undefined;
  private pending: readonly Pending[] = [];

  readonly earlier: TimedChart | undefined;
  private readonly restoring: Restoring | undefined;

  constructor(chart: Chart, setting: Setting, update?: Update) {
    this.stepper = new Stepper(chart, setting);
    const { needs, choices, sampling } = setting;
    this.earlier =
      update && new TimedChart(update.before, { needs, choices, sampling, listener: {} });
    this.restoring =
      update && this.earlier && new Restoring(update, this.earlier.stepper, this.stepper);
  }

  /** Infinite where no timer is pending. */
  get timeToNextTimer(): number {
    return this.pending[0]?.left ?? Infinity;
  }

  /** Until each pending timer is due, the earliest first. */
  get timesLeft(): number[] {
    return this.pending.map(({ left }) => left).filter((left) => left < Infinity);
  }

  get nextFiring(): Firing | undefined {
    const { declared, owner } = this.pending[0]?.work ?? {};
    return owner && declared?.kind === "timer"
      ? { kind: "fire", key: keyOfWorkIn(owner.state, declared.position) }
      : undefined;
  }

  /** Oldest first. */
  get runningTasks(): string[] {
    return this.pending.flatMap(({ work: { declared } }) =>
      declared.kind === "run" ? declared.task.name : [],
    );
  }

  /** What the running tasks can report next, the oldest call first. */
  reportsOf(
    isWanted: (work: Work) => boolean = () => true,
  ): (Action & { readonly kind: "task" })[] {
    const taken = new Set<string>();
    return this.pending.flatMap(({ work }) =>
      this.stepper.agenda.nextOutcomesOf(work).flatMap((outcome) => {
        const [name, path] = [describeTask(work), pathOfWork(work)];
        const key = `${path ?? ""}${name}.${outcome}`;
        const state = taken.has(key) ? work.owner.state : undefined;
        taken.add(key);
        return isWanted(work) ? ({ kind: "task", name, path, outcome, state } as const) : [];
      }),
    );
  }

  save(): Moment {
    const { stepper, pending, timeToRespond } = this;
    return { words: stepper.words.slice(), pending, timeToRespond };
  }

  load({ words, pending, timeToRespond }: Moment): void {
    this.stepper.load(words);
    [this.pending, this.timeToRespond, this.isTooLate] = [pending, timeToRespond, false];
    if (this.started.size > 0) this.started.clear();
  }

  /** A wait must not go past the next timer. */
  play(action: Action): Outcome {
    const { stepper } = this;
    stepper.stay();
    switch (action.kind) {
      case "start":
        [this.pending, this.isTooLate] = [[], false];
        return this.after(stepper.start());
      case "update":
        return this.restore(action.end);
      case "restart": {
        this.pass(action.after ?? 0);
        const outcome = this.after(stepper.restart());
        return outcome === "settled" && action.after !== undefined ? this.wait(0) : outcome;
      }
      case "event": {
        const event = publicEventsOf(stepper.chart).find(({ name }) => name === action.name);
        return this.after(event ? stepper.send(event) : stepper.ignore());
      }
      case "task": {
        const calls = this.pending.filter(
          ({ work }) =>
            describeTask(work) === action.name &&
            (action.state ?? work.owner.state) === work.owner.state &&
            stepper.agenda.nextOutcomesOf(work).includes(action.outcome),
        );
        const call = calls.find(({ work }) => pathOfWork(work) === action.path) ?? calls[0];
        return call ? this.after(stepper.hear(call.work, action.outcome)) : "unchanged";
      }
      case "wait":
        return this.wait(action.milliseconds);
      case "delay":
        this.pass(action.milliseconds);
        return "settled";
      case "fire":
        this.pass(Math.max(this.timeToNextTimer, 0));
        return this.after(stepper.hear(itemAt(this.pending, 0).work));
    }
  }

  /** As `restart from` does, it goes on at the snapshot's earliest deadline. */
  private restore(end: Moment): Outcome {
    this.earlier?.load(end);
    const outcome = this.restoring?.restore() ?? "covered";
    const heirs = new Map(
      [...(this.restoring?.inherited ?? [])].map(([heir, source]) => [source, heir]),
    );
    const now = end.pending[0]?.left ?? 0;
    this.isTooLate = false;
    this.pending = end.pending.flatMap(({ work: source, left }) => {
      const work = heirs.get(source);
      return work ? { work, left: left - now } : [];
    });
    return this.after(outcome);
  }

  private pass(milliseconds: number): void {
    this.pending = this.pending.map(({ work, left }) => ({ work, left: left - milliseconds }));
    if (this.timeToRespond === undefined) return;
    this.timeToRespond -= milliseconds;
    this.isTooLate ||= this.timeToRespond < 0;
  }

  private wait(milliseconds: number): Outcome {
    this.pass(milliseconds);
    for (let firings = 0; this.pending[0] && this.pending[0].left <= 0; firings++) {
      if (firings === MOST_FIRINGS_AT_ONCE) return "covered";
      this.stepper.setting.choices.spend();
      const outcome = this.after(this.stepper.hear(this.pending[0].work));
      if (outcome !== "settled") return outcome;
    }
    return "settled";
  }

  private after(outcome: Outcome): Outcome {
    const { agenda, obligation, hasNewObligation } = this.stepper;
    if (hasNewObligation) this.timeToRespond = obligation?.property.within;
    if (!obligation?.isOwed) this.timeToRespond = undefined;
    let { pending } = this;
    for (const { work, delay } of agenda.started) {
      this.started.add(work);
      const left = work.declared.kind === "timer" ? delay.low : Infinity;
      pending = [...pending.filter((each) => each.work !== work), { work, left }];
    }
    this.pending = pending
      .filter(({ work }) => agenda.stateOf(work) === PENDING)
      .sort((a, b) => a.left - b.left || 0);
    return outcome;
  }
}
