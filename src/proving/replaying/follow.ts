// Plays a trace. Where a secret decides, it tries each way until the chart does what the trace says.

import type { Sandbox } from "../../chart/interpreter/sandbox.js";
import { type ChartOutcome, ChartSimulation } from "../../chart/interpreter/simulation.js";
import type { Chart, ChartTransition } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { hiddenOf } from "../../chart/model/hidden.js";
import { type Input, keyOfWorkIn } from "../../chart/model/inputs.js";
import { PastLimit } from "../../chart/model/limits.js";
import { tracedStepsOf } from "../../chart/model/steps.js";
import { type TracedRun, type TracedStep, transitionsAmong } from "./traced-steps.js";
import { describeTracedInput, wordingFor } from "./wording.js";

export interface Followed {
  /** One for each step up to the end, or up to and with the one at which the source differs. */
  readonly outcomes: readonly ChartOutcome[];
  /** `step` counts from 1. */
  readonly difference?: { readonly step: number; readonly message: string };
}

/** One way to play a step. */
interface Attempt {
  /** The decisions, by their number, that go against the stand-ins. */
  readonly overruled: readonly number[];
  readonly happenings: string[];
  /** For each decision, how many happenings came before it. */
  readonly decisions: number[];
  readonly taken: ChartTransition[];
  trouble?: string;
}

const MOST_ATTEMPTS = 2000;
/** Attempts and their happenings, over a whole trace. */
const MOST_WORK = 2_000_000;

function agreeing(actual: readonly string[], expected: readonly string[]): number {
  const index = actual.findIndex((each, at) => each !== expected[at]);
  return index < 0 ? actual.length : index;
}

function describeStep(happening: string | undefined): string {
  if (happening === undefined) return "no further transition";
  const [, from, trigger, to, number] = happening.split("/");
  return `${[trigger || "[]", to || "nil"].join(" ")}${number ? ` (number ${number})` : ""} in ${from ?? ""}`;
}

class Follower {
  readonly simulation: ChartSimulation;
  attempt: Attempt = { overruled: [], happenings: [], decisions: [], taken: [] };
  private work = 0;
  /** The decisions with which the last search agreed longest. */
  private closest: readonly number[] = [];
  /** During a search, whether a happening is the one that must come next. */
  private fits: ((happening: string) => boolean) | undefined;

  constructor(private readonly chart: Chart) {
    const steps = tracedStepsOf(chart);
    this.simulation = new ChartSimulation(chart.own ?? chart, {
      ...wordingFor(chart),
      onAsked: ({ name }) => this.note(`?${name}`),
      onRaised: ({ name }) => this.note(`^${name}`),
      onTaken: (transition) => {
        this.attempt.taken.push(transition);
        this.note(`>${steps.get(transition) ?? ""}`);
      },
      overrules: () => {
        const { overruled, decisions, happenings } = this.attempt;
        return overruled.includes(decisions.push(happenings.length) - 1);
      },
    });
  }

  /** Gives a sentence too, if the source cannot do what the trace says. */
  follow(step: TracedStep): [ChartOutcome, string | undefined] {
    const undo = this.simulation.sandbox.mark();
    const play = (overruled: readonly number[]): ChartOutcome => {
      undo();
      return this.play(step, overruled);
    };
    const first = play([]);
    const isOpen = this.attempt.decisions.length > 0;
    // A later version of the source may ask other questions on its way to the same transitions.
    const found = isOpen
      ? (this.search(step, play, (all) => all) ?? this.search(step, play, transitionsAmong))
      : [];
    const outcome = isOpen ? play(found ?? this.closest) : first;
    const difference = this.attempt.trouble ?? this.differenceFrom(step);
    const note = {
      kind: "guard",
      text: "a hidden value decides, so this follows the trace",
    } as const;
    const [title, ...lines] = outcome.trace;
    return [
      title && isOpen && !difference ? { ...outcome, trace: [title, note, ...lines] } : outcome,
      difference,
    ];
  }

  private note(happening: string): void {
    this.attempt.happenings.push(happening);
    // A wrong way may be an endless loop, so it ends here, as a step past Whip's limits does.
    if (this.fits?.(happening) === false) throw new PastLimit("has left the trace");
  }

