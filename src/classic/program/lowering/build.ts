// Short ways to write the program's nodes.
import type { Local, Procedure, RuntimeFunction, Slot, Statement, Term } from "../program.js";

export const TRUE: Term = { kind: "bool", value: true };
export const FALSE: Term = { kind: "bool", value: false };
export const NO_STATE: Term = { kind: "noState" };
/** The one parameter of each procedure that takes a state. */
export const TARGET: Local = { kind: "local", name: "target", type: "state" };

export function call(procedure: Procedure, ...args: Term[]): Term {
  return { kind: "call", procedure, args };
}

export function runtime(name: RuntimeFunction, ...args: Term[]): Term {
  return { kind: "runtime", name, args };
}

export function not(operand: Term): Term {
  return { kind: "not", operand };
}

export function logic(operator: "&&" | "||", operands: readonly Term[]): Term {
  return operands.length > 1
    ? { kind: "logic", operator, operands }
    : (operands[0] ?? (operator === "&&" ? TRUE : FALSE));
}

export function compareStates(left: Term, operator: "==" | "!=", right: Term): Term {
  return { kind: "compare", operator, left, right, domain: "state", isUniform: true };
}

export function run(term: Term): Statement {
  return { kind: "run", term };
}

export function assign(slot: Slot, value: Term): Statement {
  return { kind: "assign", slot, value };
}

export function when(condition: Term, body: readonly Statement[]): Statement {
  return { kind: "if", condition, body };
}

export function give(value: Term): Statement {
  return { kind: "return", value };
}
