// Graphviz and Mermaid keep boxes apart, but among nested clusters they let the labels of arrows cover each other.
// So each label becomes a box without a frame, which its arrow passes through.
import { groupBy } from "../../support/group.js";
import type { Arrow, Box, Cluster, Diagram } from "./diagram.js";

/** For each box, the clusters around it, from the outside in. */
function clustersAround(clusters: readonly Cluster[]): Map<string, readonly Cluster[]> {
  const around = new Map<string, readonly Cluster[]>();
  const visit = (cluster: Cluster, outer: readonly Cluster[]): void => {
    const path = [...outer, cluster];
    for (const id of [cluster.id, ...cluster.nodes.map((box) => box.id)]) around.set(id, path);
    for (const inner of cluster.clusters ?? []) visit(inner, path);
  };
  for (const cluster of clusters) visit(cluster, []);
  return around;
}

/** The boxes in an order in which every arrow leads on, but for those that close a circle. */
function placesFromTop({ initial, edges }: Diagram): Map<string, number> {
  const leaving = groupBy(edges, ({ from }) => from);
  const seen = new Set<string>();
  const finished: string[] = [];
  // A chain of states can be longer than the call stack is deep.
  const pending = [initial, ...leaving.keys()].reverse().map((id) => ({ id, isFinished: false }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.isFinished) finished.push(next.id);
    else if (!seen.has(next.id)) {
      seen.add(next.id);
      pending.push({ id: next.id, isFinished: true });
      for (const { to } of [...(leaving.get(next.id) ?? [])].reverse())
        pending.push({ id: to, isFinished: false });
    }
  }
  return new Map(finished.reverse().map((id, place) => [id, place]));
}

export function withLabelBoxes(diagram: Diagram): Diagram {
  const around = clustersAround(diagram.clusters);
  const places = placesFromTop(diagram);
  const labels = new Map<Cluster, Box[]>();

  const split = (arrow: Arrow, index: number): Arrow[] => {
    const { from, to, kind, label } = arrow;
    const others = around.get(to) ?? [];
    const holder = around.get(from)?.findLast((cluster, depth) => others[depth] === cluster);
    if (label.length === 0 || from === to || !holder) return [arrow];
    const id = `label_${index}`;
    const box: Box = { id, kind: "label", owner: from, title: "", notes: label };
    labels.set(holder, [...(labels.get(holder) ?? []), box]);
    // Both halves must be laid out the same way, or the label of an arrow that leads back would hang below its ends.
    const leadsUp = (places.get(to) ?? 0) < (places.get(from) ?? 0);
    const half = { kind, label: [], owner: from, leadsUp };
    return [
      { ...half, from, to: id, endsAtLabel: true },
      { ...half, from: id, to },
    ];
  };
  const edges = diagram.edges.flatMap(split);
  const filled = (cluster: Cluster): Cluster => ({
    ...cluster,
    nodes: [...cluster.nodes, ...(labels.get(cluster) ?? [])],
    clusters: cluster.clusters?.map(filled),
  });
  return { ...diagram, edges, clusters: diagram.clusters.map(filled) };
}
