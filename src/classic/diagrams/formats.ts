import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { printDiagram } from "../../emit/diagrams/dot.js";
import { checkSize } from "../../emit/diagrams/drawable.js";
import { drawSvg } from "./svg.js";
import { diagramTargets } from "../../emit/diagrams/targets.js";
import { type Machine, allTransitions } from "../model/machine.js";
import { printAsciiDoc } from "./asciidoc.js";
import { diagramOf } from "./diagram.js";
import { printMermaid } from "./mermaid.js";

export const CLASSIC_DIAGRAMS = diagramTargets<Machine>({
  dot: printDot,
  svg: (machine) => drawSvg(machine, printDot(machine)),
  mermaid: printMermaid,
  asciiDoc: printAsciiDoc,
  checkDrawable,
});

export function printDot(machine: Machine): string {
  return printDiagram(machine, diagramOf(machine));
}

export function checkDrawable(machine: Machine): Diagnostic[] {
  return checkSize(machine.states.size + allTransitions(machine).length, machine.span);
}
