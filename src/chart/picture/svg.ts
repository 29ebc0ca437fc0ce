// The format `svg`, for a chart.
import type { ELK } from "elkjs";
import { error } from "../../diagnostics/diagnostic.js";
import { Failure, messageOf } from "../../diagnostics/failure.js";
import { banner } from "../../emit/printing/banner.js";
import { lazily } from "../../support/memoize.js";
import type { Chart } from "../model/chart.js";
import { layOutChart } from "./layout.js";
import { legendOf } from "./legend.js";
import { printLayout, svgOf } from "./print.js";
import { WHOLE_VIEW } from "./scene.js";

const LEGEND_GAP = 16;
const LEAST_LEGEND_WIDTH = 400;

const elk = lazily(async (): Promise<ELK> => {
  const { default: Elk } = await import("elkjs/lib/elk.bundled.js");
  return new Elk({ algorithms: ["layered"] });
});

export async function drawChart(chart: Chart): Promise<string> {
  const layout = await layOutChart(chart, WHOLE_VIEW, async (graph) =>
    (await elk()).layout(graph),
  ).catch((thrown: unknown) => {
    const message = `ELK cannot draw this chart: ${messageOf(thrown)}`;
    throw new Failure([
      error("layout", chart.span, message, "Use the format dot or mermaid for it."),
    ]);
  });
  const corner = { x: 0, y: layout.height + LEGEND_GAP };
  const legend = legendOf(layout, corner, Math.max(layout.width, LEAST_LEGEND_WIDTH));
  const size = { width: Math.max(layout.width, legend.width), height: corner.y + legend.height };
  return `<!-- ${banner(chart)} -->\n${svgOf(size, ...printLayout(layout).markup, legend.markup)}\n`;
}
