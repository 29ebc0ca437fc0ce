// What a picture of a chart has in it, before anything has a place: boxes inside boxes, and arrows between them.
import { count } from "../../diagnostics/wording.js";
import { groupBy } from "../../support/group.js";
import type { Chart, ChartState } from "../model/chart.js";
import { childRunsIn } from "../model/children.js";
import { initialOf, isHistory, isInside, isTop, statesWithRoot } from "../model/structure.js";
import {
  type Caption,
  captionOf,
  leadsToItself,
  localName,
  notesOf,
  plainCaption,
} from "./captions.js";

/** How much of a chart to show. The sets hold the ids of boxes. */
export interface View {
  /** The parents that are folded, and the states whose children are opened. */
  readonly toggled: ReadonlySet<string>;
  /** Labels are cut down to their triggers. */
  readonly isBrief: boolean;
  /** A box that can be folded or opened has a handle for that. */
  readonly hasHandles: boolean;
}

export const WHOLE_VIEW: View = { toggled: new Set(), isBrief: false, hasHandles: false };

export interface Box {
  readonly id: string;
  /**
   * A `start` is the dot from which a first state is entered. Two kinds have no frame: a `row` holds the regions of a
   * parallel state, and a `sheet` is a chart that has no code or transitions of its own.
   */
  readonly kind: "sheet" | "state" | "region" | "final" | "history" | "start" | "row";
  readonly state: ChartState;
  /** The states that run the children in which this box lies. One child may be run, and drawn, in several states. */
  readonly owners: readonly ChartState[];
  readonly title: string;
  readonly remark: string;
  readonly notes: Caption[];
  /** An arrow leads down to a later one, and up to an earlier one. */
  readonly inside: Box[];
  readonly handle?: "folded" | "unfolded";
  readonly parent?: Box;
}

/** All the transitions from one box to another share an arrow. */
export interface Arrow {
  readonly from: Box;
  readonly to: Box;
  readonly kind: "transition" | "initial" | "default";
  readonly captions: readonly Caption[];
}

export interface Scene {
  readonly top: Box;
  readonly arrows: readonly Arrow[];
}

/** The first state comes first and the final ones last, so that a flow reads downwards. The rest keep their written order. */
function inFlowOrder(state: ChartState): ChartState[] {
  const isFirst = (child: ChartState): boolean =>
    initialOf(state).some((each) => each === child || isInside(each, child));
  const rankOf = (child: ChartState): number =>
    isFirst(child) ? 0 : child.kind === "final" ? 2 : 1;
  return state.children.toSorted((a, b) => rankOf(a) - rankOf(b));
}

function kindOf(state: ChartState): Box["kind"] {
  const { entry, exit, work, transitions } = state;
  if (isTop(state) && [entry, exit, work, transitions].every(({ length }) => length === 0))
    return "sheet";
  if (isHistory(state)) return "history";
  if (state.parent?.kind === "parallel") return "region";
  return state.kind === "final" ? "final" : "state";
}

/** Builds the boxes of one chart, or of one opened child. */
class Builder {
  /** For a state in a folded parent, the box of that parent. */
  private readonly boxes = new Map<ChartState, Box>();

  constructor(
    private readonly chart: Chart,
    private readonly view: View,
    private readonly arrows: Arrow[],
    private readonly owner?: Box,
  ) {}

  build(title: string): Box {
    const top = this.boxFor(this.chart.root, this.owner, title);
    for (const state of statesWithRoot(this.chart)) {
      const start = this.boxOf(state).inside.find(({ kind }) => kind === "start");
      if (start) this.connect(start, initialOf(state), "initial", []);
      for (const each of state.transitions.filter((transition) => !leadsToItself(transition)))
        this.connect(this.boxOf(state), each.targets, "transition", [
          captionOf(each, this.view.isBrief),
        ]);
    }
    for (const history of this.chart.histories)
      this.connect(this.boxOf(history), history.initial, "default", []);
    return top;
  }

