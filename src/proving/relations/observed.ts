// Relations that no guard names, such as `paid + due == total`. They are guessed from short real runs, and the search
// then finds out where they really hold.
import type { Chart, Expression } from "../../chart/model/chart.js";
import { Choices } from "../choices.js";
import { Needs } from "../data/needs.js";
import { RealSearch } from "../runs/real-search.js";
import { TimedChart } from "../runs/timed-chart.js";
import { Compiler } from "../stepping/code.js";
import { isActive } from "../stepping/layout.js";
import type { Setting } from "../stepping/setting.js";
import { type Candidates, compileQuantity } from "./candidates.js";
import { type Inequality, added, atMost, sumOfUnknown } from "./sums.js";

const EFFORT = 1200;
const MOST_QUANTITIES = 8;
const MOST_RELATIONS = 8;

/** The value of each quantity at one moment. */
type Row = readonly number[];

/** By state, the different rows that were seen while it was active. */
function observe(
  chart: Chart,
  needs: Needs,
  ignored: Setting["ignored"],
  quantities: readonly Expression[],
): Row[][] {
  const choices = new Choices();
  const timed = new TimedChart(chart, {
    needs,
    choices,
    ignored,
    sampling: "modest",
    listener: {},
  });
  const { layout, words } = timed.stepper;
  const compiler = new Compiler(timed.stepper, choices.aside());
  const codes = quantities.map((each) => compileQuantity(each, compiler));
  const byState = layout.nodes.map(() => new Map<string, Row>());
  const search = new RealSearch<string>([timed], choices, {
    before: () => undefined,
    after([outcome]) {
      const row = outcome === "settled" ? codes.map((code) => code()) : [null];
      if (row.every((value) => typeof value === "number"))
        for (const node of layout.nodes)
          if (isActive(words, node)) byState[node.position]?.set(row.join(), row);
      return [];
    },
  });
  search.find(["nothing"], EFFORT);
  return byState.map((rows) => [...rows.values()]);
}

export function observedRelations(
  chart: Chart,
  needs: Needs,
  ignored: Setting["ignored"],
  quantities: Candidates["quantities"],
): Inequality[] {
  const named = [...quantities].slice(0, MOST_QUANTITIES);
  if (named.length < 2) return [];
  const tables = observe(
    chart,
    needs,
    ignored,
    named.map(([, expression]) => expression),
  );
  const columns = named.map(([name], index) => ({
    sum: sumOfUnknown(name),
    of: (row: Row) => row[index] ?? 0,
    index,
  }));
  type Column = (typeof columns)[number];
  /** In some state, where each of the quantities also varies. */
  const holds = (own: readonly Column[], claim: (row: Row) => boolean): boolean =>
    tables.some(
      (rows) => rows.every(claim) && own.every(({ of }) => new Set(rows.map(of)).size > 1),
    );
  const pairs = columns.flatMap((a) => columns.filter((b) => b !== a).map((b) => [a, b] as const));
  const sums = pairs
    .filter(([a, b]) => a.index < b.index)
    .flatMap(([a, b]) =>
      columns
        .filter(
          (c) =>
            c !== a && c !== b && holds([a, b, c], (row) => a.of(row) + b.of(row) === c.of(row)),
        )
        .map((c) => [atMost(added(a.sum, b.sum), c.sum), atMost(c.sum, added(a.sum, b.sum))]),
    );
  const orders = pairs
    .filter(([a, b]) => holds([a, b], (row) => a.of(row) <= b.of(row)))
    .map(([a, b]) => atMost(a.sum, b.sum));
  return [...sums.slice(0, MOST_RELATIONS).flat(), ...orders.slice(0, MOST_RELATIONS)];
}
