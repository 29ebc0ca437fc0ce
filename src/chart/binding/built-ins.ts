// Checks a built-in's argument against what its entry in the table says.
import type { Span } from "../../diagnostics/diagnostic.js";
import { soundItems } from "../../syntax/tree.js";
import { type BuiltInEntry, type Parameter, usageOf } from "../builtins/entry.js";
import { itemTypeOf } from "../builtins/lists.js";
import { applyBuiltIn, membersOf } from "../builtins/table.js";
import type { Expression } from "../model/chart.js";
import {
  BOOL,
  type DataType,
  type Typed,
  containsType,
  describeType,
  isNumber,
  unwrapped,
} from "../model/types.js";
import type { AccessNode, ExpressionNode, LambdaNode } from "../syntax/tree.js";
import { commonType, convert, widened } from "./conversions.js";
import { type Bound, type Place, asksNoQuery, inner, innerAs, made } from "./place.js";
import { type Scope, namedBy, refuse, spanOfNode, withLocals } from "./scope.js";

/** A chart cannot tell whether two of the host's values are equal. */
function isComparable(expression: Expression, scope: Scope): boolean {
  if (!containsType(expression.type, "host")) return true;
  refuse(
    scope,
    "type-mismatch",
    expression.span,
    "A chart can compare a host's type only with nil.",
    "Go by a field of another type, such as an id.",
  );
  return false;
}

function bindLambdaBody(
  node: ExpressionNode,
  { gives }: Parameter & { readonly kind: "lambda" },
  place: Place,
): Bound {
  const { scope, wanted } = place;
  if (gives === "Bool") return innerAs(node, place, BOOL);
  const list = gives === "anything" && wanted ? unwrapped(wanted) : undefined;
  const wantedItem = list?.kind === "list" ? list.of : undefined;
  const body = inner(node, place, wantedItem);
  if (!body || (gives === "key" && !isComparable(body, scope))) return undefined;
  if (gives === "number" && !isNumber(body.type))
    return refuse(
      scope,
      "type-mismatch",
      body.span,
      `This is ${describeType(body.type)}, where a number is needed.`,
      body.type.kind === "optional"
        ? "Say what stands for nil, as in: value ?? fallback"
        : "Give an Int, a Long or a Double. To sort by text, ask a query.",
    );
  return (wantedItem && widened(body, wantedItem)) ?? body;
}

function bindLambda(
  node: LambdaNode,
  parameter: Parameter & { readonly kind: "lambda" },
  list: DataType,
  place: Place,
): Bound {
  const { scope } = place;
  const local: Typed = { ...namedBy(node.name, scope), type: itemTypeOf(list) };
  const operand = bindLambdaBody(node.value, parameter, {
    ...place,
    scope: withLocals(scope, local),
  });
  return operand && asksNoQuery(operand, "What follows =>", scope)
    ? made({ kind: "lambda", local, operand }, operand.type, node, scope)
    : undefined;
}

/** `2.min(0.5)` is the `min` of Doubles. */
function bindWithNumber(
  { name }: BuiltInEntry,
  owner: Expression,
  node: ExpressionNode,
  span: Span,
  place: Place,
): Bound {
  const written = inner(node, place, owner.type);
  const type =
    written && isNumber(written.type) ? commonType(owner.type, written.type) : owner.type;
  const [left, right] = [widened(owner, type), written && convert(written, type, place.scope)];
  const entry = membersOf(type).find((each) => each.name === name);
  return entry && left && right && applyBuiltIn(entry, [left, right], span);
}

export function bindBuiltIn(
  entry: BuiltInEntry,
  node: AccessNode,
  owner: Expression,
  place: Place,
): Bound {
  const [{ parameter }, { scope }] = [entry, place];
  const span = spanOfNode(node, scope);
  if (!parameter) return applyBuiltIn(entry, [owner], span);
  const [written, ...others] = soundItems(node.args?.items);
  const refusing = (message: string): undefined =>
    refuse(scope, "argument-count", node.name, message, `Write ${usageOf(entry)}.`);
  if (!written || others.length > 0) return refusing(`${entry.name} takes one argument.`);
  if (written.kind === "labelled") return refusing(`The argument of ${entry.name} has no name.`);
  const applied = (argument: Bound): Bound =>
    argument && applyBuiltIn(entry, [owner, argument], span);
  if (parameter.kind === "lambda")
    return written.kind === "lambda"
      ? applied(bindLambda(written, parameter, owner.type, place))
      : refusing(`${entry.name} takes a name for each item, then =>, and then an expression.`);
  if (written.kind === "lambda") return refusing(`${entry.name} takes a value, and no =>.`);
  switch (parameter.kind) {
    case "value":
      return applied(innerAs(written, place, parameter.type));
    case "item":
      return isComparable(owner, scope)
        ? applied(innerAs(written, place, itemTypeOf(owner.type)))
        : undefined;
    case "number":
      return bindWithNumber(entry, owner, written, span, place);
  }
}
