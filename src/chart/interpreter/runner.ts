// A chart's program with what fixed code adds in each language: the queue, exceptions and observers.
import { zip } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import { lowerChart } from "../lowering/lower.js";
import type { Chart, ChartState, Expression, HostMember, Variable } from "../model/chart.js";
import { wholeOf } from "../model/children.js";
import { MOST_WORK, Meter, PastLimit, requireSize, sizeOf } from "../model/limits.js";
import type { Value } from "../model/values.js";
import { VOID, give, list } from "../program/build.js";
import type { ChartProgram, EntryPoint, Field, Procedure, Traits } from "../program/program.js";
import { Executable, type Execution, type Remark, type Surroundings } from "./execute.js";
import { markInstances } from "./marks.js";
import type { Closure, Datum, Instance, SentEvent } from "./operators.js";

export interface ChartStatus {
  /** In written order, without the root. Each running child follows, with its root. */
  readonly active: readonly ChartState[];
  /** The chart's own, and those of each running child. */
  readonly variables: ReadonlyMap<Variable, Value>;
  readonly finished: boolean;
}

export interface TaskCall {
  readonly task: HostMember;
  readonly args: readonly Value[];
  /** With the state that runs it, as a snapshot has it. */
  readonly key: string;
  /** Of a stream: it has opened, or it gives an item. */
  open(): void;
  give(item: Value): void;
  succeed(result?: Value): void;
  fail(error: Error): void;
}

/** The host, the clock and the observers. A function that starts something gives what cancels it. */
export interface World {
  /** An action, or a query with its place in the source. It may throw an `Error`. */
  call(member: HostMember, args: readonly Value[], site?: Expression): Value | undefined;
  launch(call: TaskCall): () => void;
  now(): number;
  schedule(milliseconds: number, action: () => void): () => void;
  log(text: string): void;
  onStatus?(status: ChartStatus): void;
  onTransition?(step: readonly string[]): void;
  onSnapshot?(snapshot: string): void;
  onUnhandled?(event: SentEvent): void;
  onError?(error: Error): void;
  onRemark?(remark: Remark): void;
  /** Only a replay has it. It says whether a secret decides otherwise here than its stand-in does. */
  readonly overrules?: () => boolean;
}

const TRAITS: Traits = {
  hostThrows: true,
  isInterpreted: true,
  canResume: true,
  admits: ["Int", "Long"],
  comparesNatively: () => true,
};

const programOf = memoize((chart: Chart) => lowerChart(chart, TRAITS));
const REPLAY_TRAITS: Traits = { ...TRAITS, isReplayed: true };
const replayedProgramOf = memoize((chart: Chart) => lowerChart(chart, REPLAY_TRAITS));
const executableOf = memoize((program: ChartProgram) => new Executable(program));

/** Gives a memory's `finished`, its variables, and whether each state is active. */
const statusReaderOf = memoize(({ status }: ChartProgram): Procedure => {
  const lists = [
    [status.finished],
    [...status.variables.values()],
    [...status.isActive.values()],
  ].map((terms) => list(VOID, ...terms));
  return {
    name: "readStatus",
    parameters: [status.view],
    result: VOID,
    body: [give(list(VOID, ...lists))],
  };
});

/** The program's functions all give something. */
function asClosure<Args extends unknown[]>(
  action: (...args: Args) => void,
): (...args: Args) => undefined {
  return (...args) => {
    action(...args);
    return undefined;
  };
}

export class ChartRunner {
  private readonly program: ChartProgram;
  private readonly executable: Executable;
  private readonly execution: Execution;
  private readonly queue: (() => unknown)[] = [];
  private isRunning = false;
  private isStopped = false;
  private failure: Error | undefined;
  private meter = new Meter(MOST_WORK);

  constructor(
    chart: Chart,
    private readonly world: World,
  ) {
    this.program = (world.overrules ? replayedProgramOf : programOf)(chart.own ?? chart);
    this.executable = executableOf(this.program);
    const surroundings: Surroundings = {
      runtime: this.runtime(),
      callHost: (member, args, site) => world.call(member, args, site),
      launch: (task, args, work, reactions) => this.prepareTask(task, args, work, reactions),
      remark: (remark) => world.onRemark?.(remark),
    };
    this.execution = { surroundings, fields: new Map() };
  }

