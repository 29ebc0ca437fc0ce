// Gives each box and arrow of a scene its place. It works from the inside out: the inside of a box is laid out alone,
// and the box is then one rigid block of the level round it. So regions stay side by side, a title can step out of the
// arrows' way, and an edit moves nothing in the boxes that it does not touch.
import { groupBy, itemAt } from "../../support/group.js";
import type { Chart } from "../model/chart.js";
import { type Leg, type Route, type Side, routeOf } from "./legs.js";
import {
  type Block,
  type End,
  type LayOut,
  type Level,
  type Line,
  type Point,
  layOutLevel,
} from "./level.js";
import { withoutLongArrows } from "./long-arrows.js";
import { type Arrow, type Box, type View, sceneOf } from "./scene.js";
import { type Size, onGrid, sizeOfCaptions, sizeOfHeading } from "./sizes.js";

export interface PlacedBox extends Point, Size {
  readonly box: Box;
  /** How far to the right its heading stands. */
  readonly indent: number;
}

export interface PlacedArrow {
  readonly arrow: Arrow;
  /** From its tail to its head. */
  readonly points: readonly Point[];
  readonly label?: Point & Size;
}

export interface Layout extends Size {
  /** A box comes before those inside it. */
  readonly boxes: readonly PlacedBox[];
  readonly arrows: readonly PlacedArrow[];
}

/** A box whose inside is laid out. Its points count from its own corner. */
interface Laid {
  readonly box: Box;
  width: number;
  height: number;
  readonly indent: number;
  readonly inside: readonly (readonly [Laid, Point])[];
  /** Where each leg crosses or touches its border. */
  readonly crossings: Map<Leg, number>;
  /** Its share of each leg and route. A leg's points lead outwards, and a route's from its first leg to its second. */
  readonly pieces: ReadonlyMap<Leg | Route, readonly Point[]>;
  readonly labels: ReadonlyMap<Route, Point>;
}

const PADDING = 14;
const REGION_GAP = 10;
const ARROW_GAP = 14;

const moved = ({ x, y }: Point, by: Point): Point => ({ x: x + by.x, y: y + by.y });

function sizeOfLabel({ captions }: Arrow): Size | undefined {
  const { width, height } = sizeOfCaptions(captions);
  return captions.length > 0 ? { width: onGrid(width + 6), height } : undefined;
}

/** Finds room for a heading between the arrows that come through the title bar, or makes it by shifting them. */
function roomForHeading(
  wanted: number,
  arrows: readonly number[],
  width: number,
): { indent: number; shift: number } {
  const sorted = arrows.toSorted((a, b) => a - b);
  const indent = [0, ...sorted].find((x, index) => (sorted[index] ?? Infinity) - x >= wanted) ?? 0;
  const shift = Math.ceil(wanted - (sorted[0] ?? Infinity));
  return indent > 0 && indent + wanted - width > shift
    ? { indent: 0, shift }
    : { indent, shift: 0 };
}

class Arranger {
  private readonly meetings: ReadonlyMap<Box, readonly Route[]>;
  private readonly legsAt = new Map<Box, Leg[]>();

  constructor(
    routes: readonly Route[],
    private readonly layOut: LayOut,
  ) {
    this.meetings = groupBy(routes, ({ meetingPlace }) => meetingPlace);
    for (const leg of routes.flatMap(({ legs }) => legs))
      for (const box of leg.boxes) this.legsAt.set(box, [...(this.legsAt.get(box) ?? []), leg]);
  }

  async arrange(box: Box): Promise<Laid> {
    const inside = await Promise.all(box.inside.map((each) => this.arrange(each)));
    const laid =
      inside.length === 0
        ? {
            box,
            ...sizeOfHeading(box),
            indent: 0,
            inside: [],
            crossings: new Map(),
            pieces: new Map(),
            labels: new Map(),
          }
        : box.kind === "row"
          ? this.sideBySide(box, inside)
          : await this.inLayers(box, inside);
    for (const side of ["top", "bottom"] as const) this.makeRoomForEnds(laid, side);
    if (
      laid.crossings.size > 0 ||
      box.kind === "region" ||
      box.kind === "start" ||
      box.kind === "history"
    )
      for (const side of ["top", "bottom"] as const) this.fixEnds(laid, side);
    return laid;
  }

