// What a situation's histories hold, and where a transition to one leads.
import type { ChartState } from "../../chart/model/chart.js";
import { fallbackOf, statesEntered } from "../../chart/model/structure.js";
import { itemAt, reachableFrom } from "../../support/group.js";
import { SearchLimit } from "../budget.js";
import { freshTerm } from "../data/values.js";
import type { Surroundings } from "./code.js";
import { type History, type Node, activeChildren, read, write } from "./layout.js";
import type { CompiledTransition } from "./offers.js";

/** Of the lists of states that one transition enters through a history. */
const MOST_REMEMBERED = 256;

type Held = readonly ChartState[];

/** Undefined where regions make them too many. */
function possibleRecordsOf(history: ChartState): Held[] | undefined {
  const { parent: owner = history } = history;
  const inside = reachableFrom([owner], ({ children }) => children);
  const isShallow = history.kind === "history";
  if ((isShallow ? [owner] : inside).some(({ kind }) => kind === "parallel")) return undefined;
  const states = isShallow
    ? owner.children
    : inside.slice(1).filter(({ children }) => children.length === 0);
  return [fallbackOf(history), ...states.map((state) => [state])];
}

export class Histories {
  private readonly all: ReadonlyMap<ChartState, History>;
  /** Those that are not recorded, each with all that it could stand for. */
  private readonly forgotten = new Map<ChartState, readonly Held[]>();

  constructor(
    private readonly around: Surroundings,
    private readonly innermostIn: (node: Node) => readonly Node[],
  ) {
    this.all = new Map(
      around.layout.nodes.flatMap(({ histories }) => histories.map((each) => [each.state, each])),
    );
    for (const history of around.setting.forgetsHistories ? this.all.keys() : []) {
      const records = possibleRecordsOf(history);
      if (records) this.forgotten.set(history, records);
    }
  }

  /** Empty until its state has been left. */
  recordOf(history: ChartState): Held {
    const { records, slot } = this.all.get(history) as History;
    return records[read(this.around.words, slot)] ?? [];
  }

  setRecord(history: ChartState, states: Held): void {
    const { records, positions, slot } = this.all.get(history) as History;
    const key = states.map(({ name }) => name).join();
    if (states.length > 0 && !positions.has(key)) positions.set(key, records.push(states) - 1);
    const position = positions.get(key) ?? 0;
    // Only a snapshot of another version can give it more records than its state has children.
    if (position > slot.mask >>> slot.shift)
      throw new SearchLimit(`it lost track of ${history.name}`);
    write(this.around.words, slot, position);
  }

  /** What entering it stands for. */
  recall(history: ChartState): Held {
    const options = this.forgotten.get(history);
    if (options)
      return itemAt(options, this.around.setting.choices.choose(freshTerm(), options.length, true));
    const record = this.recordOf(history);
    return record.length > 0 ? record : fallbackOf(history);
  }

  /** For a situation that was taken from a stepper which records every history. */
  clearForgotten(): void {
    for (const history of this.forgotten.keys()) this.setRecord(history, []);
  }

  /** Everything inside this state is about to be left. */
  rememberInside(outer: Node): void {
    if (this.all.size === this.forgotten.size) return;
    const { words } = this.around;
    for (const node of activeChildren(words, outer)) {
      for (const { state } of node.histories) {
        if (this.forgotten.has(state)) continue;
        const kept =
          state.kind === "history" ? activeChildren(words, node) : this.innermostIn(node);
        this.setRecord(
          state,
          kept.map((each) => each.state),
        );
      }
      this.rememberInside(node);
    }
  }

  enteredBy({ declared, byRecords }: CompiledTransition, domain: Node): readonly Node[] {
    const { words, layout } = this.around;
    const entered = (): Node[] =>
      statesEntered(domain.state, declared.targets, (history) => this.recall(history)).map(
        (state) => layout.nodeOf(state),
      );
    if (this.forgotten.size > 0) return entered();
    const key = [...this.all.values()].map(({ slot }) => read(words, slot)).join();
    const nodes = byRecords.get(key) ?? entered();
    if (byRecords.size < MOST_REMEMBERED) byRecords.set(key, nodes);
    return nodes;
  }
}
