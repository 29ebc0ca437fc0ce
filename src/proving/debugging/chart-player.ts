// Plays moves in a chart, and cuts what it does into frames: one each time that it settles.
// So `wait 1min` may make the frames `after(20s) in Asking` and `wait 40s`. The wait itself runs just as it does in a test.
import { readAnswer, readInput } from "../../chart/inputs.js";
import {
  type Answers,
  ChartSimulation,
  PERSON,
  UNHANDLED,
} from "../../chart/interpreter/simulation.js";
import { funcsOf, variablesOf } from "../../chart/interpreter/status-values.js";
import type { Chart, ChartTransition } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { describeState, describeTrigger } from "../../chart/model/describe.js";
import { questionsOf } from "../../chart/model/first-values.js";
import { type Input, describeInput } from "../../chart/model/inputs.js";
import type { Value } from "../../chart/model/values.js";
import { Failure } from "../../diagnostics/failure.js";
import type { TraceLine } from "../../model/simulation.js";
import { lazily, memoize, memoizeByText } from "../../support/memoize.js";
import type { Move } from "../results.js";
import { type Written, expectationOf, stepsOfTest } from "../runs/replay.js";
import { type Question, describeAnswer } from "../testing/recording.js";
import { type ChartFrame, type Sight, breachesIn, outcomesIn, sightOf } from "./chart-frames.js";
import type { Player } from "./timeline.js";

/** A long run says the same few things over and over. */
const readersOf = memoize((chart: Chart) => ({
  input: memoizeByText((text) => readInput(chart, text)),
  answers: new Map(
    questionsOf(chart).flatMap(({ name, result }) =>
      result ? [[name, memoizeByText((text) => readAnswer(chart, text, result))] as const] : [],
    ),
  ),
}));

export function attempt<Result>(read: () => Result): Result | Failure {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof Failure) return thrown;
    throw thrown;
  }
}

/** The frame that is under way. */
interface Draft {
  readonly lines: TraceLine[];
  readonly taken: ChartTransition[];
  /** It is set once the chart has settled. Tasks start after that, and still belong to it. */
  sight?: Sight;
}

/** The move that is under way. */
interface Turn {
  readonly move: Move;
  readonly input?: Input;
  readonly questions: Question[];
  /** The index of its first frame, and the clock before it. */
  readonly first: number;
  readonly began: number;
  isUnhandled: boolean;
}

export class ChartPlayer implements Player<ChartFrame> {
  readonly frames: ChartFrame[] = [];
  private readonly written: Written[] = [];
  private readonly simulation: ChartSimulation;
  private answers: Readonly<Record<string, string>> = {};
  private draft: Draft = { lines: [], taken: [] };
  private turn: Turn = {
    move: { answers: {} },
    questions: [],
    first: 0,
    began: 0,
    isUnhandled: false,
  };

  constructor(private readonly chart: Chart) {
    this.simulation = new ChartSimulation(chart, {
      ...PERSON,
      onAnswer: (member, args, answer) => this.onAnswer({ member, args, answer }),
      onTaken: (transition) => void this.unsettled().taken.push(transition),
      onLine: (line) => this.onLine(line),
      onSettled: () => (this.unsettled().sight = sightOf(this.simulation.sandbox)),
    });
  }

  /** The steps of a test that plays all of it. */
  get testSteps(): string[] {
    const last = this.frames.at(-1);
    return [
      ...stepsOfTest(this.written),
      ...(last?.states.length ? [expectationOf(last.status)] : []),
    ];
  }

  play(move: Move): string | undefined {
    const [{ simulation, frames }, { input: text }] = [this, move];
    const input = attempt(() =>
      text === undefined ? undefined : readersOf(this.chart).input(text),
    );
    if (input instanceof Failure) return input.diagnostics[0]?.message;
    const obstacle = input?.kind === "task" ? simulation.sandbox.obstacleTo(input) : undefined;
    if (obstacle !== undefined) return obstacle;
    // A run from a snapshot has a start only in name.
    if (
      input?.kind === "restart" &&
      input.from !== undefined &&
      this.written.length === 1 &&
      !this.written[0]?.input
    )
      [frames.length, this.written[0]] = [0, { questions: [], isUnhandled: false }];
    this.turn = {
      move,
      input,
      questions: [],
      first: frames.length,
      began: simulation.sandbox.now,
      isUnhandled: false,
    };
    const [answers, unreadable] = this.answersFor(move);
    if (input) simulation.take(input, answers);
    else simulation.begin(answers);
    this.finish();
    const { questions, first } = this.turn;
    const misread = questions.find(({ member }) => unreadable.has(member.name));
    if (misread) {
      frames.length = first;
      return `The answer of ${misread.member.name} is not of its type.`;
    }
    this.written.push(this.turn);
    return undefined;
  }

