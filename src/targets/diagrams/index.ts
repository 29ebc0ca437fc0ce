import type { Machine } from "../../model/machine.js";
import { baseName } from "../naming/names.js";
import type { Target } from "../target.js";
import { printAsciiDoc } from "./asciidoc.js";
import type { CHART_FORMATS } from "./chart-formats.js";
import { printDot } from "./dot.js";
import { checkDrawable } from "./drawable.js";
import { printMermaid } from "./mermaid.js";
import { drawSvg } from "./svg.js";

function oneFile(
  format: keyof typeof CHART_FORMATS,
  path: (machine: Machine) => string,
  print: (machine: Machine) => string | Promise<string>,
): Target {
  return {
    render: async (machine) => [{ path: path(machine), content: await print(machine) }],
    forCharts: async () => (await import("./chart-formats.js")).CHART_FORMATS[format],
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
