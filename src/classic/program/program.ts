// The small typed program that a machine is lowered to. Five printers print it and the interpreter
// runs it, so what a machine does is decided once, in lowering/.
import type { Comparison, Expression, Reference } from "../model/expression.js";
import type { Parameter, State, StateKey, Transition } from "../model/machine.js";

/** The types of the program's own values. Those of pseudo code are in model/types.ts. */
export type ProgramType = "state" | "optionalState" | "states" | "flag" | "text";

/** A field of the machine. It starts as no state, as an empty list, or as false. */
export interface Slot {
  readonly kind: "slot";
  readonly name: string;
  readonly type: "optionalState" | "states" | "flag";
}

/** A parameter of a procedure. */
export interface Local {
  readonly kind: "local";
  readonly name: string;
  readonly type: ProgramType;
}

/** All that the program asks of a language's runtime, beside `sendNext` and the event. */
export type RuntimeFunction =
  /** `(target: state): flag`, false if a listener cancels. */
  | "runBeforeListeners"
  | "runAfterListeners"
  /** `(states, separator: text): text`, of the states' keys. */
  | "joinKeys"
  /** `(text, separator: text): states`, empty unless every key is a state's. */
  | "splitKeys";

/**
 * A comparison, with what is known of its sides. Numbers compare by value and by IEEE 754, whatever
 * their types, and strings by their code points. `nil` equals only `nil`.
 */
export interface Compare {
  readonly kind: "compare";
  readonly operator: Comparison;
  readonly left: Term;
  readonly right: Term;
  /** What at least one side is. Where it is `unknown`, both sides are the host's. */
  readonly domain: "number" | "string" | "boolean" | "enum" | "state" | "nil" | "unknown";
  /** Both sides are known to have one type. */
  readonly isUniform: boolean;
}

export interface HostReference extends Omit<Reference, "args"> {
  readonly args?: readonly Term[];
}

export type Term =
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "number"; readonly text: string }
  | { readonly kind: "bool"; readonly value: boolean }
  | { readonly kind: "nil" }
  | { readonly kind: "enum"; readonly type: string; readonly value: string }
  /** A parameter of the event, which the `case` around it has bound. */
  | { readonly kind: "parameter"; readonly name: string }
  | HostReference
  | { readonly kind: "not"; readonly operand: Term }
  | { readonly kind: "logic"; readonly operator: "&&" | "||"; readonly operands: readonly Term[] }
  | Compare
  /** The operand is an Int, or else some number of the host's. */
  | { readonly kind: "toDouble"; readonly operand: Term; readonly isInt: boolean }
  | { readonly kind: "state"; readonly key: StateKey }
  | { readonly kind: "noState" }
  /** An optional state that is known to be there. */
  | { readonly kind: "present"; readonly operand: Term }
  | Slot
  | Local
  | { readonly kind: "isEmpty" | "last"; readonly list: Term }
  /** A new list. */
  | { readonly kind: "appended"; readonly list: Term; readonly item: Term }
  | { readonly kind: "call"; readonly procedure: Procedure; readonly args: readonly Term[] }
  | { readonly kind: "runtime"; readonly name: RuntimeFunction; readonly args: readonly Term[] };

export interface Case {
  /** A state's key, or an event's name. */
  readonly key: string;
  /** The event's parameters. Those that the body does not use are undefined. */
  readonly bound: readonly (Parameter | undefined)[];
  readonly body: readonly Statement[];
}

/** What a simulation shows. It changes nothing, and is never printed. */
export type Note =
  | { readonly kind: "taken"; readonly transition: Transition }
  | { readonly kind: "entry" | "exit"; readonly state: StateKey };

export type Statement =
  /** Evaluates a term for its effects. */
  | { readonly kind: "run"; readonly term: Term }
  | { readonly kind: "assign" | "append"; readonly slot: Slot; readonly value: Term }
  | { readonly kind: "removeLast" | "clear"; readonly slot: Slot }
  | {
      readonly kind: "if";
      readonly condition: Term;
      readonly body: readonly Statement[];
      /** The guard that this tests, for a simulation to show. */
      readonly guard?: Expression;
    }
  | {
      readonly kind: "switch";
      /** A slot that holds a state, or the event that is being taken. */
      readonly subject: Slot | "event";
      readonly cases: readonly Case[];
      readonly otherwise: readonly Statement[];
    }
  | { readonly kind: "return"; readonly value: Term }
  /** Puts an event at the front of the queue. It is the last thing that a transition does. */
  | { readonly kind: "sendNext"; readonly event: string; readonly args: readonly Term[] }
  | { readonly kind: "note"; readonly note: Note };

/** A printer spells it in its language's case, and numbers a repeat. */
export interface ProcedureName {
  /** In camel case. */
  readonly verb: string;
  /** The state that the procedure is for. Without `state`, it is the map's `Default` state. */
  readonly owner?: { readonly map: string; readonly state?: State };
}

export interface Procedure {
  readonly name: ProcedureName;
  readonly parameters?: readonly Local[];
  readonly result?: ProgramType;
  /** Other threads see all of its changes or none. It calls no host code, so nobody waits long. */
  readonly isAtomic?: boolean;
  readonly body: readonly Statement[];
}

/** The procedures that a runtime calls. Every other one is reached from these. */
export interface Program {
  /** `(): optionalState`. There is none before the start. */
  readonly currentState: Procedure;
  /** `(initial: state)` */
  readonly start: Procedure;
  /** `(): flag`, false if the runtime's event is unhandled. */
  readonly takeEvent: Procedure;
  /** `(target: state)` */
  readonly changeState: Procedure;
  /** `(target: state)` */
  readonly enterState: Procedure;
  readonly exitState: Procedure;
  /** `(): text` */
  readonly snapshot: Procedure;
  /** `(text): flag` */
  readonly restore: Procedure;
}

export type EntryPoint = keyof Program;
