// The slow checks of one source, on a thread of their own: its names in each language, its tests, and its properties.
import { parentPort } from "node:worker_threads";
import { type Bundle, readBundle } from "../../compiler/bundle.js";
import { checkForEveryLanguage } from "../../compiler/render.js";
import { sortAndLimit } from "../../diagnostics/diagnostic.js";
import { type ChartResults, type Result, fails, testBlockOf } from "../../proving/results.js";
import { DEFAULT_MAX_SITUATIONS } from "../../proving/search/pace.js";
import { runTests } from "../../proving/testing/run-tests.js";
import { verify } from "../../proving/verifying/verify.js";
import { type Finding, findingOf } from "../findings.js";

/** Each has all that is known so far. */
export interface Progress {
  readonly findings: readonly Finding[];
  readonly isDone: boolean;
}

const MOST_SHOWN = 100;

/** From its place to the end of that step, title or line. */
function findingFor(result: Result, lineStarts: readonly number[], text: string): Finding {
  const { kind, title = kind, verdict, line, column, message = "", run } = result;
  const start = (lineStarts[line - 1] ?? 0) + column - 1;
  const [shown = ""] =
    /^"(?:\\.|[^"\n])*"|^(?:"(?:\\.|[^"\n])*"|[^;\n{}])*/.exec(text.slice(start, start + 200)) ??
    [];
  const steps = kind === "test" || !run?.steps.length ? undefined : run.steps;
  return {
    start,
    end: start + shown.trimEnd().length,
    severity: fails(result) ? "error" : verdict === "undecided" ? "note" : "warning",
    code: result.title === undefined ? kind : verdict,
    message: [
      kind === "test" ? `The test "${title}" fails. ${message}` : message,
      ...(steps?.slice(0, MOST_SHOWN) ?? []),
    ].join("\n"),
    test: run && steps && testBlockOf(title, run).join("\n"),
  };
}

async function check(bundle: Bundle): Promise<void> {
  const [{ path, text }] = bundle;
  let findings: readonly Finding[] = [];
  const tell = (more: readonly Finding[], isDone = false): void =>
    parentPort?.postMessage({
      findings: (findings = [...findings, ...more]),
      isDone,
    } satisfies Progress);
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const notable = ({ results }: ChartResults): Finding[] =>
    results
      .filter(({ file, verdict }) => file === path && verdict !== "passed" && verdict !== "proved")
      .slice(0, MOST_SHOWN)
      .map((result) => findingFor(result, lineStarts, text));
  const { machine } = await readBundle(bundle);
  const chart = machine?.origin === "chart" && !machine.isTypes ? machine : undefined;
  const problems = machine ? sortAndLimit(await checkForEveryLanguage(machine)) : [];
  if (machine) tell(problems.filter(({ span }) => span?.source.path === path).map(findingOf));
  if (chart) tell(notable(runTests(chart)));
  tell(chart ? notable(await verify(chart, { maxSituations: DEFAULT_MAX_SITUATIONS })) : [], true);
}

parentPort?.on("message", (bundle: Bundle) => void check(bundle));
