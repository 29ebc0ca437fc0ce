// `whip test` and `whip verify`.
import type { Chart } from "../../chart/model/chart.js";
import type { Reading } from "../../compiler/read.js";
import { type Diagnostic, hasErrors, withoutRepeats } from "../../diagnostics/diagnostic.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { expandWildcards, readNamedSource } from "../../project/plan/named-sources.js";
import type { ChartResults } from "../../proving/results.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Report } from "../reporters/reporter.js";
import { tuneForShortRun } from "../short-run.js";
import type { Terminal } from "../terminal.js";

async function readProject(options: Options): Promise<readonly Reading[]> {
  const { selectProject } = await import("../../project/config/select-project.js");
  const { loadProject } = await import("../../project/config/project.js");
  const { readSources } = await import("../../project/plan/inputs.js");
  const { Planner, unmatchedGlobs } = await import("../../project/plan/planner.js");
  const files = new WorkingTree();
  const project = await loadProject(files, await selectProject(requestOf(options)));
  const { sources } = await readSources(files, project);
  return [
    { diagnostics: unmatchedGlobs(project.sources, sources) },
    ...(await new Planner(files).parse(sources)),
  ];
}

async function readFiles(patterns: readonly string[]): Promise<Reading[]> {
  const [files, readings] = [new WorkingTree(), [] as Reading[]];
  for (const path of await expandWildcards(files, patterns))
    readings.push(await readNamedSource(files, path));
  return readings;
}

/** Judges the named charts, or else the project's. One with errors keeps none of the others from its turn. */
async function prove(
  terminal: Terminal,
  options: Options,
  paths: readonly string[],
  judge: (charts: readonly Chart[]) => Promise<Report>,
): Promise<number> {
  const readings = await (paths.length > 0 ? readFiles(paths) : readProject(options));
  const charts = readings.flatMap(({ machine }) =>
    machine?.origin === "chart" && !machine.isTypes ? machine : [],
  );
  // `whip lint` is for warnings.
  const diagnostics = readings.flatMap((each): readonly Diagnostic[] =>
    hasErrors(each.diagnostics) ? each.diagnostics : [],
  );
  return report(terminal, options, {
    diagnostics: withoutRepeats(diagnostics),
    ...(await judge(charts)),
    summary: charts.length === 0 ? "There is no chart." : "",
  });
}

export async function test(
  terminal: Terminal,
  options: Options,
  paths: readonly string[],
): Promise<number> {
  if (options.suggest) {
    const { withSuggestions } = await import("../../proving/verifying/suggestions.js");
    return prove(terminal, options, paths, async (charts) => {
      const results: ChartResults[] = [];
      for (const chart of charts) results.push(await withSuggestions(chart));
      return { charts: results };
    });
  }
  const { runTests } = await import("../../proving/testing/run-tests.js");
  tuneForShortRun();
  return prove(terminal, options, paths, (charts) =>
    Promise.resolve({ charts: charts.map(runTests) }),
  );
}

export async function verify(
  terminal: Terminal,
  options: Options,
  paths: readonly string[],
): Promise<number> {
  const { verifyCharts } = await import("../verifying/verify-charts.js");
  return prove(terminal, options, paths, (charts) =>
    verifyCharts(terminal, options, charts, paths.length > 0),
  );
}
