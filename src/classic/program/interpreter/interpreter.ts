import type { Machine, StateKey } from "../../model/machine.js";
import { lower } from "../lowering/lower.js";
import type { EntryPoint, Program, RuntimeFunction } from "../program.js";
import {
  type Datum,
  type Memory,
  type Remark,
  type Resolve,
  type SentEvent,
  execute,
} from "./execute.js";
import type { Value } from "./values.js";

export type Phase = "beforeLeave" | "beforeEnter" | "afterLeave" | "afterEnter";

export interface StateChange {
  /** Absent at the start. */
  readonly previousState: StateKey | undefined;
  readonly targetState: StateKey;
  isCancelled: boolean;
  cancel(): void;
}

/** What the interpreter is doing, for those who show it. */
export type Observation =
  | Remark
  | ({ readonly kind: "event" } & SentEvent)
  | { readonly kind: "unhandled"; readonly state: StateKey | undefined; readonly event: string }
  | { readonly kind: "listenerFailed"; readonly error: unknown };

export interface Host {
  readonly resolve: Resolve;
  readonly observe?: (observation: Observation) => void;
  /** Start on first use, as Java, TypeScript and Python do. */
  readonly startsItself?: boolean;
}

interface Listener<Callback> {
  /** Absent for all states. */
  readonly state: StateKey | undefined;
  readonly callback: Callback;
}

export interface Registration {
  detach(): void;
}

type StateCallback = (change: StateChange) => void;
/** It may give a state to move to. */
type DataCallback = (data: Value) => StateKey | undefined;

/** Thrown to the outer caller when a `before` listener sends an event. */
export class EventFromBeforeListener extends Error {}

function register<Callback>(
  listeners: Set<Listener<Callback>>,
  listener: Listener<Callback>,
): Registration {
  listeners.add(listener);
  return { detach: () => void listeners.delete(listener) };
}

/**
 * The reference for what each language's runtime does around a program: the queue and the listeners.
 * Generated code is tested against it.
 */
