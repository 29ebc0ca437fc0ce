// Types, constants, variables, funcs and the host's methods.
import { MAX_NESTING } from "../../syntax/limits.js";
import type { AnyNode, Token } from "../../syntax/tree.js";
import type {
  Constant,
  Expression,
  FailureType,
  Func,
  HostMember,
  Variable,
} from "../model/chart.js";
import { funcReadsChart, partsOf, partsReachedBy } from "../model/code.js";
import { evaluate } from "../model/fold.js";
import { MOST_WORK, PastLimit, extentOf } from "../model/limits.js";
import { type Typed, containsType, describeType } from "../model/types.js";
import { type Value, blankValue } from "../model/values.js";
import type {
  ConstantNode,
  FuncNode,
  InputNode,
  MethodNode,
  VariableNode,
} from "../syntax/tree.js";
import { bindExpression, bindExpressionAs } from "./expressions.js";
import { asksNoQuery } from "./place.js";
import {
  type Scope,
  type Table,
  declaredBy,
  namedBy,
  refuse,
  spanOfNode,
  withLocals,
} from "./scope.js";
import { bindType, bindTyped, bindTypedList } from "./types.js";

/** How long a chain of declarations may be, each of which needs the next. */
const MOST_WAITING = 20;
/** How deep their expressions may lie together, which must fit the stack. */
const MOST_WAITING_DEPTH = 4 * MAX_NESTING;

/** Declarations that are bound when something first needs them. */
export class Declarations<Node extends AnyNode, Item> implements Table<Item> {
  private readonly nodes = new Map<string, readonly [Token, Node]>();
  private readonly bound = new Map<string, Item | undefined>();
  private readonly waiting = new Set<string>();

  constructor(
    nodes: readonly Node[],
    nameOf: (node: Node) => Token,
    private readonly bind: (node: Node, scope: Scope) => Item | undefined,
    private readonly scope: () => Scope,
  ) {
    for (const node of nodes) {
      const name = nameOf(node);
      if (!this.nodes.has(name.text)) this.nodes.set(name.text, [name, node]);
    }
  }

  keys(): Iterable<string> {
    return this.nodes.keys();
  }

  get(name: string): Item | undefined {
    const [token, node] = this.nodes.get(name) ?? [];
    if (!token || !node || this.bound.has(name)) return this.bound.get(name);
    const scope = this.scope();
    let item: Item | undefined;
    if (this.waiting.has(name))
      refuse(
        scope,
        "circular",
        token,
        node.kind === "func"
          ? `${name} calls itself, and so might never end.`
          : `${name} is made from itself.`,
        node.kind === "func"
          ? "To go through a list, use map, filter or sum."
          : "Break the circle.",
      );
    else if (this.waiting.size >= MOST_WAITING || scope.nesting.depth > MOST_WAITING_DEPTH)
      refuse(
        scope,
        "too-deep",
        token,
        `${name} is needed through too long a chain of later declarations.`,
        "Move it above those that use it.",
      );
    else {
      this.waiting.add(name);
      item = this.bind(node, scope);
      this.waiting.delete(name);
    }
    if (!item) scope.doubtful.add(name);
    this.bound.set(name, item);
    return item;
  }

  /** Those without an error, in written order. */
  all(): Item[] {
    return [...this.keys()].flatMap((name) => this.get(name) ?? []);
  }
}

/** A tenth of what a step may take, as a source can have many. */
const MOST_WORK_FOR_A_CONSTANT = MOST_WORK / 10;
/** Each func that calls another twice doubles the work, so a few lines could otherwise run for years. */
const MOST_PARTS_OF_A_FUNC = 100_000;

/** The value of what may have only literals, constants, and funcs that read nothing else. */
export function fixedValueOf(expression: Expression, scope: Scope): Value | undefined {
  const changing = partsOf(expression).find((part) =>
    part.kind === "call"
      ? funcReadsChart(part.func)
      : part.kind === "variable" || part.kind === "query" || part.kind === "in",
  );
  if (changing)
    return refuse(
      scope,
      "not-constant",
      changing.span,
      changing.kind === "call"
        ? `${changing.func.name} reads a variable or a state, so its value is not known yet.`
        : "This value may use only literals and constants.",
      "Assign it in an Entry.",
    );
  try {
    return evaluate(expression, { mostWork: MOST_WORK_FOR_A_CONSTANT });
  } catch (thrown) {
    if (!(thrown instanceof PastLimit)) throw thrown;
    return refuse(
      scope,
      "too-large",
      expression.span,
      `This ${thrown.message}.`,
      "Get it from a query.",
    );
  }
}

