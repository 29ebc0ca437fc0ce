// `whip test --suggest`: short runs that take the transitions which no test takes.
import type { Chart, ChartTransition } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { describeOwnTransition } from "../../chart/model/describe.js";
import { groupBy } from "../../support/group.js";
import { type ChartResults, type ShownRun, placeOf } from "../results.js";
import { plainLens } from "../search/lens.js";
import { DEFAULT_MAX_SITUATIONS } from "../search/pace.js";
import { runTestsWithCoverage } from "../testing/run-tests.js";
import { Searches } from "./searches.js";
import { Witnesses } from "./witnesses.js";

const EFFORT = 30_000;

/** Several transitions may share a run, which ends by expecting its states. */
async function suggestRuns(
  own: Chart,
  untaken: readonly ChartTransition[],
): Promise<Map<ChartTransition, ShownRun>> {
  const chart = wholeOf(own);
  const searches = new Searches(chart, { maxSituations: DEFAULT_MAX_SITUATIONS });
  const { exploration, cut } = await searches.run(plainLens([]), searches.budget);
  const goals = untaken
    .filter((transition) => cut !== undefined || exploration.firstTaken.has(transition))
    .map(
      (transition) =>
        ({ kind: "transition", transition, at: exploration.firstTaken.get(transition) }) as const,
    );
  const witnesses = new Witnesses(
    chart,
    exploration.stepper.setting.needs,
    "modest",
    exploration,
  ).find(goals, EFFORT);
  const found = goals.flatMap((goal) => {
    const witness = witnesses.get(goal);
    return witness?.taken.has(goal.transition) ? { ...witness, transition: goal.transition } : [];
  });
  // A long run often takes a short one's transition on its way, and then the short one is not needed.
  const runs = new Map<ChartTransition, ShownRun>();
  for (const { transition, run, taken } of found.sort(
    (a, b) => b.run.moves.length - a.run.moves.length,
  )) {
    if (runs.has(transition)) continue;
    const expectation = `expect ${run.states.map((name) => `in(${name})`).join(" && ")}`;
    const test = { ...run, steps: [...run.steps, expectation] };
    for (const each of untaken) if (taken.has(each) && !runs.has(each)) runs.set(each, test);
  }
  return runs;
}

/** The results of a chart's tests, with a suggested test for each run. */
export async function withSuggestions(chart: Chart): Promise<ChartResults> {
  const { results, untaken } = runTestsWithCoverage(chart);
  const runs = await suggestRuns(chart, untaken);
  const byRun = groupBy(untaken, (each) => runs.get(each));
  const suggestions = [...byRun].map(([run, transitions]) => ({
    ...placeOf(transitions[0].span),
    takes: transitions.map(describeOwnTransition),
    run,
  }));
  return { ...results, suggestions };
}
