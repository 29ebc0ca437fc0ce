// The geometry of a chart's picture. drawings.test.js and the page's tests look at it in a browser.
import test from "ava";
import Elk from "elkjs/lib/elk.bundled.js";
import { childRunsOf } from "../../build/chart/model/children.js";
import { transitionsOf } from "../../build/chart/model/structure.js";
import { layOutChart } from "../../build/chart/picture/layout.js";
import { printLayout } from "../../build/chart/picture/print.js";
import { WHOLE_VIEW, foldedAtFirst } from "../../build/chart/picture/scene.js";
import { sizeOfHeading } from "../../build/chart/picture/sizes.js";
import { drawChart } from "../../build/chart/picture/svg.js";
import { familyOfCharts } from "../proving/random-charts.js";
import { chartOf, seedsUpTo } from "../proving/support.js";
import { nestedHistories, separateRegions } from "../proving/wide-charts.js";
import { seeded } from "../support/random.js";
import { mustWhip } from "../support/run.js";
import { ROOT, read, scratch } from "../support/scratch.js";
import { randomChart } from "./conformance/charts.js";

const LOGIN = read(ROOT, "examples/login/Login.sm");
const elk = new Elk();
const layoutOf = (chart, view = WHOLE_VIEW) =>
  layOutChart(chart, view, (graph) => elk.layout(graph));

const shareRoom = (a, b) =>
  Math.min(a.x + a.width - b.x, b.x + b.width - a.x, a.y + a.height - b.y, b.y + b.height - a.y) >
  0.5;
const isWithin = (a, b) =>
  Math.min(a.x - b.x, a.y - b.y, b.x + b.width - a.x - a.width, b.y + b.height - a.y - a.height) >
  -0.5;
const isAround = (outer, box) =>
  box !== undefined && (box === outer || isAround(outer, box.parent));

function segmentsOf(points) {
  return points.slice(1).map((point, index) => ({
    ...{ x: Math.min(point.x, points[index].x), width: Math.abs(point.x - points[index].x) },
    ...{ y: Math.min(point.y, points[index].y), height: Math.abs(point.y - points[index].y) },
  }));
}

/** What is wrong with a layout, in words. */
function* flawsOf({ boxes, arrows }) {
  const places = new Map(boxes.map((placed) => [placed.box, placed]));
  const headings = boxes
    .filter(({ box }) => box.inside.length > 0 && box.kind !== "row" && box.kind !== "sheet")
    .map(({ box, x, y, indent }) => ({ box, x: x + indent, y, ...sizeOfHeading(box) }));
  const labels = arrows.flatMap(({ label }) => label ?? []);
  for (const placed of boxes) {
    const { id, parent, inside, kind } = placed.box;
    if (parent && !isWithin(placed, places.get(parent))) yield `${id} sticks out`;
    const children = inside.map((box) => places.get(box));
    for (const [index, child] of children.entries()) {
      if (children.slice(0, index).some((other) => shareRoom(child, other)))
        yield `${child.box.id} is covered`;
      const before = children[index - 1];
      if (kind === "row" && before && (child.y !== before.y || child.x < before.x + before.width))
        yield `${child.box.id} is not beside the region before it`;
    }
  }
  const solid = [...boxes.filter(({ box }) => box.inside.length === 0), ...headings];
  for (const label of labels)
    if ([...solid, ...labels].some((other) => other !== label && shareRoom(label, other)))
      yield "a label covers something";
  for (const { arrow, points, label } of arrows) {
    const [{ from, to }, segments] = [arrow, segmentsOf(points)];
    const name = `${from.id} to ${to.id}`;
    for (const [box, other, point] of [
      [from, to, points[0]],
      [to, from, points.at(-1)],
    ]) {
      const { x, y, width, height } = places.get(box);
      const edges = isAround(box, other) ? [y + sizeOfHeading(box).height] : [y, y + height];
      if (point.x < x || point.x > x + width || !edges.some((edge) => Math.abs(point.y - edge) < 1))
        yield `${name} does not touch ${box.id}`;
    }
    if (segments.some(({ width, height }) => width > 0.1 && height > 0.1)) yield `${name} slants`;
    const strangers = boxes.filter(({ box }) => !isAround(box, from) && !isAround(box, to));
    for (const obstacle of [...strangers, ...solid, ...labels.filter((each) => each !== label)])
      if (segments.some((segment) => shareRoom(segment, obstacle)))
        yield `${name} runs through ${obstacle.box?.id ?? "a label"}`;
    if (
      label &&
      !segments.some(
        (segment) =>
          isWithin({ ...label, x: segment.x, width: 0 }, label) &&
          segment.y <= label.y + label.height &&
          segment.y + segment.height >= label.y,
      )
    )
      yield `${name} has lost its label`;
  }
}

