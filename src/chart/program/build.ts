// Short ways to write a program's terms and statements.
import type { ChartState } from "../model/chart.js";
import { BOOL, INT, LONG, STRING } from "../model/types.js";
import type {
  Constant,
  Field,
  Lambda,
  Local,
  Operator,
  Procedure,
  RuntimeFunction,
  Statement,
  Struct,
  Term,
  Type,
} from "./program.js";

export const VOID: Type = { kind: "void" };

export const listOf = (of: Type): Type => ({ kind: "list", of });
export const bufferOf = (of: Type): Type => ({ kind: "buffer", of });
export const optionalOf = (of: Type): Type => ({ kind: "optional", of });
export const INTS = listOf(INT);
export const STRINGS = listOf(STRING);
export const functionOf = (parameters: readonly Type[], result: Type): Type => ({
  kind: "function",
  parameters,
  result,
});

/** The type of a list's items, or what an optional holds. */
function innerType({ type }: Term): Type {
  if ("of" in type) return type.of;
  throw new Error(`A ${type.kind} has no inner type.`);
}

export const local = (name: string, type: Type): Local => ({ kind: "local", name, type });
export const literal = (value: boolean | number | string | null, type: Type): Term => ({
  kind: "literal",
  value,
  type,
});
export const TRUE = literal(true, BOOL);
export const FALSE = literal(false, BOOL);
export const text = (value: string): Term => literal(value, STRING);
export const int = (value: number): Term => literal(value, INT);
export const long = (value: number): Term => literal(value, LONG);
export const node = (state: ChartState): Term => ({ kind: "node", state, type: INT });
export const NO_STATE: Term = { kind: "node", type: INT };
export const list = (type: Type, ...operands: readonly Term[]): Term => ({
  kind: "list",
  type,
  operands,
});
export const constantTerm = (constant: Constant): Term => ({
  kind: "constant",
  constant,
  type: constant.value.type,
});

/** A field of `owner`, or of the running chart. */
export function get(field: Field, owner?: Term): Term {
  return { kind: "field", field, owner, type: field.type };
}

export function make(
  struct: Struct,
  ...given: readonly (readonly [Field, Term | undefined])[]
): Term {
  const values = given.flatMap(([field, value]) =>
    value && struct.fields.includes(field) ? [[field, value] as const] : [],
  );
  return { kind: "make", struct, given: new Map(values), type: struct };
}

export function operate(operator: Operator, type: Type, ...operands: readonly Term[]): Term {
  return { kind: "operation", operator, type, operands };
}

export const test = (operator: Operator, ...operands: readonly Term[]): Term =>
  operate(operator, BOOL, ...operands);
export const is = (a: Term, b: Term): Term => test("is", a, b);
export const isNot = (a: Term, b: Term): Term => test("isNot", a, b);
export const isEmpty = (items: Term): Term => test("isEmpty", items);
export const contains = (items: Term, item: Term): Term => test("contains", items, item);
export const count = (items: Term): Term => operate("count", INT, items);
export const at = (items: Term, index: Term): Term => operate("at", innerType(items), items, index);
export const concat = (a: Term, b: Term): Term => operate("concat", listOf(innerType(a)), a, b);
export const orElse = (value: Term, fallback: Term): Term =>
  operate("orElse", fallback.type, value, fallback);
export const present = (value: Term): Term => operate("present", innerType(value), value);
export const toOptional = (value: Term): Term =>
  operate("toOptional", optionalOf(value.type), value);
export const choose = (condition: Term, ifSo: Term, otherwise: Term): Term =>
  operate("choose", ifSo.type, condition, ifSo, otherwise);
export const split = (whole: Term, separator: string): Term =>
  operate("split", listOf(STRING), whole, text(separator));
export const join = (parts: Term, separator: string): Term =>
  operate("join", STRING, parts, text(separator));

export function joinText(...parts: readonly (Term | string)[]): Term {
  return parts
    .map((part) => (typeof part === "string" ? text(part) : part))
    .reduce((a, b) => operate("joinText", STRING, a, b));
}

export function not(operand: Term): Term {
  if (operand === TRUE || operand === FALSE) return operand === TRUE ? FALSE : TRUE;
  if (operand.kind === "operation" && (operand.operator === "is" || operand.operator === "isNot"))
    return test(operand.operator === "is" ? "isNot" : "is", ...operand.operands);
  return test("not", operand);
}

function chain(operator: "and" | "or", neutral: Term, operands: readonly Term[]): Term {
  const [first = neutral, ...rest] = operands.filter((operand) => operand !== neutral);
  return rest.reduce((a, b) => test(operator, a, b), first);
}

