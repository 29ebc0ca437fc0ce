// A running chart with a clock that only waiting moves, and tasks that end when they are told to.
import type { Chart, TaskOutcome } from "../model/chart.js";
import type { Input } from "../model/inputs.js";
import { endsTask, nextOutcomesOf } from "../model/tasks.js";
import { Reason } from "./operators.js";
import { ChartRunner, type ChartStatus, type TaskCall, type World } from "./runner.js";

/** Whoever plays the host. */
export interface Player extends Pick<World, "call" | "log" | "onUnhandled" | "onRemark"> {
  onLaunch(call: TaskCall): void;
  onCancel?(call: TaskCall): void;
}

type TaskInput = Input & { readonly kind: "task" };

interface PendingTimer {
  readonly deadline: number;
  readonly fire: () => void;
}

/** A timer that starts itself again could keep one wait busy for ever. */
const MOST_FIRINGS = 100_000;
const MOST_FIRINGS_AT_ONCE = 10_000;

export class Sandbox {
  /** In the order in which they started. */
  readonly tasks = new Set<TaskCall>();
  readonly timers = new Set<PendingTimer>();
  private readonly opened = new WeakSet<TaskCall>();
  now = 0;
  runner: ChartRunner;

  constructor(
    readonly chart: Chart,
    private readonly player: Player,
  ) {
    this.runner = this.newRunner();
  }

  get status(): ChartStatus {
    return this.runner.status;
  }

  nextOutcomesOf(call: TaskCall): readonly TaskOutcome[] {
    return nextOutcomesOf(call.task, this.opened.has(call));
  }

  /** The oldest call that can have the outcome next, or else a sentence on why there is none. */
  callFor({ task, outcome }: TaskInput): TaskCall | string {
    const calls = [...this.tasks].filter((each) => each.task === task);
    const found = calls.find((each) => this.nextOutcomesOf(each).includes(outcome));
    if (found) return found;
    if (calls.length === 0) return `${task.name} is not running.`;
    return outcome === "opened"
      ? `${task.name} is open already.`
      : `${task.name} is not open yet, so ${task.name}.opened must come first.`;
  }

  /** Gives a sentence on what went wrong, if the input could not be played to its end. */
  play(input: Input): string | undefined {
    switch (input.kind) {
      case "event":
        this.runner.send({ name: input.event.name, args: input.args });
        return undefined;
      case "task": {
        const call = this.callFor(input);
        if (typeof call === "string") return call;
        this.report(call, input);
        return undefined;
      }
      case "wait":
        return this.waitUntil(this.now + input.milliseconds);
      case "restart":
        return this.restart();
    }
  }

  private report(call: TaskCall, { task, outcome, value = null }: TaskInput): void {
    if (endsTask(outcome)) this.tasks.delete(call);
    switch (outcome) {
      case "opened":
        this.opened.add(call);
        return call.open();
      case "item":
        return call.give(value);
      case "done":
        return call.succeed(value);
      case "failed":
        return call.fail(
          task.failure && value !== null
            ? new Reason(task.failure, value)
            : new Error("It failed."),
        );
    }
  }

  private newRunner(): ChartRunner {
    const { player } = this;
    return new ChartRunner(this.chart, {
      ...player,
      launch: (call) => {
        player.onLaunch(call);
        this.tasks.add(call);
        return () => this.tasks.delete(call) && player.onCancel?.(call);
      },
      now: () => this.now,
      schedule: (milliseconds, fire) => {
        const timer = { deadline: this.now + milliseconds, fire };
        this.timers.add(timer);
        return () => this.timers.delete(timer);
      },
      onError: () => undefined,
    });
  }

  private restart(): string | undefined {
    const snapshot = this.runner.snapshot();
    this.runner.stop();
    this.runner = this.newRunner();
    return this.runner.restore(snapshot) ? undefined : "The snapshot does not restore.";
  }

  private nextTimer(until: number): PendingTimer | undefined {
    let next: PendingTimer | undefined;
    for (const timer of this.timers)
      if (timer.deadline <= until && timer.deadline < (next?.deadline ?? Infinity)) next = timer;
    return next;
  }

  private waitUntil(until: number): string | undefined {
    for (let [firings, atOnce] = [0, 0], next; (next = this.nextTimer(until)); firings++) {
      atOnce = next.deadline > this.now ? 0 : atOnce + 1;
      if (firings === MOST_FIRINGS || atOnce > MOST_FIRINGS_AT_ONCE)
        return `The wait ends here, after ${firings} timers.`;
      this.timers.delete(next);
      this.now = Math.max(this.now, next.deadline);
      next.fire();
    }
    this.now = until;
    return undefined;
  }
}
