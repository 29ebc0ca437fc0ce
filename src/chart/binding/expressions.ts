// Gives each expression its symbols and its type. Undefined stands for one with an error, which is reported once.
import { count } from "../../diagnostics/wording.js";
import { MAX_NESTING, tooDeep } from "../../syntax/limits.js";
import { type Group, type Token, soundItems } from "../../syntax/tree.js";
import { BUILT_INS, applyBuiltIn, membersOf } from "../builtins/table.js";
import type { BinaryOperator, Expression, ExpressionShape, HostMember } from "../model/chart.js";
import { describeParameters } from "../model/describe.js";
import { isHistory } from "../model/structure.js";
import { BOOL, type DataType, type Typed, describeType, unwrapped } from "../model/types.js";
import { blankValue } from "../model/values.js";
import type { BinaryNode, CallNode, ExpressionNode } from "../syntax/tree.js";
import { commonType, convert } from "./conversions.js";
import { bindLiteral, bindNumber } from "./literals.js";
import { applyOperator } from "./operators.js";
import { type Scope, allBound, findState, refuse, refuseUnknown, spanOfNode } from "./scope.js";

/** Where an expression stands. `wanted` gives `nil` and `[]` their types, and nothing is converted to it. */
interface Place {
  readonly scope: Scope;
  readonly depth: number;
  readonly wanted?: DataType;
}

type Bound = Expression | undefined;

const HOW_TO_USE: Readonly<Record<HostMember["kind"], string>> = {
  query: "A query gives a value, for a guard or an assignment.",
  action: "An action is a statement of its own.",
  task: "A state runs a task, with Run.",
};

function made(
  shape: ExpressionShape,
  type: DataType,
  node: ExpressionNode,
  scope: Scope,
): Expression {
  return Object.assign(shape, { type, span: spanOfNode(node, scope) });
}

function inner(node: ExpressionNode, { scope, depth }: Place, wanted?: DataType): Bound {
  return bindAt(node, { scope, depth: depth + 1, wanted });
}

function innerAs(node: ExpressionNode, place: Place, type: DataType): Bound {
  const expression = inner(node, place, type);
  return expression && convert(expression, type, place.scope);
}

/** How much the node's type depends on what is around it: 2 for `nil` and `[]`, 1 for another list. */
function needForContext(node: ExpressionNode): number {
  if (node.kind === "brackets") return needForContext(node.inner);
  if (node.kind === "list")
    return soundItems(node.items.items).every((item) => needForContext(item) === 2) ? 2 : 1;
  return node.kind === "literal" && node.token.text === "nil" ? 2 : 0;
}

