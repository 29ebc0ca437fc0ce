// A chart's guards and actions as terms and statements.
import type { Expression, Statement as Written } from "../model/chart.js";
import { asksHost, expressionsOf, operandsOf, partsOf } from "../model/code.js";
import { fold } from "../model/fold.js";
import { BOOL, DOUBLE, INT, holds } from "../model/types.js";
import { canGrow } from "../model/value-size.js";
import type { Constant, Operator, Statement, Term } from "../program/program.js";
import { everyPart } from "../program/walk.js";
import {
  LONG,
  VOID,
  assign,
  concat,
  constantTerm,
  contains,
  count,
  get,
  giving,
  int,
  joinText,
  literal,
  long,
  node,
  not,
  notEqual,
  only,
  operate,
  orElse,
  run,
  runtime,
  test,
  text,
  toOptional,
  when,
} from "../program/build.js";
import { type Lowering, attempt, once, valueTerm, variableIn } from "./context.js";
import { admit, compare } from "./data.js";
import { type Heading, extract, extractTerm, inSequence, logic, longList } from "./splitting.js";

/** Where some code stands. */
export interface Place {
  readonly lowering: Lowering;
  /** The memory that it reads. */
  readonly view: Term;
  /** The trigger's. */
  readonly parameters: readonly Term[];
}

/** Swift's time over one expression grows very fast with its operators. */
const MOST_OPERATORS = 10;
const MOST_NESTED_BLOCKS = 6;
const EXPRESSION: Heading = { name: "expression", isOwn: true };
const ACTION: Heading = { name: "action", isOwn: true };

const INT_OPERATORS = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
} as const;
const DOUBLE_OPERATORS = {
  "+": "plus",
  "-": "minus",
  "*": "times",
  "/": "over",
  "%": "over",
} as const;
const ORDERINGS = {
  "<": "less",
  "<=": "atMost",
  ">": "greater",
  ">=": "atLeast",
} as const satisfies Record<string, Operator>;

function isNil(term: Term): boolean {
  return term.kind === "literal" && term.value === null;
}

/** What an optional is made from, where it cannot be nil. Compilers warn of asking whether it is. */
function wrappedIn(term: Term): Term | undefined {
  return term.kind === "operation" && term.operator === "toOptional" ? term.operands[0] : undefined;
}

function lowerEquality(lowering: Lowering, isEqual: boolean, left: Term, right: Term): Term {
  if ([left, right].some(isNil) && [left, right].some(wrappedIn)) return literal(!isEqual, BOOL);
  if (isNil(left) || isNil(right))
    return test(isEqual ? "isNil" : "isPresent", isNil(left) ? right : left);
  const comparison = compare(lowering, "equal", left, right);
  if (isEqual) return comparison;
  return comparison.kind === "operation" ? notEqual(left, right) : not(comparison);
}

function lowerBinary(
  { operator, type }: Expression & { kind: "binary" },
  left: Term,
  right: Term,
  lowering: Lowering,
): Term {
  switch (operator) {
    case "==":
    case "!=":
      return lowerEquality(lowering, operator === "==", left, right);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return test(ORDERINGS[operator], left, right);
    case "??":
      if (isNil(left)) return right;
      if (wrappedIn(left)) return type.kind === "optional" ? left : (wrappedIn(left) ?? left);
      return orElse(left, right);
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      if (type.kind === "String") return joinText(left, right);
      if (type.kind === "list") return concat(left, right);
      return operate(
        (type.kind === "Int" ? INT_OPERATORS : DOUBLE_OPERATORS)[operator],
        type,
        left,
        right,
      );
  }
}

