// Decides some properties by looking ever more closely. Each search that leaves one open says what to add to the next:
// relations where it had to guess at data, and deadlines for the timers on the way to a fault that no real run shows.
import type { Chart, Property, Timer } from "../../chart/model/chart.js";
import type { Result } from "../results.js";
import { Exploration } from "../search/exploration.js";
import {
  type Lens,
  blursData,
  isPlain,
  needsOfRealRuns,
  plainLens,
  watchedBy,
} from "../search/lens.js";
import { effortAfter } from "../search/pace.js";
import { PENDING } from "../stepping/layout.js";
import { Judgement, type Suspect } from "./judgement.js";
import { type Attempt, Searches, coarserLens } from "./searches.js";
import { Witnesses } from "./witnesses.js";

/** For a real run, between two searches. The last one gets more. */
const QUICK_EFFORT = 1000;
const MOST_SEARCHES = 16;
/** Of the situations on the way to a suspect. */
const MOST_LOOKED_AT = 1000;
/** A real run is looked for up to eight times, with different liberties and guides. */
const EFFORT_SHARE = 0.25;

interface Plan {
  readonly lens: Lens;
  readonly isLong?: boolean;
  /** It follows every counter exactly again, as a last resort. */
  readonly isLast?: boolean;
}

function timersOnWayTo(exploration: Exploration, ids: readonly number[]): Timer[] {
  const { stepper, situations, lens } = exploration;
  const timers = new Set(lens.timers);
  for (const id of new Set(ids.flatMap((each) => situations.pathTo(each).slice(-MOST_LOOKED_AT)))) {
    exploration.load(id);
    for (const work of stepper.work)
      if (work.declared.kind === "timer" && stepper.agenda.stateOf(work) === PENDING)
        timers.add(work.declared);
  }
  return [...timers];
}

/** After a search that was whole, and yet left properties open. `suspects` are the situations that it named. */
function sharperLens(exploration: Exploration, suspects: readonly number[]): Lens | undefined {
  const { lens, stepper, origin } = exploration;
  if (lens.forgetsHistories) return { ...lens, forgetsHistories: false };
  if (!lens.keepsRelations && stepper.setting.choices.hasGuessed)
    return { ...lens, keepsRelations: true, hasFewClasses: true };
  if (watchedBy(lens)?.within !== undefined) return undefined;
  const all = [...stepper.work, ...(origin?.earlier.stepper.work ?? [])].flatMap(({ declared }) =>
    declared.kind === "timer" ? declared : [],
  );
  if (origin)
    return lens.timers.length === 0 && all.length > 1 ? { ...lens, timers: all } : undefined;
  const near = timersOnWayTo(exploration, suspects);
  // A way out, or round a cycle, also has timers that the way there has not.
  const isOnlyAboutPaths = lens.properties.every(({ kind }) => kind === "always");
  const timers = near.length > Math.max(lens.timers.length, 1) || isOnlyAboutPaths ? near : all;
  return timers.length > Math.max(lens.timers.length, 1) ? { ...lens, timers } : undefined;
}

function nextPlan(
  attempt: Attempt,
  { isLast }: Plan,
  suspects: readonly number[],
): Plan | undefined {
  const { exploration, cut, isLong } = attempt;
  const { lens } = exploration;
  if (cut === undefined) {
    const sharper = sharperLens(exploration, suspects);
    const keepsData = !isLast || sharper?.keepsRelations === lens.keepsRelations;
    if (sharper && keepsData) return { lens: sharper, isLong: isLast, isLast };
  } else if (!isLong) {
    const coarser = coarserLens(attempt);
    return coarser ? { lens: coarser } : { lens, isLong: true };
  }
  if (isLast || !blursData(lens)) return undefined;
  const { properties, ignored, update } = lens;
  return { lens: { ...plainLens(properties), ignored, update }, isLong: true, isLast: true };
}

