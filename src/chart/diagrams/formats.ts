// Every diagram format, for a chart.
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { printDiagram } from "../../emit/diagrams/dot.js";
import { checkSize } from "../../emit/diagrams/drawable.js";
import { withLabelBoxes } from "../../emit/diagrams/label-boxes.js";
import { diagramTargets } from "../../emit/diagrams/targets.js";
import type { Chart } from "../model/chart.js";
import { transitionsOf } from "../model/structure.js";
import { printChartAsciiDoc } from "./asciidoc.js";
import { diagramOfChart } from "./diagram.js";
import { printChartMermaid } from "./mermaid.js";

export function printChartDot(chart: Chart): string {
  return printDiagram(chart, withLabelBoxes(diagramOfChart(chart)));
}

export function checkChartDrawable(chart: Chart): Diagnostic[] {
  return checkSize(chart.states.length + transitionsOf(chart).length, chart.span);
}

export const CHART_DIAGRAMS = diagramTargets<Chart>({
  dot: printChartDot,
  svg: async (chart) => (await import("../picture/svg.js")).drawChart(chart),
  mermaid: printChartMermaid,
  asciiDoc: printChartAsciiDoc,
  checkDrawable: checkChartDrawable,
});
