// A running chart with a clock that only waiting moves, and tasks that end when they are told to.
import type { Chart, Restart, TaskOutcome, Variable } from "../model/chart.js";
import { isChild } from "../model/children.js";
import { inputsOf, questionFor } from "../model/first-values.js";
import { type Input, THROWS, keyOfWorkIn } from "../model/inputs.js";
import { endsTask, nextOutcomesOf, outcomesOf, titleOfTask } from "../model/tasks.js";
import type { Value } from "../model/values.js";
import { Reason, sentEventOf } from "./operators.js";
import { ChartRunner, type ChartStatus, type TaskCall, type World } from "./runner.js";
import {
  inputsMissingFrom,
  keyOfVariable,
  timeToGoOnAt,
  toBeResumed,
  withChecksum,
  wordsOfValue,
} from "./saved-text.js";

/** Whoever plays the host. */
export interface Player extends Pick<
  World,
  "call" | "log" | "onUnhandled" | "onRemark" | "overrules"
> {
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

/** What a query throws where its answer is `THROWS`. The chart goes on, and nobody need hear of it. */
const QUERY_ERROR = new Error("A query threw.");

function ignoringQueryErrors<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch (thrown) {
    if (thrown === QUERY_ERROR) return undefined;
    throw thrown;
  }
}

export class Sandbox {
  /** In the order in which they started. */
  tasks = new Set<TaskCall>();
  timers = new Set<PendingTimer>();
  /** Of a stream that is open, or that was resumed and so may or may not be. */
  private stages = new Map<TaskCall, "open" | "unknown">();
  /** How many timers the waits have fired. */
  firings = 0;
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
    const stage = this.stages.get(call);
    return stage === "unknown"
      ? outcomesOf(call.task)
      : nextOutcomesOf(call.task, stage === "open");
  }

  start(): void {
    this.giveInputs(inputsOf(this.chart));
    ignoringQueryErrors(() => this.runner.start());
  }

  /** The host is asked for the inputs that the snapshot lacks. */
  restore(snapshot: string): boolean {
    this.giveInputs(inputsMissingFrom(snapshot, this.chart));
    return ignoringQueryErrors(() => this.runner.restore(snapshot)) ?? true;
  }

  /** A snapshot from which a chart goes on just as this one does, with its tasks and its unsaved variables. */
  situation(): string {
    const unsaved = [...this.status.variables].flatMap(([variable, value]) =>
      variable.isSaved ? [] : wordsOfValue(keyOfVariable(variable), value, variable.type),
    );
    return toBeResumed(this.runner.snapshot(), this.now, ...unsaved);
  }

  /** Gives what brings it all back to how it is now, as often as is needed. */
  mark(): () => void {
    const { runner, now } = this;
    const [tasks, timers, stages] = [
      new Set(this.tasks),
      new Set(this.timers),
      new Map(this.stages),
    ];
    const undo = runner.mark();
    return () => {
      [this.runner, this.now] = [runner, now];
      [this.tasks, this.timers, this.stages] = [new Set(tasks), new Set(timers), new Map(stages)];
      undo();
    };
  }

  /** A sentence on why no call or child can have the outcome next, if none can. */
  obstacleTo(input: TaskInput): string | undefined {
    const { task, outcome } = input;
    const title = titleOfTask(task);
    if (isChild(task) ? this.status.active.includes(task.chart.root) : this.callFor(input))
      return undefined;
    if (this.callsOf(input).length === 0)
      return `${title} is not running${input.state ? ` in ${input.state.name}` : ""}.`;
    return outcome === "opened"
      ? `${title} is open already.`
      : `${title} is not open yet, so ${title}.opened must come first.`;
  }

  /** Gives a sentence on what went wrong, if the input could not be played to its end. */
  play(input: Input): string | undefined {
    return ignoringQueryErrors(() => this.perform(input));
  }

  private perform(input: Input): string | undefined {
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
      case "fire":
        return this.runner.expire(input.key) ? undefined : `The timer ${input.key} is not pending.`;
      case "restart":
        return this.restart(input);
    }
  }

  private callsOf({ task, state }: TaskInput): TaskCall[] {
    return [...this.tasks].filter(
      (each) => each.task === task && (!state || each.key === keyOfWorkIn(state, task.name)),
    );
  }

  /** The oldest call that can have the outcome next. */
  callFor(input: TaskInput): TaskCall | undefined {
    return this.callsOf(input).find((each) => this.nextOutcomesOf(each).includes(input.outcome));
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
    if (endsTask(outcome)) this.forget(call);
    else this.stages.set(call, "open");
    switch (outcome) {
      case "opened":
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

  private forget(call: TaskCall): boolean {
    this.stages.delete(call);
    return this.tasks.delete(call);
  }

  private newRunner(): ChartRunner {
    const { player } = this;
    return new ChartRunner(this.chart, {
      ...player,
      call: (member, args, site) => {
        const answer = player.call(member, args, site);
        if (answer === THROWS) throw QUERY_ERROR;
        return answer;
      },
      log: (text) => text !== QUERY_ERROR.message && player.log(text),
      launch: (call) => {
        player.onLaunch(call);
        this.tasks.add(call);
        return () => this.forget(call) && player.onCancel?.(call);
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

  private restart({ from, resumes, after }: Restart): string | undefined {
    const snapshot = from === undefined ? this.runner.snapshot() : withChecksum(from);
    this.runner.stop();
    this.runner = this.newRunner();
    this.now = (timeToGoOnAt(from ?? "") ?? this.now) + (after ?? 0);
    if (!this.restore(resumes ? toBeResumed(snapshot, this.now) : snapshot))
      return this.runner.restoreProblem ?? "The snapshot does not restore.";
    for (const call of resumes ? this.tasks : []) this.stages.set(call, "unknown");
    return after === undefined ? undefined : this.waitUntil(this.now);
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
      this.firings++;
      next.fire();
    }
    this.now = until;
    return undefined;
  }
}
