// What tests and searches find, as plain data for the reporters and the page.
import type { Span } from "../diagnostics/diagnostic.js";
import { columnOf, lineOf } from "../diagnostics/problem.js";
import { count, listOf } from "../diagnostics/wording.js";
import { describeString } from "../model/strings.js";
import { groupBy } from "../support/group.js";

/** One step of a run, as the simulator plays it again. The first of a run is the start, and has no input. */
export interface Move {
  readonly input?: string;
  /** Of a classic machine's event, whose `input` is its bare name. */
  readonly args?: readonly string[];
  /** What each query answered during the step, in order. */
  readonly answers: Readonly<Record<string, readonly string[]>>;
}

/** A run that the interpreter has played. */
export interface ShownRun {
  /** As a test writes them. */
  readonly steps: readonly string[];
  readonly moves: readonly Move[];
  /** The innermost states, and the variables, at its end. */
  readonly states: readonly string[];
  readonly variables: Readonly<Record<string, string>>;
  /** What the chart logged, if its last step never settled. */
  readonly loop?: string;
}

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export type Verdict = "passed" | "failed" | "proved" | "broken" | "undecided" | "error" | "warning";

export interface Result extends Place {
  /** `test`, `always`, `possible`, `whenever`, or the code of something that was found unasked. */
  readonly kind: string;
  /** Of a test or a property. */
  readonly title?: string;
  readonly verdict: Verdict;
  readonly message?: string;
  readonly run?: ShownRun;
}

export interface Coverage {
  readonly transitions: number;
  readonly untaken: readonly (Place & { readonly transition: string })[];
}

/** A test for transitions that no test takes. Its place is that of the first. */
export interface Suggestion extends Place {
  readonly takes: readonly string[];
  /** Absent for those that no run was found for. */
  readonly run?: ShownRun;
}

export interface ChartResults {
  readonly chart: string;
  readonly file: string;
  readonly results: readonly Result[];
  /** From the tests. */
  readonly coverage?: Coverage;
  readonly suggestions?: readonly Suggestion[];
  /** From a search. */
  readonly situations?: number;
  /** The revisions of the earlier versions whose snapshots were tried too. */
  readonly since?: readonly string[];
  /** Why the search ended before it had seen every situation. */
  readonly cutShort?: string;
}

export function placeOf(span: Span): Place {
  return { file: span.source.path, line: lineOf(span), column: columnOf(span) };
}

/** Whether it makes the command exit with 1. */
export function fails({ verdict }: Result, isStrict = false): boolean {
  return ["failed", "broken", "error"].includes(verdict) || (isStrict && verdict === "undecided");
}

/** As a block that can be pasted into the source. */
export function testBlockOf(title: string, { steps }: Pick<ShownRun, "steps">): string[] {
  return [`test ${describeString(title)} {`, ...steps.map((step) => `    ${step}`), "}"];
}

/** How many tests, properties and findings got each verdict, and how far the tests or the search went. */
export function tallyOf({ results, coverage, situations, since }: ChartResults): string {
  const verdicts = [...groupBy(results, ({ verdict }) => verdict)].map(([verdict, { length }]) =>
    verdict === "error" || verdict === "warning" ? count(length, verdict) : `${length} ${verdict}`,
  );
  const snapshots = since ? ` and the snapshots of ${listOf(since, "and")}` : "";
  if (!coverage) return [`${situations ?? 0} situations${snapshots}`, ...verdicts].join(", ");
  const taken = coverage.transitions - coverage.untaken.length;
  return results.length === 0
    ? "no tests"
    : `${verdicts.join(", ")}; the tests took ${taken} of ${count(coverage.transitions, "transition")}`;
}
