// Tests, verdicts and findings in words.
import { printable } from "../../diagnostics/problem.js";
import { describeString } from "../../model/strings.js";
import {
  type ChartResults,
  type Place,
  type Result,
  type ShownRun,
  type Suggestion,
  tallyOf,
  testBlockOf,
} from "../../proving/results.js";
import type { Options } from "../options.js";
import type { Colors } from "../terminal.js";

const STYLES: Readonly<Record<Result["verdict"], keyof Colors>> = {
  passed: "green",
  proved: "green",
  failed: "red",
  broken: "red",
  error: "red",
  undecided: "yellow",
  warning: "yellow",
};

function describePlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

export function headingOf({ verdict, kind, title, message = "" }: Result): string {
  if (title === undefined) return `${verdict} ${kind}: ${message}`;
  return `${verdict} ${kind === "test" ? "" : `${kind} `}${describeString(title)}`;
}

const LONGEST_VALUE = 2000;

function shortened(value: string): string {
  return value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;
}

function endOf({ states, variables }: ShownRun): string[] {
  return [
    `  state ${states.join(", ")}`,
    ...Object.entries(variables).map(([name, value]) => `  ${name} = ${shortened(value)}`),
  ];
}

/** The lines below the heading. A run that a search found is a test, ready to be pasted. */
export function detailsOf({ kind, title, message, run }: Result): string[] {
  const reason = title === undefined || message === undefined ? [] : [`  ${message}`];
  if (!run) return reason;
  if (kind !== "test") return [...reason, ...testBlockOf(title ?? kind, run), ...endOf(run)];
  return [
    ...reason,
    ...run.steps.map((step, index) => `  ${index === run.steps.length - 1 ? ">" : " "} ${step}`),
    ...endOf(run),
  ];
}

function suggestionLines(suggestion: Suggestion): string[] {
  const [{ takes, run }, place] = [suggestion, describePlace(suggestion)];
  if (!run) return [`${place} no run was found that takes ${takes.join("; ")}`];
  return [
    `${place} this test would take ${takes.join("; ")}`,
    ...testBlockOf(takes[0] ?? "", run),
    ...endOf(run),
  ];
}

export function summaryOf(chart: ChartResults): string {
  const isExplained = chart.results.some(({ message }) => message === chart.cutShort);
  return `${chart.chart}: ${tallyOf(chart)}.${chart.cutShort === undefined || isExplained ? "" : ` ${chart.cutShort}`}`;
}

export function resultsText(
  charts: readonly ChartResults[],
  colors: Colors,
  { coverage: listsUntaken }: Options,
): string[] {
  return charts.flatMap((chart) => [
    ...chart.results.flatMap((result) => {
      const { verdict } = result;
      const heading =
        colors[STYLES[verdict]](verdict) + printable(headingOf(result).slice(verdict.length));
      return [
        `${printable(describePlace(result))} ${heading}`,
        ...detailsOf(result).map(printable),
      ];
    }),
    ...(listsUntaken ? (chart.coverage?.untaken ?? []) : []).map((each) =>
      printable(`${describePlace(each)} no test takes ${each.transition}`),
    ),
    ...(chart.suggestions ?? []).flatMap(suggestionLines).map(printable),
    colors.bold(printable(summaryOf(chart))),
  ]);
}
