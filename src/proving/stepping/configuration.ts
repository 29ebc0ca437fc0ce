// Leaving and entering states, and taking the transitions that were chosen.
import type { ChartState, Child } from "../../chart/model/chart.js";
import { childRunsIn, wholeOf } from "../../chart/model/children.js";
import { isEnding, statesEntered, statesWithRoot } from "../../chart/model/structure.js";
import { memoize } from "../../support/memoize.js";
import type { Agenda } from "./agenda.js";
import type { Compiler, Surroundings } from "./code.js";
import { Histories } from "./histories.js";
import {
  type Node,
  type Slot,
  type Work,
  activeChildren,
  isActive,
  read,
  write,
} from "./layout.js";
import type { CompiledTransition, Selection } from "./offers.js";
import { type Patch, applyPatch, bitsInside, patchOf } from "./patch.js";

type Block = (() => void) | undefined;

/** What is to happen next between a child and its parent. */
export const [NO_TURN, TO_START, DONE, FAILED] = [0, 1, 2, 3];

function inOrder(...blocks: readonly Block[]): Block {
  const steps = blocks.filter((block) => block !== undefined);
  if (steps.length < 2) return steps[0];
  return () => {
    for (const step of steps) step();
  };
}

export class Configuration {
  /** By position: whether any step has entered the state. */
  readonly wasEntered: Uint8Array;
  readonly histories: Histories;
  private readonly entries: readonly Block[];
  private readonly exits: readonly Block[];
  private readonly works: readonly (readonly Work[])[];
  private readonly topFinals: readonly Node[];
  private readonly plainBitsInside = memoize(
    (domain: Node) =>
      bitsInside(
        domain,
        ({ position, work, histories }) =>
          !this.exits[position] && work.length + histories.length === 0,
      ) ?? false,
  );

  constructor(
    private readonly around: Surroundings,
    private readonly agenda: Agenda,
    compiler: Compiler,
    private readonly raiseDone: (state: ChartState) => void,
  ) {
    const { nodes, root } = around.layout;
    this.wasEntered = new Uint8Array(nodes.length);
    const { ignored } = around.setting;
    this.works = nodes.map(({ state, work }) => (ignored?.has(state) ? [] : work));
    this.exits = nodes.map(({ state }) =>
      isEnding(state) || ignored?.has(state)
        ? undefined
        : inOrder(this.endingOfChildren(state), compiler.block(state.exit)),
    );
    this.entries = nodes.map(({ state }) =>
      ignored?.has(state)
        ? undefined
        : inOrder(
            ...childRunsIn(state).map(
              ({ child }) =>
                () =>
                  this.setTurn(child, TO_START),
            ),
            compiler.block(state.entry),
            isEnding(state) ? compiler.block(state.exit) : undefined,
            state.kind === "final" ? this.completionOf(state) : undefined,
          ),
    );
    this.histories = new Histories(around, (node) => this.innermost(node));
    this.topFinals = root.children.filter(({ state }) => state.kind === "final");
  }

  get isFinished(): boolean {
    for (const node of this.topFinals) if (isActive(this.around.words, node)) return true;
    return false;
  }

  /** The active states inside this one that have no children, in written order. By default, those of the chart and of its children. */
  innermost(node?: Node, into: Node[] = []): Node[] {
    const { words, layout } = this.around;
    const inside = node
      ? activeChildren(words, node)
      : layout.roots.filter((root) => isActive(words, root));
    for (const child of inside)
      if (child.children.length === 0) into.push(child);
      else this.innermost(child, into);
    return into;
  }

  enterInitialStates(root: ChartState): void {
    for (const state of [root, ...statesEntered(root, [])])
      this.enter(this.around.layout.nodeOf(state));
  }

  /** As a restore does: no Entry runs, and no work starts. */
  activate(state: ChartState): void {
    const { slot, value } = this.around.layout.nodeOf(state);
    write(this.around.words, slot, value);
  }

  turnOf(child: Child): number {
    return read(this.around.words, this.around.layout.turns.get(child) as Slot);
  }

  setTurn(child: Child, turn: number): void {
    write(this.around.words, this.around.layout.turns.get(child) as Slot, turn);
  }