  get status(): ChartStatus {
    const chart = wholeOf(this.program.chart);
    const read = this.executable.procedure(statusReaderOf(this.program));
    const [[finished], values, flags] = read([this.settled], this.execution) as [
      [boolean],
      Value[],
      boolean[],
    ];
    const active = chart.states.filter((_, index) => flags[index]);
    const variables = new Map(zip(chart.variables, values));
    for (const child of chart.children)
      if (!active.includes(child.chart.root))
        for (const each of child.chart.variables) variables.delete(each);
    return { active, variables, finished };
  }

  /** What a constructor does with the chart's inputs. */
  takeInputs(values: readonly Value[]): void {
    const { takeInputs } = this.program;
    if (takeInputs) this.post(() => this.call(takeInputs, ...values), true);
  }

  /** Ends a running child at once, as a test may. */
  endChild(child: HostMember, isDone: boolean, result: Value): void {
    this.post(() => this.call(this.program.childEndings.get(child), isDone, result), true);
  }

  start(): void {
    this.post(() => this.enter("start"), true);
  }

  send(event: SentEvent): void {
    this.post(() => this.enter("send", event), true);
  }

  can(event: SentEvent): boolean {
    if (!this.isRunning) this.meter = new Meter(MOST_WORK);
    try {
      return this.enter("can", event) === true;
    } catch (thrown) {
      if (thrown instanceof PastLimit) return false;
      throw thrown;
    }
  }

  snapshot(): string {
    return this.enter("snapshot") as string;
  }

  restore(text: string): boolean {
    let restored = false;
    this.post(() => (restored = this.enter("restore", text) === true), true);
    return restored;
  }

  /** Empty for a chart without a `%trace`. */
  trace(): string {
    const { trace } = this.program;
    return trace ? ((this.read(trace.text) as Closure)() as string) : "";
  }

  /** In a replay, gives a variable that a secret may decide the value that the trace has. */
  correct(variable: Variable, value: Value): void {
    this.call(this.program.corrections.get(variable), value);
  }

  /** Gives what brings the chart back to how it is now, as often as is needed. */
  mark(): () => void {
    const [{ isStopped }, undo] = [this, markInstances(this.execution.fields)];
    return () => {
      this.isStopped = isStopped;
      undo();
    };
  }

  /** The timers that have yet to fire, in the order in which they started. */
  get pendingTimers(): { readonly key: string; readonly deadline: number }[] {
    return this.pendingWork
      .filter((work) => this.readWork(work, "isTimer"))
      .map((work) => ({
        key: this.readWork(work, "key") as string,
        deadline: this.readWork(work, "deadline") as number,
      }));
  }

  /** Fires this timer, or fails this task, and nothing else. False if it is not pending. */
  expire(key: string): boolean {
    const work = this.pendingWork.find((each) => this.readWork(each, "key") === key);
    if (work) this.post(() => this.enter("endWork", work, this.readWork(work, "reaction")));
    return work !== undefined;
  }

  /** Why the last restore failed. */
  get restoreProblem(): string | null {
    return this.read(this.supportField("problem")) as string | null;
  }

  stop(): void {
    this.isStopped = true;
    this.post(() => this.enter("cancelAll"), true);
  }

  private get settled(): Instance {
    return this.read(this.program.fields.settled) as Instance;
  }

  private get pendingWork(): Instance[] {
    const all = this.read(this.supportField("work")) as Instance[];
    return all.filter((work) => !this.readWork(work, "isOver"));
  }

  private workField(name: string): Field {
    const struct = this.program.support.structs.find((each) => each.name === "Work");
    return struct?.fields.find((field) => field.name === name) as Field;
  }

  private readWork(work: Instance, name: string): Datum {
    return this.read(this.workField(name), work);
  }

  private supportField(name: string): Field {
    return this.program.support.fields.find((field) => field.name === name) as Field;
  }

  private read(field: Field, owner?: Instance): Datum {
    return this.executable.read(this.execution, field, owner);
  }

  private enter(name: EntryPoint, ...args: Datum[]): Datum {
    return this.call(this.program.support.entryPoints[name], ...args);
  }

  private call(procedure: Procedure | undefined, ...args: Datum[]): Datum {
    return procedure && this.executable.procedure(procedure)(args, this.execution);
  }

