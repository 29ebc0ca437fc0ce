// A chart in the interpreter, with a record of what it asked, called and showed. Tests and replays both run in one.
import type { ChartStatus } from "../../chart/interpreter/runner.js";
import { Sandbox } from "../../chart/interpreter/sandbox.js";
import { innermostStatesOf, valueIn, variablesOf } from "../../chart/interpreter/status-values.js";
import type {
  Chart,
  ChartTransition,
  Expression,
  HostMember,
  Property,
} from "../../chart/model/chart.js";
import { type Input, THROWS, describeAnswerOf, describeInput } from "../../chart/model/inputs.js";
import { type Value, areEqual, blankValue } from "../../chart/model/values.js";
import { groupBy } from "../../support/group.js";
import type { Move, ShownRun } from "../results.js";

export interface Call {
  readonly member: HostMember;
  readonly args: readonly Value[];
}

export interface Question extends Call {
  readonly answer: Value;
}

/** What happened in one step. */
export interface Played {
  /** Absent for the start. */
  readonly input?: Input;
  readonly questions: Question[];
  /** Actions, the starts of tasks, and the status each time that it settled, in order. */
  readonly seen: (Call | ChartStatus)[];
  readonly taken: ChartTransition[];
  isUnhandled: boolean;
  /** The chart never settled, and logged this. */
  loop?: string;
  /** Why the input could not be played to its end. */
  trouble?: string;
}

export type Answering = (call: Call, site: Expression | undefined) => Value;

export function describeAnswer({ member: { result }, answer }: Question): string {
  return result ? describeAnswerOf(answer, result) : "";
}

export function moveOf({
  input,
  questions,
}: {
  readonly input?: Input;
  readonly questions: readonly Question[];
}): Move {
  const byQuery = [...groupBy(questions, ({ member }) => member.name)];
  return {
    input: input && describeInput(input),
    answers: Object.fromEntries(byQuery.map(([name, own]) => [name, own.map(describeAnswer)])),
  };
}

/** A loop may ask very many questions. */
const MOST_COMPARED = 100;

export class Recording {
  readonly played: Played[] = [];
  readonly sandbox: Sandbox;
  /** When each status came about, by the sandbox's clock. */
  readonly times = new Map<ChartStatus, number>();
  /** A query that gave two answers to one question, with no action and no settling in between. */
  unsteadyQuery: HostMember | undefined;
  private sinceAction: Question[] = [];
  private current: Played = { questions: [], seen: [], taken: [], isUnhandled: false };

  constructor(
    chart: Chart,
    private readonly answering: Answering,
  ) {
    this.sandbox = new Sandbox(chart, {
      call: (member, args, site) => this.onCall({ member, args }, site),
      onLaunch: ({ task, args }) => void this.current.seen.push({ member: task, args }),
      onUnhandled: () => (this.current.isUnhandled = true),
      log: (text) => (this.current.loop = text),
      onRemark: (remark) => {
        if (remark.kind === "taken") this.current.taken.push(remark.transition);
        if (remark.kind === "settled") this.onSettle();
      },
    });
  }

  /** For a run that begins at a snapshot. */
  skipStart(): void {
    this.played.push(this.current);
  }

  /** Without an input, it starts the chart. */
  play(input?: Input): Played {
    const step: Played = { input, questions: [], seen: [], taken: [], isUnhandled: false };
    this.played.push((this.current = step));
    this.sinceAction = [];
    if (input) step.trouble = this.sandbox.play(input);
    else this.sandbox.start();
    return step;
  }

  evaluate(expression: Expression, given?: ChartStatus): Value {
    let status = given;
    const statusOf = (): ChartStatus => (status ??= this.sandbox.status);
    return (
      valueIn(statusOf, expression, (site, args) => {
        const answer = this.answering({ member: site.query, args }, site);
        return answer === THROWS ? blankValue(site.type) : answer;
      }) ?? null
    );
  }

  /** The first status of the step in which the property does not hold. */
  breachIn({ seen }: Played, { condition }: Property): ChartStatus | undefined {
    return seen.find(
      (each): each is ChartStatus => "active" in each && this.evaluate(condition, each) === false,
    );
  }

  show(steps: readonly string[], status = this.sandbox.status): ShownRun {
    return {
      steps,
      moves: this.played.map(moveOf),
      states: innermostStatesOf(status),
      variables: variablesOf(status),
      loop: this.played.at(-1)?.loop,
    };
  }

  private onSettle(): void {
    const { status, now } = this.sandbox;
    this.current.seen.push(status);
    this.times.set(status, now);
    this.sinceAction = [];
  }

  private onCall(call: Call, site: Expression | undefined): Value | undefined {
    if (call.member.kind !== "query") {
      this.sinceAction = [];
      return void this.current.seen.push(call);
    }
    const question = { ...call, answer: this.answering(call, site) };
    const isContradicted = ({ member, args, answer }: Question): boolean =>
      member.name === call.member.name &&
      areEqual(args, call.args) &&
      !areEqual(answer, question.answer);
    if (this.sinceAction.slice(-MOST_COMPARED).some(isContradicted))
      this.unsteadyQuery ??= call.member;
    this.sinceAction.push(question);
    this.current.questions.push(question);
    return question.answer;
  }
}
