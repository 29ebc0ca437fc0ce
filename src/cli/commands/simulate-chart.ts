import { readAnswer, readInput } from "../../chart/inputs.js";
import {
  type Answers,
  type ChartOutcome,
  ChartSimulation,
} from "../../chart/interpreter/simulation.js";
import type { Chart } from "../../chart/model/chart.js";
import { questionsOf } from "../../chart/model/first-values.js";
import { type Failure, failure } from "../../diagnostics/failure.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Options } from "../options.js";

function answersOf(chart: Chart, flags: readonly string[]): Answers {
  const queries = questionsOf(chart);
  return new Map(
    flags.map((flag) => {
      const [, name = "", value = "true"] = /^([^=(]*)(?:\(\))?(?:=(.*))?$/s.exec(flag) ?? [];
      const result = queries.find((query) => query.name === name)?.result;
      if (result) return [name, [readAnswer(chart, value, result)]];
      const hint =
        didYouMean(
          name,
          queries.map((query) => query.name),
        ) ?? "Write --guard QUERY=VALUE.";
      throw failure("unknown-guard", `${chart.name} has no query or input ${name || flag}.`, hint);
    }),
  );
}

/** The sentence that an app would get, with a hint for someone who typed the snapshot. */
function refusalOf(chart: Chart, problem: string): Failure {
  const missing = /in the state (\S+),/.exec(problem)?.[1];
  const known = chart.states.map(({ name }) => name);
  return failure(
    "unknown-state",
    problem,
    (missing === undefined ? undefined : didYouMean(missing, known)) ??
      "Take a whole snapshot from the app, or from --reporter json. whip diff says which snapshots an edit has lost, and how to keep them.",
  );
}

/** The start, and then one outcome for each event. */
export function* simulateChart(
  chart: Chart,
  options: Options,
  texts: readonly string[],
): Generator<ChartOutcome> {
  const [answers, simulation] = [
    answersOf(chart, [...(options.guard ?? []), ...(options.input ?? [])]),
    new ChartSimulation(chart),
  ];
  const first = simulation.begin(answers, options.from);
  if (!first) throw refusalOf(chart, simulation.sandbox.runner.restoreProblem ?? "");
  yield first;
  for (const text of texts) yield simulation.take(readInput(chart, text), answers);
}
