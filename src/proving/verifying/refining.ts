// Decides some properties by looking ever more closely. Each search that leaves one open says what to add to the next:
// relations where it had to guess at data, and deadlines for the timers on the way to a fault that no real run shows.
import type { Chart, Property, Timer } from "../../chart/model/chart.js";
import { Budget } from "../budget.js";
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
import { type Attempt, Searches, coarserLens, narrowedTo } from "./searches.js";
import { Witnesses } from "./witnesses.js";

/** For a real run, between two searches. The last one gets more. */
const QUICK_EFFORT = 1000;
const MOST_SEARCHES = 16;
/** Of the situations on the way to a suspect. */
const MOST_LOOKED_AT = 1000;
/** A real run is looked for several times, with different liberties and guides. */
const EFFORT_SHARE = 0.15;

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
  const witnesses =
    effort === 0
      ? undefined
      : new Witnesses(chart, needs, "extreme", exploration).find(
          [...suspects.values()].map(({ goal }) => goal),
          effort,
        );
  return [...suspects].map(([property, suspect]) => [
    property,
    suspect.resultWith(witnesses?.get(suspect.goal)),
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
  const effort = [...suspects.values()].some(({ goal }) => goal.at !== undefined)
    ? QUICK_EFFORT
    : 0;
  for (const [property, result] of resolve(chart, attempt.exploration, suspects, effort)) {
    results.set(property, result);
    if (result.verdict === "broken") suspects.delete(property);
  }
  return { results, suspects };
}

class Refinement {
  readonly results = new Map<Property, Result>();
  /** The last search that sighted a fault, or else the first that has suspects. */
  private doubted: { exploration: Exploration; suspects: Map<Property, Suspect> } | undefined;
  private hasFollowedCounters = false;
  private hasTriedEachAlone = false;

  constructor(
    private readonly searches: Searches,
    private readonly budget: Budget,
  ) {}

  /** Gives the last search. */
  async refine(first: Lens, made: Attempt | undefined): Promise<Attempt> {
    const { searches, budget } = this;
    let plan: Plan = { lens: first };
    let attempt = made ?? (await this.run(plan));
    for (let count = 1; ; count++) {
      const suspects = this.note(attempt, plan.lens.properties);
      const mayGoOn = count < MOST_SEARCHES && budget.left > 0 && !searches.isInterrupted;
      const next = mayGoOn ? nextPlan(attempt, plan, suspects) : undefined;
      if (!next || (next.isLast && !plan.isLast && this.hasFollowedCounters)) return attempt;
      if (next.isLong && !this.hasTriedEachAlone)
        await this.tryEachAlone(attempt.exploration, this.openAmong(plan));
      if (this.openAmong(plan).length === 0) return attempt;
      plan = { ...next, lens: { ...next.lens, properties: this.openAmong(plan) } };
      attempt = await this.run(plan);
    }
  }

  /** A last and longer look for real runs. */
  lookAgain(effort: number): void {
    const { doubted, searches, results } = this;
    if (!doubted || searches.isInterrupted) return;
    const left = new Map(
      [...doubted.suspects].filter(([each]) => results.get(each)?.verdict === "undecided"),
    );
    for (const [property, result] of resolve(searches.chart, doubted.exploration, left, effort))
      if (result.verdict === "broken") results.set(property, result);
  }

  private openAmong({ lens }: Plan): Property[] {
    return lens.properties.filter((each) => this.results.get(each)?.verdict === "undecided");
  }

  private run({ lens, isLong }: Plan): Promise<Attempt> {
    const { searches, budget } = this;
    const leavesHalf = isLong && blursData(lens) && !this.hasFollowedCounters;
    // A plain search also serves the findings.
    const endsWhenAllAreBreached = !isPlain(lens);
    return searches.run(lens, leavesHalf ? budget.part(budget.left / 2) : budget, {
      isLong,
      endsWhenAllAreBreached,
    });
  }

  /** Keeps a search's verdicts, and gives the situations that it suspects. */
  private note(attempt: Attempt, properties: readonly Property[]): number[] {
    const [{ exploration, cut }, { results, suspects }] = [
      attempt,
      judge(this.searches, attempt, properties),
    ];
    for (const [property, result] of results) this.results.set(property, result);
    const sighted = [...suspects.values()].flatMap(({ goal }) => goal.at ?? []);
    if (sighted.length > 0 || (suspects.size > 0 && !this.doubted))
      this.doubted = { exploration, suspects };
    this.hasFollowedCounters ||=
      cut === undefined && !blursData(exploration.lens) && !exploration.lens.forgetsHistories;
    return sighted;
  }

  /** Together they may name more data than a search can hold. */
  private async tryEachAlone(
    exploration: Exploration,
    properties: readonly Property[],
  ): Promise<void> {
    const [{ searches }, budget] = [this, this.budget.part(this.budget.left / 2)];
    this.hasTriedEachAlone = true;
    for (const [index, property] of properties.entries()) {
      const lens = narrowedTo([property], exploration);
      if (!lens) continue;
      const own = budget.part(budget.left / (properties.length - index));
      const attempt = await searches.run(lens, own, { isLong: true, endsWhenAllAreBreached: true });
      const result = judge(searches, attempt, [property]).results.get(property);
      if (result && result.verdict !== "undecided") this.results.set(property, result);
    }
  }
}

/** `share` is its part of what is left to spend. `made` is a plain search that has left these properties open. */
export async function decideProperties(
  searches: Searches,
  first: Lens,
  share: number,
  made?: Attempt,
): Promise<Verdicts> {
  const refinement = new Refinement(searches, searches.budget.part(searches.budget.left * share));
  const attempt = await refinement.refine(first, made);
  refinement.lookAgain(effortAfter(undefined, searches.pace) * share * EFFORT_SHARE);
  return { results: refinement.results, attempt };
}
