// A running chart with a clock that only waiting moves, and tasks that end when they are told to.
import type { Chart, TaskOutcome, Variable } from "../model/chart.js";
import { isChild } from "../model/children.js";
import { inputsOf, questionFor } from "../model/first-values.js";
import type { Input } from "../model/inputs.js";
import { endsTask, nextOutcomesOf, titleOfTask } from "../model/tasks.js";
import type { Value } from "../model/values.js";
import { Reason, sentEventOf } from "./operators.js";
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

  start(): void {
    this.giveInputs(inputsOf(this.chart));
    this.runner.start();
  }

  /** `inputs` are those that the host is asked for. The snapshot must have the others. */
  restore(snapshot: string, inputs = inputsOf(this.chart)): boolean {
    this.giveInputs(inputs);
    return this.runner.restore(snapshot);
  }

  /** A sentence on why no call or child can have the outcome next, if none can. */
  obstacleTo(input: TaskInput): string | undefined {
    const { task, outcome } = input;
    const title = titleOfTask(task);
    if (isChild(task) ? this.status.active.includes(task.chart.root) : this.callFor(input))
      return undefined;
    if (![...this.tasks].some((each) => each.task === task)) return `${title} is not running.`;
    return outcome === "opened"
      ? `${title} is open already.`
      : `${title} is not open yet, so ${title}.opened must come first.`;
  }

  /** Gives a sentence on what went wrong, if the input could not be played to its end. */
  play(input: Input): string | undefined {
    switch (input.kind) {
      case "event":
        this.runner.send(sentEventOf(input.event.name, input.args));
        return undefined;
      case "task": {
        const [obstacle, call] = [this.obstacleTo(input), this.callFor(input)];
        if (call) this.report(call, input);
        else if (obstacle === undefined)
          this.runner.endChild(input.task, input.outcome === "done", input.value ?? null);
        return obstacle;
      }
      case "wait":
        return this.waitUntil(this.now + input.milliseconds);
      case "restart":
        return this.restart();
    }
  }

  /** The oldest call that can have the outcome next. */
  private callFor({ task, outcome }: TaskInput): TaskCall | undefined {
    return [...this.tasks].find(
      (each) => each.task === task && this.nextOutcomesOf(each).includes(outcome),
    );
  }

  private giveInputs(asked: readonly Variable[]): void {
    const valueOf = (input: Variable): Value => {
      const site = questionFor(input);
      return asked.includes(input)
        ? (this.player.call(site.query, [], site) ?? null)
        : input.initial;
    };
    this.runner.takeInputs(inputsOf(this.chart).map(valueOf));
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
    const unsaved = inputsOf(this.chart).filter(({ isSaved }) => !isSaved);
    return this.restore(snapshot, unsaved) ? undefined : "The snapshot does not restore.";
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