  /** Runs the Exits of a child, if it is running, and forgets all of it. */
  endChild(child: Child): void {
    const root = this.around.layout.nodeOf(child.chart.root);
    if (isActive(this.around.words, root)) this.leave(root);
    this.forgetChild(child);
  }

  /** As when a restore does not resume it: no Exit runs. */
  abandonChild(child: Child): void {
    const { words, layout } = this.around;
    for (const { chart } of [child, ...wholeOf(child.chart).children])
      for (const { slot, work } of statesWithRoot(chart).map((state) => layout.nodeOf(state))) {
        for (const each of work) this.agenda.close(each);
        write(words, slot, 0);
      }
    for (const each of [child, ...wholeOf(child.chart).children]) this.forgetChild(each);
  }

  private forgetChild(child: Child): void {
    const { around } = this;
    around.reset(child.chart.variables);
    for (const history of child.chart.histories) this.histories.setRecord(history, []);
    this.setTurn(child, NO_TURN);
  }

  private endingOfChildren(state: ChartState): Block {
    return inOrder(
      ...childRunsIn(state).map(
        ({ child }) =>
          () =>
            this.endChild(child),
      ),
    );
  }

  /** All Exits, then the actions, then all Entries. */
  take({ chosen, size }: Selection): void {
    const first = chosen[0];
    if (size === 1 && first?.patch) applyPatch(this.around.words, first.patch);
    else this.takeStepByStep(chosen, size);
  }

  private takeStepByStep(chosen: readonly CompiledTransition[], size: number): void {
    for (let index = size - 1; index >= 0; index--) {
      const domain = chosen[index]?.domain;
      if (domain) this.histories.rememberInside(domain);
      if (domain) this.leaveInside(domain);
    }
    for (let index = 0; index < size; index++) {
      const transition = chosen[index] as CompiledTransition;
      const { listener, sampling } = this.around.setting;
      // A patch would keep a real run's listener from hearing of the transition again.
      if (!transition.isTaken && !sampling) transition.patch = this.patchFor(transition);
      if (!transition.isTaken || sampling) listener.onTake?.(transition.declared);
      transition.isTaken = true;
      transition.action?.();
    }
    for (let index = 0; index < size; index++) {
      const transition = chosen[index] as CompiledTransition;
      if (transition.domain)
        for (const node of transition.entered ??
          this.histories.enteredBy(transition, transition.domain))
          this.enter(node);
    }
  }

  private patchFor({ action, domain, entered }: CompiledTransition): Patch | undefined {
    const cleared = !action && domain && this.plainBitsInside(domain);
    const runsNothing = ({ position }: Node): boolean => !this.entries[position];
    return cleared && entered?.every(runsNothing) ? patchOf(cleared, entered) : undefined;
  }

  private enter(node: Node): void {
    write(this.around.words, node.slot, node.value);
    this.wasEntered[node.position] = 1;
    for (const work of this.works[node.position] ?? []) this.agenda.prepare(work);
    this.entries[node.position]?.();
  }

  private leaveInside({ children, isParallel }: Node): void {
    const first = children[0];
    if (isParallel)
      for (let index = children.length - 1; index >= 0; index--)
        this.leave(children[index] as Node);
    else if (first) this.leave(children[read(this.around.words, first.slot) - 1] as Node);
  }

  private leave(node: Node): void {
    this.leaveInside(node);
    this.exits[node.position]?.();
    for (const work of node.work) this.agenda.close(work);
    write(this.around.words, node.slot, 0);
  }

  private isDone({ children, isParallel }: Node): boolean {
    return isParallel && children.length > 0
      ? children.every((region) => this.isDone(region))
      : children.some(
          (child) => child.state.kind === "final" && isActive(this.around.words, child),
        );
  }

  /** What follows the Entry of a final state, and at the top its Exit. */
  private completionOf(state: ChartState): Block {
    const { parent = state } = state;
    const child = [...this.around.layout.turns.keys()].find(({ chart }) => chart.root === parent);
    if (!parent.parent)
      return child ? () => this.setTurn(child, DONE) : this.endingOfChildren(parent);
    return () => {
      this.raiseDone(parent);
      for (
        let outer: ChartState | undefined = parent.parent;
        outer?.kind === "parallel";
        outer = outer.parent
      )
        if (this.isDone(this.around.layout.nodeOf(outer))) this.raiseDone(outer);
    };
  }
}
