// The search of an update, against real snapshots that the interpreter restores.
import test from "ava";
import { wholeOf } from "../../build/chart/model/children.js";
import { Recording } from "../../build/proving/testing/recording.js";
import { seeded } from "../support/random.js";
import { coverageOf } from "./coverage.js";
import { familyOfCharts, finiteChart, openChart } from "./random-charts.js";
import { randomInput, randomValue } from "./random-runs.js";
import { chartOf, explored, readWith, seedsUpTo } from "./support.js";

const COUNT = process.env.CI ? 120 : 36;

/** Each edit may leave a source as it is. */
const EDITS = [
  (text) =>
    text.replace(/\bS2\b/g, "Second").replace(/(state|parallel|final|history) Second/, "$& was S2"),
  (text) =>
    text
      .replace(/\bS1\b/g, "S0x")
      .replace(/\bS2\b/g, "S1")
      .replace(/\bS0x\b/g, "S2"),
  (text) => text.replace(/\bn\b(?!: Int\))/g, "number").replace("var number", "$& was n"),
  (text) => text.replace(/\bn\b(?!: Int\))/g, "number"),
  (text) => text.replace(/^unsaved /gm, ""),
  (text) => text.replace(/\bcold\b/g, "cool").replace("cool }", "cool was cold }"),
  (text) =>
    text
      .replace("{ name: String, size: Int }", "{ size: Int, name: String }")
      .replace(/Item\(([^,()]*), /g, "Item(name: $1, size: "),
  (text) => text.replace(/after\((\d+)s\)/g, (_, amount) => `after(${1000 - amount}s)`),
  (text) => text.replace("task load", "repeatable task load"),
  (text) => text.replace(/\bload\b/g, "fetch"),
  (text) => text.replace(/\bdeep history\b/g, "history"),
];

/** In one pair of three, the later version is another chart with the same names. */
async function versionsOf(seed) {
  const make = [
    (own) => ({ source: finiteChart(own) }),
    (own) => ({ source: openChart(own) }),
    familyOfCharts,
  ][seed % 3];
  const [before, random] = [make(seed), seeded(seed)];
  const edits = random.times(1, 3, () => random.pick(EDITS));
  const edited = (text) => edits.reduce((result, edit) => edit(result), text);
  const after =
    (seed >> 1) % 3 === 0
      ? make(seed + 6)
      : before.files
        ? {
            ...before,
            files: {
              ...before.files,
              "Inner.sm": edited(before.files["Inner.sm"]),
              "Kid.sm": edited(before.files["Kid.sm"]),
            },
          }
        : { source: edited(before.source) };
  const { machine } = await readWith(after.source, after.files);
  return (
    machine && {
      before: wholeOf(await chartOf(before.source, before.files)),
      after: wholeOf(machine),
    }
  );
}

const isOver = ({ loop, trouble }) => loop !== undefined || trouble !== undefined;

function* stepsAfterUpdates({ before, after }, seed) {
  const random = seeded(seed);
  const recordingOf = (chart) =>
    new Recording(chart, ({ member }) => randomValue(random, member.result));
  for (let run = 0; run < 25; run++) {
    const [earlier, later] = [recordingOf(before), recordingOf(after)];
    let played = earlier.play();
    for (let step = random.below(12); step > 0 && !isOver(played); step--)
      played = earlier.play(randomInput(random, earlier.sandbox));
    if (isOver(played)) continue;
    later.skipStart();
    const from = earlier.sandbox.runner.snapshot();
    played = later.play({ kind: "restart", from });
    for (let step = 0; step < 8 && !isOver(played); step++) {
      yield [played, from];
      played = later.play(randomInput(random, later.sandbox));
    }
  }
}

test("the search of an update has a situation for each step after a real restore", async (t) => {
  const seen = { updates: 0, steps: 0 };
  for (const seed of seedsUpTo(COUNT)) {
    const update = await versionsOf(seed);
    const timers = seed % 2 === 0 ? [] : (update?.after.states.flatMap(({ work }) => work) ?? []);
    const exploration =
      update && explored(update.after, { update, timers, keepsRelations: seed % 4 === 0 });
    if (!exploration) continue;
    seen.updates++;
    const covers = coverageOf(exploration);
    for (const [{ seen: sights }, snapshot] of stepsAfterUpdates(update, seed)) {
      const status = sights.findLast((each) => "active" in each);
      seen.steps += Number(status !== undefined);
      if (status && !covers(status))
        t.fail(
          `seed ${seed}: ${snapshot}\n${status.active.map(({ name }) => name)} ${JSON.stringify([...status.variables.values()])}\n${update.after.span.source.text}`,
        );
    }
  }
  t.log(seen);
  t.true(seen.updates > COUNT / 2 && seen.steps > COUNT * 20);
});
