// Lays out the boxes directly inside one box, with ELK. Each of them is already laid out, and has a fixed size.
import type { ElkExtendedEdge, ElkNode, LayoutOptions } from "elkjs";
import { itemAt } from "../../support/group.js";
import type { Side } from "./legs.js";
import type { Size } from "./sizes.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Runs ELK, in a worker or not. */
export type LayOut = (graph: ElkNode) => Promise<ElkNode>;

export interface Block extends Size {
  /** It stands for the place at which a line leaves this level. */
  readonly border?: Side;
}

/** Without an `x`, ELK chooses where the line touches the block. */
export interface End {
  readonly block: number;
  readonly x?: number;
}

/** It leads from the bottom of one block down to the top of another. */
export interface Line {
  readonly upper: End;
  readonly lower: End;
  readonly label?: Size;
}

export interface Level extends Size {
  readonly blocks: readonly Point[];
  readonly lines: readonly { readonly points: readonly Point[]; readonly label?: Point }[];
}

const OPTIONS: LayoutOptions = {
  "elk.algorithm": "layered",
  "elk.direction": "DOWN",
  "elk.edgeRouting": "ORTHOGONAL",
  "elk.padding": "[top=0,left=0,bottom=0,right=0]",
  "elk.separateConnectedComponents": "false",
  "elk.spacing.nodeNode": "20",
  "elk.spacing.edgeNode": "12",
  "elk.spacing.edgeEdge": "10",
  "elk.spacing.edgeLabel": "0",
  "elk.layered.spacing.nodeNodeBetweenLayers": "14",
  "elk.layered.spacing.edgeNodeBetweenLayers": "12",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "7",
  // The written order leads, so that a small edit moves little.
  "elk.layered.considerModelOrder.strategy": "NODES_AND_EDGES",
  "elk.layered.crossingMinimization.forceNodeModelOrder": "true",
  "elk.layered.thoroughness": "1",
  "elk.layered.nodePlacement.bk.fixedAlignment": "BALANCED",
};

const BORDER_LAYERS = { top: "FIRST_SEPARATE", bottom: "LAST_SEPARATE" };

function nodeOf(
  { width, height, border }: Block,
  index: number,
): ElkNode & Required<Pick<ElkNode, "ports" | "layoutOptions">> {
  const layoutOptions: LayoutOptions = {};
  if (border) layoutOptions["elk.layered.layering.layerConstraint"] = BORDER_LAYERS[border];
  return { id: `b${index}`, width, height, ports: [], layoutOptions };
}

function graphOf(blocks: readonly Block[], lines: readonly Line[]): ElkNode {
  const children = blocks.map(nodeOf);
  const idOf = ({ block, x }: End, side: "NORTH" | "SOUTH"): string => {
    const node = itemAt(children, block);
    if (x === undefined) return node.id;
    const id = `${node.id}${side}${x}`;
    node.layoutOptions["elk.portConstraints"] = "FIXED_POS";
    if (!node.ports.some((port) => port.id === id))
      node.ports.push({
        id,
        x,
        y: side === "NORTH" ? 0 : node.height,
        layoutOptions: { "elk.port.side": side },
      });
    return id;
  };
  const edges = lines.map(({ upper, lower, label }, index): ElkExtendedEdge => ({
    ...{ id: `l${index}`, sources: [idOf(upper, "SOUTH")], targets: [idOf(lower, "NORTH")] },
    // ELK leaves no room for a label without text.
    labels: label
      ? [{ ...label, text: "-", layoutOptions: { "elk.edgeLabels.inline": "true" } }]
      : [],
  }));
  return { id: "level", layoutOptions: OPTIONS, children, edges };
}

function pointOf({ x = 0, y = 0 }: Partial<Point>): Point {
  return { x, y };
}

export async function layOutLevel(
  blocks: readonly Block[],
  lines: readonly Line[],
  layOut: LayOut,
): Promise<Level> {
  const { width = 0, height = 0, children = [], edges = [] } = await layOut(graphOf(blocks, lines));
  return {
    ...{ width: Math.ceil(width), height: Math.ceil(height), blocks: children.map(pointOf) },
    lines: edges.map(({ sections = [], labels: [label] = [] }) => ({
      points: sections.flatMap((each) => [
        each.startPoint,
        ...(each.bendPoints ?? []),
        each.endPoint,
      ]),
      label: label && pointOf(label),
    })),
  };
}
