import type { Provenance } from "../../model/names.js";
import { banner } from "../printing/banner.js";
import { type Lines, braces, toText } from "../printing/lines.js";
import type { Arrow, Box, Cluster, Diagram } from "./diagram.js";

/** Graphviz without font files knows this font's widths, but only by this plain name. */
const FONT = "fontname=Helvetica";
const EDGE_STYLES: Readonly<Record<Arrow["kind"], string>> = {
  go: "",
  stay: "",
  push: ", style=dashed, arrowhead=onormal",
  pop: ", style=dashed, arrowhead=onormal",
  resume: ", style=dotted",
  initial: ", dir=both, arrowtail=dot, weight=4",
  region: ", style=invis, weight=4",
};

const BOX_STYLES: Readonly<Partial<Record<Box["kind"], string>>> = {
  any: ', style="rounded,dashed"',
  heading: ', color="#e2e8f0", fillcolor="#e2e8f0"',
  final: ", peripheries=2",
  history: ", shape=circle, margin=0.02, width=0.3, fontsize=11",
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

/** Marks the parts of an arrow that passes through its label. */
function classOfArrowsFrom(owner: string): string {
  return `from-${owner}`;
}

function printBox({ id, kind, owner = "", title, notes }: Box): string {
  if (kind === "label")
    return `${id} [class="label ${classOfArrowsFrom(owner)}", label=${quoted(notes)}, shape=plaintext, style="", fontsize=10, fontcolor="#334155", width=0, height=0, margin="0.03,0.02"]`;
  if (kind === "return")
    return `${id} [id=${id}, class="return", label="${title}", shape=oval, style=dashed, fontsize=10, height=0.3, margin="0.08,0.02"]`;
  const details = notes
    .map((note) => `<tr><td><font point-size="10" color="#475569">${escape(note)}</font></td></tr>`)
    .join("");
  const label =
    notes.length > 0
      ? `<<table border="0" cellspacing="0" cellpadding="1"><tr><td>${escape(title)}</td></tr>${details}</table>>`
      : quoted([title]);
  return `${id} [id=${id}, class="${kind}", label=${label}${BOX_STYLES[kind] ?? ""}]`;
}

function printCluster({ id, name, heading, isRegion, nodes, clusters = [] }: Cluster): Lines {
  const inside = [
    ...[...(heading ? [heading] : []), ...nodes].map(printBox),
    ...clusters.flatMap(printCluster),
  ];
  if (name === "" && !heading) return inside;
  // A cluster takes over the style of the one around it.
  const style = heading
    ? [
        isRegion
          ? 'style="rounded,dashed"; color="#64748b"'
          : 'style="rounded,filled"; color="#cbd5e1"',
      ]
    : [];
  return braces(`subgraph cluster_${id}`, [
    `label=${quoted([name])}`,
    "margin=16",
    ...style,
    ...inside,
  ]);
}

function printArrow({ from, to, kind, label, owner, endsAtLabel, leadsUp }: Arrow): string {
  // The blanks keep a label off its line.
  if (owner === undefined)
    return `${from} -> ${to} [label=${quoted(label.map((line) => ` ${line} `))}${EDGE_STYLES[kind]}]`;
  const ends = leadsUp ? `${to} -> ${from}` : `${from} -> ${to}`;
  const direction = endsAtLabel ? "none" : leadsUp ? "back" : "forward";
  return `${ends} [class="${classOfArrowsFrom(owner)}", dir=${direction}${EDGE_STYLES[kind]}]`;
}

function printGraph({ clusters, edges, initial }: Diagram, name: string): Lines {
  const start =
    'start [class="start", label="", shape=circle, width=0.16, style=filled, fillcolor="#1e293b", color="#1e293b"]';
  // Labels in boxes take a rank of their own.
  const hasLabelBoxes = edges.some(({ endsAtLabel }) => endsAtLabel);
  const gaps = hasLabelBoxes ? "nodesep=0.3, ranksep=0.22" : "nodesep=0.45, ranksep=0.4";
  return braces(`digraph ${quoted([name])}`, [
    `graph [${FONT}, fontsize=11, fontcolor="#475569", labeljust=l, style="rounded,filled", color="#cbd5e1", fillcolor="#f8fafc", ${gaps}, pad=0.2]`,
    `node [${FONT}, fontsize=13, fontcolor="#0f172a", shape=box, style="rounded,filled", color="#64748b", fillcolor="#ffffff", margin="0.18,0.08"]`,
    `edge [${FONT}, fontsize=10, fontcolor="#334155", color="#64748b", arrowsize=0.7]`,
    "",
    start,
    ...clusters.flatMap(printCluster),
    "",
    `start -> ${initial}`,
    ...edges.map(printArrow),
  ]);
}

export function printDiagram(
  subject: Pick<Provenance, "name" | "fileName">,
  diagram: Diagram,
): string {
  return toText([`// ${banner(subject)}`, ...printGraph(diagram, subject.name)], "  ");
}