  private legsEndingAt(box: Box, side: Side): Leg[] {
    return (this.legsAt.get(box) ?? []).filter(
      (leg) => leg.side === side && leg.boxes.at(-1) === box,
    );
  }

  private legsThrough(box: Box): Leg[] {
    return (this.legsAt.get(box) ?? []).filter(({ boxes }) => boxes.at(-1) !== box);
  }

  private makeRoomForEnds(laid: Laid, side: Side): void {
    const { box } = laid;
    const legs = (this.legsAt.get(box) ?? []).filter((leg) => leg.side === side);
    if (box.kind !== "start" && box.kind !== "history" && box.kind !== "row")
      laid.width = Math.max(laid.width, onGrid((legs.length + 1) * ARROW_GAP));
  }

  /** ELK fixes either all the ends on a block or none. These go into the widest gap between the legs that pass through. */
  private fixEnds({ box, width, crossings }: Laid, side: Side): void {
    const taken = [...crossings].flatMap(([leg, x]) => (leg.side === side ? x : []));
    const stops = [0, ...taken.sort((a, b) => a - b), width];
    const gaps = stops
      .slice(1)
      .map((end, index) => ({ start: itemAt(stops, index), length: end - itemAt(stops, index) }));
    const { start, length } = gaps.reduce((widest, gap) =>
      gap.length > widest.length ? gap : widest,
    );
    const [legs, isRound] = [
      this.legsEndingAt(box, side),
      box.kind === "start" || box.kind === "history",
    ];
    for (const [index, leg] of legs.entries())
      crossings.set(
        leg,
        isRound ? width / 2 : Math.round(start + (length * (index + 1)) / (legs.length + 1)),
      );
  }

  private sideBySide(box: Box, regions: readonly Laid[]): Laid {
    const height = Math.max(...regions.map((region) => region.height));
    const [crossings, pieces] = [new Map<Leg, number>(), new Map<Leg, Point[]>()];
    let width = -REGION_GAP;
    const inside = regions.map((region) => {
      const x = width + REGION_GAP;
      [region.height, width] = [height, x + region.width];
      for (const [leg, at] of region.crossings) {
        crossings.set(leg, x + at);
        pieces.set(leg, [{ x: x + at, y: leg.side === "top" ? 0 : height }]);
      }
      return [region, { x, y: 0 }] as const;
    });
    return { box, width, height, indent: 0, inside, crossings, pieces, labels: new Map() };
  }

