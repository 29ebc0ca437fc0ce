// Gives each expression its symbols and its type.
import { reachableFrom } from "../../support/group.js";
import { MAX_NESTING, tooDeep } from "../../syntax/limits.js";
import { type Group, type Token, soundItems } from "../../syntax/tree.js";
import { BUILT_INS, applyBuiltIn } from "../builtins/table.js";
import type { BinaryOperator, Expression } from "../model/chart.js";
import { isHistory } from "../model/structure.js";
import {
  BOOL,
  type DataType,
  type DeclaredType,
  type Typed,
  describeType,
  isNumber,
  orNil,
  typesJustInside,
  unwrapped,
} from "../model/types.js";
import {
  type ArgumentNode,
  type BinaryNode,
  type ConditionalNode,
  type ExpressionNode,
  namesAlong,
} from "../syntax/tree.js";
import { bindArgumentsAt, bindCall } from "./calls.js";
import { refuseChildAsValue } from "./child-members.js";
import { findStateOfChild } from "./children.js";
import { commonType, convert, widened } from "./conversions.js";
import { bindLiteral, bindNumber } from "./literals.js";
import { bindMember } from "./members.js";
import { applyOperator } from "./operators.js";
import { type Bound, type Place, inner, innerAs, made } from "./place.js";
import {
  type Scope,
  allBound,
  findLocal,
  findState,
  refuse,
  refuseUnknown,
  spanOfNode,
} from "./scope.js";

/** How much the node's type depends on what is around it: 2 for `nil` and `[]`, 1 for another list. */
function needForContext(node: ExpressionNode): number {
  if (node.kind === "brackets") return needForContext(node.inner);
  if (node.kind === "conditional")
    return Math.min(needForContext(node.ifSo), needForContext(node.otherwise));
  if (node.kind === "list")
    return soundItems(node.items.items).every((item) => needForContext(item) === 2) ? 2 : 1;
  return node.kind === "literal" && node.token.text === "nil" ? 2 : 0;
}

function bindName(node: ExpressionNode & { kind: "name" }, scope: Scope): Bound {
  const { text } = node.name;
  const local = findLocal(text, scope);
  if (local) return made({ kind: "local", local }, local.type, node, scope);
  const parameters = scope.parameters ?? [];
  const index = parameters.findIndex(({ name }) => name === text);
  if (parameters[index])
    return made({ kind: "parameter", name: text, index }, parameters[index].type, node, scope);
  const variable = scope.variables.get(text);
  if (variable) return made({ kind: "variable", variable }, variable.type, node, scope);
  const constant = scope.constants.get(text);
  if (constant) return made({ kind: "constant", constant }, constant.type, node, scope);
  const child = scope.children.get(text);
  if (child) return refuseChildAsValue(node, child, scope);
  const known = (): string[] => [
    ...[...(scope.locals ?? []), ...parameters].map(({ name }) => name),
    ...scope.variables.keys(),
    ...scope.constants.keys(),
  ];
  if (scope.funcs.get(text))
    return refuse(
      scope,
      "unknown-name",
      node.name,
      `${text} is a func, and needs its brackets.`,
      `Write ${text}().`,
    );
  const remedy = scope.members.get(text)
    ? `To ask the host, write ${text}().`
    : scope.states.get(text)
      ? `To test for the state, write in(${text}).`
      : "Declare it with var or const, or list it after the trigger.";
  return refuseUnknown(
    scope,
    "unknown-name",
    node.name,
    `There is no variable, constant or parameter ${text} here.`,
    known,
    remedy,
  );
}

function bindList(node: ExpressionNode & { kind: "list" }, place: Place): Bound {
  const { scope, wanted } = place;
  const nodes = soundItems(node.items.items);
  const given = wanted && unwrapped(wanted);
  // Each item is bound once. Those that say least come last, and take the type of the others.
  let of = given?.kind === "list" ? given.of : undefined;
  const early = new Map<ExpressionNode, Bound>();
  if (!of) {
    for (const item of nodes.filter((each) => needForContext(each) < 2)) {
      const bound = inner(item, place);
      if (!bound) return undefined;
      early.set(item, bound);
      of = of ? commonType(of, bound.type) : bound.type;
    }
    const hasNil = nodes.some((item) => item.kind === "literal" && item.token.text === "nil");
    if (of && hasNil) of = { kind: "optional", of: unwrapped(of) };
  }
  if (!of) {
    const message = wanted
      ? `This is a list, where ${describeType(wanted)} is needed.`
      : "Nothing says which type this list has.";
    return refuse(scope, "type-mismatch", node, message, "Use it with a variable that is a List.");
  }
  const type = of;
  const operands = allBound(
    nodes.map((item) => {
      const bound = early.get(item) ?? inner(item, place, type);
      return bound && convert(bound, type, scope);
    }),
  );
  return operands && made({ kind: "list", operands }, { kind: "list", of }, node, scope);
}

function bindPrefix(node: ExpressionNode & { kind: "prefix" }, place: Place): Bound {
  const { scope, wanted } = place;
  if (node.sign.text === "!") {
    const operand = innerAs(node.operand, place, BOOL);
    return operand && applyBuiltIn(BUILT_INS.not, [operand], spanOfNode(node, scope));
  }
  if (node.operand.kind === "literal" && node.operand.token.type === "number")
    return bindNumber(node.operand.token, node, scope, wanted);
  const operand = inner(node.operand, place);
  if (!operand) return undefined;
  return isNumber(operand.type)
    ? applyBuiltIn(BUILT_INS.negate, [operand], spanOfNode(node, scope))
    : refuse(
        scope,
        "type-mismatch",
        node,
        `- cannot take ${describeType(operand.type)}.`,
        "It takes a number.",
      );
}

