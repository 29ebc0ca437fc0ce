// A chart whose host a person plays, with a trace of each step.
import { failure } from "../../diagnostics/failure.js";
import type { Outcome, TraceLine } from "../../model/simulation.js";
import type { Chart, ChartEvent, ChartTransition, HostMember } from "../model/chart.js";
import {
  describeArguments,
  describeExpression,
  describeTarget,
  describeWork,
} from "../model/describe.js";
import { inputsOf, questionFor } from "../model/first-values.js";
import { type Input, describeAnswerOf, describeInput } from "../model/inputs.js";
import { titleOfTask } from "../model/tasks.js";
import type { DataType } from "../model/types.js";
import { type Value, blankValue } from "../model/values.js";
import type { Remark } from "./execute.js";
import type { ChartStatus } from "./runner.js";
import { type Player, Sandbox } from "./sandbox.js";
import { timeToGoOnAt } from "./saved-text.js";
import { funcsOf, innermostStatesOf, variablesOf } from "./status-values.js";

export interface ChartOutcome extends Outcome {
  readonly states: readonly string[];
  /** As a source would write their values. */
  readonly variables: Readonly<Record<string, string>>;
  /** The same for the funcs without parameters. */
  readonly funcs: Readonly<Record<string, string>>;
}

/**
 * What each query answers in one step, by name. A list is used in order, and its last stays.
 * Without an entry, the answer is the plainest value of its type.
 */
export type Answers = ReadonlyMap<string, readonly Value[]>;

/** Takes the first of a query's answers off the list, unless it is the last. */
export function takeAnswer(answers: Value[]): Value {
  return (answers.length > 1 ? answers.shift() : answers[0]) ?? null;
}

function lineOf(remark: Exclude<Remark, { kind: "settled" | "raised" }>): TraceLine {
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

/** How values are shown, and who else has a say. A replay has its own. */
export interface Audience extends Pick<Player, "overrules"> {
  describeArguments(member: HostMember, args: readonly Value[]): string;
  describeAnswer(query: HostMember, answer: Value, type: DataType): string;
  valuesOf(chart: Chart, status: ChartStatus): Pick<ChartOutcome, "variables" | "funcs">;
  onAsked?(query: HostMember): void;
  onRaised?(event: ChartEvent): void;
  onTaken?(transition: ChartTransition): void;
  /** For a query or an input, before its line. */
  onAnswer?(member: HostMember, args: readonly Value[], answer: Value): void;
  onLine?(line: TraceLine): void;
  onSettled?(): void;
}

export const UNHANDLED = "unhandled";

export const PERSON: Audience = {
  describeArguments: ({ parameters }, args) => describeArguments(args, parameters),
  describeAnswer: (_, answer, type) => describeAnswerOf(answer, type),
  valuesOf: (chart, status) => ({ variables: variablesOf(status), funcs: funcsOf(chart, status) }),
};

export class ChartSimulation {
  readonly sandbox: Sandbox;
  private trace: TraceLine[] = [];
  private answers = new Map<string, Value[]>();

  constructor(
    readonly chart: Chart,
    private readonly audience = PERSON,
  ) {
    this.sandbox = new Sandbox(chart, {
      call: (member, args) => this.answer(member, args),
      onLaunch: ({ task, args }) =>
        this.show("call", `Run ${titleOfTask(task)}${audience.describeArguments(task, args)}`),
      onCancel: ({ task }) => this.show("block", `${titleOfTask(task)} is cancelled`),
      log: (text) => this.show("unhandled", text),
      onUnhandled: () => this.show("unhandled", UNHANDLED),
      onRemark: (remark) => {
        if (remark.kind === "taken") audience.onTaken?.(remark.transition);
        if (remark.kind === "raised") audience.onRaised?.(remark.event);
        else if (remark.kind === "settled") audience.onSettled?.();
        else this.add(lineOf(remark));
      },
      overrules: audience.overrules,
    });
  }

  get status(): ChartStatus {
    return this.sandbox.status;
  }

  /** With `from`, the clock begins at that snapshot's earliest deadline. Undefined if it does not restore. */
  begin(answers: Answers, from?: string): ChartOutcome | undefined {
    let isRestored = true as boolean;
    this.sandbox.now = timeToGoOnAt(from ?? "") ?? 0;
    const outcome = this.record(from === undefined ? "start" : "restore", answers, () => {
      if (from === undefined) this.sandbox.start();
      else isRestored = this.sandbox.restore(from);
    });
    return isRestored ? outcome : undefined;
  }

  /** Throws a `Failure` for a task that is not running. */
  take(input: Input, answers: Answers): ChartOutcome {
    const obstacle = input.kind === "task" ? this.sandbox.obstacleTo(input) : undefined;
    if (obstacle !== undefined)
      throw failure("not-running", obstacle, "Send the events that lead to its Run first.");
    return this.record(describeInput(input), answers, () => {
      const trouble = this.sandbox.play(input);
      if (trouble !== undefined) this.show("unhandled", trouble);
    });
  }

  private show(kind: TraceLine["kind"], text: string): void {
    this.add({ kind, text });
  }

  private add(line: TraceLine): void {
    this.trace.push(line);
    this.audience.onLine?.(line);
  }

  private answer(member: HostMember, args: readonly Value[]): Value | undefined {
    const [{ name, result }, { audience }] = [member, this];
    const call = name + audience.describeArguments(member, args);
    const answer = result && takeAnswer(this.answers.get(name) ?? [blankValue(result)]);
    if (result) audience.onAnswer?.(member, args, answer ?? null);
    // An input shows as a variable does.
    if (inputsOf(this.chart).some((input) => questionFor(input).query === member)) return answer;
    if (result) audience.onAsked?.(member);
    this.show(
      "call",
      result ? `${call} = ${audience.describeAnswer(member, answer ?? null, result)}` : call,
    );
    return answer;
  }

  /** `act` does something to the sandbox. */
  record(title: string, answers: Answers, act: () => void): ChartOutcome {
    const before = this.shownValues();
    this.trace = [{ kind: "event", text: title }];
    this.answers = new Map([...answers].map(([name, values]) => [name, [...values]]));
    act();
    const after = this.shownValues();
    const changesOf = (part: keyof typeof after, suffix: string): TraceLine[] =>
      Object.entries(after[part]).flatMap(([name, value]): TraceLine[] =>
        before[part][name] === value ? [] : [{ kind: "call", text: `${name}${suffix} = ${value}` }],
      );
    return {
      trace: [...this.trace, ...changesOf("variables", ""), ...changesOf("funcs", "()")],
      snapshot: this.sandbox.runner.snapshot(),
      states: innermostStatesOf(this.status),
      ...after,
    };
  }

  private shownValues(): Pick<ChartOutcome, "variables" | "funcs"> {
    return this.audience.valuesOf(this.chart, this.status);
  }
}
