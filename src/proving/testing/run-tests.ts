// Runs a chart's `test` blocks in the interpreter.
import type { ChartStatus } from "../../chart/interpreter/runner.js";
import { takeAnswer } from "../../chart/interpreter/simulation.js";
import type {
  ActingStep,
  Chart,
  ChartTest,
  ChartTransition,
  HostMember,
  TestStep,
  Variable,
} from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import {
  describeArguments,
  describeExpression,
  describeOwnTransition,
} from "../../chart/model/describe.js";
import { inputsOf } from "../../chart/model/first-values.js";
import { inputOf } from "../../chart/model/inputs.js";
import { transitionsOf } from "../../chart/model/structure.js";
import { type Value, areEqual, blankValue } from "../../chart/model/values.js";
import type { Span } from "../../diagnostics/diagnostic.js";
import { type ChartResults, type Move, type Result, placeOf } from "../results.js";
import { type Call, type Played, Recording, moveOf } from "./recording.js";

const MOST_CALLS_SHOWN = 5;

function describeCall({ member, args }: Call): string {
  return member.name + describeArguments(args, member.parameters);
}

function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end).replace(/\s*\n\s*/g, " ");
}

/** A situation that a test names. */
export interface Preview {
  readonly title: string;
  readonly span: Span;
  /** A snapshot to resume. Absent if the test fails before it gets there. */
  readonly situation?: string;
}

/** One test. Each of its methods that gives text gives the reason for a failure. */
class TestRun {
  readonly recording: Recording;
  readonly situations = new Map<TestStep, string>();
  private readonly answers = new Map<string, Value[]>();
  /** The calls after the one that the last `called` matched. */
  private calls: Call[] = [];
  private unanswered: HostMember | undefined;
  /** Where an `always` did not hold, which may be in the middle of a wait. */
  private breach: ChartStatus | undefined;

  constructor(private readonly chart: Chart) {
    this.recording = new Recording(chart, ({ member }) => {
      const answers = this.answers.get(member.name);
      if (!answers) this.unanswered ??= member;
      return answers ? takeAnswer(answers) : member.result ? blankValue(member.result) : null;
    });
  }

  run({ title, steps, span }: ChartTest): Result {
    const failed = (message: string, at: Span, done: readonly TestStep[]): Result => ({
      ...{ kind: "test", title, verdict: "failed", message, ...placeOf(at) },
      run: this.recording.show(
        done.map((step) => textOf(step.span)),
        this.breach,
      ),
    });
    for (const [index, step] of steps.entries()) {
      const reason = this.startFor(step) ?? this.take(step);
      const message = this.missingAnswer() ?? reason;
      if (message !== undefined) return failed(message, step.span, steps.slice(0, index + 1));
    }
    const reason = this.start();
    const message = this.missingAnswer() ?? reason;
    return message === undefined
      ? { kind: "test", title, verdict: "passed", ...placeOf(span) }
      : failed(message, span, steps);
  }

  private missingAnswer(): string | undefined {
    const name = this.unanswered?.name;
    if (name === undefined) return undefined;
    return this.inputNamed(name)
      ? `The input ${name} has no value. Begin the test with: given ${name} = …`
      : `The query ${name} has no answer. Before this step, write: given ${name} = …`;
  }

  private inputNamed(name: string): Variable | undefined {
    return inputsOf(this.chart).find((input) => input.name === name);
  }

  private startFor(step: TestStep): string | undefined {
    if (step.kind === "given" || this.recording.played.length > 0) return undefined;
    if (step.kind !== "restart" || step.from === undefined) return this.start();
    this.recording.skipStart();
    return undefined;
  }

  private start(): string | undefined {
    return this.recording.played.length > 0 ? undefined : this.judge(this.recording.play());
  }

  private judge(played: Played): string | undefined {
    for (const each of played.seen) if ("member" in each) this.calls.push(each);
    for (const property of wholeOf(this.chart).properties.filter(({ kind }) => kind === "always")) {
      this.breach = this.recording.breachIn(played, property);
      if (this.breach)
        return `always "${property.title}" does not hold: ${describeExpression(property.condition)} is false.`;
    }
    return played.loop ?? played.trouble;
  }

  private act(step: ActingStep): string | undefined {
    const played = this.recording.play(inputOf(step, (each) => this.recording.evaluate(each)));
    if (step.kind === "send" && played.isUnhandled) return `Nothing takes ${step.event.name}.`;
    if (step.kind === "ignored" && !played.isUnhandled)
      return `${step.event.name} is taken, and not ignored.`;
    return this.judge(played);
  }

  private findCall({ member, args: written }: TestStep & { kind: "called" }): string | undefined {
    const args = written?.map((each) => this.recording.evaluate(each));
    const index = this.calls.findIndex(
      (call) => call.member.name === member.name && (!args || areEqual(call.args, args)),
    );
    if (index >= 0) return void this.calls.splice(0, index + 1);
    const others = this.calls.slice(-MOST_CALLS_SHOWN).map(describeCall).join(", ");
    const wanted = args ? describeCall({ member, args }) : member.name;
    return `${wanted} was not called. ${others ? `The last calls are ${others}.` : "No call is left to match."}`;
  }

  private give({ query: { name }, answers }: TestStep & { kind: "given" }): string | undefined {
    if (this.recording.played.length > 0 && this.inputNamed(name)?.isSaved)
      return `The chart has started, and keeps its input ${name}. Move this step to the top.`;
    this.answers.set(
      name,
      answers.map((each) => (each.kind === "value" ? each.value : this.recording.evaluate(each))),
    );
    return undefined;
  }

  private take(step: TestStep): string | undefined {
    const { recording } = this;
    if (step.kind === "given") return this.give(step);
    if (step.kind === "called") return this.findCall(step);
    if (step.kind === "preview")
      return void this.situations.set(step, recording.sandbox.situation());
    if (step.kind !== "expect") return this.act(step);
    return recording.evaluate(step.condition) === true
      ? undefined
      : `${describeExpression(step.condition)} is false.`;
  }
}

export function previewsOf(chart: Chart): Preview[] {
  return chart.tests.flatMap((test) => {
    const [run, steps] = [new TestRun(chart), test.steps.filter((step) => step.kind === "preview")];
    if (steps.length > 0) run.run(test);
    return steps.map((step) => ({ ...step, situation: run.situations.get(step) }));
  });
}

/** As far as the test gets. */
export function movesOfTest(chart: Chart, test: ChartTest): readonly Move[] {
  const run = new TestRun(chart);
  run.run(test);
  return run.recording.played.map(moveOf);
}

export function runTestsWithCoverage(chart: Chart): {
  results: ChartResults;
  untaken: ChartTransition[];
} {
  const taken = new Set<ChartTransition>();
  const results = chart.tests.map((test) => {
    const run = new TestRun(chart);
    const result = run.run(test);
    for (const played of run.recording.played) played.taken.forEach((each) => taken.add(each));
    return result;
  });
  const transitions = transitionsOf(chart);
  const untaken = transitions
    .filter((each) => !taken.has(each))
    .sort((a, b) => a.span.start - b.span.start);
  const coverage = {
    transitions: transitions.length,
    untaken: untaken.map((each) => ({
      ...placeOf(each.span),
      transition: describeOwnTransition(each),
    })),
  };
  return {
    results: { chart: chart.name, file: chart.span.source.path, results, coverage },
    untaken,
  };
}

export function runTests(chart: Chart): ChartResults {
  return runTestsWithCoverage(chart).results;
}
