// What `whip verify` does with the charts that it has read.
import type { Chart } from "../../chart/model/chart.js";
import { readOne } from "../../git/tree.js";
import { configAbove } from "../../project/config/config-file.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import type { ChartResults } from "../../proving/results.js";
import { DEFAULT_MAX_SITUATIONS } from "../../proving/search/pace.js";
import { type Options, requestOf } from "../options.js";
import { withPace } from "../pace.js";
import type { Report } from "../reporters/reporter.js";
import { resultsText } from "../reporters/results.js";
import { type Terminal, writeLines } from "../terminal.js";
import { type Job, verifyAll } from "./threads.js";

/** Named files go by the project that the command is run in, if there is one. */
async function configPathFor(options: Options, areNamed: boolean): Promise<string | undefined> {
  const request = requestOf(options);
  if (areNamed && options.config === undefined) return configAbove(request.cwd);
  const { selectProject } = await import("../../project/config/select-project.js");
  return (await selectProject(request)).configPath;
}

async function revisionsFor(
  { since = [] }: Options,
  configPath: string | undefined,
  areNamed: boolean,
): Promise<readonly string[]> {
  if (since.length > 0 || configPath === undefined) return since;
  const files = new WorkingTree();
  // A broken whip.yml that says nothing of it does not keep a named file from being verified.
  if (areNamed && !(await readOne(files, configPath))?.content.includes("since")) return [];
  const { loadConfig } = await import("../../project/config/project.js");
  return [(await loadConfig(files, configPath)).values.since ?? []].flat();
}

async function jobsFor(
  options: Options,
  charts: readonly Chart[],
  areNamed: boolean,
  notes: string[],
): Promise<Job[]> {
  const configPath = await configPathFor(options, areNamed);
  const pasts: [string, ReadonlyMap<Chart, Chart>][] = [];
  for (const revision of new Set(await revisionsFor(options, configPath, areNamed))) {
    const { chartsAt } = await import("../../project/diff/earlier-charts.js");
    pasts.push([revision, await chartsAt(revision, charts, configPath, notes)]);
  }
  return charts.map((chart) => ({
    chart,
    allowsLoss: options.allowLost,
    since: pasts.flatMap(([revision, past]) => {
      const earlier = past.get(chart);
      return earlier ? { revision, chart: earlier } : [];
    }),
  }));
}

export function verifyCharts(
  terminal: Terminal,
  options: Options,
  charts: readonly Chart[],
  areNamed: boolean,
): Promise<Report> {
  const [{ out }, notes] = [terminal, [] as string[]];
  const areChartsPrinted = (options.reporter ?? "text") === "text";
  return withPace(terminal, options, DEFAULT_MAX_SITUATIONS, async (pace, clearProgress) => {
    const print = (results: ChartResults): void => {
      clearProgress();
      if (areChartsPrinted) writeLines(out, resultsText([results], out.colors, options));
    };
    const jobs = await jobsFor(options, charts, areNamed, notes);
    return { charts: await verifyAll(jobs, pace, print), areChartsPrinted, notes };
  });
}
