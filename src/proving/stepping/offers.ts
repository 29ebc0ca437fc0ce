// Which transitions a trigger fires. Each trigger gets a tree of only those states that lead to a transition for it.
import type { ChartState, ChartTransition } from "../../chart/model/chart.js";
import { ancestorsOf, isInside, rootOf } from "../../chart/model/structure.js";
import { groupBy } from "../../support/group.js";
import { type Layout, type Node, type Slot, read } from "./layout.js";
import type { Patch } from "./patch.js";

export interface CompiledTransition {
  readonly declared: ChartTransition;
  readonly guard: (() => boolean) | undefined;
  readonly action: (() => void) | undefined;
  /** The state that it stays inside. Undefined where it has no target. */
  readonly domain: Node | undefined;
  /** What it enters, unless that depends on a history. */
  readonly entered: readonly Node[] | undefined;
  /** What it has entered through a history, by what the histories held. */
  readonly byRecords: Map<string, readonly Node[]>;
  isTaken: boolean;
  /** Made when it is first taken, if it only moves between states. */
  patch: Patch | undefined;
}

export interface Offer {
  /** In the order in which they are tried. */
  readonly transitions: readonly CompiledTransition[];
  /** The nearest state around this one that has a transition for the trigger. */
  readonly outer: Offer | undefined;
  /** Undefined stands for children that have none inside. */
  readonly inner: (Offer | undefined)[];
  /** Of a `state` with children: which of them is active, from 1. */
  readonly slot: Slot | undefined;
  /** The selection in which it was last asked. */
  asked: number;
}

/** Undefined where there are no transitions. All belong to one root. Those of one state must be in the order in which they are tried. */
export function offerOf(
  transitions: readonly CompiledTransition[],
  layout: Layout,
): Offer | undefined {
  const [first] = transitions;
  if (!first) return undefined;
  const root = layout.nodeOf(rootOf(first.declared.source));
  const bySource = groupBy(transitions, ({ declared }) => declared.source);
  const involved = new Set<ChartState>(
    [...bySource.keys()].flatMap((state) => [state, ...ancestorsOf(state)]),
  );
  const build = (
    { state, children, isParallel }: Node,
    outer: Offer | undefined,
  ): Offer | undefined => {
    if (!involved.has(state)) return undefined;
    const own = bySource.get(state) ?? [];
    const offer: Offer = {
      transitions: own,
      outer,
      inner: [],
      slot: isParallel ? undefined : children[0]?.slot,
      asked: 0,
    };
    const nearest = own.length > 0 ? offer : outer;
    const inner = children.map((child) => build(child, nearest));
    const kept = isParallel && !nearest ? inner.filter(Boolean) : inner;
    if (inner.some(Boolean)) for (const each of kept) offer.inner.push(each);
    return offer;
  };
  const inRoot = build(root, undefined);
  // A child is asked only while it runs.
  return root === layout.root
    ? inRoot
    : { transitions: [], outer: undefined, inner: [inRoot], slot: root.slot, asked: 0 };
}

function firstThatHolds(
  transitions: readonly CompiledTransition[],
): CompiledTransition | undefined {
  for (const transition of transitions)
    if (!transition.guard || transition.guard()) return transition;
  return undefined;
}

function conflict({ domain: a }: CompiledTransition, { domain: b }: CompiledTransition): boolean {
  return (
    a !== undefined &&
    b !== undefined &&
    (a === b || isInside(a.state, b.state) || isInside(b.state, a.state))
  );
}

export class Selection {
  /** The first `size` are the chosen ones. */
  readonly chosen: CompiledTransition[] = [];
  size = 0;
  private number = 0;

  constructor(private readonly words: Int32Array) {}

  /** Each active innermost state, in written order, looks in itself and then outwards. */
  select(offer: Offer | undefined): boolean {
    this.size = 0;
    this.number++;
    if (offer) this.descend(offer);
    return this.size > 0;
  }

  /** For a timer or the end of a task, which only its own state is offered. */
  selectAmong(transitions: readonly CompiledTransition[]): boolean {
    const found = firstThatHolds(transitions);
    this.size = 0;
    if (found) this.add(found);
    return this.size > 0;
  }

  private descend(offer: Offer): void {
    const { inner, slot } = offer;
    if (inner.length === 0) this.lookOutwards(offer);
    else if (slot) this.follow(offer, inner[read(this.words, slot) - 1]);
    else for (const region of inner) this.follow(offer, region);
  }

  private follow(offer: Offer, inner: Offer | undefined): void {
    if (inner) this.descend(inner);
    else this.lookOutwards(offer);
  }

  private lookOutwards(from: Offer): void {
    for (
      let offer: Offer | undefined = from;
      offer && offer.asked !== this.number;
      offer = offer.outer
    ) {
      offer.asked = this.number;
      const found = firstThatHolds(offer.transitions);
      if (!found) continue;
      this.add(found);
      return;
    }
  }

  /** Of two in conflict the first wins, unless the second belongs to a state inside that of the first. */
  private add(added: CompiledTransition): void {
    const { chosen } = this;
    if (this.size > 0) {
      const earlier = chosen.slice(0, this.size);
      const wins = (each: CompiledTransition): boolean =>
        conflict(each, added) && !isInside(added.declared.source, each.declared.source);
      if (earlier.some(wins)) return;
      this.size = 0;
      for (const each of earlier) if (!conflict(each, added)) chosen[this.size++] = each;
    }
    chosen[this.size++] = added;
  }
}
