// What two versions of a chart both have, and so what a host can compare.
import type { Chart, ChartState, Func, HostMember, Variable } from "../../chart/model/chart.js";
import { describeExpression } from "../../chart/model/describe.js";
import { statusFuncsOf } from "../../chart/model/structure.js";
import type { DataType, Typed } from "../../chart/model/types.js";
import { meaningOfFunc } from "../data/meaning.js";
import { places, shapeOf } from "../data/places.js";

/** The earlier version's, and the later one's. */
export type Pair<Item> = readonly [Item, Item];

export interface CommonGround {
  readonly states: readonly Pair<ChartState>[];
  readonly variables: readonly Pair<Variable>[];
  /** The funcs of the status that may give other values than they did, even where all else is the same. */
  readonly funcs: readonly Pair<Func>[];
  /** For each of the later version's methods whose parameters differ at most in their order, the earlier one. */
  readonly earlierMembers: ReadonlyMap<HostMember, HostMember>;
}

export function both<Item, Result>(
  [a, b]: Pair<Item>,
  map: (item: Item, side: 0 | 1) => Result,
): Pair<Result> {
  return [map(a, 0), map(b, 1)];
}

export function pairsOf<Item>(
  [earlier, later]: Pair<readonly Item[]>,
  keyOf: (item: Item) => string,
): Pair<Item>[] {
  const byKey = new Map(earlier.map((item) => [keyOf(item), item]));
  return later.flatMap((item) => {
    const partner = byKey.get(keyOf(item));
    return partner === undefined ? [] : [[partner, item] as const];
  });
}

/** Equal for two lists of parameters or fields that differ at most in their order. */
function shapeByName(parts: readonly Typed[]): string {
  const shapeOfType = (type: DataType): string => {
    if ("of" in type) return `${type.kind}<${shapeOfType(type.of)}>`;
    return type.kind === "record" ? `{${shapeByName(type.fields)}}` : type.kind;
  };
  return parts
    .map(({ name, type }) => `${name}:${shapeOfType(type)}`)
    .sort()
    .join();
}

function earlierMembersOf(charts: Pair<Chart>): Map<HostMember, HostMember> {
  const pairs = pairsOf(
    both(charts, ({ members }) => members),
    ({ name }) => name,
  );
  return new Map(
    pairs
      .filter(
        ([a, b]) => a.kind === b.kind && shapeByName(a.parameters) === shapeByName(b.parameters),
      )
      .map(([earlier, later]) => [later, earlier]),
  );
}

function computeAlike(funcs: Pair<Func>): boolean {
  const [earlier, later] = both(funcs, (func) => {
    const { text, inputs } = meaningOfFunc(func);
    const names = inputs.map((input) =>
      input.kind === "variable" ? places.variable(input.variable) : describeExpression(input),
    );
    return [text, ...names].join("\n");
  });
  return earlier === later;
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
    funcs: pairsOf(
      both(charts, statusFuncsOf),
      ({ name, result }) => `${name}: ${shapeOf(result)}`,
    ).filter((pair) => !computeAlike(pair)),
    earlierMembers: earlierMembersOf(charts),
  };
}
