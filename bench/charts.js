// How fast generated charts run, whether they leak, and how they grow.
import { statSync } from "node:fs";
import { join } from "node:path";
import { nestedChart, parallelChart } from "../test/chart/shapes.js";
import { execute, generate, kotlin, swift, typescript } from "../test/support/languages.js";
import { must } from "../test/support/run.js";
import { ROOT, edit, read, scratch, write } from "../test/support/scratch.js";
import { onPath } from "../test/support/tools.js";
import { median, timeOf, whipCommand } from "./measure.js";

const HERE = join(ROOT, "bench/charts");
const SOURCES = Object.fromEntries(
  ["Player.sm", "Pair.sm", "Churn.sm"].map((name) => [name, read(HERE, name)]),
);
const millions = (rate) => (rate / 1e6).toFixed(2);

function* figuresOf(language, peer, least, { whip, other, rivals, growth }) {
  const detail = `${millions(whip)} / ${millions(other)} million a second`;
  yield { name: `a chart in ${language} against ${peer}`, least, value: whip / other, detail };
  if (rivals)
    yield {
      name: "the same with two regions that take one event",
      least,
      value: rivals.whip / rivals.other,
      detail: `${millions(rivals.whip)} / ${millions(rivals.other)} million a second`,
    };
  yield {
    name: `${language}: growth over a million timers and tasks`,
    most: 5,
    unit: " MB",
    value: growth / 2 ** 20,
  };
}

export async function* chartRates(t) {
  const folder = scratch(t);
  await generate(typescript, folder, SOURCES, "--support=shared");
  await typescript.build(folder);
  const race = await must(folder, process.execPath, [
    "--expose-gc",
    join(HERE, "race.js"),
    join(folder, "out"),
  ]);
  yield* figuresOf("TypeScript", "XState 5", 100, JSON.parse(race));
  for (const [name, language] of Object.entries({ Swift: swift, Kotlin: kotlin })) {
    if (!language.needs.every(onPath)) continue;
    const own = scratch(t, { [language.main]: read(HERE, `${language.main}.txt`) });
    await generate(language, own, SOURCES, "--support=shared");
    const command = await language.build(own, ...(language === swift ? ["-O"] : []));
    yield* figuresOf(name, "a switch", 0.5, JSON.parse(await execute(own, command)));
  }
}

export async function* snapshots(t) {
  for (const [language, name, driver] of [
    [swift, "Swift", "inbox.swift.txt"],
    [kotlin, "Kotlin", "Inbox.kt.txt"],
  ]) {
    if (!language.needs.every(onPath)) continue;
    const folder = scratch(t, { [language.main]: read(HERE, driver) });
    await generate(language, folder, { "Inbox.sm": read(HERE, "Inbox.sm") });
    const command = await language.build(folder, ...(language === swift ? ["-O"] : []));
    const [usual, large] = JSON.parse(await execute(folder, command));
    yield {
      name: `${name}: an event beside 1,000 saved messages`,
      most: 0.5,
      unit: " ms",
      value: usual,
      detail: `${large.toFixed(2)} ms beside 10,000`,
    };
  }
}

export async function* lists(t) {
  for (const [language, name, driver] of [
    [swift, "Swift", "lists.swift.txt"],
    [kotlin, "Kotlin", "Lists.kt.txt"],
  ]) {
    if (!language.needs.every(onPath)) continue;
    const folder = scratch(t, { [language.main]: read(HERE, driver) });
    await generate(language, folder, { "Lists.sm": read(HERE, "Lists.sm") }, "--support=shared");
    const command = await language.build(folder, ...(language === swift ? ["-O"] : []));
    const [usual, large] = JSON.parse(await execute(folder, command));
    const ratio = (title, most, time, base) => ({
      name: `${name}: ${title}`,
      most,
      value: time / base,
      detail: `${time.toFixed(2)} ms / ${base.toFixed(2)} ms`,
    });
    yield ratio("10,000 rows against hand-written code", 2, usual.whip, usual.other);
    yield ratio("100,000 rows against 10,000", 15, large.whip, usual.whip);
    yield ratio("the same for the hand-written code", undefined, large.other, usual.other);
    yield ratio("the same for sortedBy", 15, large.sorting, usual.sorting);
  }
}

