// Timers by their deadlines, time limits and updates, against every run on a clock that moves by seconds.
import test from "ava";
import { verify } from "../../build/proving/verifying/verify.js";
import { bruteForce } from "./brute-force.js";
import { isProvedBy } from "./methods.js";
import { chartOf, pasted, seedsUpTo } from "./support.js";
import { timedChart } from "./timed-charts.js";

const COUNT = process.env.CI ? 60 : 15;
const PACE = { maxSituations: 5000 };

test("brute force breaks no property that is proved, and each broken `always` fails as a test", async (t) => {
  const seen = { proved: 0, broken: 0, undecided: 0, byDeadlines: 0 };
  for (const seed of seedsUpTo(COUNT)) {
    const source = timedChart(seed);
    const chart = await chartOf(source);
    const [{ results }, isBroken] = [await verify(chart, PACE), bruteForce(chart)];
    for (const [index, property] of chart.properties.entries()) {
      const [{ verdict, message = "", run }, context] = [
        results[index],
        `${property.title}, seed ${seed}\n${source}`,
      ];
      seen[verdict]++;
      seen.byDeadlines += Number(verdict === "proved" && message !== "");
      if (verdict === "proved" || (await isProvedBy("deadlines", chart, property)))
        t.false(isBroken(property), context);
      if (run && property.kind === "always")
        t.regex((await pasted(source, run)).message, /^always ".*" does not hold/, context);
    }
  }
  t.log(seen);
  t.true(seen.byDeadlines > COUNT / 3 && seen.broken > COUNT && seen.undecided < seen.proved / 10);
});

test("from the snapshots of an earlier version, brute force breaks no property that is proved", async (t) => {
  const seen = { proved: 0, broken: 0, undecided: 0, byUpdate: 0 };
  for (const seed of seedsUpTo(COUNT)) {
    const [before, source] = [timedChart(seed), timedChart(seed, 1)];
    const [earlier, chart] = [await chartOf(before), await chartOf(source)];
    const { results } = await verify(chart, PACE, { since: [{ revision: "v1", chart: earlier }] });
    const isBroken = bruteForce(chart, earlier);
    for (const [index, property] of chart.properties.entries()) {
      const [{ verdict, run }, context] = [
        results[index],
        `${property.title}, seed ${seed}\n${before}\n${source}`,
      ];
      seen[verdict]++;
      seen.byUpdate += Number(run?.steps[0]?.startsWith("restart from") ?? false);
      if (verdict === "proved" || (await isProvedBy("deadlines", chart, property, { earlier })))
        t.false(isBroken(property), context);
      if (run && property.kind === "always")
        t.regex((await pasted(source, run)).message, /^always ".*" does not hold/, context);
    }
  }
  t.log(seen);
  t.true(seen.proved > COUNT / 3 && seen.byUpdate > 0 && seen.undecided < seen.proved / 5);
});
