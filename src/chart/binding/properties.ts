import { stringValueOf } from "../../syntax/literals.js";
import { type Group, type Token, soundItems } from "../../syntax/tree.js";
import { type Expression, MILLISECONDS, type Property } from "../model/chart.js";
import { BOOL, INT } from "../model/types.js";
import type { ExpressionNode, PropertyNode } from "../syntax/tree.js";
import { fixedValueOf } from "./declarations.js";
import { bindExpressionAs } from "./expressions.js";
import { asksNoQuery } from "./place.js";
import { type Scope, spanOfNode } from "./scope.js";
import { bindUnit } from "./transitions.js";

function bindCondition(written: Group<ExpressionNode>, scope: Scope): Expression | undefined {
  const [node] = soundItems(written.items);
  const condition = node && bindExpressionAs(node, BOOL, scope);
  return condition && asksNoQuery(condition, "A property", scope) ? condition : undefined;
}

/** In milliseconds. As for a timer, a negative time counts as none. */
function bindTimeLimit(amount: ExpressionNode, unit: Token, scope: Scope): number | undefined {
  const [expression, size] = [bindExpressionAs(amount, INT, scope), bindUnit(unit, scope)];
  const value = expression && fixedValueOf(expression, scope);
  return typeof value === "number" && size ? Math.max(value, 0) * MILLISECONDS[size] : undefined;
}

export function bindProperty(node: PropertyNode, scope: Scope): Property | undefined {
  const { keyword, title, amount, unit } = node;
  const condition = bindCondition(node.condition, scope);
  const response = node.response && bindCondition(node.response, scope);
  const within = amount && unit && bindTimeLimit(amount, unit, scope);
  if (!condition || (node.response && !response) || (amount && within === undefined))
    return undefined;
  return {
    kind: keyword.text as Property["kind"],
    title: stringValueOf(title),
    condition,
    response,
    within,
    span: spanOfNode(title, scope),
  };
}