function lowerShape(
  expression: Expression,
  operands: readonly Term[],
  { lowering, view, parameters }: Place,
): Term {
  const { type } = expression;
  const [first = int(0), second = first] = operands;
  switch (expression.kind) {
    case "value":
      return valueTerm(expression.value, type);
    case "constant": {
      const { name, value } = expression.constant;
      return constantTerm(
        once(lowering, expression.constant, (): Constant => ({
          name,
          value: valueTerm(value, type),
        })),
      );
    }
    case "variable":
      return variableIn(lowering, expression.variable, view);
    case "parameter":
      return parameters[expression.index] ?? first;
    case "in":
      return contains(get(lowering.memory.active, view), node(expression.state));
    case "list":
      return longList(EXPRESSION, type, operands);
    case "record":
      return type.kind === "record" ? { kind: "record", record: type, type, operands } : first;
    case "query":
      return admit(
        lowering,
        { kind: "host", member: expression.query, operands, type, site: expression },
        type,
      );
    case "field":
      return { kind: "recordField", field: expression.field, owner: first, type };
    case "count":
      return count(first);
    case "not":
      return not(first);
    case "negate":
      return type.kind === "Int"
        ? operate("subtract", INT, int(0), first)
        : operate("negate", DOUBLE, first);
    case "toDouble":
      return operate("toDouble", DOUBLE, first);
    case "toOptional":
      return toOptional(first);
    case "logic":
      return logic(EXPRESSION, expression.operator, operands);
    case "binary":
      return lowerBinary(expression, first, second, lowering);
  }
}

function operatorsIn(term: Term): number {
  return everyPart([term]).filter((part) => "operands" in part && part.operands.length > 0).length;
}

export function lowerExpression(expression: Expression, place: Place): Term {
  // Compilers warn of a condition that has only literals, and of their division by zero.
  const value = partsOf(expression).some(({ kind }) => kind === "constant")
    ? undefined
    : fold(expression);
  if (value !== undefined) return valueTerm(value, expression.type);
  const operands = operandsOf(expression)
    .map((operand) => lowerExpression(operand, place))
    .map((term) => (operatorsIn(term) > MOST_OPERATORS ? extractTerm(EXPRESSION, term) : term));
  const term = lowerShape(expression, operands, place);
  return place.lowering.traits.limitsValues && canGrow(expression)
    ? runtime("withinLimit", term.type, term)
    : term;
}

/** It is false if a query throws. */
export function lowerGuard(guard: Expression, place: Place): Term {
  const condition = lowerExpression(guard, place);
  return place.lowering.traits.hostThrows && asksHost(guard)
    ? runtime("holds", BOOL, place.view, giving([], condition))
    : condition;
}

/** The statement, dropped as a whole if one of its queries throws. */
function lowerStatement(statement: Written, place: Place, depth: number): readonly Statement[] {
  const { lowering, view } = place;
  const expressions = expressionsOf(statement);
  const guarded = (...body: readonly Statement[]): readonly Statement[] =>
    statement.kind === "call" || expressions.some(asksHost) ? attempt(lowering, ...body) : body;
  const operands = expressions.map((each) => lowerExpression(each, place));
  const [first = int(0)] = operands;
  switch (statement.kind) {
    case "assign": {
      const [target, revision] = [
        variableIn(lowering, statement.variable, view),
        get(lowering.memory.revision, view),
      ];
      const isToItself =
        first.kind === "field" && target.kind === "field" && first.field === target.field;
      const entry = lowering.memory.entries.get(statement.variable);
      return guarded(
        ...only(!isToItself, assign(target, first)),
        ...(entry && !isToItself ? [assign(get(entry, view), text(""))] : []),
        ...only(
          holds(statement.variable.type, "host"),
          assign(revision, operate("plus", LONG, revision, long(1))),
        ),
      );
    }
    case "call":
      return guarded(run({ kind: "host", member: statement.action, operands, type: VOID }));
    case "raise":
      return guarded(lowering.raise(lowering, statement.event, operands));
    case "if": {
      const [body, otherwise] = [
        lowerBlock(statement.body, place, depth + 1),
        lowerBlock(statement.otherwise, place, depth + 1),
      ];
      if (first.kind === "literal") return first.value === true ? body : otherwise;
      return guarded(when(first, body, otherwise));
    }
  }
}

export function lowerBlock(
  block: readonly Written[],
  place: Place,
  depth = 0,
): readonly Statement[] {
  const isTooDeep = depth > MOST_NESTED_BLOCKS && block.length > 0;
  const statements = inSequence(
    ACTION,
    block.flatMap((statement) => lowerStatement(statement, place, isTooDeep ? 0 : depth)),
  );
  return isTooDeep ? [run(extract(ACTION, VOID, statements))] : statements;
}

/** For code that runs in a step, and so reads and changes the chart's own memory. */
export function stepPlace(lowering: Lowering, parameters: readonly Term[] = []): Place {
  return { lowering, view: lowering.current, parameters };
}
