// What can happen to a chart from outside, and how a test or `whip simulate` spells it.
import {
  type ActingStep,
  type ChartEvent,
  type Expression,
  type HostMember,
  MILLISECONDS,
  type TaskOutcome,
} from "./chart.js";
import { describeArguments } from "./describe.js";
import { titleOfTask, valueOfOutcome } from "./tasks.js";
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
    }
  /** The app is killed, and a new chart is restored from the last snapshot. */
  | { readonly kind: "restart" };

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
      };
    case "wait":
      return {
        kind: "wait",
        milliseconds: Math.max(Number(valueOf(step.amount)), 0) * MILLISECONDS[step.unit],
      };
    case "restart":
      return { kind: "restart" };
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
export function describeInput(input: Input, isIgnored = false): string {
  switch (input.kind) {
    case "event": {
      const { event, args } = input;
      const word = isIgnored ? "ignored " : needsSend(event) ? "send " : "";
      return word + event.name + (args.length > 0 ? describeArguments(args, event.parameters) : "");
    }
    case "task": {
      const { task, outcome, value = null } = input;
      const parameter =
        outcome === "failed" && value === null ? undefined : valueOfOutcome(task, outcome);
      return `${titleOfTask(task)}.${outcome}${parameter ? describeArguments([value], [parameter]) : ""}`;
    }
    case "wait":
      return `wait ${describeDuration(input.milliseconds)}`;
    case "restart":
      return "restart";
  }
}
