// The timers and tasks of a situation: starting them once the chart has settled, and which may end next.
import {
  type HostMember,
  MILLISECONDS,
  type Run,
  type TaskOutcome,
  type Timer,
} from "../../chart/model/chart.js";
import { nextOutcomesOf } from "../../chart/model/tasks.js";
import { INT } from "../../chart/model/types.js";
import { boundsOf, resolveNil } from "../data/operators.js";
import { mayBeMissing } from "../data/places.js";
import { rangeOf } from "../data/ranges.js";
import { type Bounds, type Datum, termOf } from "../data/values.js";
import type { Compiler, Surroundings } from "./code.js";
import { DOOMED, IDLE, PENDING, STARTING, type Work, read, write } from "./layout.js";

export interface Started {
  readonly work: Work;
  /** Of a timer, in milliseconds. */
  readonly delay: Bounds;
  /** Equal for two timers whose delays surely are, and for two calls of one task. */
  readonly term: string;
}

const NO_DELAY = { low: 0, high: 0 };

export function describeTask({ declared }: Work): string {
  return declared.kind === "run" ? declared.task.name : "";
}

function startedTimer(work: Work, { unit }: Timer, amount: Datum): Started {
  const { low, high } = boundsOf(amount) ?? rangeOf(INT);
  const delay = {
    low: Math.max(low, 0) * MILLISECONDS[unit],
    high: Math.max(high, 0) * MILLISECONDS[unit],
  };
  return {
    work,
    delay,
    term: delay.low === delay.high ? `${delay.low} ms` : `${termOf(amount)} ${unit}`,
  };
}

export class Agenda {
  /** In this step, in order. Some may have ended again, and a task may be doomed. */
  readonly started: Started[] = [];
  /** Where those end in `started` that began at one moment. The chart may settle several times in a step. */
  readonly batchEnds: number[] = [];
  /** The tasks that fail before this step is over, in order. A restart's come first. */
  readonly doomed: { readonly work: Work; readonly isInterrupted: boolean }[] = [];
  /** The repeatable tasks that a restart has yet to start again. */
  readonly interrupted = new Set<Work>();
  private readonly starting: Work[] = [];
  /** With `keepsAll`, the arguments of the tasks whose host is called at the end of this step. */
  private readonly unbegun = new Map<Work, readonly Datum[]>();
  /** Gives undefined for a task that lacks an argument. */
  private readonly starters: readonly (() => Started | undefined)[];

  constructor(
    private readonly around: Surroundings,
    compiler: Compiler,
  ) {
    this.starters = around.layout.work.map((work) => {
      const { declared } = work;
      if (declared.kind === "run") return this.taskStarter(work, declared, compiler);
      const amount = compiler.expression(declared.amount);
      const fixed =
        work.delay === undefined
          ? undefined
          : startedTimer(work, { ...declared, unit: "ms" }, work.delay);
      return () => fixed ?? startedTimer(work, declared, amount());
    });
  }

  beginStep(): void {
    if (this.started.length + this.doomed.length + this.starting.length > 0)
      this.started.length = this.batchEnds.length = this.doomed.length = this.starting.length = 0;
    if (this.unbegun.size > 0) this.unbegun.clear();
    if (this.interrupted.size > 0) this.interrupted.clear();
  }

  stateOf({ slot }: Work): number {
    return read(this.around.words, slot);
  }

  /** What a running task can report next. One that lacks an argument can only fail. */
  nextOutcomesOf(work: Work): readonly TaskOutcome[] {
    const [{ declared }, state] = [work, this.stateOf(work)];
    if (declared.kind !== "run" || state === IDLE) return [];
    return state === DOOMED
      ? ["failed"]
      : nextOutcomesOf(declared.task, read(this.around.words, work.isOpen) === 1);
  }

  open({ isOpen }: Work): void {
    write(this.around.words, isOpen, 1);
  }

