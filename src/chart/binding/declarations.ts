// Types, constants, variables and the host's methods.
import type { Token } from "../../syntax/tree.js";
import type { Constant, Expression, HostMember, Variable } from "../model/chart.js";
import { partsOf } from "../model/code.js";
import { fold } from "../model/fold.js";
import { containsType, describeType } from "../model/types.js";
import { MOST_VALUE_SIZE, sizeOf } from "../model/value-size.js";
import type { Value } from "../model/values.js";
import type { ConstantNode, MethodNode, VariableNode } from "../syntax/tree.js";
import { bindExpression, bindExpressionAs } from "./expressions.js";
import { type Scope, type Table, declaredBy, namedBy, refuse } from "./scope.js";
import { bindType, bindTyped, bindTypedList } from "./types.js";

/** How long a chain of declarations may be, each of which needs the next. */
const MOST_WAITING = 20;

/** Declarations that are bound when something first needs them. */
export class Declarations<Node, Item> implements Table<Item> {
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
      refuse(scope, "circular", token, `${name} is made from itself.`, "Break the circle.");
    else if (this.waiting.size >= MOST_WAITING)
      refuse(
        scope,
        "too-deep",
        token,
        `${name} is needed through more than ${MOST_WAITING} later declarations.`,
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

/** The value of what may have only literals and constants. */
export function fixedValueOf(expression: Expression, scope: Scope): Value | undefined {
  const parts = partsOf(expression);
  const changing = parts.find(
    ({ kind }) => kind === "variable" || kind === "query" || kind === "in",
  );
  if (changing)
    return refuse(
      scope,
      "not-constant",
      changing.span,
      "This value may use only literals and constants.",
      "Assign it in an Entry.",
    );
  const size = parts.reduce(
    (sum, part) => sum + (part.kind === "constant" ? sizeOf(part.constant.value) : 0),
    0,
  );
  return size > MOST_VALUE_SIZE
    ? refuse(
        scope,
        "too-large",
        expression.span,
        "This value has more than a million parts.",
        "Get it from a query.",
      )
    : fold(expression);
}

export function bindConstant(node: ConstantNode, scope: Scope): Constant | undefined {
  const expression = bindExpression(node.value, scope);
  const value = expression && fixedValueOf(expression, scope);
  return value === undefined || !expression
    ? undefined
    : { ...namedBy(node.name, scope), type: expression.type, value };
}

export function bindVariable(node: VariableNode, scope: Scope): Variable | undefined {
  const declared = bindTyped(node.declared, scope);
  if (!declared) return undefined;
  const { name, type } = declared;
  if (!node.unsaved && containsType(type, "host"))
    refuse(
      scope,
      "unsaved-type",
      declared.span,
      `A snapshot cannot hold ${describeType(type)}, which has a type of the host's.`,
      `Write: unsaved var ${name}`,
    );
  const expression = bindExpressionAs(node.value, type, scope);
  const initial = expression && fixedValueOf(expression, scope);
  // Its uses are still checked where only the value is wrong.
  return {
    ...declared,
    ...declaredBy(node, node.declared.name, scope),
    initial: initial ?? null,
    isSaved: !node.unsaved,
  };
}

export function bindMethod(node: MethodNode, scope: Scope): HostMember | undefined {
  const parameters = bindTypedList(node.parameters, scope);
  const result = node.result && bindType(node.result, scope);
  if (!parameters || (node.result && !result)) return undefined;
  return {
    kind: node.keyword.text as HostMember["kind"],
    ...declaredBy(node, node.name, scope),
    parameters,
    result,
  };
}
