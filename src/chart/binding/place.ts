// What the binders of each kind of expression share.
import type { AnyNode } from "../../syntax/tree.js";
import type { Expression, ExpressionShape } from "../model/chart.js";
import { partsOf } from "../model/code.js";
import type { DataType } from "../model/types.js";
import type { ExpressionNode } from "../syntax/tree.js";
import { convert } from "./conversions.js";
import { type Scope, refuse, spanOfNode } from "./scope.js";

/** Undefined stands for an expression with an error, which is reported once. */
export type Bound = Expression | undefined;

/** Where an expression stands. `wanted` gives `nil` and `[]` their types, and nothing is converted to it. */
export interface Place {
  readonly scope: Scope;
  readonly depth: number;
  readonly wanted?: DataType;
  /** Binds any expression. It is passed down, as each kind holds the others. */
  readonly bind: (node: ExpressionNode, place: Place) => Bound;
}

export function made(
  shape: ExpressionShape,
  type: DataType,
  node: AnyNode,
  scope: Scope,
): Expression {
  return Object.assign(shape, { type, span: spanOfNode(node, scope) });
}

export function inner(
  node: ExpressionNode,
  { scope, depth, bind }: Place,
  wanted?: DataType,
): Bound {
  return bind(node, { scope, depth: depth + 1, wanted, bind });
}

export function innerAs(node: ExpressionNode, place: Place, type: DataType): Bound {
  const expression = inner(node, place, type);
  return expression && convert(expression, type, place.scope);
}

/** Reports a query in code that must be pure. `subject` begins the message. */
export function asksNoQuery(expression: Expression, subject: string, scope: Scope): boolean {
  const query = partsOf(expression).find((part) => part.kind === "query");
  if (query)
    refuse(
      scope,
      "misplaced",
      query.span,
      `${subject} cannot ask the host, whose answer may be anything.`,
      "Keep the answer in a variable, and use that.",
    );
  return query === undefined;
}