  private async inLayers(box: Box, inside: readonly Laid[]): Promise<Laid> {
    const [routes, passing] = [this.meetings.get(box) ?? [], this.legsThrough(box)];
    const blocks: Block[] = inside.map(({ width, height }) => ({ width, height }));
    const lines: Line[] = [];
    const add = (block: Block): End => ({ block: blocks.push(block) - 1 });
    const endOf = (leg: Leg): End => {
      const block = box.inside.findIndex((each) => leg.boxes.includes(each));
      return block < 0
        ? add({ width: 0, height: 0, border: "top" })
        : { block, x: itemAt(inside, block).crossings.get(leg) };
    };
    const ofRoutes = routes.map(({ arrow, legs: [first, second] }) => {
      const label = sizeOfLabel(arrow);
      if (second.side === "top")
        return { line: lines.push({ upper: endOf(first), lower: endOf(second), label }) - 1 };
      const turn = add({
        width: Math.max(label?.width ?? 0, 3 * ARROW_GAP),
        height: label?.height ?? 0,
      });
      const line =
        lines.push({ upper: endOf(first), lower: turn }, { upper: endOf(second), lower: turn }) - 2;
      return { line, turn: turn.block };
    });
    const ofLegs = passing.map((leg) => {
      const [own, border] = [endOf(leg), add({ width: 0, height: 0, border: leg.side })];
      return (
        lines.push(
          leg.side === "top" ? { upper: border, lower: own } : { upper: own, lower: border },
        ) - 1
      );
    });
    const isRowAlone = inside.length === 1 && routes.length === 0;
    const level = isRowAlone
      ? straightThrough(itemAt(blocks, 0), lines)
      : await layOutLevel(blocks, lines, this.layOut);

    const outwards = passing.map((leg, index) => {
      const { points } = itemAt(level.lines, itemAt(ofLegs, index));
      return [leg, leg.side === "top" ? points.toReversed() : points] as const;
    });
    const [heading, padding] = [sizeOfHeading(box), box.kind === "sheet" ? 0 : PADDING];
    const throughTitle = outwards.flatMap(([leg, points]) =>
      leg.side === "top" ? PADDING + (points.at(-1)?.x ?? 0) : [],
    );
    const { indent, shift } = roomForHeading(
      heading.width,
      throughTitle,
      level.width + 2 * PADDING,
    );
    const paddingAt = (side: Side): number =>
      !isRowAlone && blocks.some(({ border }) => border === side) ? 0 : padding;
    const corner = { x: padding + shift, y: heading.height + paddingAt("top") };
    const pointsOf = (line: number): Point[] =>
      itemAt(level.lines, line).points.map((point) => moved(point, corner));

    const pieces = new Map<Leg | Route, Point[]>(
      outwards.map(([leg, points]) => [leg, points.map((point) => moved(point, corner))]),
    );
    const crossings = new Map(passing.map((leg) => [leg, pieces.get(leg)?.at(-1)?.x ?? 0]));
    const labels = new Map<Route, Point>();
    for (const [index, route] of routes.entries()) {
      const { line, turn } = itemAt(ofRoutes, index);
      const label =
        turn === undefined ? itemAt(level.lines, line).label : itemAt(level.blocks, turn);
      pieces.set(route, [
        ...pointsOf(line),
        ...(turn === undefined ? [] : pointsOf(line + 1).reverse()),
      ]);
      if (label) labels.set(route, moved(label, corner));
    }
    return {
      ...{ box, indent, crossings, pieces, labels },
      width: Math.ceil(Math.max(corner.x + level.width + padding, indent + heading.width)),
      height: corner.y + level.height + paddingAt("bottom"),
      inside: inside.map((each, index) => [each, moved(itemAt(level.blocks, index), corner)]),
    };
  }
}

/** A level of one block, which each line leaves straight up or down. */
function straightThrough(block: Size, lines: readonly Line[]): Level {
  const pointOf = ({ upper, lower }: Line): Point =>
    upper.block === 0 ? { x: upper.x ?? 0, y: block.height } : { x: lower.x ?? 0, y: 0 };
  return {
    ...block,
    blocks: [{ x: 0, y: 0 }],
    lines: lines.map((line) => ({ points: [pointOf(line)] })),
  };
}

export async function layOutChart(chart: Chart, view: View, layOut: LayOut): Promise<Layout> {
  const { top, arrows } = withoutLongArrows(sceneOf(chart, view));
  const routes = arrows.map(routeOf);
  const whole = await new Arranger(routes, layOut).arrange(top);
  const [boxes, labels] = [[] as PlacedBox[], new Map<Route, Point>()];
  // The inner pieces of a leg come first.
  const points = new Map<Leg | Route, Point[]>();
  const place = (laid: Laid, corner: Point): void => {
    const { box, width, height, indent } = laid;
    boxes.push({ box, width, height, indent, ...corner });
    for (const [inner, at] of laid.inside) place(inner, moved(at, corner));
    for (const [part, piece] of laid.pieces)
      points.set(part, [
        ...(points.get(part) ?? []),
        ...piece.map((point) => moved(point, corner)),
      ]);
    for (const [route, at] of laid.labels) labels.set(route, moved(at, corner));
  };
  place(whole, { x: 0, y: 0 });
  const placed = routes.map((route): PlacedArrow => {
    const { arrow, legs, isReversed } = route;
    const [first = [], middle = [], second = []] = [legs[0], route, legs[1]].map((part) =>
      points.get(part),
    );
    const [all, at, size] = [
      [...first, ...middle, ...second.toReversed()],
      labels.get(route),
      sizeOfLabel(arrow),
    ];
    return {
      arrow,
      points: isReversed ? all.reverse() : all,
      label: at && size && { ...at, ...size },
    };
  });
  return { width: whole.width, height: whole.height, boxes, arrows: placed };
}
