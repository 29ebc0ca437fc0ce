// The SVG of each thing that a picture and its legend are made of. The colours are attributes, so that any viewer shows
// them. The page restyles them by class.
import { printable } from "../../diagnostics/problem.js";
import type { Icon } from "./captions.js";
import type { Point } from "./level.js";
import type { Size } from "./sizes.js";

export const COLOURS = {
  page: "#ffffff",
  box: "#f8fafc",
  bar: "#e8edf4",
  line: "#64748b",
  text: "#0f172a",
  quiet: "#526075",
};

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** One decimal hides any difference in how two engines round. */
function describeNumber(value: number): string {
  return String(Math.round(value * 10) / 10);
}

/** Also replaces what XML cannot hold. */
export function escapeText(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** `inside` is markup, so any text in it must have been escaped. */
export function tag(name: string, attributes: Attributes, ...inside: string[]): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined
      ? []
      : ` ${key}="${typeof value === "number" ? describeNumber(value) : escapeText(value)}"`,
  );
  return `<${name}${written.join("")}${inside.length > 0 ? `>${inside.join("")}</${name}>` : "/>"}`;
}

/** A path's data, with its numbers rounded. */
function path(words: TemplateStringsArray, ...numbers: number[]): string {
  return String.raw(words, ...numbers.map(describeNumber));
}

/** Each fits a square of 12. */
const ICONS: Readonly<Record<Icon | "folded" | "unfolded", string>> = {
  timer: "M6 1a5 5 0 1 0 .01 0M6 3v3.2l2 1.3",
  task: "M2.5 1.5v9l8-4.5z",
  stream: "M1 2l4 4-4 4M6 2l4 4-4 4",
  child: "M1 1h10v10h-10zM5 5h3.5v3.5h-3.5z",
  stay: "M6 4a2 2 0 1 0 .01 0",
  loop: "M10 7.5a4.2 4.2 0 1 1-.6-4M10 .5v3.5h-3.5",
  jump: "M1 6h9M6.5 2.5l3.5 3.5-3.5 3.5",
  folded: "M0 0h12v12h-12zM3 6h6M6 3v6",
  unfolded: "M0 0h12v12h-12zM3 6h6",
};

export function icon(name: keyof typeof ICONS, { x, y }: Point): string {
  return tag("path", {
    ...{ class: `icon ${name}`, d: ICONS[name], transform: path`translate(${x} ${y})` },
    ...{ fill: "none", stroke: COLOURS.quiet, "stroke-width": 1.2, "stroke-linejoin": "round" },
  });
}

const RADIUS = 8;

export function frame(
  { x, y, width, height }: Point & Size,
  fill: string,
  isDashed = false,
): string {
  return tag("rect", {
    ...{ class: "frame", x, y, width, height, rx: RADIUS, fill, stroke: COLOURS.line },
    "stroke-dasharray": isDashed ? "6 4" : undefined,
  });
}

/** The second line round a final state. */
export function ring({ x, y, width, height }: Point & Size): string {
  return tag("rect", {
    ...{ class: "ring", x: x + 4, y: y + 4, width: width - 8, height: height - 8, rx: RADIUS - 3 },
    ...{ fill: "none", stroke: COLOURS.line, "stroke-width": 1.5 },
  });
}

export function titleBar({ x, y, width, height }: Point & Size): string {
  const [radius, side] = [RADIUS - 0.5, height - RADIUS];
  const d = path`M${x + 0.5} ${y + height}v${-side}a${radius} ${radius} 0 0 1 ${radius} ${-radius}h${width - 2 * RADIUS}a${radius} ${radius} 0 0 1 ${radius} ${radius}v${side}z`;
  return tag("path", { class: "bar", d, fill: COLOURS.bar });
}

export function circle({ x, y, width }: Point & Size, isSolid: boolean): string {
  const r = width / 2;
  return tag("circle", {
    ...{ class: isSolid ? "dot" : "frame", cx: x + r, cy: y + r, r },
    ...(isSolid ? { fill: COLOURS.text } : { fill: COLOURS.box, stroke: COLOURS.line }),
  });
}

const [BEND, HEAD] = [6, 7];

/** The point on the way from `from` to `to`, at most halfway. Lines are level or upright. */
function toward(from: Point, to: Point, distance: number): Point {
  const step = (gap: number): number => Math.sign(gap) * Math.min(distance, Math.abs(gap) / 2);
  return { x: from.x + step(to.x - from.x), y: from.y + step(to.y - from.y) };
}

/** Without the points at which the line goes straight on. */
function cornersOf(points: readonly Point[]): Point[] {
  const corners: Point[] = [];
  for (const point of points) {
    const [before, last] = [corners.at(-2), corners.at(-1)];
    const isAlong = (axis: keyof Point): boolean =>
      [before, last].every(
        (each) => each !== undefined && Math.abs(each[axis] - point[axis]) < 0.1,
      );
    if (isAlong("x") || isAlong("y")) corners.pop();
    corners.push(point);
  }
  return corners;
}

/** Its head points up or down. */
export function arrow(points: readonly Point[], isDashed = false): string {
  const corners = cornersOf(points);
  const [tip = { x: 0, y: 0 }, before = tip] = [corners.at(-1), corners.at(-2)];
  const back = tip.y < before.y ? HEAD : -HEAD;
  const d = corners.map((point, index) => {
    const [previous, next] = [corners[index - 1], corners[index + 1]];
    if (!previous) return path`M${point.x} ${point.y}`;
    if (!next) return path`L${point.x} ${point.y + back / 2}`;
    const [start, end] = [toward(point, previous, BEND), toward(point, next, BEND)];
    return path`L${start.x} ${start.y}Q${point.x} ${point.y} ${end.x} ${end.y}`;
  });
  return (
    tag("path", {
      ...{ class: "line", d: d.join(""), fill: "none", stroke: COLOURS.line, "stroke-width": 1.2 },
      "stroke-dasharray": isDashed ? "3 3" : undefined,
    }) +
    tag("path", { class: "head", d: path`M${tip.x} ${tip.y}l-4 ${back}h8z`, fill: COLOURS.line })
  );
}