function bindName(node: ExpressionNode & { kind: "name" }, scope: Scope): Bound {
  const { text } = node.name;
  const parameters = scope.parameters ?? [];
  const index = parameters.findIndex(({ name }) => name === text);
  if (parameters[index])
    return made({ kind: "parameter", name: text, index }, parameters[index].type, node, scope);
  const variable = scope.variables.get(text);
  if (variable) return made({ kind: "variable", variable }, variable.type, node, scope);
  const constant = scope.constants.get(text);
  if (constant) return made({ kind: "constant", constant }, constant.type, node, scope);
  const known = (): string[] => [
    ...parameters.map(({ name }) => name),
    ...scope.variables.keys(),
    ...scope.constants.keys(),
  ];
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

function isValueName(name: string, { parameters = [], variables, constants }: Scope): boolean {
  return (
    parameters.some((each) => each.name === name) ||
    (variables.get(name) ?? constants.get(name)) !== undefined
  );
}

function bindEnumValue(
  node: ExpressionNode & { kind: "member" },
  owner: Token,
  scope: Scope,
): Bound {
  const type = scope.types.get(owner.text);
  if (type?.kind !== "enum")
    return refuseUnknown(
      scope,
      "unknown-type",
      owner,
      `There is no enum ${owner.text}.`,
      () => scope.types.keys(),
      "Declare it with enum.",
    );
  const { text } = node.name;
  const known = (): string[] => type.values.map(({ name }) => name);
  return type.values.some(({ name }) => name === text)
    ? made({ kind: "value", value: text }, type, node, scope)
    : refuseUnknown(
        scope,
        "unknown-value",
        node.name,
        `${type.name} has no value ${text}.`,
        known,
        "Add it to the enum.",
      );
}

function bindMember(node: ExpressionNode & { kind: "member" }, place: Place): Bound {
  const { scope } = place;
  const { text } = node.name;
  const owner = node.owner.kind === "name" ? node.owner.name : undefined;
  if (
    owner &&
    !isValueName(owner.text, scope) &&
    (/^[A-Z]/.test(owner.text) || scope.types.get(owner.text))
  )
    return bindEnumValue(node, owner, scope);
  const operand = inner(node.owner, place);
  if (!operand) return undefined;
  const { type } = operand;
  const fields = type.kind === "record" ? type.fields : [];
  const field = fields.find(({ name }) => name === text);
  if (field) return made({ kind: "field", field, operand }, field.type, node, scope);
  const builtIn = membersOf(type).find(({ name }) => name === text);
  if (builtIn) return applyBuiltIn(builtIn, operand, spanOfNode(node, scope));
  const known = (): string[] => [...fields, ...membersOf(type)].map(({ name }) => name);
  const remedy =
    type.kind === "optional"
      ? "Say what stands for nil, as in: (value ?? fallback)"
      : "A record has fields, and a list has count. For anything else, ask a query.";
  return refuseUnknown(
    scope,
    "unknown-name",
    node.name,
    `${describeType(type)} has no ${text}.`,
    known,
    remedy,
  );
}

function bindArgumentsAt(
  name: Token,
  args: Group<ExpressionNode> | undefined,
  parameters: readonly Typed[],
  place: Place,
): readonly Expression[] | undefined {
  const nodes = soundItems(args?.items);
  if (nodes.length !== parameters.length) {
    const message = `${name.text} takes ${count(parameters.length, "argument")}, but gets ${nodes.length}.`;
    return refuse(
      place.scope,
      "argument-count",
      name,
      message,
      `It is ${name.text}(${describeParameters(parameters)}).`,
    );
  }
  return allBound(
    parameters.map(({ type }, index) => nodes[index] && innerAs(nodes[index], place, type)),
  );
}

/** The host's method of this name, which must be of this kind. */
export function findMember(
  name: Token,
  kind: HostMember["kind"],
  scope: Scope,
): HostMember | undefined {
  const member = scope.members.get(name.text);
  if (member?.kind === kind) return member;
  if (member)
    return refuse(
      scope,
      "type-mismatch",
      name,
      `${name.text} is declared with ${member.kind}, and not with ${kind}.`,
      HOW_TO_USE[member.kind],
    );
  const known = (): string[] => [
    ...scope.members.keys(),
    ...(kind === "query" ? scope.types.keys() : []),
  ];
  const example = `${kind} ${name.text}(…)${kind === "query" ? ": Bool" : ""}`;
  return refuseUnknown(
    scope,
    "unknown-name",
    name,
    `There is no ${kind} ${name.text}.`,
    known,
    `Declare it at the top: ${example}`,
  );
}

function bindCall(node: CallNode, place: Place): Bound {
  const { scope } = place;
  const record = scope.types.get(node.name.text);
  const query = record?.kind === "record" ? undefined : findMember(node.name, "query", scope);
  const [parameters, type] =
    record?.kind === "record" ? [record.fields, record] : [query?.parameters, query?.result];
  if (!parameters || !type) return undefined;
  const operands = bindArgumentsAt(node.name, node.args, parameters, place);
  if (operands)
    return made(
      query ? { kind: "query", query, operands } : { kind: "record", operands },
      type,
      node,
      scope,
    );
  return scope.isLenient
    ? made({ kind: "value", value: blankValue(type) }, type, node, scope)
    : undefined;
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
    return operand && applyBuiltIn(BUILT_INS.not, operand, spanOfNode(node, scope));
  }
  if (node.operand.kind === "literal" && node.operand.token.type === "number")
    return bindNumber(node.operand.token, node, scope, wanted);
  const operand = inner(node.operand, place);
  return (
    operand &&
    (applyBuiltIn(BUILT_INS.negate, operand, spanOfNode(node, scope)) ??
      refuse(
        scope,
        "type-mismatch",
        node,
        `- cannot take ${describeType(operand.type)}.`,
        "It takes a number.",
      ))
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

function bindAt(node: ExpressionNode, place: Place): Bound {
  const { scope, depth, wanted } = place;
  if (depth > MAX_NESTING) return void scope.problems.push(tooDeep(spanOfNode(node, scope)));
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
      const state = findState(node.name, scope);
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
  return bindAt(node, { scope, depth: 0, wanted });
}

export function bindExpressionAs(node: ExpressionNode, type: DataType, scope: Scope): Bound {
  return innerAs(node, { scope, depth: -1 }, type);
}

export function bindArguments(
  name: Token,
  args: Group<ExpressionNode> | undefined,
  parameters: readonly Typed[],
  scope: Scope,
): readonly Expression[] | undefined {
  return bindArgumentsAt(name, args, parameters, { scope, depth: 0 });
}
