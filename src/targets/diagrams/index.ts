import type { Machine } from "../../model/machine.js";
import { baseName } from "../naming/names.js";
import type { Target } from "../target.js";
import { printAsciiDoc } from "./asciidoc.js";
import { printDot } from "./dot.js";
import { checkDrawable } from "./drawable.js";
import { printMermaid } from "./mermaid.js";
import { printSvg } from "./svg.js";

function oneFile(
  path: (machine: Machine) => string,
  print: (machine: Machine) => string | Promise<string>,
): Target {
  return { render: async (machine) => [{ path: path(machine), content: await print(machine) }] };
}

export const dotgraph = oneFile((machine) => `${baseName(machine)}.dot`, printDot);
export const dot = oneFile(({ name }) => `${name}.dot`, printDot);
export const mermaid = oneFile(({ name }) => `${name}.mmd`, printMermaid);
export const asciidoctor = oneFile(({ name }) => `${name}.adoc`, printAsciiDoc);
export const svg: Target = {
  ...oneFile(({ name }) => `${name}.svg`, printSvg),
  check: checkDrawable,
  slow: true,
};
