import type { Machine } from "../../classic/model/machine.js";
import type { SentEvent } from "../../classic/program/interpreter/execute.js";
import { simulate } from "../../classic/program/interpreter/simulation.js";
import type { Value } from "../../classic/program/interpreter/values.js";
import type { Outcome } from "../../model/simulation.js";

/** One machine's simulation. It is a list of snapshots, which is what lets it undo, and outlive a save. */
export class Simulation {
  readonly answers = new Map<string, Value>();
  /** The arguments last typed, by `event.parameter`. */
  readonly typed = new Map<string, Value>();
  steps: Outcome[] = [];
  /** A save removed the state that the simulation was in. */
  lostState: string | undefined;

  constructor(public machine: Machine) {
    this.reset();
  }

  get snapshot(): string {
    return this.steps.at(-1)?.snapshot ?? "";
  }

  reset(): void {
    this.steps = [];
    this.take(simulate(this.machine, this.answers));
  }

  undo(): void {
    this.lostState = undefined;
    if (this.steps.length > 1) this.steps.pop();
  }

  send(send: SentEvent): void {
    this.take(simulate(this.machine, this.answers, { from: this.snapshot, send }));
  }

  /** Keeps its place in a changed machine, or else the last place that still exists. */
  adopt(machine: Machine): void {
    if (machine === this.machine) return;
    const [before, hasMoved] = [this.snapshot, this.steps.length > 1];
    this.machine = machine;
    this.steps = this.steps.filter(({ snapshot }) =>
      snapshot.split("/").every((key) => machine.states.has(key)),
    );
    if (!hasMoved || this.steps.length === 0) this.reset();
    this.lostState = hasMoved && this.snapshot !== before ? before : undefined;
  }

  private take(outcome: Outcome | undefined): void {
    this.lostState = undefined;
    if (outcome) this.steps.push(outcome);
  }
}
