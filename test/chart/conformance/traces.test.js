import test from "ava";
import { LANGUAGES, swift, typescript } from "../../support/languages.js";
import { seeds, testConformanceOf } from "./batches.js";
import { randomChart } from "./charts.js";
import { findDifference, randomCase, referenceRun } from "./harness.js";

for (const language of LANGUAGES) if (language !== swift) testConformanceOf(language);

for (const [title, ...fault] of [
  [
    "a late result that is heard",
    "if (item.isOver || this.isStopped) return;",
    "if (this.isStopped) return;",
  ],
  [
    "tied timers in the platform's order",
    "this.work.indexOf(other), 0) <=",
    "this.work.indexOf(other), 0) ===",
  ],
  [
    "an Int that wraps round",
    "Math.min(Math.max(value, -2147483648), 2147483647) | 0",
    "value | 0",
  ],
  [
    "a task that begins while events wait",
    "if (this.hasWaitingJobs()) {",
    "if (this.isStopped && this.hasWaitingJobs()) {",
  ],
  ["a lost exception", "else this.failure = { error };", ""],
])
  test.serial(`the harness finds ${title}`, async (t) => {
    t.regex(
      await findDifference(t, typescript, seeds(0, 12).map(randomCase), fault),
      /^expected: /m,
    );
  });

test("the charts have every feature, and the runs reach each hard case", async (t) => {
  const charts = seeds(0, 60).map(randomChart);
  const sources = charts.map(({ source }) => source).join("\n");
  for (const word of [
    "parallel",
    "final",
    "deep history",
    " default ",
    "initial (",
    "reenter(",
    "Default",
    "after(",
    "Run save(note)",
    "raise p",
    "else if",
    "??",
  ])
    t.true(sources.includes(word), word);
  const runs = await Promise.all(seeds(0, 60).map((seed) => referenceRun(randomCase(seed), true)));
  const traces = runs.flatMap(({ trace }) => trace).join("\n");
  for (const pattern of [
    /^thrown ask/m,
    /^thrown mark/m,
    /^error task/m,
    /^error mark/m,
    /^tasks \d*1/m,
    /^restored 0/m,
    /^> restore .*=running.*\n(?:[^>].*\n)*restored 1/m,
    /^status .* 1$/m,
    /^inside/m,
    /^unhandled/m,
    /^snapshot .* @S\d+=S/m,
    /double:7ff8/,
  ])
    t.true(pattern.test(traces), pattern.source);
});
