// Takes a packed situation one step on. It does what the lowered program does, on values that may be vague;
// tests hold it to the interpreter on random charts.
import { MOST_STEPS } from "../../chart/lowering/support-code/loops.js";
import type {
  Chart,
  ChartEvent,
  Expression,
  TaskOutcome,
  Variable,
} from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { beginningOf, inputsOf } from "../../chart/model/first-values.js";
import { endsTask } from "../../chart/model/tasks.js";
import { WORK } from "../budget.js";
import { places } from "../data/places.js";
import { type Datum, freshTerm, keyOf, withTerm } from "../data/values.js";
import { Obligation } from "../endings/obligation.js";
import { Agenda } from "./agenda.js";
import { Children } from "./children.js";
import { Compiler, type Surroundings } from "./code.js";
import { Configuration } from "./configuration.js";
import { Host } from "./host.js";
import {
  DOOMED,
  IDLE,
  type Layout,
  type Slot,
  SlotMaker,
  type Work,
  layoutOf,
  read,
  write,
} from "./layout.js";
import { type Offer, Selection } from "./offers.js";
import type { Setting } from "./setting.js";
import { type Triggers, compileTriggers } from "./triggers.js";
import { PackedVariable } from "./variables.js";

/** A way is `covered` if it has joined another way of its step, which the search follows in its place. */
export type Outcome = "settled" | "unchanged" | "endless" | "covered";

/** Looking for a loop takes time, so it begins only in a step that is long, or that branches often. */
const LONG_STEP = 16;
const BRANCHING_STEP = 4;

interface Raised {
  readonly name: string;
  readonly offer: Offer | undefined;
  args: readonly Datum[];
}

export class Stepper implements Surroundings {
  /** With all the parts of its children. */
  readonly chart: Chart;
  readonly layout: Layout;
  /** The situation. */
  readonly words: Int32Array;
  readonly variables: readonly PackedVariable[];
  readonly host: Host;
  readonly agenda: Agenda;
  readonly configuration: Configuration;
  readonly triggers: Triggers;
  readonly obligation: Obligation | undefined;
  /** The timers and tasks that can start. */
  readonly work: readonly Work[];
  /** Of the last event. */
  isUnhandled = false;
  private readonly byVariable: ReadonlyMap<Variable, PackedVariable>;
  readonly inUse: readonly PackedVariable[];
  private readonly selection: Selection;
  private readonly children: Children | undefined;
  /** They take the inputs from the host, and assign the first values that read them: at the start, and after a restart. */
  private readonly takeInputs: readonly [
    all: (() => void) | undefined,
    unsaved: (() => void) | undefined,
  ];
  private readonly raised: Raised[] = [];
  private readonly forChildren: Raised[] = [];
  private readonly killed: Slot;
  private beginningsBefore: number | undefined;
  private readonly onThisWay = new Set<string>();
  private readonly onAnyWay = new Set<string>();

  constructor(
    own: Chart,
    readonly setting: Setting,
  ) {
    const chart = (this.chart = wholeOf(own));
    this.layout = layoutOf(chart);
    const slots = new SlotMaker(this.layout.words);
    this.variables = chart.variables.map(
      (variable) => new PackedVariable(variable, slots, setting),
    );
    this.byVariable = new Map(this.variables.map((each) => [each.variable, each]));
    this.inUse = this.variables.filter(({ need }) => need ?? setting.keepsAll);
    const owed = slots.make(setting.watched ? 1 : 0);
    this.killed = slots.make(setting.mayBeKilledMidStep ? 1 : 0);
    this.words = new Int32Array(slots.words + (setting.spareWords ?? 0));
    this.work = this.layout.work.filter(({ owner }) => !setting.ignored?.has(owner.state));
    this.host = new Host(setting);
    this.selection = new Selection(this.words);
    const compiler = new Compiler(this);
    this.agenda = new Agenda(this, compiler);
    this.triggers = compileTriggers(chart, this.layout, compiler, setting.ignored);
    this.obligation =
      setting.watched && new Obligation(setting.watched, owed, this.words, compiler);
    this.configuration = new Configuration(this, this.agenda, compiler, (state) => {
      const offer = this.triggers.ofDone(state);
      if (offer) this.raised.push({ name: `${state.name}.done`, offer, args: [] });
    });
    if (chart.children.length > 0)
      this.children = new Children(chart, this, this.configuration, compiler);
    const { variables } = chart.own ?? chart;
    this.takeInputs = [
      compiler.block(beginningOf(variables)),
      compiler.block(beginningOf(variables.filter(({ isSaved }) => !isSaved))),
    ];
  }

  /** Whether a restart can change any situation of this chart. */
  get isMovedByRestart(): boolean {
    return (
      this.triggers.asksWhenSettling ||
      this.inUse.some(({ variable }) => !variable.isSaved) ||
      this.chart.children.some(({ chart }) => inputsOf(chart).some(({ isSaved }) => !isSaved)) ||
      this.work.some(({ declared }) => declared.kind === "run")
    );
  }