  /** A query that the move says nothing of answers as it last did. Also gives those whose answers do not fit their types. */
  private answersFor(move: Move): [Answers, ReadonlySet<string>] {
    const [answers, unreadable] = [new Map<string, Value[]>(), new Set<string>()];
    const firsts = Object.entries(move.answers).flatMap(([name, [text]]) =>
      text === undefined ? [] : [[name, text] as const],
    );
    this.answers = { ...this.answers, ...Object.fromEntries(firsts) };
    for (const [name, standing] of Object.entries(this.answers)) {
      const read = readersOf(this.chart).answers.get(name);
      const texts = (Object.hasOwn(move.answers, name) ? move.answers[name] : undefined) ?? [
        standing,
      ];
      const values = read && attempt(() => texts.map(read));
      if (values instanceof Failure) unreadable.add(name);
      else if (values) answers.set(name, values);
    }
    return [answers, unreadable];
  }

  private onAnswer(question: Question): void {
    this.unsettled();
    this.turn.questions.push(question);
    this.answers = { ...this.answers, [question.member.name]: describeAnswer(question) };
  }

  private onLine(line: TraceLine): void {
    if (line.kind === "unhandled" && line.text === UNHANDLED) this.turn.isUnhandled = true;
    (line.kind === "guard" ? this.unsettled() : this.draft).lines.push(line);
  }

  /** The draft, or a new one if that has settled. */
  private unsettled(): Draft {
    if (this.draft.sight) this.close(this.draft.sight);
    return this.draft;
  }

  private finish(): void {
    const [{ sandbox }, { input }] = [this.simulation, this.turn];
    const { sight } = this.draft;
    if (sight && input?.kind === "wait" && sight.now < sandbox.now) this.close(sight);
    this.close(sightOf(sandbox), true);
  }

  private titleOf({ taken: [first], sight: settled }: Draft, now: number): string {
    const [{ input, first: start }, previous] = [this.turn, this.frames.at(-1)];
    if (this.frames.length === start && input?.kind !== "wait")
      return input ? describeInput(input) : "start";
    if (first) return `${describeTrigger(first) || "[]"} in ${describeState(first.source)}`;
    const [due] = previous?.timers ?? [];
    if (settled && due && due.deadline <= now) return `the timer of ${ownerOfTimer(due.key)}`;
    return input?.kind === "wait"
      ? describeInput({ kind: "wait", milliseconds: now - (previous?.now ?? 0) })
      : "no transition";
  }

  private close(sight: Sight, isLast = false): void {
    const [{ chart, draft, turn }, { status, now }] = [this, sight];
    const faults = breachesIn(status, wholeOf(chart).properties);
    const trouble = draft.lines.find(
      ({ kind, text }) => kind === "unhandled" && text !== UNHANDLED,
    );
    if (trouble) faults.set("", trouble.text);
    const waited = describeInput({ kind: "wait", milliseconds: now - turn.began });
    const funcs = (): [string, string][] =>
      Object.entries(funcsOf(chart, status)).map(([name, value]) => [`${name}()`, value]);
    this.frames.push({
      ...{ ...draft, ...sight, faults, title: this.titleOf(draft, now), answers: this.answers },
      moves: this.written.length + 1,
      partOfMove:
        turn.input?.kind === "wait" && !isLast ? { ...turn.move, input: waited } : undefined,
      outcomes: outcomesIn(this.simulation.sandbox),
      values: lazily(() => ({ ...variablesOf(status), ...Object.fromEntries(funcs()) })),
    });
    this.draft = { lines: [], taken: [] };
  }
}

export function ownerOfTimer(key: string): string {
  return key.replace(/\/\d+$/, "") || "the chart";
}
