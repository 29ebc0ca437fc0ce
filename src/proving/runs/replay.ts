// Plays a planned run in the interpreter, and writes it as the steps of a test.
import type { ChartStatus } from "../../chart/interpreter/runner.js";
import { Sandbox } from "../../chart/interpreter/sandbox.js";
import { takeAnswer } from "../../chart/interpreter/simulation.js";
import { innermostStatesOf } from "../../chart/interpreter/status-values.js";
import {
  type Chart,
  type Expression,
  type HostMember,
  MILLISECONDS,
} from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { type Input, describeInput } from "../../chart/model/inputs.js";
import { publicEventsOf } from "../../chart/model/structure.js";
import { valueOfOutcome } from "../../chart/model/tasks.js";
import type { DataType } from "../../chart/model/types.js";
import { MOST_INT, type Value, blankValue } from "../../chart/model/values.js";
import { groupBy } from "../../support/group.js";
import { type Played, type Question, Recording, describeAnswer } from "../testing/recording.js";
import type { PlannedStep } from "./real-search.js";

/** The interpreter would take too long over more, and nobody could read them. */
export const LONGEST_RUN = 100_000;
const MOST_WAITS_JOINED = 1000;

/** Undefined for the start and a delay, and for an event or a task that this version of the chart lacks. */
function inputFor(sandbox: Sandbox, { action, args }: PlannedStep): Input | undefined {
  const chart = wholeOf(sandbox.chart);
  switch (action.kind) {
    case "start":
    case "update":
    case "delay":
      return undefined;
    case "restart":
    case "fire":
    case "wait":
      return action;
    case "event": {
      const event = publicEventsOf(chart).find(({ name }) => name === action.name);
      const valueAt = (type: DataType, index: number): Value =>
        args[index] === undefined ? blankValue(type) : args[index];
      return (
        event && {
          kind: "event",
          event,
          args: event.parameters.map(({ type }, index) => valueAt(type, index)),
        }
      );
    }
    case "task": {
      const { outcome, state } = action;
      const running = [...sandbox.tasks].filter((call) =>
        sandbox.nextOutcomesOf(call).includes(outcome),
      );
      const isNamed = ({ kind, name }: HostMember): boolean =>
        kind === "task" && name === action.name;
      const tasks = running.map((call) => call.task).filter(isNamed);
      const task =
        tasks.find(({ path }) => path === action.path) ?? tasks[0] ?? chart.members.find(isNamed);
      const type = task && valueOfOutcome(task, outcome)?.type;
      return (
        task && {
          kind: "task",
          task,
          outcome,
          state,
          value: type && (args[0] === undefined ? blankValue(type) : args[0]),
        }
      );
    }
  }
}

export class Replay {
  readonly recording: Recording;
  /** What has been played, with the comments. */
  readonly written: Written[] = [];
  private comments: string[] | undefined;
  private answers = new Map<Expression | undefined, Value[]>();

  /** `side` says which of the plan's charts this is. */
  constructor(
    chart: Chart,
    private readonly side = 0,
  ) {
    this.recording = new Recording(chart, ({ member: { result } }, site) =>
      takeAnswer(this.answers.get(site) ?? (result ? [blankValue(result)] : [])),
    );
  }

  /** Undefined where the chart lacks the step's event or task. An update needs its `snapshot`. */
  play(step: PlannedStep, snapshot?: string): Played | undefined {
    const bySite = groupBy(step.answers[this.side] ?? [], ([site]) => site);
    this.answers = new Map(
      [...bySite].map(([site, own]) => [site, own.map(([, answer]) => answer)]),
    );
    if (snapshot !== undefined) this.recording.skipStart();
    const input: Input | undefined =
      snapshot === undefined
        ? inputFor(this.recording.sandbox, step)
        : { kind: "restart", from: snapshot };
    if (!input && step.action.kind !== "start") return undefined;
    const played = this.recording.play(input);
    this.written.push({ ...played, comments: this.comments });
    this.comments = undefined;
    return played;
  }

  /** It goes before the next step. */
  comment(text: string): void {
    (this.comments ??= []).push(`// ${text}`);
  }
}

/** A wait's amount is an Int, so a very long one may take several steps. */
function describeWait(milliseconds: number): string[] {
  const text = describeInput({ kind: "wait", milliseconds });
  if (Number(/\d+/.exec(text)?.[0]) <= MOST_INT) return [text];
  const hours = Math.min(Math.floor(milliseconds / MILLISECONDS.h), MOST_INT);
  return [`wait ${hours}h`, ...describeWait(milliseconds - hours * MILLISECONDS.h)];
}

export interface Written extends Pick<Played, "input" | "isUnhandled"> {
  readonly questions: readonly Question[];
  readonly comments?: readonly string[];
}

/** The start's questions go with the first step, and waits that follow each other become one. */
function joinSteps(played: readonly Written[]): Written[] {
  const joined: Written[] = [];
  let waits = 0;
  for (const step of played) {
    const last = joined.at(-1);
    const questions = [...(last?.questions ?? []), ...step.questions];
    const comments = [...(last?.comments ?? []), ...(step.comments ?? [])];
    if (last && !last.input) joined[0] = { ...step, questions, comments };
    else if (
      last?.input?.kind === "wait" &&
      !step.comments &&
      step.input?.kind === "wait" &&
      ++waits % MOST_WAITS_JOINED !== 0
    ) {
      const milliseconds = last.input.milliseconds + step.input.milliseconds;
      joined[joined.length - 1] = {
        ...step,
        questions,
        comments,
        input: { kind: "wait", milliseconds },
      };
    } else joined.push(step);
  }
  return joined;
}

export function stepsOfTest(played: readonly Written[]): string[] {
  const standing = new Map<string, string | undefined>();
  return joinSteps(played).flatMap(({ input, questions, isUnhandled, comments = [] }) => {
    const givens = [...groupBy(questions, ({ member }) => member.name)].flatMap(([name, own]) => {
      const answers = own.map(describeAnswer);
      while (answers.length > 1 && answers.at(-1) === answers.at(-2)) answers.pop();
      const isNeedless = answers.length === 1 && standing.get(name) === answers[0];
      standing.set(name, answers.at(-1));
      return isNeedless ? [] : `given ${name} = ${answers.join(", ")}`;
    });
    const steps = !input
      ? []
      : input.kind === "wait"
        ? describeWait(input.milliseconds)
        : [describeInput(input, isUnhandled)];
    return [...comments, ...givens, ...steps];
  });
}

/** The step that ends a test in these states. */
export function expectationOf(status: ChartStatus): string {
  return `expect ${innermostStatesOf(status)
    .map((name) => `in(${name})`)
    .join(" && ")}`;
}
