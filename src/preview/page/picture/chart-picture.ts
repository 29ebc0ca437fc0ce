// A chart's picture in the page, with what is lit and marked on it.
import type { ElkNode } from "elkjs";
import Elk from "elkjs/lib/elk-api.js";
import type { Chart, ChartState } from "../../../chart/model/chart.js";
import { describeTransition, describeBlock } from "../../../chart/model/describe.js";
import { type Layout, layOutChart } from "../../../chart/picture/layout.js";
import { legendOf } from "../../../chart/picture/legend.js";
import { type Part, printLayout, svgOf } from "../../../chart/picture/print.js";
import type { View } from "../../../chart/picture/scene.js";
import type { Span } from "../../../diagnostics/diagnostic.js";
import { type Place, placeOf } from "../../../proving/results.js";
import { itemAt } from "../../../support/group.js";
import { lazily } from "../../../support/memoize.js";
import type { ChartSession } from "../debugger/chart-session.js";
import { parseSvg } from "../dom.js";

const MOST_LEVELS_KEPT = 500;
const elk = lazily(() => new Elk({ workerUrl: "elk-worker.js", algorithms: ["layered"] }));
/** By the graph, which has only sizes in it. The one that was used longest ago comes first. */
const levels = new Map<string, Promise<ElkNode>>();

function layOut(graph: ElkNode): Promise<ElkNode> {
  const key = JSON.stringify(graph);
  const level = levels.get(key) ?? elk().layout(graph);
  levels.delete(key);
  levels.set(key, level);
  for (const [oldest] of levels) if (levels.size > MOST_LEVELS_KEPT) levels.delete(oldest);
  return level;
}

export interface DrawnPart extends Part {
  readonly element: SVGElement;
  /** In the source. An arrow of several transitions has the first one's. */
  readonly span: Span;
}

const keyOf = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;

export class ChartPicture {
  readonly svg: Element;
  readonly parts: readonly DrawnPart[];

  private constructor(readonly layout: Layout) {
    const { markup, parts } = printLayout(layout);
    this.svg = parseSvg(svgOf(layout, ...markup));
    this.parts = [...this.svg.querySelectorAll<SVGElement>("[data-part]")].map((element) => {
      const part = itemAt(parts, Number(element.dataset.part));
      return { ...part, element, span: (part.transitions[0] ?? part.box.state).span };
    });
    for (const { element, transitions } of this.parts.filter(
      (part) => part.transitions.length > 0,
    )) {
      const title = document.createElementNS(element.namespaceURI, "title");
      title.textContent = transitions
        .map((each) => `${describeTransition(each)} ${describeBlock(each.action)}`)
        .join("\n");
      element.append(title);
    }
  }

  static async of(chart: Chart, view: View): Promise<ChartPicture> {
    return new ChartPicture(await layOutChart(chart, view, layOut));
  }

  legend(width: number): Element {
    const legend = legendOf(this.layout, { x: 0, y: 0 }, width);
    return parseSvg(svgOf(legend, legend.markup));
  }

  partAt(target: EventTarget | null): DrawnPart | undefined {
    const element = target instanceof Element ? target.closest("[data-part]") : null;
    return this.parts.find((part) => part.element === element);
  }

  light({ machine, timeline: { frame, frames, position } }: ChartSession): void {
    const active = new Set([machine.root, ...(frame?.status.active ?? [])]);
    const [earlier, taken] = [new Set(frames[position - 1]?.status.active), new Set(frame?.taken)];
    const isActive = (state: ChartState): boolean => active.has(state);
    const hasEnded = frame?.status.finished ?? true;
    for (const {
      element: { classList },
      box,
      transitions,
    } of this.parts) {
      const isLive = box.owners.every(isActive);
      const isIn = isLive && transitions.length === 0 && isActive(box.state);
      const wasLive = box.owners.every((owner) => isActive(owner) || earlier.has(owner));
      classList.toggle("current", isIn && box.inside.length === 0);
      classList.toggle("around", isIn && box.inside.length > 0);
      classList.toggle(
        "open",
        isLive && !hasEnded && transitions.some(({ source }) => isActive(source)),
      );
      classList.toggle("taken", wasLive && transitions.some((each) => taken.has(each)));
    }
  }

  /** Gives this class to the parts that stand at these places. A folded box has the marks of what it hides. */
  mark(name: string, places: readonly Place[]): void {
    const keys = new Set(places.map(keyOf));
    const isMarked = ({ span }: { readonly span: Span }): boolean =>
      keys.size > 0 && keys.has(keyOf(placeOf(span)));
    const hidesMark = ({ children }: ChartState): boolean =>
      children.some(
        (child) => isMarked(child) || child.transitions.some(isMarked) || hidesMark(child),
      );
    for (const { element, box, transitions } of this.parts)
      element.classList.toggle(
        name,
        transitions.length > 0
          ? transitions.some(isMarked)
          : isMarked(box.state) || (box.inside.length === 0 && hidesMark(box.state)),
      );
  }
}