  private boxOf(state: ChartState): Box {
    return this.boxes.get(state) ?? this.boxOf(state.parent ?? this.chart.root);
  }

  private connect(
    from: Box,
    targets: readonly ChartState[],
    kind: Arrow["kind"],
    captions: Caption[],
  ): void {
    for (const to of new Set(targets.map((target) => this.boxOf(target))))
      if (to !== from) this.arrows.push({ from, to, kind, captions });
  }

  private boxFor(
    state: ChartState,
    parent: Box | undefined,
    name = localName(state.name, state),
  ): Box {
    const { view, owner } = this;
    const id = `${owner ? `${owner.id}>` : ""}${state.parent || owner ? state.name : "%chart"}`;
    const [runs, isParent] = [childRunsIn(state), state.children.length > 0];
    const canFold = isParent && state.parent !== undefined;
    const isToggled = view.toggled.has(id);
    const isFolded = canFold ? isToggled : runs.length > 0 && !isToggled;
    const box: Box = {
      ...{ id, kind: kindOf(state), state, parent, inside: [] },
      owners: owner ? [...owner.owners, owner.state] : [],
      title: isHistory(state) ? (state.kind === "history" ? "H" : "H*") : name,
      remark: state.kind === "parallel" ? "all regions run together" : "",
      notes: notesOf(state, view.isBrief),
      handle:
        view.hasHandles && (canFold || runs.length > 0)
          ? isFolded
            ? "folded"
            : "unfolded"
          : undefined,
    };
    this.boxes.set(state, box);
    if (canFold && isFolded) {
      const hidden = this.chart.states.filter((each) => isInside(each, state)).length;
      box.notes.push(plainCaption("", [`${count(hidden, "state")} inside`]));
      return box;
    }
    if (isParent) this.fill(box);
    for (const { child } of view.hasHandles && !isFolded ? runs : []) {
      const builder = new Builder(child.chart, view, this.arrows, box);
      box.inside.push(builder.build(`${localName(child.name, state)}: ${child.file.name}`));
    }
    return box;
  }

  private fill(box: Box): void {
    const { state, inside } = box;
    const part = (kind: "start" | "row"): Box => ({
      ...{ id: `${box.id}/${kind}`, kind, state, owners: box.owners, parent: box },
      ...{ title: "", remark: "", notes: [], inside: [] },
    });
    if (initialOf(state).length > 0) inside.push(part("start"));
    for (const history of this.chart.histories)
      if (history.parent === state) inside.push(this.boxFor(history, box));
    const holder = state.kind === "parallel" ? part("row") : box;
    for (const child of holder === box ? inFlowOrder(state) : state.children)
      holder.inside.push(this.boxFor(child, holder));
    if (holder !== box) inside.push(holder);
  }
}

export function boxesIn(box: Box): Box[] {
  return [box, ...box.inside.flatMap(boxesIn)];
}

export function sceneOf(chart: Chart, view: View): Scene {
  const single: Arrow[] = [];
  const top = new Builder(chart, view, single).build(chart.name);
  const groups = groupBy(single, ({ from, to }) => `${from.id} ${to.id}`);
  return {
    top,
    arrows: [...groups.values()].map((group) => ({
      ...group[0],
      captions: group.flatMap(({ captions }) => captions),
    })),
  };
}

const MOST_STATES_AT_FIRST = 30;

/** The parents to fold so that a large chart opens with about as many states as one can take in. The outer ones stay open. */
export function foldedAtFirst({ root }: Chart): Set<string> {
  const [folded, waiting] = [new Set<string>(), [...root.children]];
  let shown = waiting.length;
  for (const { name, children } of waiting)
    if (children.length > 0 && shown > 1 && shown + children.length > MOST_STATES_AT_FIRST)
      folded.add(name);
    else {
      shown += children.length;
      waiting.push(...children);
    }
  return folded;
}
