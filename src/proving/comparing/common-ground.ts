// What two versions of a chart both have, and so what a host can compare.
import type { Chart, ChartState, Variable } from "../../model/chart/chart.js";
import { publicEventsOf } from "../../model/chart/structure.js";
import type { DataType } from "../../model/chart/types.js";
import { places, shapeOf } from "../data/places.js";

/** The earlier version's, and the later one's. */
export type Pair<Item> = readonly [Item, Item];

export interface CommonGround {
  readonly states: readonly Pair<ChartState>[];
  readonly variables: readonly Pair<Variable>[];
}

export function both<Item, Result>(
  [a, b]: Pair<Item>,
  map: (item: Item, side: 0 | 1) => Result,
): Pair<Result> {
  return [map(a, 0), map(b, 1)];
}

function pairsOf<Item>(
  [earlier, later]: Pair<readonly Item[]>,
  keyOf: (item: Item) => string,
): Pair<Item>[] {
  const byKey = new Map(earlier.map((item) => [keyOf(item), item]));
  return later.flatMap((item) => {
    const partner = byKey.get(keyOf(item));
    return partner === undefined ? [] : [[partner, item] as const];
  });
}

export function commonGroundOf(charts: Pair<Chart>): CommonGround {
  return {
    states: pairsOf(
      both(charts, ({ states }) => states),
      ({ name }) => name,
    ),
    variables: pairsOf(
      both(charts, ({ variables }) => variables),
      places.variable,
    ),
  };
}

/** The events, queries and tasks for which the host gives other values than it did. No run then fits both versions. */
export function changedInputsOf(charts: Pair<Chart>): string[] {
  const input = (name: string, types: readonly DataType[]): { name: string; shape: string } => ({
    name,
    shape: types.map((type) => shapeOf(type, true)).join(),
  });
  const inputs = both(charts, (chart) => [
    ...publicEventsOf(chart).map(({ name, parameters }) =>
      input(
        `the event ${name}`,
        parameters.map(({ type }) => type),
      ),
    ),
    ...chart.members.map(({ name, result }) => input(`the host's ${name}`, result ? [result] : [])),
  ]);
  return pairsOf(inputs, ({ name }) => name).flatMap(([a, b]) =>
    a.shape === b.shape ? [] : a.name,
  );
}
