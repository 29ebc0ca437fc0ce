// What a parent reads of its child: `verify?.attempts`, `verify?.total()` or `verify?.inner?.attempts`.
import type { Token } from "../../syntax/tree.js";
import type { Child } from "../model/chart.js";
import { BOOL, orNil } from "../model/types.js";
import type { AccessNode, ExpressionNode } from "../syntax/tree.js";
import { bindArgumentsAt } from "./calls.js";
import { findInChild, partOfChild } from "./children.js";
import { widened } from "./conversions.js";
import { type Bound, type Place, made } from "./place.js";
import { type Scope, findLocal, refuse } from "./scope.js";

/** The child that an expression names, if it names one. A parameter or a local of that name hides it. */
export function childNamedBy(node: ExpressionNode, scope: Scope): Child | undefined {
  const names: Token[] = [];
  let first = node;
  for (; first.kind === "member" && !first.args; first = first.owner) names.push(first.name);
  if (first.kind !== "name") return undefined;
  const { text } = first.name;
  const isHidden = findLocal(text, scope) ?? scope.parameters?.find(({ name }) => name === text);
  let child = isHidden ? undefined : scope.children.get(text);
  for (const name of names.reverse()) child &&= partOfChild(child, child.chart.children, name);
  return child;
}

export function refuseChildAsValue(node: ExpressionNode, { name }: Child, scope: Scope): undefined {
  return refuse(
    scope,
    "type-mismatch",
    node,
    `${name} is a child, which is no value.`,
    `Write in(${name}) to ask whether it runs, or read one of its variables after ?.`,
  );
}

function bindRead(node: AccessNode, child: Child, place: Place): Bound {
  const [{ scope }, { name, args }, { variables, funcs, children }] = [place, node, child.chart];
  const inner = partOfChild(child, children, name);
  if (inner) return refuseChildAsValue(node, inner, scope);
  if (!args && partOfChild(child, funcs, name) && !partOfChild(child, variables, name))
    return refuse(
      scope,
      "unknown-name",
      name,
      `${name.text} is a func, and needs its brackets.`,
      `Write ${name.text}().`,
    );
  if (!args) {
    const readable = variables.filter(({ role }) => role !== "result");
    const variable = findInChild(child, readable, name, "variable", scope);
    return variable && made({ kind: "variable", variable }, variable.type, node, scope);
  }
  const func = findInChild(child, funcs, name, "func", scope);
  const operands = func && bindArgumentsAt(name, args, func.parameters, place);
  return operands && made({ kind: "call", func, operands }, func.result, node, scope);
}

/** It is nil while the child is not running. */
export function bindMemberOfChild(node: AccessNode, child: Child, place: Place): Bound {
  const { scope } = place;
  if (node.dot.text === ".")
    return refuse(
      scope,
      "type-mismatch",
      node.dot,
      `${child.name} may not be running.`,
      `Write ?.${node.name.text}, which is nil then. To test for a state, write in(${child.name}.State).`,
    );
  const read = bindRead(node, child, place);
  const value = read && widened(read, orNil(read.type));
  if (!value) return undefined;
  const operands = [
    made({ kind: "in", state: child.chart.root }, BOOL, node.owner, scope),
    value,
    made({ kind: "value", value: null }, value.type, node, scope),
  ];
  return made({ kind: "conditional", operands }, value.type, node, scope);
}
