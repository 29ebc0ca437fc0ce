// The slow checks of one source, on a thread of their own: its names in each language, its tests, and its properties.
import { parentPort } from "node:worker_threads";
import { type ChartResults, type Result, fails, testBlockOf } from "../../proving/results.js";
import { runTests } from "../../proving/testing/run-tests.js";
import { verify } from "../../proving/verifying/verify.js";
import { sortAndLimit } from "../../diagnostics/diagnostic.js";
import { readSource } from "../../compiler/read.js";
import { checkForEveryLanguage } from "../../compiler/render.js";
import { type Finding, findingOf } from "../findings.js";

export interface Job {
  readonly name: string;
  readonly text: string;
}

/** Each has all that is known so far. */
export interface Progress {
  readonly findings: readonly Finding[];
  readonly isDone: boolean;
}

const MAX_SITUATIONS = 1_000_000;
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

async function check({ name, text }: Job): Promise<void> {
  let findings: readonly Finding[] = [];
  const tell = (more: readonly Finding[], isDone = false): void =>
    parentPort?.postMessage({
      findings: (findings = [...findings, ...more]),
      isDone,
    } satisfies Progress);
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const notable = ({ results }: ChartResults): Finding[] =>
    results
      .filter(({ verdict }) => verdict !== "passed" && verdict !== "proved")
      .slice(0, MOST_SHOWN)
      .map((result) => findingFor(result, lineStarts, text));
  const { machine } = await readSource(name, text);
  if (machine) tell(sortAndLimit(await checkForEveryLanguage(machine)).map(findingOf));
  if (machine?.origin === "chart") tell(notable(runTests(machine)));
  tell(
    machine?.origin === "chart"
      ? notable(await verify(machine, { maxSituations: MAX_SITUATIONS }))
      : [],
    true,
  );
}

parentPort?.on("message", (job: Job) => void check(job));
