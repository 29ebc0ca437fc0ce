// Shares charts among the cores. The main thread begins alone, since most runs are over before another could start.
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Chart } from "../../chart/model/chart.js";
import { bundleOf } from "../../compiler/bundle.js";
import { installation } from "../../installation/current.js";
import type { ChartResults } from "../../proving/results.js";
import type { Pace } from "../../proving/search/pace.js";
import { type Updates, verify } from "../../proving/verifying/verify.js";
import { itemAt } from "../../support/group.js";
import type { Order } from "./worker.js";

export interface Job extends Updates {
  readonly chart: Chart;
}

const ALONE_MS = 400;
/** Each may need as much memory as the main thread. */
const MOST_HELPERS = 3;

async function verifyOn(
  worker: Worker,
  { chart, since = [], allowsLoss }: Job,
  { maxSituations }: Pace,
): Promise<ChartResults> {
  const versions = since.map(({ revision, chart: earlier }) => ({
    revision,
    bundle: bundleOf(earlier),
  }));
  worker.postMessage({
    bundle: bundleOf(chart),
    since: versions,
    allowsLoss,
    maxSituations,
  } satisfies Order);
  const [results] = (await once(worker, "message")) as [ChartResults];
  return results;
}

/** `onEnd` hears of each chart as it ends. The results are in the order of the jobs. */
export async function verifyAll(
  jobs: readonly Job[],
  pace: Pace,
  onEnd: (results: ChartResults) => void,
): Promise<ChartResults[]> {
  const [results, began] = [[] as ChartResults[], performance.now()];
  const [workers, shifts] = [[] as Worker[], [] as Promise<void>[]];
  let next = 0;
  const work = async (run: (job: Job) => Promise<ChartResults>): Promise<void> => {
    for (let index; (index = next++) < jobs.length;)
      onEnd((results[index] = await run(itemAt(jobs, index))));
  };
  const callHelpers = (): void => {
    const wanted = Math.min(availableParallelism() - 1, MOST_HELPERS, jobs.length - next);
    while (workers.length < wanted && performance.now() - began > ALONE_MS) {
      const worker = new Worker(installation.builtFile("bundle/verify-worker.cjs").toString(), {
        eval: true,
      });
      workers.push(worker);
      shifts.push(work((job) => verifyOn(worker, job, pace)));
      // Its failure is awaited below, once the main thread has nothing left to do.
      shifts.at(-1)?.catch(() => undefined);
    }
  };
  const pause = async (situations: number): Promise<boolean> => {
    const isInterrupted = (await pace.pause?.(situations)) ?? false;
    if (isInterrupted) for (const worker of workers) worker.postMessage("interrupt");
    else callHelpers();
    return isInterrupted;
  };
  try {
    await work(async (job) => {
      await pause(0);
      return verify(job.chart, { ...pace, pause }, job);
    });
    const interrupt = (): void => workers.forEach((worker) => worker.postMessage("interrupt"));
    process.once("SIGINT", interrupt);
    await Promise.all(shifts).finally(() => process.off("SIGINT", interrupt));
    return results;
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
