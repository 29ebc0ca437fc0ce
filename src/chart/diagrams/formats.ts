// Every diagram format, for a chart.
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Chart } from "../model/chart.js";
import { transitionsOf } from "../model/structure.js";
import { baseName } from "../../emit/naming/names.js";
import type { Target } from "../../emit/target.js";
import { printChartAsciiDoc } from "./asciidoc.js";
import { diagramOfChart } from "./diagram.js";
import { printChartMermaid } from "./mermaid.js";
import { printDiagram } from "../../emit/diagrams/dot.js";
import { checkSize } from "../../emit/diagrams/drawable.js";
import { withLabelBoxes } from "../../emit/diagrams/label-boxes.js";
import { drawSvg } from "../../emit/diagrams/svg.js";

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
