// A trace as the steps of a test. A test has no say in what a secret decides, so this looks for values that decide alike.

import { takeAnswer } from "../../chart/interpreter/simulation.js";
import { type Chart, MILLISECONDS } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import type { Input } from "../../chart/model/inputs.js";
import { tracedStepsOf } from "../../chart/model/steps.js";
import { isTop } from "../../chart/model/structure.js";
import { sameType, unwrapped } from "../../chart/model/types.js";
import { type Value, blankValue } from "../../chart/model/values.js";
import { listOf } from "../../diagnostics/wording.js";
import { itemAt } from "../../support/group.js";
import type { Move } from "../results.js";
import { type Written, expectationOf, stepsOfTest } from "../runs/replay.js";
import { type Played, Recording, moveOf } from "../testing/recording.js";
import { candidatesFor } from "./stand-ins.js";
import { type TracedStep, transitionsAmong } from "./traced-steps.js";
import type { Gap } from "./traced-values.js";

export interface TracedTest {
  readonly steps: readonly string[];
  readonly moves: readonly Move[];
  /** Where the test does not do what the trace did, counting from 1, and the hidden values that may be why. */
  readonly miss?: { readonly step: number; readonly placeholders: readonly string[] };
}

/** How many steps and transitions the search may play in all. */
const MOST_PLAYS = 200_000;
/** How far back it looks for the hidden value that decides, and for two that must be equal. */
const [MOST_GAPS, MOST_PAIRED] = [16, 4];

/** Each hidden value gets this many candidates before any gets more. */
const LIKELIEST = 16;

/** The chart before a step, and how many of the trace's transitions it has taken by then. */
interface Mark {
  readonly undo: () => void;
  readonly taken: number;
}

class TestWriter {
  private readonly recording: Recording;
  private answers = new Map<string, Value[]>();
  private readonly expected: readonly string[];
  private readonly marks: Mark[];
  private plays = 0;

  constructor(
    private readonly chart: Chart,
    private readonly steps: readonly TracedStep[],
  ) {
    this.recording = new Recording(chart.own ?? chart, ({ member: { name, result } }) =>
      takeAnswer(this.answers.get(name) ?? (result ? [blankValue(result)] : [])),
    );
    this.expected = steps.flatMap(({ happenings }) => transitionsAmong(happenings));
    this.marks = [{ undo: this.recording.sandbox.mark(), taken: 0 }];
  }

  /** Changes stand-ins until every step takes the trace's transitions. Gives the index of the one that still does not. */
  search(goal: number): number {
    let reached = this.playFrom(0);
    while (reached < goal) {
      const further = this.improve(reached, 0, LIKELIEST) ?? this.improve(reached, LIKELIEST);
      if (further === undefined) break;
      reached = further;
    }
    return reached;
  }

  /** The latest ones up to this step, each with the index of its step. */
  gapsBefore(index: number): (readonly [Gap, number])[] {
    const all = this.steps
      .slice(0, index + 1)
      .flatMap(({ gaps }, at) => gaps.map((gap) => [gap, at] as const));
    return all.slice(-MOST_GAPS).reverse();
  }

  /** Plays it all once more. */
  write(commentsAt: (index: number) => string[]): TracedTest {
    itemAt(this.marks, 0).undo();
    const written = this.steps.flatMap((_, index) =>
      this.play(index).map((played, at): Written => ({
        ...played,
        comments: at === 0 ? commentsAt(index) : [],
      })),
    );
    const steps = [...stepsOfTest(written), expectationOf(this.recording.sandbox.status)];
    return { steps, moves: written.map(moveOf) };
  }

  /** Tries the candidates from `first` up to `end`. */
  private improve(reached: number, first: number, end?: number): number | undefined {
    const gaps = this.gapsBefore(reached);
    const latest = gaps.slice(0, MOST_PAIRED);
    const pairs = latest.flatMap((a, index) =>
      latest
        .slice(index + 1)
        .filter(([b]) => sameType(unwrapped(a[0].type), unwrapped(b.type)))
        .map((b) => [a, b]),
    );
    for (const group of [...gaps.map((each) => [each]), ...pairs]) {
      const from = Math.min(...group.map(([, at]) => at));
      const old = group.map(([{ holder, index }]) => holder[index] ?? null);
      const set = (valueAt: (position: number) => Value): void =>
        group.forEach(([{ holder, index }], position) => (holder[index] = valueAt(position)));
      const { type } = itemAt(group, 0)[0];
      for (const value of candidatesFor(
        this.chart,
        group.length > 1 ? unwrapped(type) : type,
      ).slice(first, end)) {
        if (this.plays > MOST_PLAYS) break;
        set(() => value);
        const further = this.playFrom(from);
        if (further > reached) return further;
      }
      set((position) => old[position] ?? null);
      this.playFrom(from);
    }
    return undefined;
  }

