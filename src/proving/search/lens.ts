// How closely one search looks at a chart. Every lens covers all real runs. A sharper one adds fewer that are not real.
import type { Chart, ChartState, Property, Timer, Variable } from "../../chart/model/chart.js";
import { conditionsOf } from "../../chart/model/code.js";
import { Needs } from "../data/needs.js";
import { type Update, savedVariablesOf } from "../updates/update.js";

export interface Lens {
  /** Either a single `whenever`, or any of the other kinds. */
  readonly properties: readonly Property[];
  /** The states of the regions that cannot matter. See slicing/slice.ts. */
  readonly ignored: ReadonlySet<ChartState>;
  readonly forgetsHistories: boolean;
  /** Variables that are kept by class, as their values keep growing. */
  readonly byClass: readonly Variable[];
  /** See `NeedsOptions` for these two. */
  readonly hasFewClasses: boolean;
  readonly leftOut: readonly Variable[];
  /** See relations/facts.ts. */
  readonly keepsRelations: boolean;
  /** The timers whose deadlines are followed. See deadlines/deadlines.ts. */
  readonly timers: readonly Timer[];
  /** The search starts from the snapshots of an earlier version. See updates/restoring.ts. */
  readonly update?: Update;
}

export function plainLens(properties: readonly Property[]): Lens {
  return {
    properties,
    ignored: new Set(),
    forgetsHistories: false,
    byClass: [],
    hasFewClasses: false,
    leftOut: [],
    keepsRelations: false,
    timers: [],
  };
}

/** Whether it keeps less of the data than a plain lens does. */
export function blursData({ byClass, hasFewClasses, leftOut }: Lens): boolean {
  return hasFewClasses || byClass.length + leftOut.length > 0;
}

/** Whether it leaves nothing out, and adds nothing. */
export function isPlain(lens: Lens): boolean {
  const { ignored, forgetsHistories, keepsRelations, timers, update } = lens;
  const isWhole = ignored.size === 0 && !forgetsHistories && !blursData(lens);
  return isWhole && timers.length === 0 && !keepsRelations && !update && !watchedBy(lens);
}

/** For real runs, which need every value that steers the chart, and more values to try. */
export function needsOfRealRuns(chart: Chart, lens: Lens): Needs {
  return needsOf(chart, { ...lens, hasFewClasses: false, leftOut: [] });
}

/** Two versions of a chart share theirs. */
export function needsOf(chart: Chart, lens: Lens): Needs {
  const { update, properties, keepsRelations } = lens;
  // What the earlier version was meant to keep true is worth knowing of its snapshots.
  const earlier = update && keepsRelations ? update.before.properties : [];
  const conditions = new Set([...properties, ...earlier].flatMap(conditionsOf));
  return new Needs(
    update ? [update.before, update.after] : [chart],
    (expression) => conditions.has(expression),
    {
      ...lens,
      saved: update && savedVariablesOf(update),
    },
  );
}

export function watchedBy({ properties }: Lens): Property | undefined {
  return properties.find(({ kind }) => kind === "whenever");
}
