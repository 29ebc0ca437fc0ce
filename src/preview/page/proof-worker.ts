// Tests, verifies and compares one chart, off the page's thread. The page ends this worker when a save outdates its work.
import { compareCharts } from "../../chart/model/compare.js";
import { type Bundle, readBundle } from "../../compiler/bundle.js";
import { type Behaviour, compareBehaviour } from "../../proving/comparing/behaviour.js";
import type { ChartResults } from "../../proving/results.js";
import { DEFAULT_MAX_SITUATIONS } from "../../proving/search/pace.js";
import { runTests } from "../../proving/testing/run-tests.js";
import { verify } from "../../proving/verifying/verify.js";

export interface ProofRequest {
  readonly name: string;
  readonly bundle: Bundle;
  /** The bundle as it was last committed, in JSON. */
  readonly committed?: string;
}

/** Each message has all that is known so far. */
export interface Proofs {
  readonly tests?: ChartResults;
  readonly search?: ChartResults;
  readonly behaviour?: Behaviour;
  readonly isDone: boolean;
}

const MAX_PAIRS = 100_000;

async function prove({ bundle, committed }: ProofRequest): Promise<void> {
  let known: Proofs = { isDone: false };
  const tell = (news: Partial<Proofs>): void => postMessage((known = { ...known, ...news }));
  const { machine: chart } = await readBundle(bundle);
  const before =
    committed === undefined
      ? undefined
      : (await readBundle(JSON.parse(committed) as Bundle)).machine;
  if (chart?.origin === "chart") {
    tell({ tests: runTests(chart) });
    tell({ search: await verify(chart, { maxSituations: DEFAULT_MAX_SITUATIONS }) });
    if (
      before?.origin === "chart" &&
      !before.isTypes &&
      compareCharts(before, chart).differences.length > 0
    )
      tell({ behaviour: await compareBehaviour([before, chart], { maxSituations: MAX_PAIRS }) });
  }
  tell({ isDone: true });
}

addEventListener("message", ({ data }: MessageEvent<ProofRequest>) => void prove(data));
