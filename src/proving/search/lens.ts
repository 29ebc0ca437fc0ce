// How closely one search looks at a chart. Every lens covers all real runs. A sharper one adds fewer that are not real.
import type { Chart, ChartState, Property, Timer, Variable } from "../../chart/model/chart.js";
import { conditionsOf } from "../../chart/model/code.js";
import { Needs } from "../data/needs.js";

export interface Lens {
  /** Either a single `whenever`, or any of the other kinds. */
  readonly properties: readonly Property[];
  /** The states of the regions that cannot matter. See slicing/slice.ts. */
  readonly ignored: ReadonlySet<ChartState>;
  readonly forgetsHistories: boolean;
  /** Variables that are kept by class, as their values keep growing. */
  readonly byClass: readonly Variable[];
  /** See relations/facts.ts. */
  readonly keepsRelations: boolean;
  /** The timers whose deadlines are followed. See deadlines/deadlines.ts. */
  readonly timers: readonly Timer[];
}

export function plainLens(properties: readonly Property[]): Lens {
  return {
    properties,
    ignored: new Set(),
    forgetsHistories: false,
    byClass: [],
    keepsRelations: false,
    timers: [],
  };
}

export function isPlain({
  properties,
  ignored,
  forgetsHistories,
  byClass,
  keepsRelations,
  timers,
}: Lens): boolean {
  const hasWhenever = properties.some(({ kind }) => kind === "whenever");
  return (
    ignored.size + byClass.length + timers.length === 0 &&
    !forgetsHistories &&
    !keepsRelations &&
    !hasWhenever
  );
}

export function needsOf(chart: Chart, lens: Lens): Needs {
  const conditions = new Set(lens.properties.flatMap(conditionsOf));
  return new Needs([chart], (expression) => conditions.has(expression), lens);
}

export function watchedBy({ properties }: Lens): Property | undefined {
  return properties.find(({ kind }) => kind === "whenever");
}
