// Runs a program over plain data. It knows nothing of states, stacks or snapshots: the program does.
import type { Expression } from "../../model/expression.js";
import type { StateKey } from "../../model/machine.js";
import { numberValue } from "../../model/numbers.js";
import type {
  HostReference,
  Note,
  Procedure,
  RuntimeFunction,
  Slot,
  Statement,
  Term,
} from "../program.js";
import { type Value, compareValues } from "./values.js";

/** A state is its key, and no state is null. */
export type Datum = Value | readonly StateKey[];

/** All that a machine remembers between events, by slot. A list is replaced and never changed, so a shallow copy is a whole one. */
export type Memory = Record<string, Datum>;

export interface SentEvent {
  readonly event: string;
  readonly args: readonly Value[];
}

/** Answers for whatever lies outside the machine. `args` is absent where the path is only read. */
export type Resolve = (reference: HostReference, args: readonly Value[] | undefined) => Value;

export type Remark =
  Note | { readonly kind: "guard"; readonly guard: Expression; readonly holds: boolean };

/** What a program runs in. */
export interface Environment {
  readonly memory: Memory;
  /** The event that is being taken. */
  readonly sent?: SentEvent;
  readonly resolve: Resolve;
  readonly callRuntime: (name: RuntimeFunction, args: readonly Datum[]) => Datum;
  readonly sendNext: (sent: SentEvent) => void;
  readonly observe?: (remark: Remark) => void;
}

/** A procedure's parameters, or the event's. */
type Locals = ReadonlyMap<string, Datum>;

const FIRST_VALUES: Readonly<Record<Slot["type"], Datum>> = {
  optionalState: null,
  states: [],
  flag: false,
};

/** The program is typed, so these casts hold. */
function evaluate(term: Term, locals: Locals, environment: Environment): Datum {
  const value = (part: Term): Value => evaluate(part, locals, environment) as Value;
  const list = (part: Term): readonly StateKey[] =>
    evaluate(part, locals, environment) as readonly StateKey[];
  switch (term.kind) {
    case "string":
    case "bool":
      return term.value;
    case "number":
      return numberValue(term.text);
    case "nil":
    case "noState":
      return null;
    case "enum":
      return { word: `${term.type}.${term.value}` };
    case "state":
      return term.key;
    case "parameter":
    case "local":
      return locals.get(term.name) ?? null;
    case "slot":
      return environment.memory[term.name] ?? FIRST_VALUES[term.type];
    case "reference":
      return environment.resolve(term, term.args?.map(value));
    case "not":
      return !value(term.operand);
    case "logic":
      return term.operator === "&&" ? term.operands.every(value) : term.operands.some(value);
    case "compare":
      return compareValues(term.operator, value(term.left), value(term.right));
    case "toDouble":
    case "present":
      return value(term.operand);
    case "isEmpty":
      return list(term.list).length === 0;
    case "last":
      return list(term.list).at(-1) ?? null;
    case "appended":
      return [...list(term.list), value(term.item) as StateKey];
    case "call":
      return execute(term.procedure, term.args.map(value), environment);
    case "runtime":
      return environment.callRuntime(term.name, term.args.map(value));
  }
}

/** Gives what the statement returns, or undefined if the next one is to run. */
function perform(
  statement: Statement,
  locals: Locals,
  environment: Environment,
): Datum | undefined {
  const { memory, sent, observe } = environment;
  const value = (term: Term): Datum => evaluate(term, locals, environment);
  switch (statement.kind) {
    case "run":
      value(statement.term);
      return undefined;
    case "assign":
      memory[statement.slot.name] = value(statement.value);
      return undefined;
    case "append": {
      const { slot, value: item } = statement;
      memory[slot.name] = value({ kind: "appended", list: slot, item });
      return undefined;
    }
    case "removeLast":
      memory[statement.slot.name] = (value(statement.slot) as readonly StateKey[]).slice(0, -1);
      return undefined;
    case "clear":
      memory[statement.slot.name] = [];
      return undefined;
    case "if": {
      const holds = Boolean(value(statement.condition));
      if (statement.guard) observe?.({ kind: "guard", guard: statement.guard, holds });
      return holds ? performAll(statement.body, locals, environment) : undefined;
    }
    case "switch": {
      const key = statement.subject === "event" ? sent?.event : value(statement.subject);
      const { body = statement.otherwise, bound = [] } =
        statement.cases.find((each) => each.key === key) ?? {};
      const inner = new Map(locals);
      for (const [index, parameter] of bound.entries())
        if (parameter) inner.set(parameter.name, sent?.args[index] ?? null);
      return performAll(body, inner, environment);
    }
    case "return":
      return value(statement.value);
    case "sendNext":
      environment.sendNext({ event: statement.event, args: statement.args.map(value) as Value[] });
      return undefined;
    case "note":
      observe?.(statement.note);
      return undefined;
  }
}

function performAll(
  statements: readonly Statement[],
  locals: Locals,
  environment: Environment,
): Datum | undefined {
  for (const statement of statements) {
    const result = perform(statement, locals, environment);
    if (result !== undefined) return result;
  }
  return undefined;
}

export function execute(
  { parameters = [], body }: Procedure,
  args: readonly Datum[],
  environment: Environment,
): Datum {
  const locals = new Map(parameters.map(({ name }, index) => [name, args[index] ?? null]));
  return performAll(body, locals, environment) ?? null;
}

/** The value of a term that needs no machine, such as an argument on the command line. */
export function evaluateAlone(term: Term, resolve: Resolve): Value {
  const environment = { memory: {}, resolve, callRuntime: () => null, sendNext: () => undefined };
  return evaluate(term, new Map(), environment) as Value;
}