  /** Whether the situation is only a snapshot, from the middle of a restore that went no further. */
  get isKilled(): boolean {
    return read(this.words, this.killed) === 1;
  }

  /** Whether the last step has begun an obligation. */
  get hasNewObligation(): boolean {
    return this.obligation?.beginnings !== this.beginningsBefore;
  }

  variableOf(variable: Variable): PackedVariable {
    return this.byVariable.get(variable) as PackedVariable;
  }

  raise(event: ChartEvent, args: readonly Datum[], isForChild = false): void {
    (isForChild ? this.forChildren : this.raised).push({
      name: event.name,
      offer: this.triggers.ofEvent(event),
      args,
    });
  }

  assign(variable: Variable, value: Datum): void {
    const packed = this.variableOf(variable);
    this.host.steadiness?.noteAssignment(variable);
    if (packed.need ?? this.setting.keepsAll) packed.set(this.words, value);
  }

  reset(variables: readonly Variable[]): void {
    for (const variable of variables) this.assign(variable, variable.initial);
  }

  /** Gives a test of whether the condition can have a value in the situation. In a vague one it may have both. */
  compileTest(condition: Expression): (value: boolean) => boolean {
    const choices = this.setting.choices.aside();
    const [holds, { knowledge }] = [new Compiler(this, choices).condition(condition), choices];
    return (value) => {
      const mark = knowledge?.mark ?? 0;
      let isPossible;
      do {
        isPossible = holds() === value;
        knowledge?.forgetSince(mark);
      } while (!isPossible && choices.advance());
      if (choices.made.length > 0) choices.abandon();
      this.setting.choices.hasGuessed ||= choices.hasGuessed;
      return isPossible;
    };
  }

  /** Makes this the situation, from `offset` on. */
  load(source: Int32Array, offset = 0): void {
    const { words } = this;
    for (let index = 0; index < words.length; index++) words[index] = source[offset + index] ?? 0;
    for (const variable of this.inUse) variable.forget();
    this.host.reset();
  }

  /** Takes on the situation of another stepper of this chart, which may know more of the data. */
  adopt(other: Stepper): void {
    this.words.fill(0).set(other.words.subarray(0, this.layout.words));
    for (const own of this.inUse)
      own.set(this.words, other.variableOf(own.variable).packedIn(other.words));
    this.configuration.histories.clearForgotten();
    if (this.obligation) write(this.words, this.obligation.slot, Number(other.obligation?.isOwed));
    this.load(this.words);
  }

  start(): Outcome {
    this.load(this.words.fill(0));
    this.beginStep();
    this.reset(this.chart.variables);
    this.takeInputs[0]?.();
    this.configuration.enterInitialStates(this.chart.root);
    return this.settle();
  }

  /** `fill` gives an empty situation what a snapshot has, and says whether that fits. */
  restore(fill: () => boolean): Outcome {
    this.load(this.words.fill(0));
    this.beginStep();
    this.reset(this.chart.variables);
    return fill() ? this.settle() : "covered";
  }

  send(event: ChartEvent, offer = this.triggers.ofEvent(event)): Outcome {
    this.beginStep();
    this.host.send(event);
    const isFinished = this.configuration.isFinished;
    this.isUnhandled = isFinished || !this.selection.select(offer);
    if (!this.isUnhandled) this.configuration.take(this.selection);
    else if (isFinished || !this.triggers.asksWhenSettling) return "unchanged";
    return this.settle();
  }

  /** A step of the other version of a chart, in which this one has no part. */
  stay(): Outcome {
    this.beginStep();
    return "unchanged";
  }

  /** An event that only the other version of a chart has. */
  ignore(): Outcome {
    this.beginStep();
    this.isUnhandled = true;
    return "unchanged";
  }

  /** A task reports, or a timer fires, which is its `done`. */
  hear(work: Work, outcome: TaskOutcome = "done"): Outcome {
    this.beginStep();
    this.offer(work, outcome);
    return this.settle();
  }

  restart(): Outcome {
    this.beginStep();
    this.obligation?.onRestart();
    this.reset(this.chart.variables.filter(({ isSaved }) => !isSaved));
    this.takeInputs[1]?.();
    this.children?.resume();
    for (const work of this.layout.work)
      if (work.declared.kind === "run" && this.agenda.stateOf(work) !== IDLE)
        this.agenda.interrupt(work, work.declared.task);
    return this.settle();
  }

  private beginStep(): void {
    this.isUnhandled = false;
    this.agenda.beginStep();
    this.host.steadiness?.forgetAnswers();
    this.beginningsBefore = this.obligation?.beginnings;
    if (this.raised.length > 0) this.raised.length = 0;
    if (this.forChildren.length > 0) this.forChildren.length = 0;
    if (this.onThisWay.size > 0) this.onThisWay.clear();
    if (this.onAnyWay.size > 0 && this.setting.choices.isFirstWay) this.onAnyWay.clear();
  }

