// From sketches to charts that Whip has read back. Whatever is wrong with them is said of the original.
import type { Chart } from "../chart/model/chart.js";
import { readSource } from "../compiler/read.js";
import { type Diagnostic, hasErrors, sortAndLimit } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { lineOf } from "../diagnostics/problem.js";
import { formatSource } from "../formatting/format.js";
import { decode } from "../syntax/decode.js";
import type { Line, Sketch } from "./sketch.js";

export interface Imported {
  /** Formatted. */
  readonly text: string;
  readonly chart: Chart;
  /** The chart's own file, and then those that it uses. */
  readonly files: readonly { readonly name: string; readonly text: string }[];
  /** All that is left to do, and each way in which the chart differs. */
  readonly warnings: readonly Diagnostic[];
  /** A diagnostic of `chart`, at the place in the original that its line came from. */
  inOriginal(diagnostic: Diagnostic): Diagnostic;
}

function commentLinesOf(comments: readonly string[] = []): string[] {
  return comments
    .flatMap((text) => text.split(/\r\n?|\n/))
    .map((text) => `// ${text.replace(/\p{Cc}/gu, " ")}`);
}

function linesOf(sketch: Sketch): Line[] {
  return sketch
    .lines()
    .flatMap(({ text, span, comments }) =>
      [...commentLinesOf(comments), text].map((each) => ({ text: each, span })),
    );
}

/** Each once, by file and then by place. The machine's own file comes first. */
function inReadingOrder(diagnostics: readonly Diagnostic[], first: string): Diagnostic[] {
  const pathOf = ({ span }: Diagnostic): string =>
    span?.source.path === first ? "" : (span?.source.path ?? "");
  const unique = new Map(
    diagnostics.map((each) => [`${pathOf(each)} ${each.span?.start ?? 0} ${each.message}`, each]),
  );
  return [...unique.values()].sort(
    (a, b) =>
      pathOf(a).localeCompare(pathOf(b), "en") || (a.span?.start ?? 0) - (b.span?.start ?? 0),
  );
}

/** `used` are the sketches that it uses, however deep. Throws a `Failure` with each thing that cannot be imported. */
export async function finish(sketch: Sketch, used: readonly Sketch[] = []): Promise<Imported> {
  const diagnostics = [sketch, ...used].flatMap((each) => each.diagnostics);
  if (hasErrors(diagnostics))
    throw new Failure(sortAndLimit(diagnostics.filter(({ severity }) => severity === "error")));
  const files = new Map([sketch, ...used].map((each) => [each.fileName, linesOf(each)]));
  const textOf = (name: string): string =>
    files
      .get(name)
      ?.map(({ text }) => text)
      .join("\n") ?? "";
  const inOriginal = ({ span, ...rest }: Diagnostic): Diagnostic => ({
    ...rest,
    span: (span && files.get(span.source.path)?.[lineOf(span) - 1]?.span) ?? sketch.root.span,
  });
  const reading = await readSource(sketch.fileName, textOf(sketch.fileName), (_, path) => ({
    path,
    content: textOf(path),
  }));
  if (reading.machine?.origin !== "chart") {
    const errors = reading.diagnostics
      .filter(({ severity }) => severity === "error")
      .map(inOriginal);
    throw new Failure(
      sortAndLimit(
        errors.map((each) => ({
          ...each,
          code: "cannot-import",
          message: `As a chart, this has an error. ${each.message}`,
        })),
      ),
    );
  }
  const formatted = [...files.keys()].map((name) => ({
    name,
    text: formatSource(decode(name, textOf(name))),
  }));
  return {
    ...{ text: formatted[0]?.text ?? "", chart: reading.machine, files: formatted, inOriginal },
    warnings: inReadingOrder(diagnostics, sketch.root.span.source.path),
  };
}
