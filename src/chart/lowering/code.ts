// A chart's expressions and funcs as terms.
import { itemAt } from "../../support/group.js";
import type { BuiltInEntry } from "../builtins/entry.js";
import type { Expression, Func } from "../model/chart.js";
import { asksHost, funcReadsChart, operandsOf, partsOf } from "../model/code.js";
import { fold } from "../model/fold.js";
import { canGrow, costPerItemOf } from "../model/limits.js";
import { BOOL, type Typed } from "../model/types.js";
import type { Value } from "../model/values.js";
import {
  FALSE,
  call,
  constantTerm,
  give,
  giving,
  int,
  local,
  only,
  runtime,
  toOptional,
} from "../program/build.js";
import type { Constant, Local, Procedure, Term } from "../program/program.js";
import { walkAll } from "../program/walk.js";
import { admit } from "./admitting.js";
import { copyWith } from "./built-ins.js";
import type { Lowering } from "./context.js";
import { valueTerm } from "./data.js";
import { isActive, readVariable } from "./memory.js";
import {
  isNil,
  lowerBinary,
  lowerConditional,
  lowerIfPresent,
  simplifiedOperation,
  wrappedIn,
} from "./operators.js";
import { once } from "./procedures.js";
import { lowerCondition } from "./replaying.js";
import { type Heading, extractTerm, logic, longList } from "./splitting.js";
import { askTraced } from "./trace-notes.js";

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
  readonly locals?: ReadonlyMap<Typed, Local>;
  /** The locals whose value is the same in every run. */
  readonly known?: ReadonlyMap<Typed, Value>;
  /** In a func, which uses nothing of a running chart. */
  readonly isStatic?: boolean;
  /** In a func or a lambda, which one step can run very many times. */
  readonly isRepeated?: boolean;
}

export function withLocal(
  context: CodeContext,
  declared: Typed,
  value?: Value,
): [Local, CodeContext] {
  const name = local(declared.name, declared.type);
  const known = value === undefined ? context.known : new Map(context.known).set(declared, value);
  return [name, { ...context, locals: new Map(context.locals).set(declared, name), known }];
}

function partOfExpression({ topic, isStatic }: CodeContext): Heading {
  return { name: "expression", topic, isStatic };
}

/** A func takes the memory first, if it reads that. So a status can call it too. */
function procedureFor(lowering: Lowering, func: Func): Procedure {
  return once(lowering, func, () => {
    const view = local("view", lowering.memory.struct);
    const locals = new Map(func.parameters.map((each) => [each, local(each.name, each.type)]));
    const parameters = [...only(funcReadsChart(func), view), ...locals.values()];
    const context = {
      ...stepContext(lowering, undefined),
      view,
      locals,
      isStatic: true,
      isRepeated: true,
    };
    const body = [give(lowerExpression(func.body, context))];
    return {
      name: func.name,
      topic: "events",
      isStatic: true,
      parameters,
      result: func.result,
      body,
    };
  });
}

export function callFunc(lowering: Lowering, func: Func, view: Term, args: readonly Term[]): Term {
  return call(procedureFor(lowering, func), ...only(funcReadsChart(func), view), ...args);
}

/** Swift's time over one expression grows very fast with its operators. */
const MOST_OPERATORS = 10;
function lowerShape(
  expression: Exclude<Expression, { readonly kind: "lambda" | "ifPresent" }>,
  operands: readonly Term[],
  context: CodeContext,
): Term {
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
      return readVariable(lowering.memory, expression.variable, view);
    case "parameter":
      return itemAt(parameters, expression.index);
    case "local": {
      const found = context.locals?.get(expression.local);
      if (!found) throw new Error(`The local ${expression.local.name} is not declared.`);
      return found;
    }
    case "call":
      return callFunc(lowering, expression.func, view, operands);
    case "with":
      return copyWith(lowering, expression.fields, operands);
    case "conditional":
      return lowerConditional(itemAt(operands, 0), itemAt(operands, 1), itemAt(operands, 2));
    case "in":
      return isActive(lowering.memory, expression.state, view);
    case "list":
      return longList(partOfExpression(context), type, operands);
    case "record":
      if (type.kind !== "record") throw new Error("A record has no record's type.");
      return { kind: "record", record: type, type, operands };
    case "query":
      return askTraced(lowering, expression, operands, context.isDryRun, (args) =>
        admit(
          lowering,
          { kind: "host", member: expression.query, operands: args, type, site: expression },
          type,
        ),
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
  walkAll([term], (part) => {
    if (part.kind === "each" || ("operands" in part && part.operands.length > 0)) operators++;
  });
  return operators;
}

function lowerOperand(operand: Expression, context: CodeContext): Term {
  const term = lowerExpression(operand, context);
  return term.kind !== "lambda" && operatorsIn(term) > MOST_OPERATORS
    ? extractTerm(partOfExpression(context), term)
    : term;
}

/**
 * Compilers warn of a condition that has only literals, and of their division by zero, so such parts are worked out
 * here. A constant or a call stays, for the reader.
 */
export function knownValueOf(expression: Expression, { known }: CodeContext): Value | undefined {
  const stays = ({ kind }: Expression): boolean =>
    kind === "constant" || kind === "call" || kind === "lambda";
  return partsOf(expression).some(stays) ? undefined : fold(expression, known);
}

/** The interpreter counts the work that grows with a first operand. */
function metered(
  expression: Expression,
  operands: readonly Term[],
  { isRepeated }: CodeContext,
): readonly Term[] {
  const [cost, [first, ...rest]] = [costPerItemOf(expression), operands];
  if (
    cost === undefined ||
    (cost === 0 && !isRepeated) ||
    !first ||
    isNil(first) ||
    wrappedIn(first)
  )
    return operands;
  return [runtime("charge", first.type, first, int(cost)), ...rest];
}

export function lowerExpression(expression: Expression, context: CodeContext): Term {
  const value = knownValueOf(expression, context);
  if (value !== undefined) return valueTerm(value, expression.type);
  if (expression.kind === "lambda") {
    const [item, inner] = withLocal({ ...context, isRepeated: true }, expression.local);
    return giving([item], lowerOperand(expression.operand, inner));
  }
  if (expression.kind === "ifPresent") {
    const [item, inner] = withLocal(context, expression.local);
    const optional = lowerOperand(itemAt(expression.operands, 0), context);
    const body = lowerOperand(itemAt(expression.operands, 1), inner);
    return lowerIfPresent(partOfExpression(context), optional, { item, body });
  }
  const operands = operandsOf(expression).map((operand) => lowerOperand(operand, context));
  const simplified = simplifiedOperation(expression, operands);
  if (simplified) return simplified;
  if (!context.lowering.traits.isInterpreted) return lowerShape(expression, operands, context);
  const term = lowerShape(expression, metered(expression, operands, context), context);
  return canGrow(expression) ? runtime("withinLimit", term.type, term) : term;
}

/** It is false if a query throws. */
export function lowerGuard(guard: Expression, context: CodeContext): Term {
  const condition = lowerCondition(context.lowering, guard, (part) =>
    lowerExpression(part, context),
  );
  return context.lowering.traits.hostThrows && asksHost(guard)
    ? runtime("isTrue", BOOL, context.isDryRun, giving([], condition))
    : condition;
}

/** For code that runs in a step, and so reads and changes the chart's own memory. */
export function stepContext(
  lowering: Lowering,
  topic: Procedure["topic"],
  parameters: readonly Term[] = [],
): CodeContext {
  return { lowering, view: lowering.current, isDryRun: FALSE, parameters, topic };
}
