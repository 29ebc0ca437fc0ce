// Every diagram format, for a chart.
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Chart } from "../../model/chart/chart.js";
import { transitionsOf } from "../../model/chart/structure.js";
import { baseName } from "../naming/names.js";
import type { Target } from "../target.js";
import { printChartAsciiDoc } from "./chart-asciidoc.js";
import { diagramOfChart } from "./chart-diagram.js";
import { printChartMermaid } from "./chart-mermaid.js";
import { printDiagram } from "./dot.js";
import { checkSize } from "./drawable.js";
import { withLabelBoxes } from "./label-boxes.js";
import { drawSvg } from "./svg.js";

export function printChartDot(chart: Chart): string {
  return printDiagram(chart, withLabelBoxes(diagramOfChart(chart)));
}

export function checkChartDrawable(chart: Chart): Diagnostic[] {
  return checkSize(chart.states.length + transitionsOf(chart).length, chart.span);
}

function oneFile(
  path: (chart: Chart) => string,
  print: (chart: Chart) => string | Promise<string>,
): Target<Chart> {
  return { render: async (chart) => [{ path: path(chart), content: await print(chart) }] };
}

export const CHART_FORMATS = {
  dotgraph: oneFile((chart) => `${baseName(chart)}.dot`, printChartDot),
  dot: oneFile(({ name }) => `${name}.dot`, printChartDot),
  mermaid: oneFile(({ name }) => `${name}.mmd`, printChartMermaid),
  asciidoctor: oneFile(({ name }) => `${name}.adoc`, printChartAsciiDoc),
  svg: {
    ...oneFile(
      ({ name }) => `${name}.svg`,
      (chart) => drawSvg(chart, printChartDot(chart)),
    ),
    check: checkChartDrawable,
  },
};
