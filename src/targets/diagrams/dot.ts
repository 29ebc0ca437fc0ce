import type { Machine } from "../../model/machine.js";
import { banner } from "../printing/banner.js";
import { type Lines, braces, toText } from "../printing/lines.js";
import { type Arrow, type Box, type Diagram, diagramOf } from "./diagram.js";

/** Graphviz without font files knows this font's widths, but only by this plain name. */
const FONT = "fontname=Helvetica";
const EDGE_STYLES: Readonly<Record<Arrow["kind"], string>> = {
  go: "",
  stay: "",
  push: ", style=dashed, arrowhead=onormal",
  pop: ", style=dashed, arrowhead=onormal",
  resume: ", style=dotted",
};

/** Graphviz expands entities and backslash codes in both kinds of label. */
function escape(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replaceAll("\\", "\\\\");
}

function quoted(lines: readonly string[]): string {
  return `"${lines.map((line) => line.replace(/&(?=[\w#])/g, "&amp;").replace(/[\\"]/g, "\\$&")).join("\\n")}"`;
}

function printBox({ id, kind, title, notes }: Box): string {
  if (kind === "return")
    return `${id} [id=${id}, class="return", label="${title}", shape=oval, style=dashed, fontsize=10, height=0.3, margin="0.08,0.02"]`;
  const details = notes
    .map((note) => `<tr><td><font point-size="10" color="#475569">${escape(note)}</font></td></tr>`)
    .join("");
  const label =
    notes.length > 0
      ? `<<table border="0" cellspacing="0" cellpadding="1"><tr><td>${escape(title)}</td></tr>${details}</table>>`
      : quoted([title]);
  return `${id} [id=${id}, class="${kind}", label=${label}${kind === "any" ? ', style="rounded,dashed"' : ""}]`;
}

export function printGraph({ clusters, edges, initial }: Diagram, name: string): Lines {
  const start =
    'start [class="start", label="", shape=circle, width=0.16, style=filled, fillcolor="#1e293b", color="#1e293b"]';
  return braces(`digraph ${quoted([name])}`, [
    `graph [${FONT}, fontsize=11, fontcolor="#475569", labeljust=l, style="rounded,filled", color="#cbd5e1", fillcolor="#f8fafc", nodesep=0.45, ranksep=0.4, pad=0.2]`,
    `node [${FONT}, fontsize=13, fontcolor="#0f172a", shape=box, style="rounded,filled", color="#64748b", fillcolor="#ffffff", margin="0.18,0.08"]`,
    `edge [${FONT}, fontsize=10, fontcolor="#334155", color="#64748b", arrowsize=0.7]`,
    "",
    start,
    ...clusters.flatMap(({ id, name: title, nodes }) =>
      title === ""
        ? nodes.map(printBox)
        : braces(`subgraph cluster_${id}`, [
            `label=${quoted([title])}`,
            "margin=16",
            ...nodes.map(printBox),
          ]),
    ),
    "",
    `start -> ${initial}`,
    // The blanks keep a label off its line.
    ...edges.map(
      ({ from, to, kind, label }) =>
        `${from} -> ${to} [label=${quoted(label.map((line) => ` ${line} `))}${EDGE_STYLES[kind]}]`,
    ),
  ]);
}

export function printDot(machine: Machine): string {
  return toText([`// ${banner(machine)}`, ...printGraph(diagramOf(machine), machine.name)], "  ");
}