/** Whether running the func's body is sure to end soon, and to fit any language's stack. */
function isWithinLimits(name: Token, body: Expression, scope: Scope): boolean {
  const { parts, depth } = extentOf(body);
  if (depth > MAX_NESTING)
    refuse(
      scope,
      "too-deep",
      name,
      `With the funcs that it calls, ${name.text} is nested more than ${MAX_NESTING} levels deep.`,
      "Shorten the chain of calls.",
    );
  else if (parts > MOST_PARTS_OF_A_FUNC)
    refuse(
      scope,
      "too-large",
      name,
      `With each call written out, ${name.text} would have more than 100,000 parts.`,
      "Call a func once, and pass its result to another.",
    );
  return depth <= MAX_NESTING && parts <= MOST_PARTS_OF_A_FUNC;
}

export function bindFunc(node: FuncNode, scope: Scope): Func | undefined {
  const [parameters, result] = [
    bindTypedList(node.parameters, scope),
    bindType(node.result, scope),
  ];
  if (!parameters || !result) return undefined;
  const written = bindExpressionAs(node.value, result, withLocals(scope, ...parameters));
  const isSound =
    written && asksNoQuery(written, "A func", scope) && isWithinLimits(node.name, written, scope);
  // Its uses are still checked where only the body is wrong.
  const body: Expression = isSound
    ? written
    : {
        kind: "value",
        value: blankValue(result),
        type: result,
        span: spanOfNode(node.value, scope),
      };
  return { ...declaredBy(node, node.name, scope), parameters, result, body };
}

export function bindConstant(node: ConstantNode, scope: Scope): Constant | undefined {
  const expression = bindExpression(node.value, scope);
  const value = expression && fixedValueOf(expression, scope);
  return value === undefined || !expression
    ? undefined
    : { ...namedBy(node.name, scope), type: expression.type, value };
}

export function checkSavable(
  node: VariableNode | InputNode,
  { name, type, span }: Typed,
  scope: Scope,
): void {
  if (!node.unsaved && containsType(type, "host"))
    refuse(
      scope,
      "unsaved-type",
      span,
      `A snapshot cannot hold ${describeType(type)}, which has a type of the host's.`,
      `Write: unsaved ${node.kind === "var" ? "var " : ""}${name}`,
    );
}

/** Whether it changes with the chart's inputs, and with nothing else. */
function followsFromInputs(expression: Expression): boolean {
  const changing = partsReachedBy([expression]).filter(
    ({ kind }) => kind === "variable" || kind === "query" || kind === "in",
  );
  return (
    changing.length > 0 &&
    changing.every((part) => part.kind === "variable" && part.variable.role === "input")
  );
}

export function bindVariable(node: VariableNode, scope: Scope): Variable | undefined {
  const declared = bindTyped(node.declared, scope);
  if (!declared) return undefined;
  checkSavable(node, declared, scope);
  const variable = {
    ...declared,
    ...declaredBy(node, node.declared.name, scope),
    isSaved: !node.unsaved,
    isSecret: node.secret !== undefined,
  };
  const expression = bindExpressionAs(node.value, declared.type, scope);
  if (expression && followsFromInputs(expression))
    return { ...variable, initial: blankValue(declared.type), firstValue: expression };
  // Its uses are still checked where only the value is wrong.
  return { ...variable, initial: (expression && fixedValueOf(expression, scope)) ?? null };
}

function bindFailure(name: Token, scope: Scope): FailureType | undefined {
  const type = bindType({ kind: "namedType", name }, scope);
  if (type?.kind === "enum" || type?.kind === "record") {
    const home = type.span.source === scope.source ? undefined : type.home;
    if (!home || home.isTypes) return type;
    return refuse(
      scope,
      "invalid-type",
      name,
      `${name.text} belongs to the chart ${home.name}, so no task of this one can fail with it.`,
      "Move it to a %types file.",
    );
  }
  if (!type) return undefined;
  return refuse(
    scope,
    "invalid-type",
    name,
    `A task fails with an enum or a record, and ${name.text} is neither.`,
    "Declare one, as in: enum Failure { offline, refused }",
  );
}

export function bindMethod(node: MethodNode, scope: Scope): HostMember | undefined {
  const parameters = bindTypedList(node.parameters, scope);
  const type = node.result && bindType(node.result, scope);
  const failure = node.failure && bindFailure(node.failure, scope);
  if (!parameters || (node.result && !type) || (node.failure && !failure)) return undefined;
  const isStream = node.keyword.text === "stream";
  return {
    kind: isStream ? "task" : (node.keyword.text as HostMember["kind"]),
    ...declaredBy(node, node.name, scope),
    parameters,
    ...(isStream ? { item: type } : { result: type }),
    isSecret: node.result?.kind === "secretType",
    failure,
    isRepeatable: node.repeatable !== undefined,
  };
}
