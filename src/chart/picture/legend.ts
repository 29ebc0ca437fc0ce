// Explains the signs that one picture has.
import type { Icon } from "./captions.js";
import type { Layout } from "./layout.js";
import type { Point } from "./level.js";
import { COLOURS, arrow, circle, escapeText, frame, icon, ring, tag, titleBar } from "./marks.js";
import type { Arrow, Box } from "./scene.js";
import { FONT, type Size, widthOf } from "./sizes.js";

interface Entry {
  readonly text: string;
  readonly isIn: (boxes: readonly Box[], arrows: readonly Arrow[]) => boolean;
  /** In a space of 26 by 20. */
  readonly draw: (corner: Point) => string;
}

const SAMPLE = { width: 26, height: 20 };
const [ROW_HEIGHT, GAP] = [26, 8];

const has = (kind: Box["kind"]) => (boxes: readonly Box[]) =>
  boxes.some((box) => box.kind === kind);

function ofIcon(name: Icon, text: string): Entry {
  return {
    text,
    isIn: (boxes, arrows) =>
      [...boxes.flatMap(({ notes }) => notes), ...arrows.flatMap(({ captions }) => captions)].some(
        ({ icons }) => icons.includes(name),
      ),
    draw: ({ x, y }) => icon(name, { x: x + 7, y: y + 4 }),
  };
}

const ENTRIES: readonly Entry[] = [
  {
    text: "Starts here",
    isIn: has("start"),
    draw: ({ x, y }) => circle({ x: x + 7, y: y + 4, width: 12, height: 12 }, true),
  },
  {
    text: "Ends here",
    isIn: has("final"),
    draw: (at) => frame({ ...at, ...SAMPLE }, COLOURS.box) + ring({ ...at, ...SAMPLE }),
  },
  {
    text: "A region, which runs beside the others",
    isIn: has("region"),
    draw: (at) => frame({ ...at, ...SAMPLE }, COLOURS.page, true),
  },
  {
    text: "Goes back to the last state (H* at any depth)",
    isIn: has("history"),
    draw: ({ x, y }) =>
      circle({ x: x + 3, y, width: 20, height: 20 }, false) +
      tag("text", { x: x + 13, y: y + 14, "text-anchor": "middle" }, "H"),
  },
  {
    text: "From a border or a title bar: from any state inside",
    isIn: (_, arrows) =>
      arrows.some(({ from }) => from.state.children.length > 0 && from.kind !== "start"),
    draw: ({ x, y }) =>
      titleBar({ x, y, width: SAMPLE.width, height: 8 }) +
      arrow([8, 21].map((down) => ({ x: x + 13, y: y + down }))),
  },
  ofIcon("timer", "A timer"),
  ofIcon("task", "A task of the app"),
  ofIcon("stream", "A stream"),
  ofIcon("child", "A child chart"),
  ofIcon("stay", "Stays in the state"),
  ofIcon("loop", "Leaves it, and enters it again"),
  ofIcon("jump", "Leads to a state that is far away"),
];

/** The entries flow into rows of at most this width, or of one entry. */
export function legendOf(
  layout: Layout,
  corner: Point,
  mostWidth: number,
): Size & { readonly markup: string } {
  const [boxes, arrows] = [
    layout.boxes.map(({ box }) => box),
    layout.arrows.map((each) => each.arrow),
  ];
  let [x, y, width] = [0, 0, 0];
  const entries = ENTRIES.filter(({ isIn }) => isIn(boxes, arrows)).map(({ text, draw }) => {
    const own = SAMPLE.width + GAP + widthOf(text, FONT.caption);
    if (x > 0 && x + own > mostWidth) [x, y] = [0, y + ROW_HEIGHT];
    const at = { x: corner.x + x, y: corner.y + y };
    [width, x] = [Math.max(width, x + own), x + own + 3 * GAP];
    return draw(at) + tag("text", { x: at.x + SAMPLE.width + GAP, y: at.y + 14 }, escapeText(text));
  });
  return {
    width,
    height: y + SAMPLE.height,
    markup: tag("g", { class: "legend", fill: COLOURS.quiet }, ...entries),
  };
}