export const and = (...operands: readonly Term[]): Term => chain("and", TRUE, operands);
export const or = (...operands: readonly Term[]): Term => chain("or", FALSE, operands);

export function each(
  operator: "map" | "filter" | "any" | "all" | "sortedBy",
  items: Term,
  name: string,
  bodyOf: (item: Term) => Term,
): Term {
  const item = local(name, innerType(items));
  const body = bodyOf(item);
  const type =
    operator === "any" || operator === "all"
      ? BOOL
      : listOf((operator === "map" ? body : item).type);
  return { kind: "each", operator, list: items, item, body, type };
}

/** The item and the body of an `each`. */
export type Mapping = Pick<Term & { readonly kind: "each" }, "item" | "body">;

/** From a function of one parameter that `giving` made. */
export function mappingOf(lambda: Term | undefined): Mapping {
  const [item, [statement]] =
    lambda?.kind === "lambda" ? [lambda.parameters[0], lambda.body] : [undefined, []];
  if (!item || statement?.kind !== "return" || !statement.value)
    throw new Error("This is no function of an item.");
  return { item, body: statement.value };
}

export type Call = Term & { readonly kind: "call" };

export function call(procedure: Procedure, ...operands: readonly Term[]): Call {
  return { kind: "call", procedure, operands, type: procedure.result };
}

export function invoke(callee: Term, ...operands: readonly Term[]): Term {
  return {
    kind: "invoke",
    callee,
    operands,
    type: callee.type.kind === "function" ? callee.type.result : VOID,
  };
}

export function runtime(name: RuntimeFunction, type: Type, ...operands: readonly Term[]): Term {
  return { kind: "runtime", name, type, operands };
}

export const ACTION = functionOf([], VOID);
export const IS_STOPPED = runtime("isStopped", BOOL);
export const NOW = runtime("now", LONG);

/** A function that gives a value. */
export function giving(parameters: readonly Local[], value: Term): Lambda {
  const type = functionOf(
    parameters.map((parameter) => parameter.type),
    value.type,
  );
  return { kind: "lambda", parameters, body: [give(value)], type };
}

/** A function that does something. */
export function doing(body: readonly Statement[], parameters: readonly Local[] = []): Lambda {
  return {
    kind: "lambda",
    parameters,
    body,
    type: functionOf(
      parameters.map(({ type }) => type),
      VOID,
    ),
  };
}

export const run = (value: Term): Statement => ({ kind: "run", value });
export const give = (value?: Term): Statement => ({ kind: "return", value });
export const assign = (target: Term, value: Term): Statement => ({ kind: "assign", target, value });
export const declare = (name: Local, value: Term): Statement => ({
  kind: "let",
  local: name,
  value,
  isMutable: false,
});
export const declareMutable = (name: Local, value: Term): Statement => ({
  kind: "let",
  local: name,
  value,
  isMutable: true,
});
export const comment = (words: string): Statement => ({ kind: "comment", text: words });
export const append = (buffer: Term, item: Term): Statement =>
  run(operate("append", VOID, buffer, item));
export const post = (...job: readonly Statement[]): Statement =>
  run(runtime("post", VOID, doing(job)));

export function when(
  value: Term,
  body: readonly Statement[],
  otherwise: readonly Statement[] = [],
): Statement {
  return { kind: "if", value, body, otherwise };
}

export function whenPresent(
  name: string,
  value: Term,
  bodyOf: (bound: Local) => readonly Statement[],
  otherwise: readonly Statement[] = [],
): Statement {
  const bound = local(name, innerType(value));
  return { kind: "if", local: bound, value, body: bodyOf(bound), otherwise };
}

export function forEach(
  name: string,
  items: Term,
  bodyOf: (item: Local) => readonly Statement[],
  isBackwards = false,
): Statement & { readonly kind: "for" } {
  const item = local(name, innerType(items));
  return { kind: "for", local: item, value: items, isBackwards, body: bodyOf(item) };
}

export function loop(condition: Term, body: readonly Statement[]): Statement {
  return { kind: "while", value: condition, body };
}

/** The items, where a chart needs them. */
export function only<Item>(isNeeded: boolean, ...items: readonly Item[]): readonly Item[] {
  return isNeeded ? items : [];
}

export function indicesOf(length: Term): Term {
  return operate("upTo", INTS, length);
}

export function runProcedure(called: Procedure, ...operands: readonly Term[]): Statement {
  return run(call(called, ...operands));
}

export function mutableField(name: string, initial: Term, comment?: string): Field {
  return { name, type: initial.type, initial, isMutable: true, comment };
}
