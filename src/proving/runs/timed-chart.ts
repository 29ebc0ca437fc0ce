// A chart with real values and a real clock, so that each of its steps can be written in a test.
import type { Chart, TaskOutcome } from "../../chart/model/chart.js";
import { publicEventsOf } from "../../chart/model/structure.js";
import { describeTask } from "../stepping/agenda.js";
import { PENDING, type Work } from "../stepping/layout.js";
import type { Setting } from "../stepping/setting.js";
import { type Outcome, Stepper } from "../stepping/stepper.js";

/** By name, so that two versions of a chart can make the same one. */
export type Action =
  | { readonly kind: "start" | "restart" }
  | { readonly kind: "event"; readonly name: string }
  /** It is for the call of the child that `path` names. A version without that call takes another of the same method. */
  | {
      readonly kind: "task";
      readonly name: string;
      readonly path?: string;
      readonly outcome: TaskOutcome;
    }
  | { readonly kind: "wait"; readonly milliseconds: number };

interface Pending {
  readonly work: Work;
  /** Milliseconds until a timer is due. Infinite for a task. */
  readonly left: number;
}

export interface Moment {
  readonly words: Int32Array;
  /** Timers by deadline, and then tasks. Those that are level are in the order in which they started. */
  readonly pending: readonly Pending[];
}

/** Timers without a delay may start each other for ever. */
const MOST_FIRINGS_AT_ONCE = 100;

function pathOfWork({ declared }: Work): string | undefined {
  return declared.kind === "run" ? declared.task.path : undefined;
}

export function keyOfMoment({ words, pending }: Moment): string {
  return `${words.join()} ${pending.map(({ work, left }) => `${work.position}:${left}`).join()}`;
}

export class TimedChart {
  readonly stepper: Stepper;
  private pending: readonly Pending[] = [];

  constructor(chart: Chart, setting: Setting) {
    this.stepper = new Stepper(chart, setting);
  }

  /** Infinite where no timer is pending. */
  get timeToNextTimer(): number {
    return this.pending[0]?.left ?? Infinity;
  }

  /** Oldest first. */
  get runningTasks(): string[] {
    return this.pending.flatMap(({ work: { declared } }) =>
      declared.kind === "run" ? declared.task.name : [],
    );
  }

  /** What the running tasks can report next. */
  get reports(): (Action & { readonly kind: "task" })[] {
    return this.pending.flatMap(({ work }) =>
      this.stepper.agenda
        .nextOutcomesOf(work)
        .map(
          (outcome) =>
            ({ kind: "task", name: describeTask(work), path: pathOfWork(work), outcome }) as const,
        ),
    );
  }

  save(): Moment {
    return { words: this.stepper.words.slice(), pending: this.pending };
  }

  load({ words, pending }: Moment): void {
    this.stepper.load(words);
    this.pending = pending;
  }

  /** A wait must not go past the next timer. */
  play(action: Action): Outcome {
    const { stepper } = this;
    stepper.stay();
    switch (action.kind) {
      case "start":
        this.pending = [];
        return this.after(stepper.start());
      case "restart":
        return this.after(stepper.restart());
      case "event": {
        const event = publicEventsOf(stepper.chart).find(({ name }) => name === action.name);
        return this.after(event ? stepper.send(event) : stepper.ignore());
      }
      case "task": {
        const calls = this.pending.filter(
          ({ work }) =>
            describeTask(work) === action.name &&
            stepper.agenda.nextOutcomesOf(work).includes(action.outcome),
        );
        const call = calls.find(({ work }) => pathOfWork(work) === action.path) ?? calls[0];
        return call ? this.after(stepper.hear(call.work, action.outcome)) : "unchanged";
      }
      case "wait":
        return this.wait(action.milliseconds);
    }
  }

  private wait(milliseconds: number): Outcome {
    this.pending = this.pending.map(({ work, left }) => ({ work, left: left - milliseconds }));
    for (let firings = 0; this.pending[0]?.left === 0; firings++) {
      if (firings === MOST_FIRINGS_AT_ONCE) return "covered";
      this.stepper.setting.choices.spend();
      const outcome = this.after(this.stepper.hear(this.pending[0].work));
      if (outcome !== "settled") return outcome;
    }
    return "settled";
  }

  private after(outcome: Outcome): Outcome {
    const { agenda } = this.stepper;
    let { pending } = this;
    for (const { work, delay } of agenda.started) {
      const left = work.declared.kind === "timer" ? delay.low : Infinity;
      pending = [...pending.filter((each) => each.work !== work), { work, left }];
    }
    this.pending = pending
      .filter(({ work }) => agenda.stateOf(work) === PENDING)
      .sort((a, b) => a.left - b.left || 0);
    return outcome;
  }
}
