// From a sketch to a chart that Whip has read back. Whatever is wrong with it is said of the original.
import { type Diagnostic, hasErrors, sortAndLimit } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { lineOf } from "../diagnostics/problem.js";
import { formatSource } from "../formatting/format.js";
import type { Chart } from "../chart/model/chart.js";
import { readChart } from "../chart/binding/chart.js";
import { decode } from "../syntax/decode.js";
import type { Sketch } from "./sketch.js";

export interface Imported {
  /** Formatted. */
  readonly text: string;
  readonly chart: Chart;
  readonly warnings: readonly Diagnostic[];
  /** A diagnostic of `chart`, at the place in the original that its line came from. */
  inOriginal(diagnostic: Diagnostic): Diagnostic;
}

function commentLinesOf(comments: readonly string[] = []): string[] {
  return comments
    .flatMap((text) => text.split(/\r\n?|\n/))
    .map((text) => `// ${text.replace(/\p{Cc}/gu, " ")}`);
}

/** Throws a `Failure` with each thing that cannot be imported. */
export function finish(sketch: Sketch): Imported {
  if (hasErrors(sketch.diagnostics)) throw new Failure(sortAndLimit(sketch.diagnostics));
  const lines = sketch
    .lines()
    .flatMap(({ text, span, comments }) =>
      [...commentLinesOf(comments), text].map((each) => ({ text: each, span })),
    );
  const inOriginal = ({ span, ...rest }: Diagnostic): Diagnostic => ({
    ...rest,
    span: (span && lines[lineOf(span) - 1]?.span) ?? sketch.root.span,
  });
  const { path } = sketch.root.span.source;
  const [source, problems] = [
    decode(path, lines.map(({ text }) => text).join("\n")),
    [] as Diagnostic[],
  ];
  const chart = readChart(source, path, problems);
  const errors = problems.filter(({ severity }) => severity === "error").map(inOriginal);
  if (errors.length > 0)
    throw new Failure(
      sortAndLimit(
        errors.map((each) => ({
          ...each,
          code: "cannot-import",
          message: `As a chart, this has an error. ${each.message}`,
        })),
      ),
    );
  return {
    text: formatSource(source),
    chart,
    warnings: sortAndLimit(sketch.diagnostics),
    inOriginal,
  };
}