/** A chain of `&&` or of `||` is one expression, however long. */
function bindLogic(node: BinaryNode, operator: "&&" | "||", place: Place): Bound {
  const nodes: ExpressionNode[] = [];
  let rest: ExpressionNode = node;
  for (; rest.kind === "binary" && rest.operator.text === operator; rest = rest.left)
    nodes.push(rest.right);
  const operands = allBound([rest, ...nodes.reverse()].map((each) => innerAs(each, place, BOOL)));
  return operands && made({ kind: "logic", operator, operands }, BOOL, node, place.scope);
}

function bindBinary(node: BinaryNode, place: Place): Bound {
  const operator = node.operator.text as BinaryOperator | "&&" | "||";
  if (operator === "&&" || operator === "||") return bindLogic(node, operator, place);
  const rightFirst = operator !== "??" && needForContext(node.left) > needForContext(node.right);
  const [leading, other] = rightFirst ? [node.right, node.left] : [node.left, node.right];
  const first = inner(leading, place, operator === "+" ? place.wanted : undefined);
  if (!first && needForContext(other) > 0) return undefined;
  const second = inner(other, place, first?.type);
  if (!first || !second) return undefined;
  const [left, right] = rightFirst ? [second, first] : [first, second];
  return applyOperator(operator, left, right, spanOfNode(node, place.scope), place.scope);
}

/** Whether a branch is `nil`, however deep among conditionals and brackets. */
function hasNilBranch(node: ExpressionNode): boolean {
  if (node.kind === "brackets") return hasNilBranch(node.inner);
  if (node.kind === "conditional") return hasNilBranch(node.ifSo) || hasNilBranch(node.otherwise);
  return node.kind === "literal" && node.token.text === "nil";
}

function bindConditional(node: ConditionalNode, place: Place): Bound {
  const { scope, wanted } = place;
  const condition = innerAs(node.condition, place, BOOL);
  const isOtherwiseFirst = needForContext(node.ifSo) > needForContext(node.otherwise);
  const [leading, other] = isOtherwiseFirst
    ? [node.otherwise, node.ifSo]
    : [node.ifSo, node.otherwise];
  const first = inner(leading, place, wanted);
  if (!first) return undefined;
  const second = inner(other, place, hasNilBranch(other) ? orNil(first.type) : first.type);
  if (!condition || !second) return undefined;
  const type = commonType(first.type, second.type);
  const [ifSo, otherwise] = isOtherwiseFirst ? [second, first] : [first, second];
  const branches = allBound([widened(ifSo, type), widened(otherwise, type)]);
  return branches
    ? made({ kind: "conditional", operands: [condition, ...branches] }, type, node, scope)
    : refuse(
        scope,
        "type-mismatch",
        node,
        `One branch is ${describeType(ifSo.type)}, and the other is ${describeType(otherwise.type)}.`,
        "Give both one type.",
      );
}

function bindAt(node: ExpressionNode, place: Place): Bound {
  const { scope, depth } = place;
  if (depth > MAX_NESTING) return void scope.problems.push(tooDeep(spanOfNode(node, scope)));
  scope.nesting.depth++;
  const bound = bindByKind(node, place);
  scope.nesting.depth--;
  return bound;
}

function bindByKind(node: ExpressionNode, place: Place): Bound {
  const { scope, wanted } = place;
  switch (node.kind) {
    case "literal":
      return bindLiteral(node.token, scope, wanted);
    case "name":
      return bindName(node, scope);
    case "member":
      return bindMember(node, place);
    case "call":
      return bindCall(node, place);
    case "in": {
      const isOfChild =
        node.dotted ?? (!scope.states.get(node.name.text) && scope.children.get(node.name.text));
      const state = isOfChild
        ? findStateOfChild(namesAlong(node), scope)
        : findState(node.name, scope);
      return state && isHistory(state)
        ? refuse(
            scope,
            "invalid-target",
            node.name,
            `${state.name} is a history, which is never active.`,
            "Name a state.",
          )
        : state && made({ kind: "in", state }, BOOL, node, scope);
    }
    case "conditional":
      return bindConditional(node, place);
    case "brackets":
      return inner(node.inner, place, wanted);
    case "list":
      return bindList(node, place);
    case "prefix":
      return bindPrefix(node, place);
    case "binary":
      return bindBinary(node, place);
  }
}

/** With the type that it has by itself. `wanted` is only what `nil` and `[]` go by. */
export function bindExpression(node: ExpressionNode, scope: Scope, wanted?: DataType): Bound {
  return bindAt(node, { scope, depth: 0, wanted, bind: bindAt });
}

/** A test gives values to children too, whose types the source may hide or not use. There the type that is needed wins. */
function seeing(needed: readonly DataType[], scope: Scope): Scope {
  if (!scope.allowsAny) return scope;
  const inside = reachableFrom(needed, typesJustInside).flatMap((type) =>
    "name" in type && type.home ? type : [],
  );
  const { types } = scope;
  const get = (name: string): DeclaredType | undefined =>
    inside.find((type) => type.name === name) ?? types.get(name);
  return inside.length > 0 ? { ...scope, types: { get, keys: () => types.keys() } } : scope;
}

export function bindExpressionAs(node: ExpressionNode, type: DataType, scope: Scope): Bound {
  return innerAs(node, { scope: seeing([type], scope), depth: -1, bind: bindAt }, type);
}

export function bindArguments(
  name: Token,
  args: Group<ArgumentNode> | undefined,
  parameters: readonly Typed[],
  scope: Scope,
): readonly Expression[] | undefined {
  const types = parameters.map(({ type }) => type);
  return bindArgumentsAt(name, args, parameters, {
    scope: seeing(types, scope),
    depth: 0,
    bind: bindAt,
  });
}