export async function* streams(t) {
  for (const [language, name, driver] of [
    [typescript, "TypeScript", "ticker.ts.txt"],
    [swift, "Swift", "ticker.swift.txt"],
    [kotlin, "Kotlin", "Ticker.kt.txt"],
  ]) {
    if (!language.needs.every(onPath)) continue;
    const folder = scratch(t, { [language.main]: read(HERE, driver) });
    await generate(language, folder, { "Ticker.sm": read(HERE, "Ticker.sm") }, "--support=shared");
    const command = await language.build(folder, ...(language === swift ? ["-O"] : []));
    const value = Number(await execute(folder, command)) / 2 ** 20;
    yield { name: `${name}: growth over a million items`, most: 5, unit: " MB", value };
  }
}

export async function* children(t) {
  const sources = { "Player.sm": SOURCES["Player.sm"], "Stage.sm": read(HERE, "Stage.sm") };
  for (const [language, name, driver] of [
    [typescript, "TypeScript", "stage.ts.txt"],
    [swift, "Swift", "stage.swift.txt"],
    [kotlin, "Kotlin", "Stage.kt.txt"],
  ]) {
    if (!language.needs.every(onPath)) continue;
    const folder = scratch(t, { [language.main]: read(HERE, driver) });
    await generate(language, folder, sources, "--support=shared");
    const command = await language.build(folder, ...(language === swift ? ["-O"] : []));
    const turns = JSON.parse(await execute(folder, command));
    const [alone, asChild] = [0, 1].map((at) => median(turns.map((turn) => turn[at])));
    yield {
      name: `${name}: an event to a child against one to that chart alone`,
      most: 2,
      value: asChild / alone,
      detail: `${asChild.toFixed(0)} ns / ${alone.toFixed(0)} ns`,
    };
  }
}

/** `Bare` is the player with each line for `onTransition` taken out of its steps. */
export async function* traces(t) {
  const named = (name, more = "") => SOURCES["Player.sm"].replace("Player", name + more);
  const sources = {
    "Player.sm": named("Player"),
    "Bare.sm": named("Bare"),
    "Traced.sm": named("Traced", "\n%trace 200"),
  };
  for (const [language, name, driver] of [
    [typescript, "TypeScript", "traced.ts.txt"],
    [swift, "Swift", "traced.swift.txt"],
    [kotlin, "Kotlin", "Traced.kt.txt"],
  ]) {
    if (!language.needs.every(onPath)) continue;
    const folder = scratch(t, { [language.main]: read(HERE, driver) });
    await generate(language, folder, sources);
    const bare = `Bare${language.extension}`;
    edit(folder, bare, /(this\.)?took\("[^"]*"\);?/g, "");
    edit(folder, bare, /^.*if .*untold.*giveSteps\(\).*\n/m, "");
    const command = await language.build(folder, ...(language === swift ? ["-O"] : []));
    const [turns, growth] = JSON.parse(await execute(folder, command));
    const ratio = (title, most, [a, b]) => ({
      name: `${name}: ${title}`,
      most,
      value: median(turns.map((turn) => turn[a] / turn[b])),
      detail: [a, b]
        .map((at) => `${median(turns.map((turn) => turn[at])).toFixed(0)} ns`)
        .join(" / "),
    });
    yield ratio("an event, against code without onTransition", 1.05, [1, 0]);
    yield ratio("the same with a trace", 3, [2, 0]);
    yield {
      name: `${name}: growth over a million traced events`,
      most: 1,
      unit: " MB",
      value: growth / 2 ** 20,
    };
  }
}

export function* chartSizes(t) {
  const folder = scratch(t);
  for (const [kind, shape] of Object.entries({ parallel: parallelChart, nested: nestedChart })) {
    const [small, large] = [100, 1000].map((count) => {
      write(folder, { "big.sm": shape("Big", count) });
      const time = median([1, 2, 3].map(() => timeOf(folder, whipCommand("big.sm"))));
      return { time, size: statSync(join(folder, "Big.swift")).size };
    });
    yield {
      name: `1,000 ${kind} states against 100: time`,
      most: 12,
      value: large.time / small.time,
      detail: `${large.time.toFixed(0)} ms / ${small.time.toFixed(0)} ms`,
    };
    yield {
      name: `1,000 ${kind} states against 100: size`,
      most: 11,
      value: large.size / small.size,
      detail: `${large.size} / ${small.size} bytes`,
    };
  }
}
