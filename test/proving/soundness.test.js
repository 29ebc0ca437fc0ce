// Data that the search only approximates, against real runs in the interpreter.
import test from "ava";
import { funcsOf } from "../../build/chart/interpreter/status-values.js";
import { timersOf } from "../../build/chart/model/timers.js";
import { compareBehaviour } from "../../build/proving/comparing/behaviour.js";
import { Recording } from "../../build/proving/testing/recording.js";
import { wholeOf } from "../../build/chart/model/children.js";
import { verify } from "../../build/proving/verifying/verify.js";
import { seeded } from "../support/random.js";
import { coverageOf } from "./coverage.js";
import { holdsIn } from "./plain-search.js";
import { familyOfCharts, finiteChart, logicChart, openChart, vagueChart } from "./random-charts.js";
import { randomInput, randomValue } from "./random-runs.js";
import { chartOf, explored, pasted, readWith, seedsUpTo } from "./support.js";

const COUNT = process.env.CI ? 90 : 21;

/** The steps of a few runs. One that never settles ends its run. */
function* randomSteps(chart, seed) {
  const random = seeded(seed);
  for (let run = 0; run < 6; run++) {
    const recording = new Recording(chart, ({ member }) => randomValue(random, member.result));
    let played = recording.play();
    for (
      let step = 0;
      step < 60 && played.loop === undefined && played.trouble === undefined;
      step++
    ) {
      yield played;
      played = recording.play(randomInput(random, recording.sandbox));
    }
  }
}

const statusesOf = (chart, seed) =>
  [...randomSteps(chart, seed)].flatMap(({ seen }) => seen.filter((each) => "active" in each));

test("no random run breaks a proved property, and each counterexample fails as a test", async (t) => {
  const seen = { proved: 0, broken: 0, undecided: 0 };
  for (const seed of seedsUpTo(COUNT)) {
    const { source, files } = vagueChart(seed);
    const chart = wholeOf(await chartOf(source, files));
    const { results } = await verify(chart, { maxSituations: 1500 });
    const statuses = statusesOf(chart, seed);
    for (const [index, { kind, title, condition }] of chart.properties.entries()) {
      const { verdict, run } = results[index];
      seen[verdict]++;
      if (kind === "always" && verdict === "proved")
        t.true(
          statuses.every((status) => holdsIn(status, condition)),
          `${title}, seed ${seed}\n${source}`,
        );
      if (kind === "always" && run)
        t.regex((await pasted(source, run, files)).message, /^always ".*" does not hold/, source);
    }
  }
  t.log(seen);
  t.true(seen.proved > COUNT / 3 && seen.broken > COUNT / 3);
});

const LENSES = {
  "a plain search": () => ({}),
  "a search with relations": (chart) => ({
    keepsRelations: true,
    byClass: chart.variables.filter(({ name }) => name === "n"),
  }),
  "a search with deadlines": (chart) => ({ timers: chart.states.flatMap(timersOf) }),
  "a search that forgets histories": () => ({ forgetsHistories: true }),
};

for (const [name, changesFor] of Object.entries(LENSES))
  test(`${name} has a situation for the states and data at the end of each random step`, async (t) => {
    let complete = 0;
    for (const seed of seedsUpTo(COUNT)) {
      const { source, files } = vagueChart(seed);
      const chart = wholeOf(await chartOf(source, files));
      const exploration = explored(chart, changesFor(chart));
      if (!exploration) continue;
      complete++;
      const covers = coverageOf(exploration);
      for (const { seen } of randomSteps(chart, seed)) {
        const status = seen.findLast((each) => "active" in each);
        if (status && !covers(status))
          t.fail(`seed ${seed}: ${JSON.stringify([...status.variables.values()])}\n${source}`);
      }
    }
    t.true(complete > COUNT / 3, `${complete} searches ended`);
  });

const CHANGES = [
  [/ (<|>=|==) /g, " != "],
  [/\b[27]\b/g, "3"],
  [/\bn = /g, "n = 1 + "],
  [/ S\d+ \{/g, " nil {"],
  [/after\(\d+s\)/g, "after(1500ms)"],
  [/\bmark\(/g, "mark(-"],
  [/^unsaved /gm, ""],
  [/\.(trimmed|uppercased|reversed|abs)\b/g, ""],
  [/\.first\b/g, ".last"],
  [/Entry \{/g, "Exit {"],
];

function changed(source, seed) {
  const random = seeded(seed);
  const end = source.indexOf('always "always 0"');
  const places = CHANGES.flatMap(([pattern, text]) =>
    [...source.slice(0, end).matchAll(pattern)].map((match) => [match, text]),
  );
  const [{ index, 0: old }, text] = random.pick(places);
  return source.slice(0, index) + text + source.slice(index + old.length);
}

/** What a host sees of each step, with each status once. */
function sightsOf(chart, seed) {
  const random = seeded(seed);
  let [answer, last] = [0, ""];
  const recording = new Recording(chart, ({ member }) =>
    randomValue(seeded(answer), member.result),
  );
  const describe = (each) => {
    if ("member" in each) return `${each.member.name} ${each.args}`;
    const [before, status] = [
      last,
      `${each.active.map(({ name }) => name)} ${[...each.variables.values()].join("|")} ${JSON.stringify(funcsOf(chart, each))}`,
    ];
    return (last = status) === before ? [] : status;
  };
  const sights = [];
  for (let played = recording.play(); sights.length < 80 && !played.loop && !played.trouble;) {
    sights.push([played.isUnhandled, ...played.seen.flatMap(describe)]);
    answer = random.below(1000);
    played = recording.play(randomInput(random, recording.sandbox));
  }
  return sights;
}

test("no random run tells apart two versions that have the same behaviour", async (t) => {
  const seen = { same: 0, different: 0, undecided: 0 };
  for (const seed of seedsUpTo(COUNT)) {
    // In a family, it is the child that changes.
    const { source, files } =
      seed % 4 === 3
        ? familyOfCharts(seed >> 2)
        : { source: [finiteChart, openChart, logicChart][seed % 4](seed) };
    const [before, { machine: after }] = [
      await chartOf(source, files),
      await (files
        ? readWith(source, { ...files, "Kid.sm": changed(files["Kid.sm"], seed) })
        : readWith(changed(source, seed))),
    ];
    if (!after) continue;
    const { verdict } = await compareBehaviour([before, after], { maxSituations: 1000 });
    seen[verdict]++;
    for (let run = 0; run < 5 && verdict === "same"; run++)
      t.deepEqual(
        sightsOf(after, run),
        sightsOf(before, run),
        `seed ${seed}\n${source}\n${after.span.source.text}`,
      );
  }
  t.log(seen);
  t.true(seen.same > COUNT / 15 && seen.different > COUNT / 15);
});
