// Verifies charts on a thread of its own, one at a time.
import { setImmediate } from "node:timers/promises";
import { parentPort } from "node:worker_threads";
import type { Chart } from "../../chart/model/chart.js";
import { type Bundle, readBundle } from "../../compiler/bundle.js";
import { verify } from "../../proving/verifying/verify.js";

export interface Order {
  readonly bundle: Bundle;
  readonly since: readonly { readonly revision: string; readonly bundle: Bundle }[];
  readonly allowsLoss: boolean | undefined;
  readonly maxSituations: number;
}

let isInterrupted = false;

async function pause(): Promise<boolean> {
  await setImmediate();
  return isInterrupted;
}

/** The main thread has read the same text without errors. */
async function chartOf(bundle: Bundle): Promise<Chart> {
  return (await readBundle(bundle)).machine as Chart;
}

async function carryOut({ bundle, since, allowsLoss, maxSituations }: Order): Promise<void> {
  const versions = await Promise.all(
    since.map(async (each) => ({ revision: each.revision, chart: await chartOf(each.bundle) })),
  );
  parentPort?.postMessage(
    await verify(await chartOf(bundle), { maxSituations, pause }, { since: versions, allowsLoss }),
  );
}

parentPort?.on("message", (message: Order | "interrupt") => {
  if (message === "interrupt") isInterrupted = true;
  else void carryOut(message);
});
