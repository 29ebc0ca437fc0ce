// Proves that an update is safe. The earlier version is searched first, and each of its situations is a snapshot that
// a user may hold. This restores one in today's chart, whose search then starts from all of them:
//
//   before:  state Paying { … }                      after:  var agreed: Int = 0
//                                                            always "…" [!in(Paying) || total == agreed]
//
// No run of today's chart breaks that. But a snapshot in Paying has a total, and `agreed` gets its first value.
// This does what lowering/snapshot-reading.ts does, on values that may be vague, and tests hold the two together.
import type { Chart, ChartState, Variable } from "../../chart/model/chart.js";
import { type ChildRun, childRunsIn, childRunsOf } from "../../chart/model/children.js";
import { firstValuesOf, inputsOf, questionFor } from "../../chart/model/first-values.js";
import { byAllNames, predecessorAmong } from "../../chart/model/former-names.js";
import { isEnding, isHistory, isInside, statesEntered } from "../../chart/model/structure.js";
import { listOf } from "../../diagnostics/wording.js";
import { SearchLimit } from "../budget.js";
import { type Datum, anyValue, freshTerm } from "../data/values.js";
import { describeTask } from "../stepping/agenda.js";
import { inputsFromRun } from "../stepping/children.js";
import { Compiler } from "../stepping/code.js";
import { FAILED } from "../stepping/configuration.js";
import { IDLE, PENDING, type Work, isActive, write } from "../stepping/layout.js";
import { type Outcome, Stepper } from "../stepping/stepper.js";
import { restoredValue } from "./saved-values.js";
import { type Update, earlierTimer, predecessorsOf, savedVariablesOf } from "./update.js";

/** A chart itself, or one of its children. */
interface Part {
  readonly chart: Chart;
  /** Each input, with what gives its value where the snapshot has none. Undefined is a missing argument. */
  readonly inputs: readonly (readonly [Variable, () => Datum | undefined])[];
  readonly firstValues: (() => void) | undefined;
}

export class Restoring {
  /** Of the last restore: each timer that has kept its deadline, with the one whose deadline that was. */
  readonly inherited = new Map<Work, Work>();
  /** Where states kept a snapshot, or a child's part of one, from restoring. Each completes "snapshots in which …". */
  readonly losses = new Set<string>();
  private readonly own: Part;
  private readonly children: readonly (Part & ChildRun)[];
  private readonly states: ReadonlyMap<string, ChartState>;

  constructor(
    private readonly update: Update,
    private readonly earlier: Stepper,
    private readonly stepper: Stepper,
  ) {
    const [{ after }, compiler] = [update, new Compiler(stepper)];
    const partOf = (chart: Chart, inputs: Part["inputs"]): Part => ({
      chart,
      inputs,
      firstValues: compiler.block(firstValuesOf(chart.variables)),
    });
    const asked = inputsOf(after).map(
      (input) => [input, compiler.expression(questionFor(input))] as const,
    );
    this.own = partOf(after.own ?? after, asked);
    this.children = childRunsOf(after).map((each) => ({
      ...each,
      ...partOf(each.child.chart, inputsFromRun(each, compiler, stepper.setting.choices)),
    }));
    this.states = byAllNames([...after.states, ...after.histories]);
  }

  /** From the situation that the earlier version's stepper is in. A snapshot that does not fit leads nowhere. */
  restore(): Outcome {
    const { stepper, update } = this;
    this.inherited.clear();
    return stepper.restore(() => {
      if (!this.takeInputs(this.own) || !this.fill(this.own, update.before.root)) return false;
      if (stepper.configuration.isFinished) return true;
      for (const child of this.children) if (this.isActive(child.owner)) this.resumeChild(child);
      for (const work of stepper.work) if (this.isActive(work.owner.state)) this.resumeWork(work);
      stepper.agenda.startPrepared();
      return true;
    });
  }

  private isActive(state: ChartState, { words, layout } = this.stepper): boolean {
    return isActive(words, layout.nodeOf(state));
  }

