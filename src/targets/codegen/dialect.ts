import type { Expression } from "../../model/expression.js";
import type { Parameter, StateKey } from "../../model/machine.js";
import type { ExpressionStyle } from "./print-term.js";
import type { Lines } from "../printing/lines.js";

/** What a switch looks at: a field of the engine. */
export type Subject = "state" | "event" | "destination";

export interface Case {
  /** A state's key, or an event's name. */
  readonly key: string;
  /** The event's parameters, with those that the body does not use left undefined. */
  readonly bound: readonly (Parameter | undefined)[];
  readonly body: Lines;
}

export interface Switch {
  readonly subject: Subject;
  readonly cases: readonly Case[];
  /** What to do for any other value. */
  readonly otherwise: Lines;
  /** Every body, and `otherwise`, ends in a return. */
  readonly returns: boolean;
}

/** How a language writes the steps that the model has settled. */
export interface Dialect extends ExpressionStyle {
  /** What comes before a member of the machine's class. */
  readonly self: string;
  /** What ends a statement. */
  readonly end: string;
  /** The name of a method in the language's case. */
  methodName(words: readonly string[]): string;
  state(key: StateKey): string;
  /** An expression run for its effects alone. */
  statement(expression: Expression, text: string): string;
  /** The arguments of the engine's `fireNext`. */
  event(
    name: string,
    args: readonly { readonly expression: Expression; readonly text: string }[],
  ): string;
  when(condition: string, body: Lines): Lines;
  method(name: string, returnsBool: boolean, body: Lines): Lines;
  select(selection: Switch): Lines;
}
