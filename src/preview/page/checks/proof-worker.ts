// Tests, verifies or compares one chart, off the page's thread. The page ends this worker when a save outdates its work.
import type { Chart } from "../../../chart/model/chart.js";
import { compareCharts } from "../../../chart/model/compare.js";
import { changedParts } from "../../../chart/picture/changes.js";
import { type Bundle, readBundle } from "../../../compiler/bundle.js";
import { type Behaviour, compareBehaviour } from "../../../proving/comparing/behaviour.js";
import { type ChartResults, type Place, placeOf } from "../../../proving/results.js";
import { DEFAULT_MAX_SITUATIONS, type Pace } from "../../../proving/search/pace.js";
import { runTests } from "../../../proving/testing/run-tests.js";
import { verify } from "../../../proving/verifying/verify.js";

export interface Order {
  readonly bundle: Bundle;
  /** The bundle as it was last committed, in JSON. With it, the two are compared, and nothing is tested. */
  readonly committed?: string;
}

/** Each message has all that is known so far. */
export interface Findings {
  readonly tests?: ChartResults;
  readonly search?: ChartResults;
  /** Of the states and transitions that changed. It is there if anything did. */
  readonly changed?: readonly Place[];
  readonly behaviour?: Behaviour;
  /** Of the search that is under way. */
  readonly situations?: number;
  readonly isDone: boolean;
}

const MAX_PAIRS = 100_000;
const PROGRESS_MS = 200;

async function chartIn(bundle: Bundle): Promise<Chart | undefined> {
  const { machine } = await readBundle(bundle);
  return machine?.origin === "chart" && !machine.isTypes ? machine : undefined;
}

async function carryOut({ bundle, committed }: Order): Promise<void> {
  let [known, toldAt]: [Findings, number] = [{ isDone: false }, 0];
  const tell = (news: Partial<Findings>): void => {
    postMessage((known = { ...known, ...news }));
    toldAt = performance.now();
  };
  const pause: Pace["pause"] = (situations) => {
    if (performance.now() - toldAt > PROGRESS_MS) tell({ situations });
    return Promise.resolve(false);
  };
  const chart = await chartIn(bundle);
  const before =
    committed === undefined ? undefined : await chartIn(JSON.parse(committed) as Bundle);
  if (chart && committed === undefined) {
    tell({ tests: runTests(chart) });
    tell({ search: await verify(chart, { maxSituations: DEFAULT_MAX_SITUATIONS, pause }) });
  } else if (chart && before && compareCharts(before, chart).differences.length > 0) {
    tell({ changed: changedParts(before, chart).map(({ span }) => placeOf(span)) });
    tell({
      behaviour: await compareBehaviour([before, chart], { maxSituations: MAX_PAIRS, pause }),
    });
  }
  tell({ isDone: true });
}

addEventListener("message", ({ data }: MessageEvent<Order>) => void carryOut(data));
