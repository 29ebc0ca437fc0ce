// Whether a host can tell two versions of a chart apart.
import type { Chart, Variable } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { callOf } from "../../chart/model/structure.js";
import { listOf } from "../../diagnostics/wording.js";
import { Budget } from "../budget.js";
import { Choices, effortAlong } from "../choices.js";
import { Needs } from "../data/needs.js";
import { type Guide, RealSearch } from "../runs/real-search.js";
import { LONGEST_RUN } from "../runs/replay.js";
import { TimedChart } from "../runs/timed-chart.js";
import { explainCut, growingVariables } from "../search/growth.js";
import { INTERRUPTED, type Pace, effortAfter, runPaced, workFor } from "../search/pace.js";
import { type CommonGround, type Pair, both, commonGroundOf } from "./common-ground.js";
import { Observer } from "./observer.js";
import { PairSearch } from "./pair-search.js";
import { type Divergence, replayPair } from "./replay-pair.js";
import { changedInputsOf, changedOutputsOf } from "./signatures.js";

export type Behaviour =
  | { readonly verdict: "same"; readonly situations: number }
  | ({ readonly verdict: "different" } & Divergence)
  | { readonly verdict: "undecided"; readonly reason: string };

/** A pair of situations takes far longer than one, and a diff should be quick. */
export const DEFAULT_MAX_PAIRS = 200_000;

function findDivergence(
  charts: Pair<Chart>,
  ground: CommonGround,
  pairs: PairSearch,
  effort: number,
): Divergence | undefined {
  const [choices, { needs }] = [new Choices(), pairs.steppers[0].setting];
  const observers = both(charts, (_, side) => new Observer(ground, side));
  const timed = both(charts, (chart, side) => {
    const own = new TimedChart(chart, {
      needs,
      choices,
      sampling: "extreme",
      keepsAll: true,
      listener: observers[side],
    });
    observers[side].watch(own.stepper);
    return own;
  });
  const search = new RealSearch(timed, choices, {
    before: (isStart) => observers.forEach((observer) => observer.beginStep(isStart)),
    after(outcomes) {
      const [earlier, later] = both(timed, ({ stepper, runningTasks }, side) =>
        outcomes[side] === "endless"
          ? ""
          : [observers[side].endStep(outcomes[side], stepper), ...runningTasks.sort()].join(),
      );
      return earlier === later || outcomes.includes("covered") ? [] : ["difference"];
    },
  });
  const look = (most: number, guide?: Guide): Divergence | undefined => {
    const plan = search.find(["difference"], most, guide).get("difference");
    return plan && replayPair(charts, ground, plan);
  };
  const follow = (suspect: number, isStrict: boolean): Divergence | undefined => {
    const path = pairs.situations.pathTo(suspect);
    const positions = new Map(path.map((id, position) => [pairs.keyOf(id), position]));
    const positionOf = (): number => {
      both(pairs.steppers, (stepper, side) => stepper.adopt(timed[side].stepper));
      return positions.get(pairs.steppers.map(({ words }) => words.join()).join()) ?? -1;
    };
    return path.length > LONGEST_RUN
      ? undefined
      : look(effortAlong(path), { isStrict, positionOf });
  };
  // The first two ways to look give a shortest run.
  const [first, ...others] = pairs.suspects;
  let found = (first === undefined ? undefined : follow(first, true)) ?? look(effort);
  for (const suspect of others) found ??= follow(suspect, true);
  return found ?? (first === undefined ? undefined : follow(first, false));
}

/** With `byClass` it keeps relations, and those variables by class. Gives the reason too, if it ended early. */
async function searchPairs(
  charts: Pair<Chart>,
  ground: CommonGround,
  pace: Pace,
  byClass?: readonly Variable[],
): Promise<[PairSearch, string | undefined]> {
  const needs = new Needs(charts, () => false, { byClass });
  needs.includeEveryVariable();
  needs.includeAllOf(ground.funcs.flat().map(callOf));
  const pairs = new PairSearch(
    charts,
    ground,
    needs,
    pace.maxSituations,
    byClass && new Budget(workFor(pace)),
  );
  return [
    pairs,
    await runPaced(
      pace,
      () => pairs.situations.size,
      () => pairs.advance(),
    ),
  ];
}

export async function compareBehaviour(versions: Pair<Chart>, pace: Pace): Promise<Behaviour> {
  const charts = both(versions, wholeOf);
  const changed = changedInputsOf(charts);
  if (changed.length > 0)
    return {
      verdict: "undecided",
      reason: `No run fits both versions, as the types or the order of values changed for ${listOf(changed, "and")}.`,
    };
  const ground = commonGroundOf(charts);
  const [pairs, cut] = await searchPairs(charts, ground, pace);
  const retyped = changedOutputsOf(charts);
  const ofTypes = {
    verdict: "undecided",
    reason: `The types or the order of values changed for ${listOf(retyped, "and")}.`,
  } as const;
  if (cut === undefined && pairs.suspects.size === 0)
    return retyped.length > 0 ? ofTypes : { verdict: "same", situations: pairs.situations.size };
  pairs.steppers[0].setting.choices.abandon();
  const divergence = findDivergence(charts, ground, pairs, effortAfter(cut, pace));
  if (divergence) return { verdict: "different", ...divergence };
  if (retyped.length > 0) return ofTypes;
  const byClass = cut === undefined ? [] : growingVariables(pairs.situations, pairs.steppers[0]);
  if (cut === undefined || (cut !== INTERRUPTED && byClass.length > 0)) {
    const [related, ownCut] = await searchPairs(charts, ground, pace, byClass);
    if (ownCut === undefined && related.suspects.size === 0)
      return { verdict: "same", situations: related.situations.size };
  }
  const reason =
    cut === undefined
      ? "The versions may differ in their data, in their timing, or in how they take an event that is already queued, but no real run was found that shows it."
      : explainCut(cut, pairs.situations, pairs.steppers[0]);
  return { verdict: "undecided", reason };
}
