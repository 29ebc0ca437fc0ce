import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { type Machine, transitionLists } from "../../model/machine.js";
import { baseName } from "../naming.js";
import type { Target } from "../target.js";
import { printAsciiDoc } from "./asciidoc.js";
import { printDot } from "./dot.js";
import { printMermaid } from "./mermaid.js";
import { printSvg } from "./svg.js";

/** Layout takes time that grows faster than the machine, and past this it looks like a hang. */
const MOST_DRAWN = 1000;

function oneFile(path: (machine: Machine) => string, print: (machine: Machine) => string | Promise<string>): Target {
  return { render: async (machine) => [{ path: path(machine), content: await print(machine) }] };
}

export function checkDrawable(machine: Machine): Diagnostic[] {
  if (machine.states.size + transitionLists(machine).flat().length <= MOST_DRAWN) return [];
  return [error("too-large", machine.span, `Whip draws up to ${MOST_DRAWN} states and transitions in one picture.`, "Use the format dot for this machine, or split it.")];
}

export const dotgraph = oneFile((machine) => `${baseName(machine)}.dot`, printDot);
export const dot = oneFile(({ name }) => `${name}.dot`, printDot);
export const mermaid = oneFile(({ name }) => `${name}.mmd`, printMermaid);
export const asciidoctor = oneFile(({ name }) => `${name}.adoc`, printAsciiDoc);
export const svg: Target = { ...oneFile(({ name }) => `${name}.svg`, printSvg), check: checkDrawable };
