import type { Box, Cluster, Diagram } from "../../emit/diagrams/diagram.js";
import { withLabelBoxes } from "../../emit/diagrams/label-boxes.js";
import { lines } from "../../emit/diagrams/mermaid.js";
import { type StateSyntax, nestedStates, titleOf } from "../../emit/diagrams/nested-states.js";
import { banner } from "../../emit/printing/banner.js";
import { braces, toText } from "../../emit/printing/lines.js";
import type { Chart } from "../model/chart.js";
import { diagramOfChart } from "./diagram.js";

const MERMAID: StateSyntax = {
  box: (box) =>
    box.kind === "label"
      ? [`state "${lines(box.notes)}" as ${box.id}`]
      : [
          `state "${lines([titleOf(box)])}" as ${box.id}`,
          ...(box.notes.length > 0 ? [`${box.id} : ${lines(box.notes)}`] : []),
        ],
  // A parent can have no text but its name, so the rest is a box inside it.
  parent: ({ id, title, notes }, { isParallel }, inside) =>
    braces(`state "${lines([isParallel ? `${title} (parallel)` : title])}" as ${id}`, [
      ...(notes.length > 0 ? [`state "${lines(notes)}" as notes_${id}`] : []),
      ...inside.flat(),
    ]),
  label: lines,
};

/** Mermaid cannot draw an arrow from a parent to what is inside it, so a parent's arrows leave a box of their own. */
function withAnyStateBoxes(diagram: Diagram): Diagram {
  const sources = new Set(
    diagram.edges
      .filter(({ from, to, kind }) => kind === "go" && from !== to)
      .map(({ from }) => from),
  );
  const boxes = new Map<string, string>();
  const filled = (cluster: Cluster): Cluster => {
    const { id, heading, nodes } = cluster;
    const clusters = cluster.clusters?.map(filled);
    if (!heading || !sources.has(id)) return { ...cluster, clusters };
    const box: Box = {
      id: `any_${id}`,
      kind: "any",
      title: `anywhere in ${heading.title}`,
      notes: [],
    };
    boxes.set(id, box.id);
    return { ...cluster, clusters, nodes: [box, ...nodes] };
  };
  const clusters = diagram.clusters.map(filled);
  const edges = diagram.edges.map((arrow) =>
    arrow.kind === "go" && arrow.from !== arrow.to
      ? { ...arrow, from: boxes.get(arrow.from) ?? arrow.from }
      : arrow,
  );
  return { ...diagram, clusters, edges };
}

export function printChartMermaid(chart: Chart): string {
  const diagram = withLabelBoxes(withAnyStateBoxes(diagramOfChart(chart)));
  // Inside a parent, Mermaid takes no notice of `class`.
  const styles = diagram.edges.flatMap(({ to, endsAtLabel }) =>
    endsAtLabel ? [`class ${to} trigger`] : [],
  );
  const body = [
    ...nestedStates(diagram, MERMAID),
    "classDef trigger fill:none,stroke:none",
    ...styles,
  ];
  return toText([`%% ${banner(chart)}`, "stateDiagram-v2", body], "  ");
}
