import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "../test/support/browser.js";
import { ring } from "../test/support/machines.js";
import { read, write } from "../test/support/scratch.js";
import { folders } from "../test/support/shop.js";
import { onPath } from "../test/support/tools.js";
import { watch } from "../test/support/watcher.js";
import { bareNode, median, percentile } from "./measure.js";
import {
  CHARTS,
  CLASSIC,
  MACHINES,
  USING_CHARTS,
  largeProject,
  machineName,
  sharedTypes,
} from "./projects.js";

const SAVES = 2000;
const IDLE_SECONDS = 20;
const bare = () => median(Array.from({ length: 21 }, bareNode));
const ratio = (own, node) => ({
  value: own / node,
  detail: `${own.toFixed(0)} ms / ${node.toFixed(0)} ms`,
});

const megabytes = (pid) => /VmRSS:\s+(\d+)/.exec(read(`/proc/${pid}/status`))[1] / 1024;
/** User and system time. Linux counts them in hundredths of a second. */
const cpuSeconds = (pid) =>
  read(`/proc/${pid}/stat`)
    .split(") ")[1]
    .split(" ")
    .slice(11, 13)
    .reduce((sum, ticks) => sum + ticks / 100, 0);

async function timeOfSave(watcher, flows, name, text) {
  const [seen, began] = [watcher.out.length, performance.now()];
  write(flows, { [`machines/${name}.sm`]: text });
  // The watcher prints its line once both checkouts are written.
  while (!watcher.out.includes("→", seen)) await once(watcher.child.stdout, "data");
  return performance.now() - began;
}

export async function* usedSaves(t) {
  const { flows, ios } = await largeProject(t, USING_CHARTS);
  const watcher = await watch(t, flows);
  const [user, other, used] = [[], [], []];
  const saveChart = (index, round) => [
    machineName(index),
    USING_CHARTS.sourceOf(index, `Save ${round}`),
  ];
  for (let round = 1001; round <= 1060; round++) {
    const charts = [
      [user, saveChart(10, round)],
      [other, saveChart(11, round)],
    ];
    // They take turns at following the large save.
    if (round % 2 === 0) charts.reverse();
    for (const [times, save] of [...charts, [used, ["shared", sharedTypes(round)]]]) {
      times.push(await timeOfSave(watcher, flows, ...save));
      await sleep(20);
    }
    if (!read(ios, "Flows/Login190.swift").replaceAll("_", "").includes(String(round)))
      throw new Error(`Save ${round} was not written.`);
  }
  yield {
    name: "save of a chart that uses a file, against another",
    most: 1.2,
    ...ratio(median(user), median(other)),
  };
  yield {
    name: "save of a file with 20 users, against one chart",
    most: 21,
    ...ratio(median(used), median(other)),
  };
}

export const saves = (t) => measureSaves(t, CLASSIC, 0.5);
export const chartSaves = (t) => measureSaves(t, CHARTS, 0.8);

async function* measureSaves(t, kind, mostForMedian) {
  if (process.platform !== "linux") return yield { name: "the watcher", skipped: "it reads /proc" };
  const { flows, ios, android } = await largeProject(t, kind, 50_000);
  const watcher = await watch(t, flows);
  const { pid } = watcher.child;
  const [times, memory, bareTimes] = [[], [], []];
  for (let save = 0; save < SAVES; save++) {
    const index = save % MACHINES;
    const [name, text] = [machineName(index), kind.sourceOf(index, `Save ${save}`)];
    times.push(await timeOfSave(watcher, flows, name, text));
    if (
      ![
        read(ios, `Flows/${kind.outputOf(index)}.swift`),
        read(android, `src/${kind.packageFolder}/${kind.outputOf(index)}.kt`),
      ].every((text) => text.includes(`Save ${save}`))
    )
      throw new Error(`Save ${save} was not written.`);
    memory.push(megabytes(pid));
    await sleep(20);
    if (save % 50 === 0) bareTimes.push(bareNode());
  }
  const node = median(bareTimes);
  yield {
    name: "save to both checkouts, median",
    most: mostForMedian,
    ...ratio(median(times), node),
  };
  yield {
    name: "save to both checkouts, 99th percentile",
    most: 1.5,
    ...ratio(percentile(times, 0.99), node),
  };
  yield {
    name: "watcher's memory, peak over 2,000 saves",
    most: 150,
    unit: " MB",
    value: Math.max(...memory),
  };
  const [early, late] = [memory.slice(500, 1000), memory.slice(-500)].map(median);
  yield {
    name: "its last 500 saves against saves 500 to 1,000",
    most: 1.1,
    value: late / early,
    detail: `${late.toFixed(0)} MB / ${early.toFixed(0)} MB`,
  };
  // Some seconds after a burst of work, V8 compacts its heap. That belongs to the saves.
  await sleep(IDLE_SECONDS * 1000);
  const before = cpuSeconds(pid);
  await sleep(IDLE_SECONDS * 1000);
  yield {
    name: "idle watcher, share of a core",
    most: 1,
    unit: "%",
    value: ((cpuSeconds(pid) - before) / IDLE_SECONDS) * 100,
  };
}

