// How much room text and boxes take. No font is read, so every machine gets the same picture.
import type { Caption } from "./captions.js";
import type { Box } from "./scene.js";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const FONT = {
  family: "Helvetica, Arial, 'Liberation Sans', sans-serif",
  title: 14,
  caption: 12,
};
export const LINE_HEIGHT = 15;
export const TITLE_HEIGHT = 20;
export const CAPTION_GAP = 3;
export const ICON_WIDTH = 15;
export const HANDLE_WIDTH = 20;
export const REMARK_GAP = 10;
/** Round the text of a box. */
export const INSET = { x: 12, y: 7 };
/** Sizes are multiples of this, so that most edits of a text move nothing. */
const GRID = 8;

/** The letters of Helvetica, by their width in hundredths of the font's size. Arial and Liberation Sans have the same. */
const WIDTHS = new Map(
  Object.entries({
    23: "'ijl",
    28: " !,./:;I[\\]ft|",
    36: '"()-`r{}',
    50: "*J^cksvxyz",
    56: "#$0123456789?L_abdeghnopqu",
    61: "+<=>FTZ~",
    67: "&ABEKPSVXY",
    73: "CDHNRUw",
    78: "GOQ",
    84: "Mm",
    95: "%W",
  }).flatMap(([width, letters]) => Array.from(letters, (letter) => [letter, Number(width)])),
);
/** Enough for any other letter, an ideograph or an emoji. */
const [OTHER_WIDTH, EMOJI_WIDTH] = [102, 130];
const BOLD = 1.12;

export function widthOf(text: string, fontSize: number): number {
  let width = 0;
  for (const letter of text)
    width += WIDTHS.get(letter) ?? (letter.length > 1 ? EMOJI_WIDTH : OTHER_WIDTH);
  return Math.ceil((width * fontSize) / 100);
}

export function widthOfTitle(title: string): number {
  return Math.ceil(widthOf(title, FONT.title) * BOLD);
}

export function onGrid(length: number): number {
  return Math.ceil(length / GRID) * GRID;
}

export function sizeOfCaption({ icons, lines }: Caption): Size {
  return {
    width:
      icons.length * ICON_WIDTH + Math.max(...lines.map((line) => widthOf(line, FONT.caption))),
    height: lines.length * LINE_HEIGHT + CAPTION_GAP,
  };
}

/** One below another. */
export function sizeOfCaptions(captions: readonly Caption[]): Size {
  const sizes = captions.map(sizeOfCaption);
  return {
    width: Math.max(0, ...sizes.map(({ width }) => width)),
    height: sizes.reduce((sum, { height }) => sum + height, 0),
  };
}

/** Of its name and its notes: all of a box that has nothing inside, or else the text in its title bar. */
export function sizeOfHeading({ kind, title, remark, notes, handle }: Box): Size {
  if (kind === "sheet") return { width: 0, height: 0 };
  if (kind === "start") return { width: 12, height: 12 };
  if (kind === "history") return { width: 30, height: 30 };
  const below = sizeOfCaptions(notes);
  const ring = kind === "final" ? 8 : 0;
  const first =
    (handle ? HANDLE_WIDTH : 0) +
    widthOfTitle(title) +
    (remark === "" ? 0 : REMARK_GAP + widthOf(remark, FONT.caption));
  return {
    width: onGrid(Math.max(first, below.width) + 2 * INSET.x + ring),
    height: TITLE_HEIGHT + below.height + 2 * INSET.y + ring,
  };
}
