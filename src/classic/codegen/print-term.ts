import type { Comparison } from "../model/expression.js";
import type { HostReference, Procedure, Slot, Term } from "../program/program.js";
import type { Dialect, Operand } from "./dialect.js";

/** A dialect, and the names that this machine's slots, procedures and runtime have in it. */
export interface Printer {
  readonly dialect: Dialect;
  slot(slot: Slot): string;
  procedure(procedure: Procedure): string;
  runtime(name: string): string;
}

/** Whether the term ends in `< name`. Before another argument, as in `f(a < b, c > (d))`, that would read as a generic call. */
function opensGeneric(term: Term): boolean {
  if (term.kind === "logic") return term.operands.slice(-1).some(opensGeneric);
  return term.kind === "compare" && term.operator === "<" && term.right.kind !== "number";
}

export function printArguments(args: readonly Term[], printer: Printer): string[] {
  return args.map((argument, index) => {
    const text = printTerm(argument, printer);
    return index < args.length - 1 && opensGeneric(argument) ? `(${text})` : text;
  });
}

function printCall(name: string, args: readonly Term[], printer: Printer): string {
  return args.length === 0 ? `${name}()` : `${name}(${printArguments(args, printer).join(", ")})`;
}

function printReference({ root, path, args }: HostReference, printer: Printer): string {
  const { dialect } = printer;
  let name = root === "impl" ? dialect.impl : "";
  for (const word of path) {
    if (root === "impl") name += `.${dialect.implMember(word)}`;
    else if (name !== "") name += `.${word}`;
    else name = root === "parameter" ? dialect.parameter(word) : word;
  }
  return args ? printCall(name, args, printer) : name;
}

/** Languages rank and chain comparisons and `!` differently, so those are always bracketed inside each other. */
function printOperand(term: Term, printer: Printer): Operand {
  const text = printTerm(term, printer);
  const hasOperator =
    term.kind === "not" ||
    term.kind === "compare" ||
    term.kind === "logic" ||
    term.kind === "isEmpty";
  return { term, text, tight: hasOperator ? `(${text})` : text };
}

/** A term that an `if` or a logical operator tests. */
export function printCondition(term: Term, printer: Printer): string {
  const text = printTerm(term, printer);
  return printer.dialect.condition?.(term, text) ?? text;
}

export function printTerm(term: Term, printer: Printer): string {
  const { dialect } = printer;
  switch (term.kind) {
    case "string":
      return dialect.string(term.value);
    case "number":
      return dialect.number?.(term.text) ?? term.text;
    case "bool":
      return term.value ? dialect.words.true : dialect.words.false;
    case "nil":
    case "noState":
      return dialect.words[term.kind];
    case "enum":
      return dialect.enumValue(term.type, term.value);
    case "parameter":
      return dialect.parameter(term.name);
    case "reference":
      return printReference(term, printer);
    case "not":
      return dialect.words.not + printOperand(term.operand, printer).tight;
    case "logic":
      return term.operands
        .map((part) => {
          const text = printCondition(part, printer);
          return part.kind === "logic" ? `(${text})` : text;
        })
        .join(` ${dialect.words[term.operator]} `);
    case "compare": {
      const [left, right] = [printOperand(term.left, printer), printOperand(term.right, printer)];
      return dialect.compare(term, left, right) ?? `${left.tight} ${term.operator} ${right.tight}`;
    }
    case "toDouble": {
      const operand = printOperand(term.operand, printer);
      return dialect.toDouble?.(operand, term.isInt) ?? operand.text;
    }
    case "state":
      return dialect.state(term.key);
    case "present": {
      const state = printTerm(term.operand, printer);
      return dialect.present?.(state) ?? state;
    }
    case "slot":
      return printer.slot(term);
    case "local":
      return term.name;
    case "isEmpty":
    case "last":
      return dialect.list[term.kind](printTerm(term.list, printer));
    case "appended":
      return dialect.list.appended(printTerm(term.list, printer), printTerm(term.item, printer));
    case "call":
      return printCall(printer.procedure(term.procedure), term.args, printer);
    case "runtime":
      return printCall(printer.runtime(term.name), term.args, printer);
  }
}

/** `==` or `!=` by a function of the runtime's. */
export function callEqual(
  engine: string,
  operator: Comparison,
  left: Operand,
  right: Operand,
): string {
  return `${operator === "!=" ? "!" : ""}${engine}.equal(${left.tight}, ${right.tight})`;
}
