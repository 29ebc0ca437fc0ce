// Runs the searches of one chart, within one bound on their work.
import type { Chart, Property, Variable } from "../../chart/model/chart.js";
import { conditionsOf, partsReachedBy } from "../../chart/model/code.js";
import { Budget, SearchLimit } from "../budget.js";
import { Exploration } from "../search/exploration.js";
import { explainCut, growingVariables } from "../search/growth.js";
import type { Lens } from "../search/lens.js";
import { INTERRUPTED, type Pace, runPaced, workFor } from "../search/pace.js";

/** One search, as it ended. */
export interface Attempt {
  readonly exploration: Exploration;
  /** A short search gives up early, to leave the work to a better lens. */
  readonly isLong: boolean;
  /** Why it ended before it had seen every situation, if it did. */
  readonly cut: string | undefined;
}

const SHORT = { situations: 20_000, work: 700_000, workWithRefinements: 2_500_000 };
/** From this many situations on, a short search looks out for a counter that keeps growing. */
const FIRST_LOOK_FOR_GROWTH = 2000;

function isRefined({ keepsRelations, timers }: Lens): boolean {
  return keepsRelations || timers.length > 0;
}

function sizeOf({ situations, origin }: Exploration): number {
  return situations.size + (origin?.earlier.situations.size ?? 0);
}

function growingIn({ situations, stepper, origin }: Exploration, most?: number): Variable[] {
  return [
    ...growingVariables(situations, stepper, most),
    ...(origin ? growingIn(origin.earlier, most) : []),
  ];
}

export class Searches {
  readonly budget: Budget;
  isInterrupted = false;
  /** Of the largest search. */
  mostSituations = 0;
  private situationsBefore = 0;

  constructor(
    readonly chart: Chart,
    readonly pace: Pace,
  ) {
    this.budget = new Budget(workFor(pace));
  }

  /** With `endsWhenAllAreBreached`, it ends once it has nothing left to prove. */
  async run(
    lens: Lens,
    budget: Budget,
    { isLong = false, endsWhenAllAreBreached = false } = {},
  ): Promise<Attempt> {
    const { pace } = this;
    const limit = isLong ? pace.maxSituations : Math.min(SHORT.situations, pace.maxSituations);
    const most = isRefined(lens) ? SHORT.workWithRefinements : SHORT.work;
    const work = isLong ? Infinity : Math.min(most, budget.left / 3);
    const exploration = new Exploration(this.chart, lens, limit, budget.part(work));
    const { situations, breaches } = exploration;
    let nextLook = isLong ? Infinity : FIRST_LOOK_FOR_GROWTH;
    const advance = (): boolean => {
      if (!exploration.advance()) return false;
      if (endsWhenAllAreBreached && breaches.size === lens.properties.length) return false;
      if (sizeOf(exploration) < nextLook) return true;
      nextLook *= 2;
      if (growingIn(exploration).length === 0) return true;
      throw new SearchLimit("its situations do not seem to end");
    };
    const cut = this.isInterrupted
      ? INTERRUPTED
      : await runPaced(pace, () => this.situationsBefore + sizeOf(exploration), advance);
    exploration.end();
    this.isInterrupted ||= cut === INTERRUPTED;
    this.situationsBefore += situations.size;
    this.mostSituations = Math.max(this.mostSituations, situations.size);
    return { exploration, isLong, cut };
  }
}

/** With a few values each, several counters together also keep a search going. */
const SEVERAL_VALUES = 8;

/** After a short search that did not end: a lens that keeps less of the data. Undefined if there is none. */
export function coarserLens({ exploration }: Attempt): Lens | undefined {
  const [{ lens }, fastest] = [exploration, growingIn(exploration)];
  const growing = fastest.length > 0 ? fastest : growingIn(exploration, SEVERAL_VALUES);
  if (growing.length > 0)
    return { ...lens, byClass: [...lens.byClass, ...growing], hasFewClasses: true };
  if (vagueIn(exploration).length > 0 && !lens.hasFewClasses)
    return { ...lens, hasFewClasses: true };
  return narrowedTo(lens.properties, exploration);
}

function vagueIn({ stepper }: Exploration): Variable[] {
  return stepper.inUse
    .map(({ variable }) => variable)
    .filter((each) => stepper.setting.needs.isClassed(each));
}

/** The search's lens for these properties, without the vague variables that they do not name. Undefined if there are none. */
export function narrowedTo(
  properties: readonly Property[],
  exploration: Exploration,
): Lens | undefined {
  const { lens } = exploration;
  const named = partsReachedBy(properties.flatMap(conditionsOf)).flatMap((part) =>
    part.kind === "variable" ? part.variable : [],
  );
  const others = vagueIn(exploration).filter((each) => !named.includes(each));
  return others.length > 0 && !lens.update
    ? { ...lens, properties, leftOut: [...lens.leftOut, ...others], keepsRelations: false }
    : undefined;
}

export function explanationOf({
  exploration: { situations, stepper },
  cut,
}: Attempt): string | undefined {
  return cut === undefined ? undefined : explainCut(cut, situations, stepper);
}
