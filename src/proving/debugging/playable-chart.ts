// A chart as the timeline plays it: by moves, or along a production trace.
import { checksum } from "../../chart/interpreter/text.js";
import type { Chart } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { questionsOf } from "../../chart/model/first-values.js";
import { hiddenOf } from "../../chart/model/hidden.js";
import { describeAnswerOf } from "../../chart/model/inputs.js";
import { Failure } from "../../diagnostics/failure.js";
import { itemAt } from "../../support/group.js";
import { type TracedTest, testOfTrace } from "../replaying/as-test.js";
import { followTrace } from "../replaying/follow.js";
import { findTrace, readTrace } from "../replaying/trace-text.js";
import { type TracedRun, type TracedStep, stepsOfTrace } from "../replaying/traced-steps.js";
import { type Move, testBlockOf } from "../results.js";
import { type ChartFrame, breachesIn, outcomesIn, sightOf } from "./chart-frames.js";
import { ChartPlayer, attempt } from "./chart-player.js";
import type { Playable, Run } from "./timeline.js";

export class PlayableChart implements Playable<ChartFrame> {
  constructor(private readonly chart: Chart) {}

  newPlayer(): ChartPlayer {
    return new ChartPlayer(this.chart);
  }

  /** The trace in a log, without the rest. */
  traceIn(log: string): string | { readonly problem: string } {
    const run = this.read(log);
    if (typeof run === "string") return { problem: run };
    const body = findTrace(log, this.chart);
    return `${body}#${checksum(body)}`;
  }

  follow(trace: string): { frames: ChartFrame[]; misfit?: string } {
    const [run, whole, frames] = [this.read(trace), wholeOf(this.chart), [] as ChartFrame[]];
    if (typeof run === "string") return { frames, misfit: run };
    // A stand-in for a secret could raise a false alarm.
    const properties = whole.properties.filter(({ condition }) => !hiddenOf(whole).isIn(condition));
    const { difference } = followTrace(
      this.chart,
      run,
      ({ trace: [title, ...lines], variables }, sandbox, taken) => {
        const changes = new Set(
          Object.entries(variables).map(([name, value]) => `${name} = ${value}`),
        );
        frames.push({
          ...{ ...sightOf(sandbox), taken, outcomes: outcomesIn(sandbox), values: () => variables },
          title: title?.text ?? "",
          lines: lines.filter(({ text }) => !changes.has(text)),
          answers: {
            ...frames.at(-1)?.answers,
            ...this.answersIn(itemAt(run.steps, frames.length)),
          },
          moves: frames.length + 1,
          faults: breachesIn(sandbox.status, properties),
        });
      },
    );
    const last = frames[(difference?.step ?? 0) - 1];
    if (!difference || !last) return { frames, misfit: difference?.message };
    return {
      frames: frames.with(-1, {
        ...last,
        faults: new Map([["", difference.message], ...last.faults]),
      }),
    };
  }

  movesAlong(trace: string, steps: number): readonly Move[] | string {
    const test = this.testAlong(trace, steps);
    if (typeof test === "string") return test;
    return test.miss
      ? `No stand-in for a secret was found with which a run follows step ${test.miss.step - 1} of the trace. Go on from an earlier step.`
      : test.moves;
  }

  /** As far as the run fits the chart. */
  testOf({ title, moves, trace }: Run): string {
    const player = this.newPlayer();
    moves.find((move) => player.play(move) !== undefined);
    const traced = trace === undefined ? undefined : this.testAlong(trace, Infinity);
    const steps = typeof traced === "object" ? traced.steps : player.testSteps;
    return `${testBlockOf(title, { steps }).join("\n")}\n`;
  }

  private testAlong(trace: string, most: number): TracedTest | string {
    const run = this.read(trace);
    if (typeof run === "string") return run;
    const { outcomes, difference } = followTrace(this.chart, run);
    const steps = run.steps.slice(0, Math.min(outcomes.length, most));
    if (steps.length === 0) return difference?.message ?? "The trace is empty.";
    return testOfTrace(
      this.chart,
      steps,
      Math.min(steps.length, (difference?.step ?? Infinity) - 1),
    );
  }

  /** Or else why it cannot be read. */
  private read(trace: string): TracedRun | string {
    const run = attempt(() => stepsOfTrace(this.chart, readTrace(trace, this.chart)));
    if (!(run instanceof Failure)) return run;
    return run.diagnostics.map(({ message, hint = "" }) => `${message} ${hint}`.trim()).join(" ");
  }

  private answersIn(step: TracedStep): Record<string, string> {
    const answers = step.answers();
    return Object.fromEntries(
      questionsOf(this.chart).flatMap(({ name, result }) => {
        const answer = answers.get(name)?.at(-1);
        return result && answer !== undefined ? [[name, describeAnswerOf(answer, result)]] : [];
      }),
    );
  }
}