  /** The app is killed while the task runs. */
  interrupt(work: Work, { isRepeatable }: HostMember): void {
    write(this.around.words, work.isOpen, 0);
    if (!isRepeatable) {
      this.doom(work, true);
      return;
    }
    write(this.around.words, work.slot, PENDING);
    this.interrupted.add(work);
  }

  /** Once the other interrupted tasks have failed, the repeatable ones start again. */
  repeatInterrupted(): void {
    if (this.interrupted.size === 0 || this.doomed[0]?.isInterrupted) return;
    for (const work of this.interrupted) this.prepare(work);
    this.interrupted.clear();
    this.startPrepared();
  }

  /** Whether the timer is pending, and no other surely comes before it. */
  mayFireNext(timer: Work): boolean {
    if (this.stateOf(timer) !== PENDING) return false;
    for (const other of this.around.setting.timerOrder?.earlier[timer.position] ?? timer.earlier)
      if (this.stateOf(other) === PENDING) return false;
    const order = read(this.around.words, timer.order);
    return (
      order === 0 ||
      !timer.owner.work.some(
        (other, index) => (order >> index) & 1 && this.stateOf(other) === PENDING,
      )
    );
  }

  /** Its state has been entered. */
  prepare(work: Work): void {
    write(this.around.words, work.slot, STARTING);
    if (!this.starting.includes(work)) this.starting.push(work);
  }

  /** It has fired, ended or been cancelled. */
  close(work: Work): void {
    const index =
      this.stateOf(work) === DOOMED ? this.doomed.findIndex((each) => each.work === work) : -1;
    if (index >= 0) this.doomed.splice(index, 1);
    if (this.unbegun.size > 0) this.unbegun.delete(work);
    write(this.around.words, work.slot, IDLE);
    write(this.around.words, work.order, 0);
    write(this.around.words, work.isOpen, 0);
    if (this.interrupted.size > 0) this.interrupted.delete(work);
  }

  private doom(work: Work, isInterrupted: boolean): void {
    write(this.around.words, work.slot, DOOMED);
    this.doomed.push({ work, isInterrupted });
  }

  /** Starts those whose states were entered, and are still active. */
  startPrepared(): void {
    const { starting, started } = this;
    if (starting.length === 0) return;
    const first = started.length;
    for (const work of starting.splice(0).sort((a, b) => a.position - b.position)) {
      if (this.stateOf(work) !== STARTING) continue;
      const begun = this.starters[work.position]?.();
      if (begun) write(this.around.words, work.slot, PENDING);
      else this.doom(work, false);
      started.push(begun ?? { work, delay: NO_DELAY, term: `doomed ${describeTask(work)}` });
    }
    const fresh = started.slice(first);
    if (fresh.length > 0) this.batchEnds.push(started.length);
    for (const each of fresh) if (each.work.order.mask !== 0) this.noteOrder(each, fresh);
  }

  /** Calls the host for each new task whose state is still active. */
  beginTasks(): void {
    if (this.unbegun.size === 0) return;
    for (const [{ declared }, args] of this.unbegun)
      if (declared.kind === "run") this.around.host.call(declared.task, args);
  }

  private noteOrder({ work, delay }: Started, fresh: readonly Started[]): void {
    const isEarlier = (other: Started): boolean =>
      other.work.owner === work.owner &&
      other.work.declared.kind === "timer" &&
      (other.delay.high - delay.low || other.work.position - work.position) < 0;
    const bits = fresh
      .filter(isEarlier)
      .reduce((sum, other) => sum | (1 << work.owner.work.indexOf(other.work)), 0);
    write(this.around.words, work.order, bits);
  }

  private taskStarter(work: Work, run: Run, compiler: Compiler): () => Started | undefined {
    const { setting } = this.around;
    const [args, started] = [
      compiler.all(run.args),
      { work, delay: NO_DELAY, term: run.task.name },
    ];
    return () => {
      const values = args();
      if (
        values.some(
          (value, index) => mayBeMissing(run, index) && resolveNil(value, setting.choices) === null,
        )
      )
        return undefined;
      if (setting.keepsAll) this.unbegun.set(work, values);
      return started;
    };
  }
}