export class Interpreter {
  private readonly program: Program;
  private readonly memory: Memory = {};
  private readonly listeners: Readonly<Record<Phase, Set<Listener<StateCallback>>>> = {
    beforeLeave: new Set(),
    beforeEnter: new Set(),
    afterLeave: new Set(),
    afterEnter: new Set(),
  };
  private readonly receivers = new Set<Listener<DataCallback>>();
  private queue: (() => void)[] = [];
  private isRunning = false;
  private isInBeforeListeners = false;
  private wasMisused = false;
  private change: StateChange | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly host: Host,
  ) {
    this.program = lower(machine);
  }

  listen(phase: Phase, state: StateKey | undefined, callback: StateCallback): Registration {
    return register(this.listeners[phase], { state, callback });
  }

  onData(state: StateKey | undefined, callback: DataCallback): Registration {
    return register(this.receivers, { state, callback });
  }

  enterInitialState(): void {
    if (this.currentState() === undefined && !this.isRunning)
      this.runToCompletion(() => this.call("start", [this.machine.initial]));
  }

  send(event: string, args: readonly Value[] = []): void {
    this.submit(() => this.take({ event, args }));
  }

  /** Takes an unguarded, plain transition that leads to the target, if there is one. */
  changeState(target: StateKey): void {
    this.submit(() => this.call("changeState", [target]));
  }

  /** Sets the state and runs its Entry, without listeners. */
  enterState(target: StateKey): void {
    this.submit(() => this.call("enterState", [target]));
  }

  /** Runs the current Exit, without listeners, and leaves the machine as if it had not started. */
  exitState(): void {
    this.submit(() => this.call("exitState"));
  }

  /** Without a target, the data listeners run at once, even during a transition. With one, they wait for the change. */
  sendData(data: Value, target?: StateKey): void {
    if (target !== undefined && this.isRunning) {
      this.submit(() => {
        this.call("changeState", [target]);
        this.deliver(data);
      });
      return;
    }
    if (target === undefined) this.startOnFirstUse();
    else this.changeState(target);
    this.deliver(data);
  }

  snapshot(): string {
    this.startOnFirstUse();
    return this.call("snapshot") as string;
  }

  restore(text: string): boolean {
    return !this.isRunning && this.call("restore", [text]) === true;
  }

  private currentState(): StateKey | undefined {
    return (this.call("currentState") as StateKey | null) ?? undefined;
  }

  private call(entryPoint: EntryPoint, args: readonly Datum[] = [], sent?: SentEvent): Datum {
    return execute(this.program[entryPoint], args, {
      memory: this.memory,
      sent,
      resolve: this.host.resolve,
      observe: this.host.observe,
      callRuntime: (name, given) => this.callRuntime(name, given),
      sendNext: (next) => this.queue.unshift(() => this.take(next)),
    });
  }

  private callRuntime(name: RuntimeFunction, [first, separator]: readonly Datum[]): Datum {
    switch (name) {
      case "runBeforeListeners":
        return this.runBeforeListeners(first as StateKey);
      case "runAfterListeners":
        this.notify("afterLeave");
        this.notify("afterEnter");
        return null;
      case "joinKeys":
        return (first as readonly StateKey[]).join(separator as string);
      case "splitKeys": {
        const keys = (first as string).split(separator as string);
        return keys.every((key) => this.machine.states.has(key)) ? keys : [];
      }
    }
  }

  private startOnFirstUse(): void {
    if (this.host.startsItself) this.enterInitialState();
  }

  private submit(work: () => void): void {
    if (this.isInBeforeListeners) this.wasMisused = true;
    else if (this.isRunning) this.queue.push(work);
    else {
      this.startOnFirstUse();
      this.runToCompletion(work);
    }
  }

  private runToCompletion(first: () => void): void {
    this.isRunning = true;
    try {
      for (let work: (() => void) | undefined = first; work; work = this.queue.shift()) work();
    } finally {
      this.isRunning = false;
      this.queue = [];
    }
  }

  private take(sent: SentEvent): void {
    this.host.observe?.({ kind: "event", ...sent });
    if (!this.call("takeEvent", [], sent))
      this.host.observe?.({ kind: "unhandled", state: this.currentState(), event: sent.event });
  }

  private deliver(data: Value): void {
    const moves: (StateKey | undefined)[] = [];
    const state = this.currentState() ?? this.machine.initial;
    for (const callback of this.hearing(this.receivers, state))
      this.shielded(() => moves.push(callback(data)));
    for (const target of moves) if (target !== undefined) this.changeState(target);
  }

  private runBeforeListeners(targetState: StateKey): boolean {
    const change: StateChange = {
      previousState: this.currentState(),
      targetState,
      isCancelled: false,
      cancel: () => void (change.isCancelled = true),
    };
    this.change = change;
    this.isInBeforeListeners = true;
    try {
      this.notify("beforeLeave");
      if (!change.isCancelled) this.notify("beforeEnter");
    } finally {
      this.isInBeforeListeners = this.wasMisused = false;
    }
    return !change.isCancelled;
  }

  private notify(phase: Phase): void {
    const { change } = this;
    const state = phase.endsWith("Leave") ? change?.previousState : change?.targetState;
    if (!change || state === undefined) return;
    for (const callback of this.hearing(this.listeners[phase], state)) {
      this.shielded(() => callback(change));
      if (this.wasMisused) throw new EventFromBeforeListener("A before listener sent an event.");
    }
  }

  /** The callbacks for a state. One that is added meanwhile is left out, and so is one that is detached. */
  private *hearing<Callback>(
    listeners: ReadonlySet<Listener<Callback>>,
    state: StateKey,
  ): Generator<Callback> {
    for (const listener of [...listeners])
      if ((listener.state ?? state) === state && listeners.has(listener)) yield listener.callback;
  }

  /** A listener's exception stops nothing. */
  private shielded(callListener: () => unknown): void {
    try {
      callListener();
    } catch (error) {
      this.host.observe?.({ kind: "listenerFailed", error });
    }
  }
}
