import test from "ava";
import { plainSearch } from "./plain-search.js";
import { finiteChart } from "./random-charts.js";
import { chartOf, pasted, seedsUpTo, verified } from "./support.js";

test("on random charts, counts, verdicts and the lengths of runs equal those of a plain search", async (t) => {
  const seen = { charts: 0, proved: 0, broken: 0, undecided: 0 };
  for (const seed of seedsUpTo(process.env.CI ? 150 : 40)) {
    const source = finiteChart(seed);
    const plain = plainSearch(await chartOf(source), 120);
    if (!plain) continue;
    const { situations, results } = await verified(source);
    const context = `seed ${seed}\n${source}`;
    t.is(situations, plain.situations, context);
    seen.charts++;
    // The plain search has no clock, so it lets timers fire in orders that their deadlines rule out.
    const isTimeless = !source.includes("after(");
    for (const [index, depth] of plain.depths.entries()) {
      const { kind, title, verdict, message, run } = results[index];
      seen[verdict]++;
      const isOfClock =
        message?.includes("clock") ||
        (kind === "possible" && verdict === "broken" && source.includes("after("));
      if (isTimeless || (verdict !== "undecided" && !isOfClock))
        t.is(verdict, depth === undefined ? "proved" : "broken", `${title}, ${context}`);
      // A longer run is preferred to one in which a query changes its answer.
      if (isTimeless && run && plain.isAlwaysSteady)
        t.is(run.moves.length - 1, depth, `${title}, ${context}`);
      if (run && kind === "always")
        t.regex((await pasted(source, run)).message, /^always ".*" does not hold/, context);
    }
  }
  t.log(seen);
  t.true(
    seen.charts > 20 && seen.proved > 40 && seen.broken > 40 && seen.undecided < seen.charts / 10,
  );
});
