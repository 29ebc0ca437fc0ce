// A chart with a host that a person plays: a clock that only waiting moves, and tasks that end when told to.
import { failure } from "../../../diagnostics/failure.js";
import {
  type Chart,
  type ChartEvent,
  type HostMember,
  MILLISECONDS,
} from "../../../model/chart/chart.js";
import {
  describeArguments,
  describeExpression,
  describeTarget,
  describeValue,
  describeWork,
} from "../../../model/chart/describe.js";
import { type Value, blankValue } from "../../../model/chart/values.js";
import type { Outcome, TraceLine } from "../../interpreter/simulation.js";
import type { Remark } from "./execute.js";
import { ChartRunner, type ChartStatus, type TaskCall } from "./runner.js";

export type Input =
  | { readonly kind: "event"; readonly event: ChartEvent; readonly args: readonly Value[] }
  | { readonly kind: "wait"; readonly milliseconds: number }
  /** Ends the oldest call of the task that is still running. */
  | { readonly kind: "done" | "failed"; readonly task: HostMember; readonly result?: Value };

export interface ChartOutcome extends Outcome {
  readonly states: readonly string[];
  /** As a source would write their values. */
  readonly variables: Readonly<Record<string, string>>;
}

/** What each query answers, by name. Without an entry, it is the plainest value of its type. */
export type Answers = ReadonlyMap<string, Value>;

/** A timer that starts itself again could keep one wait busy for ever. */
const MOST_FIRINGS = 10_000;

export function describeDuration(milliseconds: number): string {
  const [unit, size] = Object.entries(MILLISECONDS).findLast(
    ([, each]) => milliseconds >= each && milliseconds % each === 0,
  ) ?? ["ms", 1];
  return `${milliseconds / size}${unit}`;
}

/** As `whip simulate` takes it. */
export function describeInput(input: Input): string {
  if (input.kind === "wait") return `wait ${describeDuration(input.milliseconds)}`;
  if (input.kind === "event") {
    const { event, args } = input;
    return (
      (/^(send|ignored|wait|given|expect|called|restart)$/.test(event.name) ? "send " : "") +
      event.name +
      (args.length > 0 ? describeArguments(args, event.parameters) : "")
    );
  }
  const { task, result } = input;
  return `${task.name}.${input.kind}${task.result && result !== undefined ? `(${describeValue(result, task.result)})` : ""}`;
}

function lineOf(remark: Remark): TraceLine {
  switch (remark.kind) {
    case "guard":
      return {
        kind: "guard",
        text: `[${describeExpression(remark.guard)}] is ${String(remark.holds)}`,
      };
    case "taken": {
      const { trigger, targets } = remark.transition;
      const cause = trigger.kind === "timer" ? `${describeWork(trigger.timer)} ` : "";
      return {
        kind: "taken",
        text: `${cause}→ ${targets.length > 0 ? describeTarget(remark.transition) : "stays"}`,
      };
    }
    case "entry":
    case "exit":
      return {
        kind: "block",
        text: `${remark.kind === "exit" ? "Exit" : "Entry"} of ${remark.state.name}`,
      };
  }
}

export class ChartSimulation {
  /** In the order in which they started. */
  readonly tasks = new Set<TaskCall>();
  readonly timers = new Set<{ readonly deadline: number; readonly fire: () => void }>();
  now = 0;
  private readonly runner: ChartRunner;
  private trace: TraceLine[] = [];
  private answers: Answers = new Map();

  constructor(readonly chart: Chart) {
    const show = (kind: TraceLine["kind"], text: string): void =>
      void this.trace.push({ kind, text });
    this.runner = new ChartRunner(chart, {
      call: ({ name, parameters, result }, args) => {
        const answer =
          result && (this.answers.has(name) ? this.answers.get(name) : blankValue(result));
        show(
          "call",
          name +
            describeArguments(args, parameters) +
            (result ? ` = ${describeValue(answer ?? null, result)}` : ""),
        );
        return answer;
      },
      launch: (call) => {
        show("call", `Run ${call.task.name}${describeArguments(call.args, call.task.parameters)}`);
        this.tasks.add(call);
        return () => this.tasks.delete(call) && show("block", `${call.task.name} is cancelled`);
      },
      now: () => this.now,
      schedule: (milliseconds, fire) => {
        const timer = { deadline: this.now + milliseconds, fire };
        this.timers.add(timer);
        return () => this.timers.delete(timer);
      },
      log: (text) => show("unhandled", text),
      onUnhandled: () => show("unhandled", "unhandled"),
      onError: () => undefined,
      onRemark: (remark) => this.trace.push(lineOf(remark)),
    });
  }

  get status(): ChartStatus {
    return this.runner.status;
  }

  /** With `from`, undefined if that snapshot does not restore. */
  begin(answers: Answers, from?: string): ChartOutcome | undefined {
    let isRestored = true as boolean;
    const outcome = this.record(from === undefined ? "start" : "restore", answers, () => {
      if (from === undefined) this.runner.start();
      else isRestored = this.runner.restore(from);
    });
    return isRestored ? outcome : undefined;
  }

  /** Throws a `Failure` for a task that is not running. */
  take(input: Input, answers: Answers): ChartOutcome {
    return this.record(describeInput(input), answers, () => {
      if (input.kind === "event") this.runner.send({ name: input.event.name, args: input.args });
      else if (input.kind === "wait") this.wait(this.now + input.milliseconds);
      else this.end(input);
    });
  }

  private end({ kind, task, result }: Input & { readonly kind: "done" | "failed" }): void {
    const call = [...this.tasks].find((each) => each.task === task);
    if (!call)
      throw failure(
        "not-running",
        `${task.name} is not running.`,
        "Send the events that lead to its Run first.",
      );
    this.tasks.delete(call);
    if (kind === "done") call.succeed(result);
    else call.fail(new Error("It failed."));
  }

  private wait(until: number): void {
    for (let firings = 0; ; firings++) {
      const [next] = [...this.timers]
        .filter(({ deadline }) => deadline <= until)
        .sort((a, b) => a.deadline - b.deadline);
      if (!next) break;
      if (firings === MOST_FIRINGS)
        return void this.trace.push({
          kind: "unhandled",
          text: `The wait ends here, after ${MOST_FIRINGS} timers.`,
        });
      this.timers.delete(next);
      this.now = Math.max(this.now, next.deadline);
      next.fire();
    }
    this.now = until;
  }

  private variables(): Record<string, string> {
    return Object.fromEntries(
      [...this.status.variables].map(([{ name, type }, value]) => [
        name,
        describeValue(value, type),
      ]),
    );
  }

  private record(title: string, answers: Answers, act: () => void): ChartOutcome {
    const before = this.variables();
    [this.trace, this.answers] = [[{ kind: "event", text: title }], answers];
    act();
    const variables = this.variables();
    const changes = Object.entries(variables).flatMap(([name, value]): TraceLine[] =>
      before[name] === value ? [] : [{ kind: "call", text: `${name} = ${value}` }],
    );
    const states = this.status.active
      .filter(({ children }) => children.length === 0)
      .map(({ name }) => name);
    return {
      trace: [...this.trace, ...changes],
      snapshot: this.runner.snapshot(),
      states,
      variables,
    };
  }
}
