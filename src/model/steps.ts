import type { Expression } from "./expression.js";
import { type Machine, type StateKey, type Transition, stateAt } from "./machine.js";

/** One thing that a transition does. Targets print these, and the interpreter runs them. */
export type Step =
  /** Runs the `before` listeners. If one cancels, no later step runs. */
  | { readonly kind: "announce"; readonly state: StateKey }
  /** The same, for a return to the pushing state. With nothing pushed, the event is unhandled. */
  | { readonly kind: "announceReturn" }
  /** Runs the current state's Exit. */
  | { readonly kind: "exit" }
  | { readonly kind: "run"; readonly statement: Expression }
  | { readonly kind: "moveTo"; readonly state: StateKey }
  /** Remembers the current state, and moves. */
  | { readonly kind: "push"; readonly state: StateKey }
  | { readonly kind: "pop" }
  /** Runs the current state's Entry. */
  | { readonly kind: "entry" }
  /** Runs the `after` listeners. */
  | { readonly kind: "confirm" }
  /** Puts an event at the front of the queue. */
  | { readonly kind: "fireNext"; readonly event: string; readonly args: readonly Expression[] };

/** The steps of a transition. `mayExit` is false where no state that can take it has an Exit. */
export function stepsOf(machine: Machine, { next, action }: Transition, mayExit: boolean): Step[] {
  const run = action.map((statement): Step => ({ kind: "run", statement }));
  const exit: Step[] = mayExit ? [{ kind: "exit" }] : [];
  const arrive = (kind: "moveTo" | "push", state: StateKey): Step[] =>
    stateAt(machine, state).entry.length > 0
      ? [{ kind, state }, { kind: "entry" }]
      : [{ kind, state }];

  switch (next.kind) {
    case "stay":
      return run;
    case "go":
      return [
        { kind: "announce", state: next.state },
        ...exit,
        ...run,
        ...arrive("moveTo", next.state),
        { kind: "confirm" },
      ];
    case "push":
      return [
        { kind: "announce", state: next.state },
        ...(next.via === undefined ? run : [...exit, ...run, ...arrive("moveTo", next.via)]),
        ...arrive("push", next.state),
        { kind: "confirm" },
      ];
    case "pop": {
      const fire: Step[] = next.event
        ? [{ kind: "fireNext", event: next.event.name, args: next.args }]
        : [];
      return [
        { kind: "announceReturn" },
        ...exit,
        ...run,
        { kind: "pop" },
        { kind: "confirm" },
        ...fire,
      ];
    }
  }
}
