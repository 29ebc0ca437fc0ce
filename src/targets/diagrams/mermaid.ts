import type { Machine } from "../../model/machine.js";
import { banner } from "../banner.js";
import { type Lines, braces, toText } from "../lines.js";
import { type Box, diagramOf } from "./diagram.js";

/** Leaves as it is only what means nothing to Mermaid, Markdown or HTML. Mermaid takes "direction TB" as a command anywhere on a line. */
function escape(text: string): string {
  return text.replace(
    /[^\p{L}\p{N} _.,()/!=?'+-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=direction) /giu,
    (character) => `#${character.codePointAt(0) ?? 0};`,
  );
}

function printBox({ id, title, notes }: Box): Lines {
  return [`state "${[title, ...notes].map(escape).join("<br>")}" as ${id}`];
}

export function printMermaid(machine: Machine): string {
  const { clusters, edges, initial } = diagramOf(machine);
  const body = [
    ...clusters.flatMap(({ id, name, nodes }) =>
      name === ""
        ? nodes.flatMap(printBox)
        : braces(`state "${escape(name)}" as ${id}`, nodes.flatMap(printBox)),
    ),
    `[*] --> ${initial}`,
    ...edges.map(({ from, to, label }) => `${from} --> ${to} : ${label.map(escape).join("<br>")}`),
  ];
  return toText([`%% ${banner(machine)}`, "stateDiagram-v2", body], "  ");
}
