import {
  type Arrow,
  type Box,
  type Cluster,
  type Diagram,
  wrap,
} from "../../emit/diagrams/diagram.js";
import type { Chart, ChartState, ChartTransition } from "../model/chart.js";
import { isChild } from "../model/children.js";
import {
  describeGuard,
  describeParameters,
  describeStatements,
  describeTrigger,
  describeWork,
} from "../model/describe.js";
import { initialOf, isHistory, statesWithRoot } from "../model/structure.js";

/** State names are unique, and safe as they are. */
function boxIdOf({ name, parent }: ChartState): string {
  return parent ? `s_${name}` : "chart";
}

export function triggerWithParameters(transition: ChartTransition): string {
  const { parameters } = transition;
  return (
    describeTrigger(transition) +
    (parameters.length > 0 ? `(${describeParameters(parameters)})` : "")
  );
}

function labelOf(transition: ChartTransition): string[] {
  const { action, reenters } = transition;
  const parts = [
    triggerWithParameters(transition),
    describeGuard(transition),
    reenters ? "reenter" : "",
    action.length > 0 ? `/ ${describeStatements(action)}` : "",
  ];
  return wrap(parts.filter((part) => part !== ""));
}

/** A transition that stays is written inside its state, as in UML. */
function notesOf({ entry, exit, work, transitions }: ChartState): string[] {
  return [
    ...(entry.length > 0 ? wrap([`Entry / ${describeStatements(entry)}`]) : []),
    ...work.flatMap((each) =>
      each.kind === "run"
        ? wrap([describeWork(each), ...(isChild(each.task) ? [`: ${each.task.file.name}`] : [])])
        : [],
    ),
    ...transitions.filter(({ targets }) => targets.length === 0).flatMap(labelOf),
    ...(exit.length > 0 ? wrap([`Exit / ${describeStatements(exit)}`]) : []),
  ];
}

function boxOf(state: ChartState): Box {
  const [id, notes] = [boxIdOf(state), notesOf(state)];
  if (!state.parent) return { id, kind: "any", title: "in any state", notes };
  if (isHistory(state))
    return { id, kind: "history", title: state.kind === "history" ? "H" : "H*", notes: [] };
  return {
    id,
    kind: state.children.length > 0 ? "heading" : state.kind === "final" ? "final" : "state",
    title: state.name,
    notes,
  };
}

/**
 * A state with children is a cluster, and its heading is a box in it. Its own arrows begin and end at that box:
 * one that was cut at the cluster's edge would leave its label behind, over the states inside.
 */
export function diagramOfChart(chart: Chart): Diagram {
  const clusterOf = (state: ChartState): Cluster => {
    const [parents, leaves] = [
      state.children.filter(({ children }) => children.length > 0),
      state.children.filter(({ children }) => children.length === 0),
    ];
    const heading = boxOf(state);
    const isShown =
      state.parent !== undefined || state.transitions.length + heading.notes.length > 0;
    return {
      id: heading.id,
      name: "",
      heading: state.parent && heading,
      isRegion: state.parent?.kind === "parallel",
      isParallel: state.kind === "parallel",
      nodes: [
        ...(isShown && !state.parent ? [heading] : []),
        ...[...leaves, ...chart.histories.filter(({ parent }) => parent === state)].map(boxOf),
      ],
      clusters: parents.map(clusterOf),
    };
  };
  const arrows = (
    from: ChartState,
    targets: readonly ChartState[],
    kind: Arrow["kind"],
    label: readonly string[],
  ): Arrow[] => targets.map((to) => ({ from: boxIdOf(from), to: boxIdOf(to), kind, label }));
  const [initial = chart.root, ...others] = initialOf(chart.root);
  return {
    clusters: [clusterOf(chart.root)],
    initial: boxIdOf(initial),
    edges: [
      ...others.map((state): Arrow => ({
        from: "start",
        to: boxIdOf(state),
        kind: "go",
        label: [],
      })),
      ...chart.states.flatMap((state) => [
        ...(state.kind === "parallel" ? arrows(state, state.children, "region", []) : []),
        ...arrows(state, initialOf(state), "initial", []),
      ]),
      ...chart.histories.flatMap((history) =>
        arrows(history, history.initial, "resume", ["default"]),
      ),
      ...statesWithRoot(chart).flatMap((state) =>
        state.transitions.flatMap((each) => arrows(state, each.targets, "go", labelOf(each))),
      ),
    ],
  };
}
