// What can happen to a chart from outside, and how a test or `whip simulate` spells it.
import { describeString } from "../../model/strings.js";
import {
  type ActingStep,
  type ChartEvent,
  type ChartState,
  type Expression,
  type Firing,
  type HostMember,
  MILLISECONDS,
  type Restart,
  type TaskOutcome,
} from "./chart.js";
import { describeArguments, describeValue } from "./describe.js";
import { isTop } from "./structure.js";
import { titleOfTask, valueOfOutcome } from "./tasks.js";
import type { DataType } from "./types.js";
import type { Value } from "./values.js";

/** An event with one of these names is sent with `send` before it. */
export const STEP_WORDS: readonly string[] = [
  "send",
  "ignored",
  "wait",
  "given",
  "expect",
  "called",
  "restart",
];

export type Input =
  | { readonly kind: "event"; readonly event: ChartEvent; readonly args: readonly Value[] }
  | { readonly kind: "wait"; readonly milliseconds: number }
  /** For the oldest call of the task that is running, and can have this outcome next. It ends a child at once. */
  | {
      readonly kind: "task";
      readonly task: HostMember;
      readonly outcome: TaskOutcome;
      readonly value?: Value;
      /** Only a call that this state runs will do. */
      readonly state?: ChartState;
    }
  | Firing
  | Restart;

/** In place of a query's answer. It is told from an empty list by its identity. */
export const THROWS: Value = Object.freeze([]);

/** As a snapshot and a trace name a state's task, or its timer by position. */
export function keyOfWorkIn(state: ChartState, name: string | number): string {
  return `${isTop(state) ? "" : state.name}/${name}`;
}

export function inputOf(step: ActingStep, valueOf: (expression: Expression) => Value): Input {
  switch (step.kind) {
    case "send":
    case "ignored":
      return { kind: "event", event: step.event, args: step.args.map(valueOf) };
    case "task":
      return {
        kind: "task",
        task: step.task,
        outcome: step.outcome,
        value: step.value && valueOf(step.value),
        state: step.state,
      };
    case "wait":
      return {
        kind: "wait",
        milliseconds: Math.max(Number(valueOf(step.amount)), 0) * MILLISECONDS[step.unit],
      };
    case "fire":
      return { kind: "fire", key: step.key };
    case "restart":
      return { kind: "restart", after: step.after, from: step.from, resumes: step.resumes };
  }
}

export function describeDuration(milliseconds: number): string {
  const [unit, size] = Object.entries(MILLISECONDS).findLast(
    ([, each]) => milliseconds >= each && milliseconds % each === 0,
  ) ?? ["ms", 1];
  return `${milliseconds / size}${unit}`;
}

/** Whether its name alone would be another step: one of those words, or the end of a child. */
function needsSend({ name }: ChartEvent): boolean {
  return STEP_WORDS.includes(name.replace(/\..*/, "")) || /\.(done|failed)$/.test(name);
}

/** With `isIgnored`, an event is one that a test expects nothing to take. */
export function describeInput(
  input: Input,
  isIgnored = false,
  describeAll = describeArguments,
): string {
  switch (input.kind) {
    case "event": {
      const { event, args } = input;
      const word = isIgnored ? "ignored " : needsSend(event) ? "send " : "";
      return word + event.name + (args.length > 0 ? describeAll(args, event.parameters) : "");
    }
    case "task": {
      const { task, outcome, value = null } = input;
      const parameter =
        outcome === "failed" && value === null ? undefined : valueOfOutcome(task, outcome);
      const place = input.state ? ` in ${input.state.name}` : "";
      return `${titleOfTask(task)}.${outcome}${parameter ? describeAll([value], [parameter]) : ""}${place}`;
    }
    case "wait":
      return `wait ${describeDuration(input.milliseconds)}`;
    case "fire":
      return `fire ${describeString(input.key.replace(/(?<=.)\/1$/, ""))}`;
    case "restart":
      if (input.from !== undefined)
        return `${input.resumes ? "resume" : "restart"} from ${describeString(input.from)}`;
      return input.after === undefined
        ? "restart"
        : `restart after ${describeDuration(input.after)}`;
  }
}

export function describeAnswerOf(answer: Value, type: DataType): string {
  return answer === THROWS ? "throws" : describeValue(answer, type);
}