  /** False if the saved value does not fit. */
  private read(variable: Variable): boolean {
    const [{ earlier, stepper }, source] = [this, savedVariablesOf(this.update).get(variable)];
    if (!source) return true;
    const packed = earlier.variableOf(source);
    const saved = packed.need ? packed.get(earlier.words) : anyValue(freshTerm());
    const value = restoredValue(saved, source.type, variable.type);
    if (value !== undefined) stepper.assign(variable, value);
    return value !== undefined;
  }

  private takeInputs({ inputs }: Part): boolean {
    return inputs.every(([input, argument]) => {
      if (savedVariablesOf(this.update).has(input)) return this.read(input);
      const value = argument();
      if (value !== undefined) this.stepper.assign(input, value);
      return value !== undefined;
    });
  }

  /** The variables, histories and states. False if they do not fit. */
  private fill({ chart, firstValues }: Part, earlierRoot: ChartState): boolean {
    const { earlier, stepper } = this;
    firstValues?.();
    if (!chart.variables.every((each) => each.role === "input" || this.read(each))) return false;
    for (const history of chart.histories)
      stepper.configuration.histories.setRecord(history, this.recordFor(history));
    const names = earlier.configuration
      .innermost(earlier.layout.nodeOf(earlierRoot))
      .map(({ state }) => state.name);
    const targets = names.flatMap((name) => this.states.get(name) ?? []);
    const active = statesEntered(chart.root, targets, (history) =>
      stepper.configuration.histories.recall(history),
    );
    const gone = names.filter((name) => !this.states.has(name));
    for (const name of gone) this.losses.add(`${name} is active`);
    if (gone.length > 0) return false;
    if (!targets.every((state) => active.includes(state))) {
      this.losses.add(
        `${listOf(names, "and")} ${names.length > 1 ? "are active together" : "is active"}`,
      );
      return false;
    }
    for (const state of [chart.root, ...active]) stepper.configuration.activate(state);
    return true;
  }

  private recordFor(history: ChartState): ChartState[] {
    const source = predecessorAmong(this.update.before.histories, history);
    return (source ? this.earlier.configuration.histories.recordOf(source) : [])
      .flatMap(({ name }) => this.states.get(name) ?? [])
      .filter((state) => !isHistory(state) && isInside(state, history.parent ?? history));
  }

  /** The state whose timers, tasks and children the snapshot has for this one. */
  private earlierOwnerOf(state: ChartState): ChartState | undefined {
    const owners = predecessorsOf(state, this.update).filter(
      (each) => each.work.length > 0 && this.isActive(each, this.earlier),
    );
    if (owners.length > 1 && owners[0]?.name !== state.name)
      throw new SearchLimit(`${state.name} takes in two states that were active together`);
    return owners[0];
  }

  private resumeChild(part: Part & ChildRun): void {
    const [{ child, owner }, { configuration }] = [part, this.stepper];
    const earlierOwner = this.earlierOwnerOf(owner);
    const source = predecessorAmong(
      earlierOwner ? childRunsIn(earlierOwner).map((each) => each.child) : [],
      child,
    );
    if (source && !this.isActive(source.chart.root, this.earlier)) return;
    const isAtEnd = (): boolean =>
      child.chart.root.children.some((state) => isEnding(state) && this.isActive(state));
    if (source && this.takeInputs(part) && this.fill(part, source.chart.root) && !isAtEnd()) return;
    configuration.abandonChild(child);
    configuration.setTurn(child, FAILED);
  }

  private resumeWork(work: Work): void {
    const [{ declared, owner }, { earlier, stepper }] = [work, this];
    const earlierOwner = this.earlierOwnerOf(owner.state);
    const timer =
      earlierOwner &&
      declared.kind === "timer" &&
      earlierTimer(declared, owner.state, earlierOwner);
    const source = (earlierOwner ? earlier.layout.nodeOf(earlierOwner).work : []).find((each) =>
      declared.kind === "timer"
        ? each.declared === timer
        : describeTask(each) === declared.task.name,
    );
    if (source && earlier.agenda.stateOf(source) === IDLE) return;
    if (declared.kind === "run") stepper.agenda.interrupt(work, declared.task);
    else if (!source) stepper.agenda.prepare(work);
    else {
      write(stepper.words, work.slot, PENDING);
      this.inherited.set(work, source);
    }
  }
}
