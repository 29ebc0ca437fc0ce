// A chart's guards and actions as terms and statements.
import { itemAt } from "../../support/group.js";
import type { BuiltInEntry } from "../builtins/table.js";
import type { Expression, Statement as Written } from "../model/chart.js";
import { asksHost, expressionsOf, operandsOf, partsOf } from "../model/code.js";
import { fold } from "../model/fold.js";
import { BOOL, containsType } from "../model/types.js";
import { canGrow } from "../model/value-size.js";
import {
  FALSE,
  LONG,
  VOID,
  assign,
  concat,
  constantTerm,
  get,
  giving,
  joinText,
  literal,
  long,
  not,
  only,
  operate,
  orElse,
  run,
  runtime,
  test,
  toOptional,
  when,
} from "../program/build.js";
import type { Constant, Operator, Procedure, Statement, Term } from "../program/program.js";
import { walkAll } from "../program/walk.js";
import type { Lowering } from "./context.js";
import { admit, compare, valueTerm } from "./data.js";
import { fieldIn, isActive } from "./memory.js";
import { attempt, once } from "./procedures.js";
import { type Heading, extract, extractTerm, inSequence, logic, longList } from "./splitting.js";

/** Where a guard or an action stands. */
export interface CodeContext {
  readonly lowering: Lowering;
  /** The memory that it reads. */
  readonly view: Term;
  /** Whether only `can` is asking. */
  readonly isDryRun: Term;
  /** The trigger's. */
  readonly parameters: readonly Term[];
  readonly topic: Procedure["topic"];
}

/** Swift's time over one expression grows very fast with its operators. */
const MOST_OPERATORS = 10;
const MOST_NESTED_BLOCKS = 6;
const partOfExpression = ({ topic }: CodeContext): Heading => ({ name: "expression", topic });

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
  return comparison.kind === "operation" ? test("notEqual", left, right) : not(comparison);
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

function lowerShape(expression: Expression, operands: readonly Term[], context: CodeContext): Term {
  const { lowering, view, parameters } = context;
  const { type } = expression;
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
      return fieldIn(lowering.memory.variables, expression.variable, view);
    case "parameter":
      return itemAt(parameters, expression.index);
    case "in":
      return isActive(lowering.memory, expression.state, view);
    case "list":
      return longList(partOfExpression(context), type, operands);
    case "record":
      if (type.kind !== "record") throw new Error("A record has no record's type.");
      return { kind: "record", record: type, type, operands };
    case "query":
      return admit(
        lowering,
        { kind: "host", member: expression.query, operands, type, site: expression },
        type,
      );
    case "field":
      return { kind: "recordField", field: expression.field, owner: itemAt(operands, 0), type };
    case "builtIn":
      return (expression.builtIn as BuiltInEntry).lower(
        [itemAt(operands, 0), ...operands.slice(1)],
        type,
        lowering,
      );
    case "toOptional":
      return toOptional(itemAt(operands, 0));
    case "logic":
      return logic(partOfExpression(context), expression.operator, operands);
    case "binary":
      return lowerBinary(expression, itemAt(operands, 0), itemAt(operands, 1), lowering);
  }
}

function operatorsIn(term: Term): number {
  let operators = 0;
  walkAll([term], (part) => (operators += Number("operands" in part && part.operands.length > 0)));
  return operators;
}

export function lowerExpression(expression: Expression, context: CodeContext): Term {
  // Compilers warn of a condition that has only literals, and of their division by zero.
  const value = partsOf(expression).some(({ kind }) => kind === "constant")
    ? undefined
    : fold(expression);
  if (value !== undefined) return valueTerm(value, expression.type);
  const operands = operandsOf(expression)
    .map((operand) => lowerExpression(operand, context))
    .map((term) =>
      operatorsIn(term) > MOST_OPERATORS ? extractTerm(partOfExpression(context), term) : term,
    );
  const term = lowerShape(expression, operands, context);
  return context.lowering.traits.isInterpreted && canGrow(expression)
    ? runtime("withinLimit", term.type, term)
    : term;
}

/** It is false if a query throws. */
export function lowerGuard(guard: Expression, context: CodeContext): Term {
  const condition = lowerExpression(guard, context);
  return context.lowering.traits.hostThrows && asksHost(guard)
    ? runtime("isTrue", BOOL, context.isDryRun, giving([], condition))
    : condition;
}

/** The statement, dropped as a whole if one of its queries throws. */
function lowerStatement(
  statement: Written,
  context: CodeContext,
  depth: number,
): readonly Statement[] {
  const { lowering, view } = context;
  const expressions = expressionsOf(statement);
  const guarded = (...body: readonly Statement[]): readonly Statement[] =>
    statement.kind === "call" || expressions.some(asksHost) ? attempt(lowering, ...body) : body;
  const operands = expressions.map((each) => lowerExpression(each, context));
  switch (statement.kind) {
    case "assign": {
      const first = itemAt(operands, 0);
      const [target, revision] = [
        fieldIn(lowering.memory.variables, statement.variable, view),
        get(lowering.memory.revision, view),
      ];
      const isToItself =
        first.kind === "field" && target.kind === "field" && first.field === target.field;
      return guarded(
        ...only(!isToItself, assign(target, first)),
        ...only(
          containsType(statement.variable.type, "host"),
          assign(revision, operate("plus", LONG, revision, long(1))),
        ),
      );
    }
    case "call":
      return guarded(run({ kind: "host", member: statement.action, operands, type: VOID }));
    case "raise":
      return guarded(
        ...lowering.raise(lowering, { kind: "event", event: statement.event }, operands),
      );
    case "if": {
      const first = itemAt(operands, 0);
      const [body, otherwise] = [
        lowerBlock(statement.body, context, depth + 1),
        lowerBlock(statement.otherwise, context, depth + 1),
      ];
      if (first.kind === "literal") return first.value === true ? body : otherwise;
      return guarded(when(first, body, otherwise));
    }
  }
}

export function lowerBlock(
  block: readonly Written[],
  context: CodeContext,
  depth = 0,
): readonly Statement[] {
  const isTooDeep = depth > MOST_NESTED_BLOCKS && block.length > 0;
  const heading = { name: "action", topic: context.topic };
  const statements = inSequence(
    heading,
    block.flatMap((statement) => lowerStatement(statement, context, isTooDeep ? 0 : depth)),
  );
  return isTooDeep ? [run(extract(heading, VOID, statements))] : statements;
}

/** For code that runs in a step, and so reads and changes the chart's own memory. */
export function stepContext(
  lowering: Lowering,
  topic: Procedure["topic"],
  parameters: readonly Term[] = [],
): CodeContext {
  return { lowering, view: lowering.current, isDryRun: FALSE, parameters, topic };
}
