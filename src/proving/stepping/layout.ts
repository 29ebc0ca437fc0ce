// Where a chart's states, histories, timers and tasks lie among the bits of a situation.
import type { Chart, ChartState, Child, Work as DeclaredWork } from "../../chart/model/chart.js";
import { familyOf, timersAndTasksOf } from "../../chart/model/children.js";
import { ancestorsOf } from "../../chart/model/structure.js";
import { constantDelayOf } from "../../chart/model/timers.js";
import { itemAt } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";

/** Some bits of one 32-bit word. `mask` covers them where they lie. */
export interface Slot {
  readonly word: number;
  readonly shift: number;
  readonly mask: number;
}

export function read(words: Int32Array, { word, shift, mask }: Slot): number {
  return ((words[word] ?? 0) & mask) >>> shift;
}

export function write(words: Int32Array, { word, shift, mask }: Slot, value: number): void {
  words[word] = ((words[word] ?? 0) & ~mask) | (value << shift);
}

export function bitsFor(values: number): number {
  return 32 - Math.clz32(Math.max(values, 1) - 1);
}

export class SlotMaker {
  private usedBits = 32;

  constructor(public words = 0) {}

  make(bits: number): Slot {
    if (bits === 0) return { word: 0, shift: 0, mask: 0 };
    if (this.usedBits + bits > 32) [this.words, this.usedBits] = [this.words + 1, 0];
    const shift = this.usedBits;
    this.usedBits += bits;
    return { word: this.words - 1, shift, mask: (2 ** bits - 1) << shift };
  }
}

export interface Node {
  readonly state: ChartState;
  /** In written order, from 0 for the root. */
  readonly position: number;
  /** The state is active while this slot holds `value`. The children of a `state` share one. */
  readonly slot: Slot;
  readonly value: number;
  readonly isParallel: boolean;
  readonly children: Node[];
  readonly work: Work[];
  readonly histories: History[];
}

export interface History {
  readonly state: ChartState;
  /** Holds a position in `records`, whose first is the empty one. */
  readonly slot: Slot;
  readonly records: (readonly ChartState[])[];
  readonly positions: Map<string, number>;
}

/** What the slot of a timer or a task holds. */
export const IDLE = 0;
/** Its state was entered, and the chart has not settled yet. */
export const STARTING = 1;
export const PENDING = 2;
/** A task that lacked an argument, or that a restart ended. It can only fail. */
export const DOOMED = 3;

export interface Work {
  readonly declared: DeclaredWork;
  readonly owner: Node;
  /** In the order in which those that start together do. */
  readonly position: number;
  readonly slot: Slot;
  /** Of a timer whose delay is a constant, in milliseconds. */
  readonly delay?: number;
  /** The timers that surely fire before this one, whenever both are pending. */
  readonly earlier: Work[];
  /** Where delays vary: a bit for each of the state's timers that is due before this one, this time. */
  readonly order: Slot;
  /** Of a stream. */
  readonly isOpen: Slot;
}

export interface Layout {
  readonly root: Node;
  /** That one, and then each child's. */
  readonly roots: readonly Node[];
  /** By child: what is to happen next between it and its parent. */
  readonly turns: ReadonlyMap<Child, Slot>;
  readonly nodes: readonly Node[];
  readonly work: readonly Work[];
  /** The words that all of this takes. Variables come after them. */
  readonly words: number;
  nodeOf(state: ChartState): Node;
}

/** Of a state with more timers and tasks than this, varying delays give no order. */
const MOST_ORDERED = 30;
/** A deep history's records are numbered as they appear. There are fewer than situations. */
const RECORD_BITS = 30;

function delayOf(work: DeclaredWork): number | undefined {
  return work.kind === "timer" ? constantDelayOf(work) : undefined;
}

export function isActive(words: Int32Array, { slot, value }: Node): boolean {
  return read(words, slot) === value;
}

/** The active children of an active state. */
export function activeChildren(words: Int32Array, { isParallel, children }: Node): readonly Node[] {
  if (isParallel || !children[0]) return children;
  const index = read(words, children[0].slot);
  return children.slice(Math.max(index - 1, 0), index);
}

export const layoutOf = memoize((chart: Chart): Layout => {
  const [slots, byState, work] = [new SlotMaker(), new Map<ChartState, Node>(), [] as Work[]];
  const nodeOf = (state: ChartState): Node => byState.get(state) as Node;
  const addWork = (owner: Node, declared: DeclaredWork): void => {
    const all = timersAndTasksOf(owner.state);
    const timers = all.filter(({ kind }) => kind === "timer");
    const varies =
      timers.length > 1 &&
      all.length <= MOST_ORDERED &&
      timers.some((each) => delayOf(each) === undefined);
    const order = slots.make(varies && declared.kind === "timer" ? all.length : 0);
    const made = {
      declared,
      owner,
      position: work.length,
      slot: slots.make(2),
      delay: delayOf(declared),
      earlier: [],
      order,
      isOpen: slots.make(declared.kind === "run" && declared.task.item ? 1 : 0),
    };
    work.push(made);
    owner.work.push(made);
  };
  const add = (state: ChartState, slot: Slot, value: number): Node => {
    const isParallel = state.kind === "parallel";
    const node: Node = {
      state,
      position: byState.size,
      slot,
      value,
      isParallel,
      children: [],
      work: [],
      histories: [],
    };
    byState.set(state, node);
    for (const declared of timersAndTasksOf(state)) addWork(node, declared);
    const shared = slots.make(isParallel ? 0 : bitsFor(state.children.length + 1));
    state.children.forEach((child, index) =>
      node.children.push(isParallel ? add(child, slots.make(1), 1) : add(child, shared, index + 1)),
    );
    return node;
  };
  const roots = familyOf(chart).map(({ root }) => add(root, slots.make(1), 1));
  const turns = new Map(chart.children.map((child) => [child, slots.make(2)]));

  for (const state of chart.histories) {
    const owner = nodeOf(state.parent ?? chart.root);
    const slot = slots.make(
      state.kind === "history" ? bitsFor(owner.children.length + 1) : RECORD_BITS,
    );
    owner.histories.push({ state, slot, records: [[]], positions: new Map() });
  }
  // A state around a timer's own was entered no later, so its shorter timer is due first, however late both are.
  for (const { owner, delay, position, earlier } of work) {
    if (delay === undefined) continue;
    for (const other of [owner.state, ...ancestorsOf(owner.state)].flatMap(
      (state) => nodeOf(state).work,
    ))
      if (other.delay !== undefined && (other.delay - delay || other.position - position) < 0)
        earlier.push(other);
  }
  return {
    root: itemAt(roots, 0),
    roots,
    turns,
    nodes: [...byState.values()],
    work,
    words: slots.words,
    nodeOf,
  };
});
