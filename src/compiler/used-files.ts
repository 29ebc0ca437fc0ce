// Follows `%use` from file to file.
import { readChart } from "../chart/binding/chart.js";
import type { Chart, Use } from "../chart/model/chart.js";
import { type WrittenUse, usesIn } from "../chart/syntax/uses.js";
import { type Diagnostic, error, hasErrors, withoutRepeats } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { type Decoded, decode } from "../syntax/decode.js";
import { fileNameOf, isChart, isYaml } from "./source-kinds.js";

/** What a `%use` leads to. */
export type Found = {
  /** It names the file in messages, and is the same whichever way leads there. */
  readonly path: string;
} & (
  { readonly content: Uint8Array | string } | { readonly problem: string; readonly remedy: string }
);

/** `from` is the path of the file that has the `%use`, and `written` is its string. */
export type FindUsed = (from: string, written: string) => Found | Promise<Found>;

export interface Followed {
  /** Absent if there is any error. */
  readonly chart?: Chart;
  readonly diagnostics: readonly Diagnostic[];
  /** Every path that was looked for, however deep, whether or not a file is there. */
  readonly paths: readonly string[];
}

/** Nothing that means another file on another system. */
const RELATIVE_PATH = /^(?![A-Za-z]:|\/)[^\\\p{Cc}]+$/u;

function refusal({ span }: WrittenUse, message: string, remedy: string): Followed {
  return { diagnostics: [error("invalid-use", span, message, remedy)], paths: [] };
}

/** The error is the same from whichever of its files the circle is entered. */
function circleOf(steps: readonly WrittenUse[]): Diagnostic {
  const paths = steps.map(({ span }) => span.source.path);
  const first = paths.indexOf(paths.toSorted()[0] ?? "");
  const names = [...paths.slice(first), ...paths.slice(0, first + 1)].map(fileNameOf);
  return error(
    "circular",
    steps[first]?.span,
    `These files use each other: ${names.join(" → ")}.`,
    "Move what they share to a %types file of its own.",
  );
}

/** Binds each used file once, however many sources use it. It must be asked for one source at a time. */
export class UsedFiles {
  private readonly known = new Map<string, Followed>();

  constructor(private readonly find: FindUsed) {}

  /** A used file's errors are the source's too, in their own place. `steps` are the `%use` lines that led here. */
  async read(source: Decoded, steps: readonly WrittenUse[] = []): Promise<Followed> {
    const [uses, problems, paths] = [[] as Use[], [] as Diagnostic[], new Set<string>()];
    for (const use of usesIn(source)) {
      const { chart: file, diagnostics, paths: tried } = await this.follow(use, [...steps, use]);
      if (file) uses.push({ ...use, file });
      problems.push(...diagnostics.filter(({ severity }) => severity === "error"));
      for (const path of tried) paths.add(path);
    }
    // Without a used file, each name from it would be one more error.
    const chart = hasErrors(problems)
      ? undefined
      : readChart(source, fileNameOf(source.path), problems, { uses, isUsed: steps.length > 0 });
    return {
      chart: hasErrors(problems) ? undefined : chart,
      diagnostics: withoutRepeats(problems),
      paths: [...paths],
    };
  }

  private async follow(use: WrittenUse, steps: readonly WrittenUse[]): Promise<Followed> {
    if (!RELATIVE_PATH.test(use.path))
      return refusal(
        use,
        "This is not a path from this file.",
        'Write one with /, such as "../common/Shared.sm".',
      );
    const found = await this.find(use.span.source.path, use.path);
    const followed = await this.open(found, use, steps);
    return { ...followed, paths: [found.path, ...followed.paths] };
  }

  private async open(
    found: Found,
    use: WrittenUse,
    steps: readonly WrittenUse[],
  ): Promise<Followed> {
    const { path } = found;
    const start = steps.findIndex(({ span }) => span.source.path === path);
    if (start >= 0) return { diagnostics: [circleOf(steps.slice(start))], paths: [] };
    if (!("content" in found)) return refusal(use, found.problem, found.remedy);
    let followed = this.known.get(path);
    if (followed) return followed;
    try {
      const source = decode(path, found.content);
      if (isYaml(path) || !isChart(source))
        return refusal(
          use,
          `${path} begins with neither %types nor %chart.`,
          "Only such a file can be used.",
        );
      followed = await this.read(source, steps);
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      followed = { diagnostics: thrown.diagnostics, paths: [] };
    }
    this.known.set(path, followed);
    return followed;
  }
}
