// States inside states, in the syntax that Mermaid and PlantUML nearly share.
import { groupBy } from "../../support/group.js";
import type { Lines } from "../printing/lines.js";
import type { Arrow, Box, Cluster, Diagram } from "./diagram.js";

/** How Mermaid or PlantUML writes a state, and one with others inside. */
export interface StateSyntax {
  box(box: Box): Lines;
  parent(heading: Box, cluster: Cluster, inside: readonly Lines[]): Lines;
  label(lines: readonly string[]): string;
}

/** Both draw at most one loop on a state, and none well on a parent, so loops are written inside. */
export function nestedStates({ clusters, edges, initial }: Diagram, syntax: StateSyntax): Lines {
  const own = groupBy(edges, ({ from }) => from);
  const withLoops = (box: Box): Box => {
    const loops = (own.get(box.id) ?? []).filter(({ to }) => to === box.id);
    return {
      ...box,
      notes: [...box.notes, ...loops.flatMap(({ label }) => [...label, `→ ${box.title}`])],
    };
  };
  const printCluster = (cluster: Cluster): Lines => {
    const { id, heading, nodes, clusters: inner = [] } = cluster;
    const inside = [...nodes.map((box) => syntax.box(withLoops(box))), ...inner.map(printCluster)];
    const starts = (own.get(id) ?? [])
      .filter(({ kind }) => kind === "initial" && !cluster.isParallel)
      .map(({ to }) => [`[*] --> ${to}`]);
    return heading
      ? syntax.parent(withLoops(heading), cluster, [...inside, ...starts])
      : inside.flat();
  };
  const isDrawn = ({ from, to, kind }: Arrow): boolean =>
    from !== to && kind !== "initial" && kind !== "region";
  return [
    ...clusters.flatMap(printCluster),
    `[*] --> ${initial}`,
    ...edges
      .filter(isDrawn)
      .map(
        ({ from, to, label }) =>
          `${from === "start" ? "[*]" : from} --> ${to}${label.length > 0 ? ` : ${syntax.label(label)}` : ""}`,
      ),
  ];
}

export const titleOf = ({ kind, title }: Box): string =>
  kind === "final" ? `${title} (final)` : title;
