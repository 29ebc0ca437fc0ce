// A chain of fifty states that can each go back to the first would have fifty lines down its side. Nobody could follow
// those, and ELK would take minutes. So where a picture has that much line, each long arrow is written in its state instead.
import { wrap } from "../../emit/diagrams/diagram.js";
import { groupBy } from "../../support/group.js";
import { type Route, routeOf } from "./legs.js";
import { type Arrow, type Box, type Scene, boxesIn } from "./scene.js";

/** The rows of states that all the arrows together may pass: this many, and one for each box. */
const MOST_ROWS_PASSED = 60;
/** Past that, these limits on one arrow are tried in turn. */
const LIMITS = [Infinity, 3, 1, 0];

/** In which row of its parent each box lies, roughly. */
function rowsOf(boxes: readonly Box[], routes: readonly Route[]): Map<Box | undefined, number> {
  const [rows, above] = [
    new Map<Box | undefined, number>(),
    groupBy(routes, ({ legs }) => legs[1].boxes[0]),
  ];
  for (const box of boxes) {
    const earlier = (above.get(box) ?? []).map(({ legs }) => rows.get(legs[0].boxes[0]) ?? -1);
    rows.set(box, Math.max(-1, ...earlier) + 1);
  }
  return rows;
}

function rowsPassedBy(
  { legs: [upper, lower] }: Route,
  rows: ReadonlyMap<Box | undefined, number>,
): number {
  const rowOf = (box: Box | undefined): number => rows.get(box) ?? -1;
  const inParents = [upper, lower].flatMap(({ boxes, side }) =>
    boxes
      .slice(1)
      .map((box) =>
        side === "top"
          ? rowOf(box)
          : Math.max(...(box.parent?.inside ?? []).map(rowOf)) - rowOf(box),
      ),
  );
  const between = Math.max(rowOf(lower.boxes[0]) - rowOf(upper.boxes[0]) - 1, 0);
  return inParents.reduce((sum, each) => sum + each, between);
}

/** It adds to the notes of the scene's boxes. */
export function withoutLongArrows({ top, arrows }: Scene): Scene {
  const [boxes, routes] = [boxesIn(top), arrows.map(routeOf)];
  const rows = rowsOf(boxes, routes);
  const lengths = new Map(routes.map((route) => [route.arrow, rowsPassedBy(route, rows)]));
  const keptUnder = (limit: number): Arrow[] =>
    arrows.filter((arrow) => arrow.kind !== "transition" || (lengths.get(arrow) ?? 0) <= limit);
  const fits = (limit: number): boolean =>
    keptUnder(limit).reduce((sum, arrow) => sum + (lengths.get(arrow) ?? 0), 0) <=
    MOST_ROWS_PASSED + boxes.length;
  const kept = new Set(keptUnder(LIMITS.find(fits) ?? 0));
  for (const { from, to, captions } of arrows.filter((arrow) => !kept.has(arrow)))
    for (const caption of captions)
      from.notes.push({
        ...caption,
        icons: ["jump", ...caption.icons],
        lines: wrap([...caption.lines, `to ${to.state.name}`]),
      });
  return { top, arrows: [...kept] };
}