test("in random charts, folded at random, nothing covers anything, and each arrow touches its two states", async (t) => {
  for (const seed of seedsUpTo(process.env.CI ? 120 : 30)) {
    const { source, files } = seed % 3 === 2 ? familyOfCharts(seed) : randomChart(seed);
    const [chart, { chance }] = [await chartOf(source, files), seeded(seed)];
    const toggled = [
      ...chart.states.filter(() => chance(15)),
      ...childRunsOf(chart).map(({ owner }) => owner),
    ];
    const view = {
      toggled: new Set(toggled.map(({ name }) => name)),
      isBrief: true,
      hasHandles: true,
    };
    const whole = await layoutOf(chart);
    t.deepEqual([...flawsOf(whole), ...flawsOf(await layoutOf(chart, view))], [], `seed ${seed}`);
    const shown = new Set(printLayout(whole).parts.flatMap(({ transitions }) => transitions));
    t.true(transitionsOf(chart).every((each) => shown.has(each)));
  }
});

test("an arrow may lead between regions, to a parent, and from the chart itself", async (t) => {
  const chart = await chartOf(`%chart Odd
    quit B2 {}
    state Idle { go (A2, B2) {}  join B {} }
    parallel Both {
      history Last
      restart A1 {}  leave Idle {}
      state A { state A1 { across B2 {}  up Both {} }  state A2 { back Last {} } }
      state B { state B1 {}  state B2 { over A {} } }
      state C { side A {} }
    }`);
  t.deepEqual([...flawsOf(await layoutOf(chart))], []);
});

test("in a long chain, the arrows back to its start are written in their states", async (t) => {
  const states = Array.from(
    { length: 300 },
    (_, at) => `state S${at} { next S${(at + 1) % 300} {} reset S0 {} }`,
  );
  const layout = await layoutOf(await chartOf(`%chart Chain ${states.join("\n")}`));
  t.true(layout.width < 400);
  t.deepEqual(layout.boxes.find(({ box }) => box.id === "S200").box.notes[0].lines, [
    "reset to S0",
  ]);
});

test("the bytes do not depend on what was drawn before", async (t) => {
  await drawChart(await chartOf(randomChart(1).source));
  const folder = scratch(t, { "flow.sm": LOGIN });
  await mustWhip(folder, "--format=svg", "flow.sm");
  const withoutBanner = (text) => text.replace(/.*/, "");
  t.is(
    withoutBanner(await drawChart(await chartOf(LOGIN))),
    withoutBanner(read(folder, "Login.svg")),
  );
});

test("a small edit keeps the states in their order, from left to right and from top to bottom", async (t) => {
  const leavesOf = async (source) =>
    (await layoutOf(await chartOf(source))).boxes.filter(
      ({ box }) => box.kind === "state" && box.inside.length === 0,
    );
  const before = await leavesOf(LOGIN);
  const sideOf = (a, b) =>
    a.y + a.height <= b.y
      ? "above"
      : b.y + b.height <= a.y
        ? "below"
        : a.x < b.x
          ? "left"
          : "right";
  const sidesIn = (all) =>
    all.flatMap((a) =>
      all
        .filter((b) => a !== b && a.box.parent.id === b.box.parent.id)
        .map((b) => `${a.box.id} ${sideOf(a, b)} ${b.box.id}`),
    );
  for (const [from, to] of [
    ["after(45s)", "after(90s)"],
    ["signOut Form {}", 'signOut Form { report("signed out") }'],
    ["resend JustSent {}", "$&  giveUp Form {}"],
    ["signOut Form {}", "$&  lock Locked {} } state Locked { unlock SignedIn {}"],
  ]) {
    const after = sidesIn(await leavesOf(LOGIN.replace(from, to)));
    t.deepEqual(
      sidesIn(before).filter((each) => !after.includes(each)),
      [],
      to,
    );
  }
});

test("a large chart is folded at first, and a small one is not", async (t) => {
  t.is(foldedAtFirst(await chartOf(LOGIN)).size, 0);
  for (const source of [separateRegions(20), nestedHistories(40)]) {
    const chart = await chartOf(source);
    const { boxes } = await layoutOf(chart, { ...WHOLE_VIEW, toggled: foldedAtFirst(chart) });
    const shown = boxes.filter(({ box }) => box.kind === "state" || box.kind === "region").length;
    t.true(shown > 10 && shown <= 30, String(shown));
  }
});
