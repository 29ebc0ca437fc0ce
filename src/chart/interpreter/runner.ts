// A chart's program with what fixed code adds in each language: the queue, exceptions and observers.
import type { Chart, ChartState, Expression, HostMember, Variable } from "../model/chart.js";
import { MOST_VALUE_SIZE, sizeOf } from "../model/value-size.js";
import type { Value } from "../model/values.js";
import { memoize } from "../../support/memoize.js";
import { lowerChart } from "../lowering/lower.js";
import type { ChartProgram, EntryPoint, Field } from "../program/program.js";
import { Executable, type Execution, type Remark, type Surroundings } from "./execute.js";
import type { Closure, Datum, Instance, SentEvent } from "./operators.js";

export interface ChartStatus {
  /** In written order, without the root. */
  readonly active: readonly ChartState[];
  readonly variables: ReadonlyMap<Variable, Value>;
  readonly finished: boolean;
}

export interface TaskCall {
  readonly task: HostMember;
  readonly args: readonly Value[];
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
  onSnapshot?(snapshot: string): void;
  onUnhandled?(event: SentEvent): void;
  onError?(error: Error): void;
  onRemark?(remark: Remark): void;
}

const programOf = memoize((chart: Chart) =>
  lowerChart(chart, {
    hostThrows: true,
    copiesStructs: false,
    reusesMemory: true,
    limitsValues: true,
    admits: ["Int"],
    comparesNatively: () => true,
  }),
);

const executableOf = memoize(({ nodes }: ChartProgram) => new Executable(nodes));

/** The program's functions all give something. */
function asClosure<Args extends unknown[]>(
  action: (...args: Args) => void,
): (...args: Args) => undefined {
  return (...args) => {
    action(...args);
    return undefined;
  };
}

/** Unlike an error from the host, it ends the step at once, and stops the chart. */
class ValueTooLarge extends Error {}

export class ChartRunner {
  private readonly program: ChartProgram;
  private readonly executable: Executable;
  private readonly execution: Execution;
  private readonly queue: (() => unknown)[] = [];
  private isRunning = false;
  private isStopped = false;
  private failure: Error | undefined;

  constructor(
    chart: Chart,
    private readonly world: World,
  ) {
    this.program = programOf(chart);
    this.executable = executableOf(this.program);
    const surroundings: Surroundings = {
      runtime: this.runtime(),
      callHost: (member, args, site) => world.call(member, args, site),
      launch: (task, args, work, done) => this.launch(task, args, work, done),
      remark: (remark) => world.onRemark?.(remark),
    };
    this.execution = { surroundings, fields: new Map(), constants: new Map() };
  }

  get status(): ChartStatus {
    const [{ chart, nodes, fields }, { settled }] = [this.program, this];
    const variables = new Map<Variable, Value>();
    for (const variable of chart.variables)
      variables.set(variable, this.read(fields.variables.get(variable) as Field, settled) as Value);
    return {
      active: (this.read(fields.active, settled) as number[])
        .slice(1)
        .map((position) => nodes[position] as ChartState),
      variables,
      finished: this.read(fields.finished, settled) === true,
    };
  }

  start(): void {
    this.post(() => this.enter("start"), true);
  }

  send(event: SentEvent): void {
    this.post(() => this.enter("send", event), true);
  }

  can(event: SentEvent): boolean {
    try {
      return this.enter("can", event, this.settled) === true;
    } catch (thrown) {
      if (thrown instanceof ValueTooLarge) return false;
      throw thrown;
    }
  }

  snapshot(): string {
    return this.enter("snapshot", this.settled) as string;
  }

  restore(text: string): boolean {
    let restored = false;
    this.post(() => (restored = this.enter("restore", text) === true), true);
    return restored;
  }

  stop(): void {
    this.isStopped = true;
    this.post(() => this.enter("cancelAll"), true);
  }

  private get settled(): Instance {
    return this.read(this.program.fields.settled) as Instance;
  }

  private read(field: Field, owner?: Instance): Datum {
    return this.executable.read(this.execution, field, owner);
  }

  private enter(name: EntryPoint, ...args: Datum[]): Datum {
    const procedure = this.program.entryPoints[name];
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
    try {
      this.attempt(job);
    } catch (thrown) {
      this.world.log((thrown as ValueTooLarge).message);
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
    if (error instanceof ValueTooLarge) throw error;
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

  private launch(task: HostMember, args: readonly Value[], work: Datum, done: Closure): Closure {
    const succeed = (result?: Value): void =>
      this.post(() => this.enter("endWork", work, () => done(result)));
    const fail = (error: Error): void => this.post(() => this.enter("failTask", work, error));
    try {
      const cancel = this.world.launch({ task, args, succeed, fail });
      return asClosure(cancel);
    } catch (thrown) {
      fail(thrown as Error);
      return () => undefined;
    }
  }

  private runtime(): Surroundings["runtime"] {
    const { world } = this;
    return {
      post: (job: Closure) => this.post(job),
      hasWaitingJobs: () => this.queue.length > 0,
      isStopped: () => this.isStopped,
      stop: asClosure(() => this.stop()),
      attempt: (body: Closure) => this.attempt(body),
      holds: (view: Instance, guard: Closure) => {
        try {
          return guard();
        } catch (thrown) {
          // Only `can` reads another memory, and it changes nothing.
          if (view === this.read(this.program.fields.memory)) this.keep(thrown as Error);
          else this.report(thrown as Error);
          return false;
        }
      },
      report: (error: Error) => this.report(error),
      log: asClosure((text: string) => world.log(text)),
      // `status` reads the settled memory itself.
      publish: () => undefined,
      tellObservers: () => this.attempt(() => world.onStatus?.(this.status)),
      withinLimit: (value: Value) => {
        if (sizeOf(value) <= MOST_VALUE_SIZE) return value;
        throw new ValueTooLarge(
          `${this.program.chart.name} makes a value of more than a million parts, so Whip has stopped it.`,
        );
      },
      refill: asClosure((buffer: Datum[], other: Datum[]) => buffer.splice(0, Infinity, ...other)),
      unhandled: (event: SentEvent) => this.attempt(() => world.onUnhandled?.(event)),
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
