// Prints a chart's layout as SVG.
import type { ChartTransition } from "../model/chart.js";
import type { Caption } from "./captions.js";
import type { Layout, PlacedArrow, PlacedBox } from "./layout.js";
import type { Point } from "./level.js";
import { COLOURS, arrow, circle, escapeText, frame, icon, ring, tag, titleBar } from "./marks.js";
import type { Box } from "./scene.js";
import {
  FONT,
  HANDLE_WIDTH,
  ICON_WIDTH,
  INSET,
  LINE_HEIGHT,
  REMARK_GAP,
  type Size,
  TITLE_HEIGHT,
  sizeOfCaption,
  sizeOfCaptions,
  sizeOfHeading,
  widthOfTitle,
} from "./sizes.js";

/** What a group of the SVG stands for. Its `data-part` is the index of this. */
export interface Part {
  /** For a transition, the box that it leaves. */
  readonly box: Box;
  /** Empty for the box itself. */
  readonly transitions: readonly ChartTransition[];
}

export const MARGIN = 12;

export function svgOf({ width, height }: Size, ...inside: string[]): string {
  const size = { width: width + 2 * MARGIN, height: height + 2 * MARGIN };
  const attributes = {
    ...{ xmlns: "http://www.w3.org/2000/svg", class: "chart", ...size },
    viewBox: `${-MARGIN} ${-MARGIN} ${size.width} ${size.height}`,
    ...{ "font-family": FONT.family, "font-size": FONT.caption, fill: COLOURS.text },
  };
  const paper = tag("rect", {
    class: "paper",
    x: -MARGIN,
    y: -MARGIN,
    ...size,
    fill: COLOURS.page,
  });
  return tag("svg", attributes, "\n", ...[paper, ...inside].map((line) => `${line}\n`));
}

class Printer {
  readonly parts: Part[] = [];

  box(placed: PlacedBox): string {
    const { box, x, y, width } = placed;
    const { kind, inside, handle, title } = box;
    if (kind === "start") return circle(placed, true);
    const classes = ["node", kind, ...(inside.length > 0 ? ["parent"] : [])].join(" ");
    const group = (...markup: string[]): string => this.group(classes, box, [], markup);
    if (kind === "history")
      return group(
        circle(placed, false),
        tag("text", { x: x + width / 2, y: y + 19, "text-anchor": "middle" }, title),
      );
    const heading = sizeOfHeading(box);
    const edge = kind === "final" ? 4 : 0;
    const corner = { x: x + placed.indent + INSET.x + edge, y: y + INSET.y + edge };
    const isCentred = inside.length === 0 && box.notes.length === 0 && kind !== "region" && !handle;
    const left = corner.x + (handle ? HANDLE_WIDTH : 0);
    const name = {
      ...{ class: "name", x: isCentred ? x + width / 2 : left, y: corner.y + 15 },
      ...{
        "font-size": FONT.title,
        "font-weight": "bold",
        "text-anchor": isCentred ? "middle" : undefined,
      },
    };
    const remark = {
      class: "detail",
      x: left + widthOfTitle(title) + REMARK_GAP,
      y: name.y,
      fill: COLOURS.quiet,
      "font-style": "italic",
    };
    return group(
      frame(placed, inside.length > 0 ? COLOURS.page : COLOURS.box, kind === "region"),
      inside.length > 0 ? titleBar({ x, y, width, height: heading.height }) : "",
      kind === "final" ? ring(placed) : "",
      handle ? this.handle(handle, corner) : "",
      tag("text", name, escapeText(title)),
      box.remark === "" ? "" : tag("text", remark, escapeText(box.remark)),
      ...this.captions(box, box.notes, { x: corner.x, y: corner.y + TITLE_HEIGHT + 1 }),
    );
  }

  line({ arrow: { from, kind, captions }, points }: PlacedArrow): string {
    const transitions = captions.flatMap(({ transition }) => transition ?? []);
    const markup = arrow(points, kind === "default");
    return transitions.length > 0
      ? this.group("edge", from, transitions, [markup])
      : tag("g", { class: "edge" }, markup);
  }

  label({ arrow: { from, captions }, label }: PlacedArrow): string[] {
    if (!label) return [];
    const x = label.x + (label.width - sizeOfCaptions(captions).width) / 2;
    const paper = tag("rect", { class: "paper", ...label, fill: COLOURS.page });
    return [paper + this.captions(from, captions, { x, y: label.y + 1 }).join("")];
  }

  private handle(name: NonNullable<Box["handle"]>, { x, y }: Point): string {
    const target = tag("rect", { x: x - 6, y: y - 2, width: 24, height: 24, fill: "none" });
    return tag("g", { class: "handle" }, target, icon(name, { x, y: y + 4 }));
  }

  private group(
    classes: string,
    box: Box,
    transitions: readonly ChartTransition[],
    markup: readonly string[],
  ): string {
    return tag(
      "g",
      { class: classes, "data-part": this.parts.push({ box, transitions }) - 1 },
      ...markup,
    );
  }

  private captions(box: Box, captions: readonly Caption[], corner: Point): string[] {
    let { y } = corner;
    return captions.map((caption) => {
      const [{ icons, lead, lines, transition }, size, top] = [caption, sizeOfCaption(caption), y];
      y += size.height;
      const texts = lines.map((line, index) => {
        const cut = index === 0 ? Math.min(lead.length, line.length) : 0;
        const rest = tag(
          "tspan",
          { class: "detail", fill: COLOURS.quiet },
          escapeText(line.slice(cut)),
        );
        const at = { x: corner.x + icons.length * ICON_WIDTH, y: top + index * LINE_HEIGHT + 12 };
        return tag("text", at, escapeText(line.slice(0, cut)), cut < line.length ? rest : "");
      });
      const markup = [
        ...icons.map((name, index) => icon(name, { x: corner.x + index * ICON_WIDTH, y: top + 2 })),
        ...texts,
      ];
      if (!transition) return markup.join("");
      const glow = {
        class: "glow",
        x: corner.x - 3,
        y: top - 1,
        width: size.width + 6,
        height: size.height,
        rx: 4,
        fill: "none",
      };
      return this.group("label", box, [transition], [tag("rect", glow), ...markup]);
    });
  }
}

/** Labels come last, as they cover the lines that they stand on. */
export function printLayout({ boxes, arrows }: Layout): {
  markup: string[];
  parts: readonly Part[];
} {
  const printer = new Printer();
  const markup = [
    ...boxes
      .filter(({ box }) => box.kind !== "row" && box.kind !== "sheet")
      .map((each) => printer.box(each)),
    ...arrows.map((each) => printer.line(each)),
    ...arrows.flatMap((each) => printer.label(each)),
  ];
  return { markup, parts: printer.parts };
}