  private differenceFrom(step: TracedStep): string | undefined {
    const [actual, expected] = [
      transitionsAmong(this.attempt.happenings),
      transitionsAmong(step.happenings),
    ];
    const at = agreeing(actual, expected);
    if (at === actual.length && at === expected.length) return undefined;
    const instead =
      this.attempt.decisions.length > 0
        ? "no way was found for a hidden value to make the source do that"
        : `the source takes ${describeStep(actual[at])}`;
    return `The trace took ${describeStep(expected[at])}, and ${instead}.`;
  }

  /** Goes on from the attempt that agrees longest, and overrules least. `among` picks the happenings that must agree. */
  private search(
    step: TracedStep,
    play: (overruled: readonly number[]) => unknown,
    among: (happenings: readonly string[]) => readonly string[],
  ): readonly number[] | undefined {
    const expected = among(step.happenings);
    let best = -1;
    const waiting = [{ overruled: [] as readonly number[], score: 0 }];
    for (
      let count = 0, next;
      (next = waiting.pop()) && count < MOST_ATTEMPTS && this.work < MOST_WORK;
      count++
    ) {
      let position = 0;
      this.fits = (happening) => among([happening]).every((each) => each === expected[position++]);
      play(next.overruled);
      this.fits = undefined;
      const { overruled, happenings, decisions, trouble } = this.attempt;
      const score = agreeing(among(happenings), expected);
      if (!trouble && score === expected.length && score === among(happenings).length)
        return overruled;
      if (score > best) [best, this.closest] = [score, overruled];
      const tooLate = decisions.findIndex(
        (before) => among(happenings.slice(0, before)).length > score,
      );
      const end = tooLate < 0 ? decisions.length : tooLate;
      for (let index = (overruled.at(-1) ?? -1) + 1; index < end; index++)
        waiting.push({ overruled: [...overruled, index], score });
      waiting.sort((a, b) => a.score - b.score || b.overruled.length - a.overruled.length);
      this.work += end;
    }
    return undefined;
  }

  private play(step: TracedStep, overruled: readonly number[]): ChartOutcome {
    const [{ simulation, chart }, input] = [this, step.input()];
    const attempt: Attempt = (this.attempt = {
      overruled,
      happenings: [],
      decisions: [],
      taken: [],
    });
    const { sandbox } = simulation;
    const before = sandbox.status.variables;
    sandbox.now = step.time;
    const outcome = simulation.record(describeTracedInput(chart, input), step.answers(), () => {
      attempt.trouble = this.perform(input);
      for (const variable of input?.kind === "restart" ? [] : hiddenOf(chart).variables) {
        const values = [step.corrections.get(variable), before.get(variable), variable.initial];
        sandbox.runner.correct(variable, values.find((value) => value !== undefined) ?? null);
      }
    });
    this.work += attempt.happenings.length + 1;
    // A snapshot has the state that comes of its transitions, and none of the questions.
    if (input?.kind === "restart") attempt.happenings.length = 0;
    return outcome;
  }

  private perform(input: Input | undefined): string | undefined {
    const { sandbox } = this.simulation;
    if (!input) {
      sandbox.start();
      return undefined;
    }
    // A task that lacked an argument never began, and fails all the same.
    const isUnbegun =
      input.kind === "task" && input.outcome === "failed" && !sandbox.callFor(input);
    if (
      isUnbegun &&
      input.state &&
      sandbox.runner.expire(keyOfWorkIn(input.state, input.task.name))
    )
      return undefined;
    return sandbox.play(input);
  }
}

/** `onStep` sees the chart after each step. */
export function followTrace(
  chart: Chart,
  { steps, misfit }: TracedRun,
  onStep?: (outcome: ChartOutcome, sandbox: Sandbox, taken: readonly ChartTransition[]) => void,
): Followed {
  const [follower, outcomes] = [new Follower(wholeOf(chart)), [] as ChartOutcome[]];
  for (const step of steps) {
    const [outcome, message] = follower.follow(step);
    outcomes.push(outcome);
    onStep?.(outcome, follower.simulation.sandbox, follower.attempt.taken);
    if (message !== undefined) return { outcomes, difference: { step: outcomes.length, message } };
  }
  return misfit === undefined
    ? { outcomes }
    : { outcomes, difference: { step: steps.length + 1, message: misfit } };
}
