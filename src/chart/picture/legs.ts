// An arrow that crosses borders is laid out in pieces, one in each box that it passes through.
//
//   state Outer { state A { go B {} } }   state B {}
//
// The two ends of `go` meet in the chart's own box, and the label goes there. From there one leg leads up to the
// bottom of Outer and on to A, and the other leads down to the top of B.
import { itemAt } from "../../support/group.js";
import type { Arrow, Box } from "./scene.js";

export type Side = "top" | "bottom";

export interface Leg {
  /** From a box in the meeting place to the arrow's end. It is empty if that end is the meeting place's own title bar. */
  readonly boxes: readonly Box[];
  /** Where it crosses or touches each of them. */
  readonly side: Side;
}

export interface Route {
  readonly arrow: Arrow;
  readonly meetingPlace: Box;
  /** The upper one first. Between two regions, both leave by the bottom and meet below them. */
  readonly legs: readonly [Leg, Leg];
  /** The arrow points from the second leg to the first. */
  readonly isReversed: boolean;
}

function pathTo(box: Box): Box[] {
  return [...(box.parent ? pathTo(box.parent) : []), box];
}

export function routeOf(arrow: Arrow): Route {
  const [from, to] = [pathTo(arrow.from), pathTo(arrow.to)];
  const shared = from.findLastIndex((box, depth) => to[depth] === box);
  const isBetweenRegions = itemAt(from, shared).kind === "row";
  const depth = isBetweenRegions ? shared - 1 : shared;
  const meetingPlace = itemAt(from, depth);
  const rankOf = (path: readonly Box[]): number =>
    meetingPlace.inside.findIndex((box) => box === path[depth + 1]);
  const isReversed = rankOf(to) < rankOf(from);
  const [upper, lower] = isReversed ? [to, from] : [from, to];
  return {
    ...{ arrow, meetingPlace, isReversed },
    legs: [
      { boxes: upper.slice(depth + 1), side: "bottom" },
      { boxes: lower.slice(depth + 1), side: isBetweenRegions ? "bottom" : "top" },
    ],
  };
}
