import { createReadStream } from "node:fs";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { errorCode, failure } from "../../diagnostics/failure.js";
import { printable } from "../../diagnostics/problem.js";
import { listOf } from "../../diagnostics/wording.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { requireMachine } from "../../project/plan/named-sources.js";
import { type TracedTest, testOfTrace } from "../../proving/replaying/as-test.js";
import { followTrace } from "../../proving/replaying/follow.js";
import { readTrace } from "../../proving/replaying/trace-text.js";
import { stepsOfTrace } from "../../proving/replaying/traced-steps.js";
import { testBlockOf } from "../../proving/results.js";
import type { Options } from "../options.js";
import { JSON_VERSION } from "../reporters/json.js";
import { writeDiagnostics } from "../reporters/text.js";
import { type Terminal, writeLines } from "../terminal.js";
import { linesOfOutcome } from "./simulate.js";

const LARGEST_LOG = 100 * 2 ** 20;

/** A trace is ASCII, so this reads one in a log of any usual encoding, UTF-16 included. */
async function readLog(path: string): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (path === "-"
      ? process.stdin
      : createReadStream(path)) as AsyncIterable<Buffer>)
      if ((size += chunk.length) > LARGEST_LOG) break;
      else chunks.push(chunk);
  } catch (thrown) {
    throw failure(
      "missing-file",
      `${path} cannot be read (${errorCode(thrown) ?? "error"}).`,
      "Name a file that has the trace, or -.",
    );
  }
  if (size > LARGEST_LOG)
    throw failure(
      "too-large",
      "The log has more than 100 MB.",
      "Give only the line that has trace1 in it.",
    );
  return Buffer.from(Buffer.concat(chunks).filter((byte) => byte !== 0)).toString("latin1");
}

function missOf({ miss }: TracedTest): Diagnostic[] {
  if (!miss) return [];
  const { step, placeholders } = miss;
  return [
    placeholders.length > 0
      ? warning(
          "placeholder",
          undefined,
          `No value was found for ${listOf(placeholders, "and")} with which the test follows step ${step} of the trace.`,
          "Put one in at the line that is marked.",
        )
      : warning(
          "placeholder",
          undefined,
          `The test leaves the trace at step ${step}, where the app's events and a task's failure came in an order that no test has.`,
          "Replay the trace without --test to see that step.",
        ),
  ];
}

export async function replay(
  { out, err }: Terminal,
  options: Options,
  path: string,
  logPath: string,
): Promise<number> {
  const chart = await requireMachine(new WorkingTree(), path);
  if (chart.origin !== "chart" || chart.isTypes)
    throw failure(
      "usage",
      `${path} is no chart, and only a chart has traces.`,
      "Name the source that has the %trace.",
    );
  const run = stepsOfTrace(chart, readTrace(await readLog(logPath), chart));
  const { outcomes, difference } = followTrace(chart, run);
  const test =
    options.test && outcomes.length > 0
      ? testOfTrace(chart, run.steps.slice(0, outcomes.length), difference && difference.step - 1)
      : undefined;
  const block = test && testBlockOf("a run from a trace", test);
  if (options.reporter === "json")
    out.write(
      `${JSON.stringify({ version: JSON_VERSION, steps: outcomes, difference, test: block?.join("\n") }, undefined, 2)}\n`,
    );
  else if (block) writeLines(out, block.map(printable));
  else for (const outcome of outcomes) writeLines(out, linesOfOutcome(outcome, out.colors));
  if (test) writeDiagnostics(err, missOf(test));
  if (difference)
    writeLines(err, [
      printable(
        `The source differs from the trace at step ${difference.step}. ${difference.message}`,
      ),
    ]);
  return difference ? 1 : 0;
}
