// A slice must have all that the whole chart can do in the regions that it keeps.
import test from "ava";
import { ignorableStates } from "../../build/proving/slicing/slice.js";
import { chartOf, explored, seedsUpTo, verified } from "./support.js";
import { looselyCoupledChart, nestedHistories, separateRegions } from "./wide-charts.js";

/** The kept states of each situation. */
function projectionOf(exploration, ignored) {
  const keys = Array.from({ length: exploration.situations.size }, (_, id) => {
    exploration.load(id);
    const states = exploration.stepper.configuration.innermost().map(({ state }) => state);
    return states.flatMap((state) => (ignored.has(state) ? [] : state.name)).join();
  });
  return [...new Set(keys)].sort();
}

test("on random charts, a slice reaches just the states that the whole search reaches", async (t) => {
  let sliced = 0;
  for (const seed of seedsUpTo(process.env.CI ? 600 : 150)) {
    const source = looselyCoupledChart(seed);
    const chart = await chartOf(source);
    const ignored = ignorableStates(chart, chart.properties);
    const whole = ignored.size > 0 && explored(chart, {}, 20_000);
    if (!whole || whole.endless !== undefined) continue;
    sliced++;
    t.deepEqual(
      projectionOf(explored(chart, { ignored }, 20_000), ignored),
      projectionOf(whole, ignored),
      `seed ${seed}\n${source}`,
    );
  }
  t.true(sliced > 60, `${sliced} charts had a slice`);
});

test("forty regions that have nothing to do with each other are searched apart, findings included", async (t) => {
  const source = separateRegions(40).replace("state S7x2 {", "state Lost {}\nstate S7x2 {");
  const { results, cutShort } = await verified(
    `${source}\nalways "wrong" [!(in(S3x2) && in(S39x1))]`,
  );
  t.deepEqual(
    results.map(({ verdict, kind, run }) => `${verdict} ${kind} ${run?.steps.length ?? ""}`.trim()),
    [
      "proved always",
      "proved possible",
      "proved whenever",
      "broken always 3",
      "warning unreachable-state",
    ],
  );
  t.is(cutShort, undefined);
});

test("sixty histories inside each other cost nothing where a property does not depend on them", async (t) => {
  const { results, cutShort } = await verified(nestedHistories(60));
  t.deepEqual([results.map(({ verdict }) => verdict), cutShort], [["proved"], undefined]);
});
