import test from "ava";
import { BUILT_INS } from "../../../build/chart/builtins/table.js";
import { LANGUAGES, swift } from "../../support/languages.js";
import { seeds, testConformanceOf } from "./batches.js";
import { randomChart } from "./charts.js";
import { familyCase, randomCase, referenceRun } from "./harness.js";

for (const language of LANGUAGES) if (language !== swift) testConformanceOf(language);

test("the charts have every feature, and the runs reach each hard case", async (t) => {
  const charts = seeds(0, 60).map((seed) => randomChart(seed));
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
    "?.",
    ".with(",
    "if (let ",
    "func f2(",
    ...Object.values(BUILT_INS).flatMap(({ form, name }) => (form === "member" ? `.${name}` : [])),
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

test("the runs of families reach each hard case", async (t) => {
  const runs = await Promise.all(seeds(0, 24).map((seed) => referenceRun(familyCase(seed), true)));
  const traces = runs.flatMap(({ trace }) => trace).join("\n");
  for (const pattern of [
    /^> restore .*kid\.inner=kid\.inner\.S.*\n(?:[^>].*\n)*restored 1/m,
    /^> restore .* kid\.inner\.S\d+\/\w+=running/m,
    /^> restore .* kid\.S\d+\/1=\d/m,
    /^> restore .*\/kid=over/m,
    /^> restore .*\/kid=(int|text|nil|list|double).*\n(?:[^>].*\n)*restored 1/m,
    /^snapshot .*\/kid=kid\..*\/twin=twin\./m,
    /^snapshot .* @kid\.S\d+=kid/m,
    /^> send 9 .*\n(?:[^>].*\n)*snapshot/m,
    /^> send 9 .*\nunhandled/m,
  ])
    t.true(pattern.test(traces), pattern.source);
});