  private post(job: () => unknown, hasCaller = false): undefined {
    this.queue.push(job);
    if (this.isRunning) return;
    this.isRunning = true;
    for (let next; (next = this.queue.shift());) this.runJob(next);
    const { failure } = this;
    [this.isRunning, this.failure] = [false, undefined];
    if (failure && hasCaller) throw failure;
    if (failure) this.report(failure);
  }

  private runJob(job: () => unknown): void {
    this.meter = new Meter(MOST_WORK);
    try {
      this.attempt(job);
    } catch (thrown) {
      this.world.log(
        `${this.program.chart.name} ${(thrown as PastLimit).message}, so Whip has stopped it.`,
      );
      this.stop();
    }
  }

  private attempt(body: () => unknown): undefined {
    try {
      body();
    } catch (thrown) {
      this.keep(thrown as Error);
    }
  }

  private keep(error: Error): void {
    // Unlike an error from the host, this ends the step at once, and stops the chart.
    if (error instanceof PastLimit) throw error;
    if (this.failure) this.world.log(error.message);
    else this.failure = error;
  }

  private report(error: Error): undefined {
    try {
      if (this.world.onError) this.world.onError(error);
      else this.world.log(error.message);
    } catch (thrown) {
      this.world.log((thrown as Error).message);
    }
  }

  private prepareTask(
    task: HostMember,
    args: readonly Value[],
    work: Instance,
    reactions: readonly Closure[],
  ): undefined {
    const [begin, cancel] = [this.workField("begin"), this.workField("cancel")];
    work.set(
      begin,
      asClosure(() => work.set(cancel, this.launch(task, args, work, reactions))),
    );
  }

  private launch(
    task: HostMember,
    args: readonly Value[],
    work: Instance,
    reactions: readonly Closure[],
  ): Closure {
    const reporting =
      (entry: EntryPoint, index: number) =>
      (value?: Value): void =>
        this.post(() => this.enter(entry, work, () => reactions.at(index)?.(value)));
    const [open, give, succeed] = [
      reporting("hearWork", 0),
      reporting("hearWork", 1),
      reporting("endWork", -1),
    ];
    const fail = (error: Error): void => this.post(() => this.enter("failTask", work, error));
    try {
      const cancel = this.world.launch({
        task,
        args,
        key: this.readWork(work, "key") as string,
        open,
        give,
        succeed,
        fail,
      });
      return asClosure(cancel);
    } catch (thrown) {
      fail(thrown as Error);
      return () => undefined;
    }
  }

  private runtime(): Surroundings["runtime"] {
    const { world } = this;
    return {
      tree: () => this.executable.constant(this.execution, this.program.tree),
      post: (job: Closure) => this.post(job),
      hasWaitingJobs: () => this.queue.length > 0,
      isStopped: () => this.isStopped,
      stop: asClosure(() => this.stop()),
      attempt: (body: Closure) => this.attempt(body),
      isTrue: (isDryRun: boolean, guard: Closure) => {
        try {
          return guard();
        } catch (thrown) {
          if (isDryRun) this.report(thrown as Error);
          else this.keep(thrown as Error);
          return false;
        }
      },
      report: (error: Error) => this.report(error),
      log: asClosure((text: string) => world.log(text)),
      // `status` reads the settled memory itself.
      publish: () => undefined,
      tellObservers: () => this.attempt(() => world.onStatus?.(this.status)),
      withinLimit: (value: Value) => {
        requireSize(sizeOf(value));
        return value;
      },
      charge: (value: Value, costPerItem: number) => {
        this.meter.charge(value, costPerItem);
        return value;
      },
      decide: (value: Value, standIn?: Value) => {
        if (!world.overrules?.()) return value;
        return standIn === undefined ? !value : value === null ? standIn : null;
      },
      unhandled: (event: SentEvent) => this.attempt(() => world.onUnhandled?.(event)),
      wantsSteps: () => world.onTransition !== undefined,
      giveStep: (step: string[]) => this.attempt(() => world.onTransition?.(step)),
      wantsSnapshots: () => world.onSnapshot !== undefined,
      giveSnapshot: (text: string) => this.attempt(() => world.onSnapshot?.(text)),
      now: () => world.now(),
      schedule: (milliseconds: number, action: Closure) => {
        const cancel = world.schedule(milliseconds, action);
        return asClosure(cancel);
      },
    };
  }
}
