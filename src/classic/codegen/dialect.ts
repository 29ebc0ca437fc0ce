import type { Parameter, StateKey } from "../model/machine.js";
import type { Compare, Procedure, Slot, Term } from "../program/program.js";
import type { Lines } from "../../emit/printing/lines.js";

/** A term that is printed already. */
export interface Operand {
  readonly term: Term;
  /** As an argument. */
  readonly text: string;
  /** In brackets if it has an operator. */
  readonly tight: string;
}

export interface PrintedCase {
  /** A state's key, or an event's name. */
  readonly key: string;
  /** The event's parameters. Those that the body does not use are undefined. */
  readonly bound: readonly (Parameter | undefined)[];
  readonly body: Lines;
}

export interface PrintedSwitch {
  /** The slot that holds a state. Absent in a switch on the event. */
  readonly slot?: string;
  readonly cases: readonly PrintedCase[];
  readonly otherwise: Lines;
  /** Every body, and `otherwise`, ends in a return. */
  readonly returns: boolean;
}

/** How a language writes the operations on a list of states. */
export interface ListSyntax {
  isEmpty(list: string): string;
  last(list: string): string;
  appended(list: string, item: string): string;
  append(list: string, item: string): string;
  removeLast(list: string): string;
  clear(list: string): string;
}

/** How a language writes a program. It knows syntax alone. */
export interface Dialect {
  readonly words: Readonly<
    Record<"true" | "false" | "nil" | "noState" | "not" | "&&" | "||", string>
  >;
  /** What comes before a member of the machine's class. */
  readonly self: string;
  /** What ends a statement. */
  readonly end: string;
  /** The expression that holds the impl. */
  readonly impl: string;
  readonly list: ListSyntax;
  /** Words joined in the language's case for methods. */
  readonly memberName: (words: readonly string[]) => string;
  string(value: string): string;
  number?(text: string): string;
  /** The local variable for an event's parameter. */
  parameter(name: string): string;
  implMember(name: string): string;
  enumValue(type: string, value: string): string;
  state(key: StateKey): string;
  /** Undefined where the plain operator does what `Compare` asks. */
  compare(comparison: Compare, left: Operand, right: Operand): string | undefined;
  /** Absent where the language widens a number by itself. */
  toDouble?(operand: Operand, isInt: boolean): string;
  /** Absent where an optional state has the type of any other. */
  present?(state: string): string;
  /** A term whose value decides what runs next. */
  condition?(term: Term, text: string): string;
  /** A term that runs for its effects alone. */
  discard(term: Term, text: string): string;
  /** The arguments that the runtime's `sendNext` takes for an event. */
  event(name: string, args: readonly string[]): string;
  when(condition: string, body: Lines): Lines;
  select(selection: PrintedSwitch): Lines;
  field(name: string, type: Slot["type"]): string;
  method(name: string, procedure: Procedure, body: Lines, isEntryPoint: boolean): Lines;
}

/** The parts of a language's fixed code that a machine has turned out to need, as `@if` flags. */
export type Needs = Record<string, boolean>;