  /** Gives the index of the first step that differs from the trace. */
  private playFrom(first: number): number {
    const { steps, marks, expected, recording } = this;
    const names = tracedStepsOf(this.chart);
    let { taken } = itemAt(marks, first);
    let due = steps
      .slice(0, first)
      .reduce((sum, { happenings }) => sum + transitionsAmong(happenings).length, 0);
    itemAt(marks, first).undo();
    for (let index = first; index < steps.length; index++) {
      marks[index] = { undo: recording.sandbox.mark(), taken };
      const played = this.play(index);
      const own = played.flatMap((each) => each.taken).map((each) => `>${names.get(each) ?? ""}`);
      this.plays += own.length;
      const agrees = own.every((step, at) => step === expected[taken + at]);
      [taken, due] = [
        taken + own.length,
        due + transitionsAmong(itemAt(steps, index).happenings).length,
      ];
      const isInStep = taken === due || (taken > due && this.isFailure(index + 1));
      if (!agrees || !isInStep || played.some(({ trouble, loop }) => trouble ?? loop)) return index;
    }
    return steps.length;
  }

  private isFailure(index: number): boolean {
    const input = this.steps[index]?.input();
    return input?.kind === "task" && input.outcome === "failed";
  }

  private play(index: number): Played[] {
    const [{ recording, steps }, step] = [this, itemAt(this.steps, index)];
    const [{ sandbox }, input] = [recording, step.input()];
    [this.plays, this.answers, recording.played.length] = [this.plays + 1, step.answers(), 0];
    // In a test, a task that lacks an argument fails within the step that starts it.
    for (let next = index + 1; this.isFailure(next); next++)
      for (const [name, values] of itemAt(steps, next).answers())
        this.answers.set(name, [...(this.answers.get(name) ?? []), ...values]);
    if (!input || input.kind === "restart") return [recording.play(input)];
    if (input.kind === "fire") return [this.fire(input)];
    if (input.kind === "task" && input.outcome === "failed" && !sandbox.callFor(input)) return [];
    const pause = this.pause(step.time - itemAt(steps, index - 1).time);
    const oldest = input.kind === "task" && { ...input, state: undefined };
    const isOldest =
      oldest &&
      (sandbox.callFor(oldest) === sandbox.callFor(input) || isTop(input.state ?? this.chart.root));
    return [...pause, recording.play(isOldest ? oldest : input)];
  }

  /** The whole seconds that passed, if a timer counts them and none is due by then. */
  private pause(passed: number): Played[] {
    const { now, runner } = this.recording.sandbox;
    const [milliseconds, timers] = [passed - (passed % MILLISECONDS.s), runner.pendingTimers];
    const matters =
      milliseconds > 0 &&
      timers.length > 0 &&
      timers.every(({ deadline }) => deadline > now + milliseconds);
    return matters ? [this.recording.play({ kind: "wait", milliseconds })] : [];
  }

  /** By waiting, if that fires this timer and no other. */
  private fire(input: Input & { readonly kind: "fire" }): Played {
    const { recording } = this;
    const { now, runner, firings } = recording.sandbox;
    const own = runner.pendingTimers.find(({ key }) => key === input.key);
    if (
      !own ||
      runner.pendingTimers.some(
        ({ key, deadline }) => key !== own.key && deadline <= Math.max(own.deadline, now),
      )
    )
      return recording.play(input);
    const [undo, answers] = [
      recording.sandbox.mark(),
      [...this.answers].map(([name, all]): [string, Value[]] => [name, [...all]]),
    ];
    const played = recording.play({ kind: "wait", milliseconds: Math.max(own.deadline - now, 0) });
    if (recording.sandbox.firings === firings + 1) return played;
    undo();
    this.answers = new Map(answers);
    return recording.play(input);
  }
}

/** `agreed` counts the steps in which the source can do what the trace did. */
export function testOfTrace(
  chart: Chart,
  steps: readonly TracedStep[],
  agreed = steps.length,
): TracedTest {
  const writer = new TestWriter(wholeOf(chart), steps);
  const reached = writer.search(agreed);
  if (reached >= agreed) return writer.write(() => []);
  const [latest] = writer.gapsBefore(reached);
  const placeholders = latest ? itemAt(steps, latest[1]).gaps.map(({ name }) => name) : [];
  const mark = `// PLACEHOLDER: give ${listOf(placeholders, "and")} a value that leads on as in the trace.`;
  return {
    ...writer.write((index) => (index === latest?.[1] ? [mark] : [])),
    miss: { step: reached + 1, placeholders },
  };
}