  private offer(work: Work, outcome: TaskOutcome): void {
    const { declared } = work;
    // A failure that the host did not cause has no reason.
    if (this.agenda.stateOf(work) === DOOMED) this.host.pass([null]);
    else if (declared.kind === "run") this.host.send(places.outcome(declared.task, outcome));
    if (endsTask(outcome)) this.agenda.close(work);
    else this.agenda.open(work);
    this.takeOutcome(declared, outcome);
  }

  private takeOutcome(declared: Work["declared"], outcome: TaskOutcome): void {
    const transitions = this.triggers.ofWork(declared, outcome);
    if (this.selection.selectAmong(transitions)) this.configuration.take(this.selection);
    // Reading the source warns of a task that has no transition for its failure.
    else if (
      declared.kind === "run" &&
      (outcome === "done" || (outcome === "failed" && transitions.length > 0))
    )
      this.setting.listener.onIncident?.({
        kind: outcome === "failed" ? "unheard-failure" : "unheard-result",
        subject: declared,
      });
  }

  /** Takes the transitions without a trigger, or else the next raised event, with the children's steps around those. False if nothing is left. */
  private stepOn(): boolean {
    const { selection, configuration, triggers, raised, children } = this;
    if ((triggers.eventless.length + raised.length === 0 && !children) || configuration.isFinished)
      return false;
    const ending = children?.endNext();
    if (ending) {
      this.host.pass([ending.result]);
      this.takeOutcome(ending.run, ending.outcome);
      return true;
    }
    if (!triggers.eventless.some((offer) => selection.select(offer))) {
      if (raised.length === 0 && children?.startNext()) return true;
      const next = raised.shift() ?? this.forChildren.shift();
      if (!next) return false;
      this.host.pass(next.args);
      selection.select(next.offer);
    }
    configuration.take(selection);
    return true;
  }

  private settle(): Outcome {
    const { agenda, setting } = this;
    for (let failures = 0; ; failures++) {
      for (let steps = 1; this.stepOn(); steps++) {
        const outcome = this.lookForLoop(steps, failures);
        if (outcome) return outcome;
      }
      if (this.configuration.isFinished)
        for (const work of this.layout.root.work) agenda.close(work);
      agenda.startPrepared();
      agenda.repeatInterrupted();
      const next = agenda.doomed[0];
      // The failure of a task that lacks an argument waits in the queue, behind any event that an observer or action has sent.
      const mayBeOvertaken = next?.isInterrupted === false && !setting.sampling;
      const mayBeKilled = next?.isInterrupted === true && setting.mayBeKilledMidStep === true;
      const goesOn =
        next !== undefined &&
        !(
          (mayBeOvertaken || mayBeKilled) &&
          setting.choices.choose(`overtaken ${failures}`, 2, true) === 1
        );
      if (mayBeKilled && !goesOn) write(this.words, this.killed, 1);
      this.obligation?.onSettle();
      this.host.steadiness?.noteSettling();
      setting.listener.onSettle?.(goesOn);
      if (!goesOn) {
        agenda.beginTasks();
        return "settled";
      }
      this.offer(next.work, "failed");
      const outcome = this.lookForLoop(0, failures + 1);
      if (outcome) return outcome;
    }
  }

  /** The step then goes only by what the situation and the raised events hold, so equal ones lead to the same. */
  private forgetTerms(): void {
    for (const variable of this.inUse) variable.forget(freshTerm());
    for (const event of [...this.raised, ...this.forChildren])
      event.args = event.args.map((each) => withTerm(each, freshTerm()));
  }

  private lookForLoop(steps: number, failures: number): Outcome | undefined {
    const { choices, keepsAll } = this.setting;
    if (steps > MOST_STEPS || failures > MOST_STEPS) return "endless";
    const length = steps + failures;
    if (length < LONG_STEP && (length < BRANCHING_STEP || choices.count < BRANCHING_STEP))
      return undefined;
    choices.spend();
    // Two versions must keep their terms. There a step that only seems to loop is a suspect like any other.
    if (!keepsAll) this.forgetTerms();
    const key = [
      this.words.join(),
      this.host.steadiness?.key,
      ...this.raised.map(({ name, args }) => name + keyOf(args)),
      ...this.forChildren.map(({ name, args }) => `for ${name}${keyOf(args)}`),
      ...[...this.agenda.interrupted].map(({ position }) => position),
      ...this.agenda.doomed.map(
        ({ work, isInterrupted }) => `${work.position} ${String(isInterrupted)}`,
      ),
    ].join(" ");
    choices.budget.spend(WORK.choice + key.length / WORK.lettersInAUnit);
    if (this.onThisWay.has(key)) return "endless";
    this.onThisWay.add(key);
    if (keepsAll || choices.count === 0 || !choices.isOnNewGround) return undefined;
    // Two ways that have joined still differ in the timers that they have started, and in what they have answered.
    const started = this.agenda.started.map(({ work, delay }) => [
      work.position,
      delay.low,
      delay.high,
    ]);
    const counted = [
      steps,
      failures,
      key,
      started,
      this.agenda.batchEnds,
      this.hasNewObligation,
    ].join(" ");
    if (this.onAnyWay.has(counted)) return "covered";
    this.onAnyWay.add(counted);
    return undefined;
  }
}
