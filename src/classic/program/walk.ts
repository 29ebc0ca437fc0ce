import type { Statement, Term } from "./program.js";

const NONE: readonly Term[] = [];

export function operandsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case "string":
    case "number":
    case "bool":
    case "nil":
    case "enum":
    case "parameter":
    case "state":
    case "noState":
    case "slot":
    case "local":
      return NONE;
    case "reference":
    case "call":
    case "runtime":
      return term.args ?? NONE;
    case "not":
    case "toDouble":
    case "present":
      return [term.operand];
    case "logic":
      return term.operands;
    case "compare":
      return [term.left, term.right];
    case "isEmpty":
    case "last":
      return [term.list];
    case "appended":
      return [term.list, term.item];
  }
}

function addTerm(term: Term, found: Term[]): void {
  found.push(term);
  for (const operand of operandsOf(term)) addTerm(operand, found);
}

/** Every term of the statements, inner ones included. Calls are not followed. */
export function termsIn(statements: readonly Statement[], found: Term[] = []): Term[] {
  for (const statement of statements) {
    switch (statement.kind) {
      case "run":
        addTerm(statement.term, found);
        break;
      case "assign":
      case "append":
      case "return":
        addTerm(statement.value, found);
        break;
      case "if":
        addTerm(statement.condition, found);
        termsIn(statement.body, found);
        break;
      case "switch":
        for (const { body } of statement.cases) termsIn(body, found);
        termsIn(statement.otherwise, found);
        break;
      case "sendNext":
        for (const argument of statement.args) addTerm(argument, found);
        break;
      case "removeLast":
      case "clear":
      case "note":
        break;
    }
  }
  return found;
}

/** Whether the term is written out as a value. */
export function isLiteralTerm({ kind }: Term): boolean {
  return (
    kind === "string" || kind === "number" || kind === "bool" || kind === "nil" || kind === "enum"
  );
}

export function isCallTerm(term: Term): boolean {
  return term.kind === "reference"
    ? term.args !== undefined
    : term.kind === "call" || term.kind === "runtime";
}
