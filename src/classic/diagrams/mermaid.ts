import type { Arrow, Box } from "../../emit/diagrams/diagram.js";
import { escape, lines } from "../../emit/diagrams/mermaid.js";
import { banner } from "../../emit/printing/banner.js";
import { type Lines, braces, toText } from "../../emit/printing/lines.js";
import { groupBy } from "../../support/group.js";
import type { Machine } from "../model/machine.js";
import { diagramOf } from "./diagram.js";

export function printMermaid(machine: Machine): string {
  const { clusters, edges, initial } = diagramOf(machine);
  // Mermaid draws one loop on a state at most, and its label over others. Long ones go in the box, as in UML.
  const loops = groupBy(
    edges.filter(({ from, to }) => from === to),
    ({ from }) => from,
  );
  const inBox = (edge: Arrow): boolean => edge.kind === "stay" && machine.origin === "sm";
  const printBox = ({ id, title, notes }: Box): Lines => {
    const details = [
      ...notes,
      ...(loops.get(id) ?? []).filter(inBox).flatMap(({ label }) => label),
    ];
    return [
      `state "${escape(title)}" as ${id}`,
      ...(details.length > 0 ? [`${id} : ${lines(details)}`] : []),
    ];
  };
  const joined = [...loops].map(([id, own]) => ({
    from: id,
    to: id,
    label: own.filter((edge) => !inBox(edge)).flatMap(({ label }) => label),
  }));
  const arrows = [
    ...edges.filter(({ from, to }) => from !== to),
    ...joined.filter(({ label }) => label.length > 0),
  ];
  const body = [
    ...clusters.flatMap(({ id, name, nodes }) =>
      name === ""
        ? nodes.flatMap(printBox)
        : braces(`state "${escape(name)}" as ${id}`, nodes.flatMap(printBox)),
    ),
    `[*] --> ${initial}`,
    ...arrows.map(({ from, to, label }) => `${from} --> ${to} : ${lines(label)}`),
  ];
  return toText([`%% ${banner(machine)}`, "stateDiagram-v2", body], "  ");
}