/** Gives the suspects' verdicts. */
function resolve(
  chart: Chart,
  exploration: Exploration,
  suspects: ReadonlyMap<Property, Suspect>,
  effort: number,
): [Property, Result][] {
  if (suspects.size === 0) return [];
  const needs = needsOfRealRuns(chart, exploration.lens);
  const witnesses = new Witnesses(chart, needs, "extreme", exploration).find(
    [...suspects.values()].map(({ goal }) => goal),
    effort,
  );
  return [...suspects].map(([property, suspect]) => [
    property,
    suspect.resultWith(witnesses.get(suspect.goal)),
  ]);
}

export interface Verdicts {
  readonly results: Map<Property, Result>;
  /** The last search. */
  readonly attempt: Attempt;
}

/** The verdicts of one search, and the suspects for which it found no real run. */
export function judge(
  { chart }: Searches,
  attempt: Attempt,
  properties: readonly Property[],
): { results: Map<Property, Result>; suspects: Map<Property, Suspect> } {
  const judgement = new Judgement(attempt);
  const [results, suspects] = [new Map<Property, Result>(), new Map<Property, Suspect>()];
  for (const property of properties) {
    const judged = judgement.of(property);
    if ("goal" in judged) suspects.set(property, judged);
    else results.set(property, judged);
  }
  for (const [property, result] of resolve(chart, attempt.exploration, suspects, QUICK_EFFORT)) {
    results.set(property, result);
    if (result.verdict === "broken") suspects.delete(property);
  }
  return { results, suspects };
}

/** `share` is its part of what is left to spend. `made` is a plain search that has left these properties open. */
export async function decideProperties(
  searches: Searches,
  first: Lens,
  share: number,
  made?: Attempt,
): Promise<Verdicts> {
  const budget = searches.budget.part(searches.budget.left * share);
  const run = ({ lens, isLong }: Plan): Promise<Attempt> => {
    const hasLastResort = isLong && blursData(lens);
    // A plain search also serves the findings.
    const endsWhenAllAreBreached = !isPlain(lens);
    return searches.run(lens, hasLastResort ? budget.part(budget.left / 2) : budget, {
      isLong,
      endsWhenAllAreBreached,
    });
  };
  let plan: Plan = { lens: first };
  let attempt = made ?? (await run(plan));
  const results = new Map<Property, Result>();
  /** The last search that was whole, and had suspects. */
  let doubted: { exploration: Exploration; suspects: Map<Property, Suspect> } | undefined;
  let hasMadePlainSearch = false;
  for (let count = 1; ; count++) {
    const { results: latest, suspects } = judge(searches, attempt, plan.lens.properties);
    for (const [property, result] of latest) results.set(property, result);
    if (suspects.size > 0) doubted = { exploration: attempt.exploration, suspects };
    const open = plan.lens.properties.filter((each) => results.get(each)?.verdict === "undecided");
    const mayGoOn =
      open.length > 0 && count < MOST_SEARCHES && budget.left > 0 && !searches.isInterrupted;
    hasMadePlainSearch ||=
      attempt.cut === undefined && !blursData(plan.lens) && !plan.lens.forgetsHistories;
    const next = mayGoOn
      ? nextPlan(
          attempt,
          plan,
          [...suspects.values()].map(({ goal }) => goal.at),
        )
      : undefined;
    if (!next || (next.isLast && !plan.isLast && hasMadePlainSearch)) break;
    plan = { ...next, lens: { ...next.lens, properties: open } };
    attempt = await run(plan);
  }
  if (doubted && !searches.isInterrupted) {
    const left = new Map(
      [...doubted.suspects].filter(([each]) => results.get(each)?.verdict === "undecided"),
    );
    const effort = effortAfter(undefined, searches.pace) * share * EFFORT_SHARE;
    for (const [property, result] of resolve(searches.chart, doubted.exploration, left, effort))
      if (
        result.verdict === "broken" ||
        (attempt.cut !== undefined && attempt.exploration.isRefined)
      )
        results.set(property, result);
  }
  return { results, attempt };
}
