import { failure } from "../../diagnostics/failure.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Chart } from "../../model/chart/chart.js";
import {
  type Answers,
  type ChartOutcome,
  ChartSimulation,
} from "../../program/chart/interpreter/simulation.js";
import { readChartValue, readInput } from "../../sources/chart/inputs.js";
import type { Options } from "../options.js";

function answersOf(chart: Chart, flags: readonly string[]): Answers {
  const queries = chart.members.filter(({ kind }) => kind === "query");
  return new Map(
    flags.map((flag) => {
      const [, name = "", value = "true"] = /^([^=(]*)(?:\(\))?(?:=(.*))?$/s.exec(flag) ?? [];
      const result = queries.find((query) => query.name === name)?.result;
      if (result) return [name, [readChartValue(chart, value, result)]];
      const hint =
        didYouMean(
          name,
          queries.map((query) => query.name),
        ) ?? "Write --guard QUERY=VALUE.";
      throw failure("unknown-guard", `${chart.name} has no query ${name || flag}.`, hint);
    }),
  );
}

/** The start, and then one outcome for each event. */
export function simulateChart(
  chart: Chart,
  options: Options,
  texts: readonly string[],
): ChartOutcome[] {
  const [answers, inputs] = [
    answersOf(chart, options.guard ?? []),
    texts.map((text) => readInput(chart, text)),
  ];
  const simulation = new ChartSimulation(chart);
  const first = simulation.begin(answers, options.from);
  if (!first)
    throw failure(
      "unknown-state",
      `This is not a snapshot of ${chart.name}.`,
      "Take one from the app, or from --reporter json.",
    );
  return [first, ...inputs.map((input) => simulation.take(input, answers))];
}
