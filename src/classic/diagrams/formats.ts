import type { Machine } from "../model/machine.js";
import { baseName } from "../../emit/naming/names.js";
import type { Target } from "../../emit/target.js";
import { printAsciiDoc } from "./asciidoc.js";
import type { CHART_FORMATS } from "../../chart/diagrams/formats.js";
import { printDot } from "../../emit/diagrams/dot.js";
import { checkDrawable } from "../../emit/diagrams/drawable.js";
import { printMermaid } from "./mermaid.js";
import { drawSvg } from "../../emit/diagrams/svg.js";

function oneFile(
  format: keyof typeof CHART_FORMATS,
  path: (machine: Machine) => string,
  print: (machine: Machine) => string | Promise<string>,
): Target {
  return {
    render: async (machine) => [{ path: path(machine), content: await print(machine) }],
    forCharts: async () => (await import("../../chart/diagrams/formats.js")).CHART_FORMATS[format],
  };
}

export const dotgraph = oneFile("dotgraph", (machine) => `${baseName(machine)}.dot`, printDot);
export const dot = oneFile("dot", ({ name }) => `${name}.dot`, printDot);
export const mermaid = oneFile("mermaid", ({ name }) => `${name}.mmd`, printMermaid);
export const asciidoctor = oneFile("asciidoctor", ({ name }) => `${name}.adoc`, printAsciiDoc);
export const svg: Target = {
  ...oneFile(
    "svg",
    ({ name }) => `${name}.svg`,
    (machine) => drawSvg(machine, printDot(machine)),
  ),
  check: checkDrawable,
  slow: true,
};