/** A flow in parents of five states. Each state has a task, a guard and a way back. `extra` adds an arrow, and so changes the shape. */
function groupedChart(states, extra) {
  const state = (at) => `state S${at} {
Run load(n)
load.done [n < ${at + 3}] S${(at + 1) % states} { n += 1 }
load.failed S${at - (at % 5)} {}
${at === extra % states ? `save${extra} S${(at + 2 + Math.floor(extra / 7)) % states} {}` : ""}
}`;
  const parents = Array.from({ length: states / 5 }, (_, group) => {
    const inside = [0, 1, 2, 3, 4].map((at) => state(group * 5 + at));
    return `state P${group} { back S${Math.max(group * 5 - 1, 0)} {}\n${inside.join("\n")} }`;
  });
  return `%chart Grouped\nvar n: Int = 0\ntask load(n: Int)\n${parents.join("\n")}`;
}

function flatChart(states, extra) {
  const state = (at) =>
    `state S${at} { next S${(at + 1) % states} {} back S${Math.max(at - 1, 0)} {} ${at === extra % (states - 2) ? `save${extra} S${at + 2} {}` : ""} }`;
  return `%chart Flat\n${Array.from({ length: states }, (_, at) => state(at)).join("\n")}`;
}

/** From each write to the next frame that has its event. */
async function timeSaves(tab, flows, sourceOf) {
  const times = [];
  for (let save = 1; save <= 21; save++) {
    await tab.evaluate(`void (window.drawn = new Promise((resolve) => {
      const diagram = document.getElementById("diagram");
      const check = () => /save${save}(?!\\d)/.test(diagram.textContent) && requestAnimationFrame(() => resolve(Date.now()));
      new MutationObserver(check).observe(diagram, { childList: true });
    }))`);
    const began = Date.now();
    write(flows, { "machines/a.sm": sourceOf(save) });
    times.push((await tab.evaluate("window.drawn")) - began);
    await sleep(500);
  }
  return median(times);
}

/** From each write to the watcher's word that both apps have it. */
async function timeWrites(watcher, flows, first) {
  const times = [];
  for (let save = first; save < first + 21; save++) {
    const [began, reported] = [performance.now(), once(watcher.child.stdout, "data")];
    write(flows, { "machines/a.sm": groupedChart(20, save) });
    await reported;
    times.push(performance.now() - began);
    await sleep(500);
  }
  return median(times);
}

/** Of steps through a run of 1,000, each with the layout and styling that it causes. */
const TIME_STEPS = `(() => {
  const times = [];
  for (let step = 0; step < 1000; step++) document.getElementById("event:next").click();
  for (let step = 0; step < 201; step++) {
    const began = performance.now();
    document.getElementById("step-back").click();
    document.body.getBoundingClientRect();
    times.push(performance.now() - began);
  }
  return times;
})()`;

export async function* page(t) {
  if (!onPath("chromium")) return yield { name: "the page", skipped: "Chromium is not installed" };
  const [{ flows }, node] = [folders(t, { "flows/machines/a.sm": groupedChart(20, 0) }), bare()];
  const watcher = await watch(t, flows, "--serve", "0");
  const [address] = await watcher.says(/http:\S+/);
  await timeWrites(watcher, flows, 100);
  const alone = await timeWrites(watcher, flows, 200);
  const browser = await launch();
  t.teardown(() => browser.close());
  const tab = await browser.newPage();
  await tab.goto(address);
  await tab.locator(".node.current").waitFor();
  const watched = await timeWrites(watcher, flows, 300);
  yield {
    name: "save to the apps, with the page against without",
    most: 1.1,
    ...ratio(watched, alone),
  };
  for (const [name, most, sourceOf] of [
    [
      "a classic source of 20 states",
      3,
      (save) => ring("Ring", 20).replace("reset", `save${save}`),
    ],
    ["20 states in parents", 6, (save) => groupedChart(20, save)],
    ["60 states in parents", 20, (save) => groupedChart(60, save)],
    ["20 states in a row", 6, (save) => flatChart(20, save)],
    ["60 states in a row", 20, (save) => flatChart(60, save)],
  ])
    yield {
      name: `save to picture, ${name}`,
      most,
      ...ratio(await timeSaves(tab, flows, sourceOf), node),
    };
  const steps = await tab.evaluate(TIME_STEPS);
  yield {
    name: "a step in the timeline, 95th percentile",
    value: percentile(steps, 0.95),
    most: 16,
    unit: " ms",
  };
}
