import { choicesFor } from "../../model/dispatch.js";
import { type Resolve, type Value, evaluate } from "./values.js";
import type { Expression } from "../../model/expression.js";
import {
  type Machine,
  type StateKey,
  type Transition,
  parametersOf,
  stateAt,
} from "../../model/machine.js";
import type { Step } from "../../model/steps.js";

export type Phase = "beforeLeave" | "beforeEnter" | "afterLeave" | "afterEnter";

export interface StateChange {
  /** Absent at the start. */
  readonly previousState: StateKey | undefined;
  readonly targetState: StateKey;
  cancel(): void;
}

/** What the interpreter is doing, for those who show it. */
export type Observation =
  | { readonly kind: "event"; readonly event: string; readonly args: readonly Value[] }
  | { readonly kind: "guard"; readonly guard: Expression; readonly holds: boolean }
  | { readonly kind: "taken"; readonly transition: Transition }
  | { readonly kind: "exit" | "entry" | "moved"; readonly state: StateKey }
  | { readonly kind: "unhandled"; readonly state: StateKey | undefined; readonly event: string }
  | { readonly kind: "listenerFailed"; readonly error: unknown };

export interface Host {
  readonly resolve: Resolve;
  readonly observe?: (observation: Observation) => void;
  /** Start on first use, as Java, TypeScript and Python do. */
  readonly startsItself?: boolean;
}

interface Listener {
  readonly phase: Phase;
  readonly state: StateKey | undefined;
  readonly callback: (change: StateChange) => void;
}

type Arguments = ReadonlyMap<string, Value>;

/** Thrown to the outer caller when a `before` listener sends an event. */
export class EventFromBeforeListener extends Error {}

/** The reference for how a machine behaves. Generated code is tested against it. */
export class Interpreter {
  private current: StateKey | undefined;
  private pushed: StateKey[] = [];
  private queue: (() => void)[] = [];
  private readonly listeners = new Set<Listener>();
  private running = false;
  private announcing = false;
  private misuse: Error | undefined;
  private change: StateChange | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly host: Host,
  ) {}

  listen(
    phase: Phase,
    state: StateKey | undefined,
    callback: Listener["callback"],
  ): { detach(): void } {
    const listener = { phase, state, callback };
    this.listeners.add(listener);
    return { detach: () => void this.listeners.delete(listener) };
  }

  enterInitialState(): void {
    if (this.current !== undefined || this.running) return;
    const state = this.machine.initial;
    this.runToCompletion(() => {
      this.perform(
        [
          { kind: "announce", state },
          { kind: "moveTo", state },
          { kind: "entry" },
          { kind: "confirm" },
        ],
        new Map(),
      );
    });
  }

  send(event: string, args: readonly Value[] = []): void {
    if (this.announcing) {
      this.misuse = new EventFromBeforeListener(`${event} was sent from a before listener.`);
    } else if (this.running) {
      this.queue.push(() => this.process(event, args));
    } else {
      if (this.host.startsItself) this.enterInitialState();
      this.runToCompletion(() => this.process(event, args));
    }
  }

  snapshot(): string {
    if (this.host.startsItself) this.enterInitialState();
    return this.current === undefined ? "" : [...this.pushed, this.current].join("/");
  }

  restore(text: string): boolean {
    const keys = text.split("/");
    if (this.running || !keys.every((key) => this.machine.states.has(key))) return false;
    this.current = keys.pop();
    this.pushed = keys;
    return true;
  }

  private runToCompletion(first: () => void): void {
    this.running = true;
    try {
      for (let work: (() => void) | undefined = first; work; work = this.queue.shift()) work();
    } finally {
      this.running = false;
      this.queue = [];
    }
  }

  private process(event: string, args: readonly Value[]): void {
    this.host.observe?.({ kind: "event", event, args });
    const values = new Map(
      parametersOf(this.machine, event).map(({ name }, index) => [name, args[index] ?? null]),
    );
    const choices = this.current === undefined ? [] : choicesFor(this.machine, this.current, event);
    const choice = choices.find(({ transition: { guard } }) => {
      if (!guard) return true;
      const holds = Boolean(evaluate(guard, values, this.host.resolve));
      this.host.observe?.({ kind: "guard", guard, holds });
      return holds;
    });
    if (!choice || (choice.transition.next.kind === "pop" && this.pushed.length === 0)) {
      this.host.observe?.({ kind: "unhandled", state: this.current, event });
      return;
    }
    this.host.observe?.({ kind: "taken", transition: choice.transition });
    this.perform(choice.steps, values);
  }

  private perform(steps: readonly Step[], values: Arguments): void {
    for (const step of steps) if (this.step(step, values) === "cancelled") return;
  }

  private step(step: Step, values: Arguments): "cancelled" | "done" {
    const here = this.current ?? this.machine.initial;
    switch (step.kind) {
      case "announce":
        return this.announce(step.state);
      case "announceReturn":
        return this.announce(this.pushed.at(-1) ?? here);
      case "exit":
      case "entry": {
        const statements = stateAt(this.machine, here)[step.kind];
        if (statements.length > 0) this.host.observe?.({ kind: step.kind, state: here });
        for (const statement of statements) evaluate(statement, new Map(), this.host.resolve);
        break;
      }
      case "run":
        evaluate(step.statement, values, this.host.resolve);
        break;
      case "push":
        this.pushed.push(here);
        this.moveTo(step.state);
        break;
      case "moveTo":
        this.moveTo(step.state);
        break;
      case "pop":
        this.moveTo(this.pushed.pop() ?? here);
        break;
      case "confirm":
        this.notify("afterLeave");
        this.notify("afterEnter");
        break;
      case "fireNext": {
        const args = step.args.map((argument) => evaluate(argument, values, this.host.resolve));
        this.queue.unshift(() => this.process(step.event, args));
        break;
      }
    }
    return "done";
  }

  private moveTo(state: StateKey): void {
    this.current = state;
    this.host.observe?.({ kind: "moved", state });
  }

  private announce(targetState: StateKey): "cancelled" | "done" {
    const outcome: { is: "cancelled" | "done" } = { is: "done" };
    this.change = {
      previousState: this.current,
      targetState,
      cancel: () => void (outcome.is = "cancelled"),
    };
    this.announcing = true;
    try {
      this.notify("beforeLeave");
      if (outcome.is === "done") this.notify("beforeEnter");
    } finally {
      this.announcing = false;
      this.misuse = undefined;
    }
    return outcome.is;
  }

  private notify(phase: Phase): void {
    const change = this.change;
    const state = phase.endsWith("Leave") ? change?.previousState : change?.targetState;
    if (!change || state === undefined) return;
    for (const listener of [...this.listeners]) {
      if (
        listener.phase !== phase ||
        (listener.state ?? state) !== state ||
        !this.listeners.has(listener)
      )
        continue;
      try {
        listener.callback(change);
      } catch (error) {
        this.host.observe?.({ kind: "listenerFailed", error });
      }
      if (this.misuse) throw this.misuse;
    }
  }
}
