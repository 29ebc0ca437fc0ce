// Calls of funcs, records and the host's methods, and their arguments.
import { count } from "../../diagnostics/wording.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { itemAt } from "../../support/group.js";
import { type Group, type Token, soundItems } from "../../syntax/tree.js";
import { MEMBERS } from "../builtins/table.js";
import type { Expression, ExpressionShape, HostMember } from "../model/chart.js";
import { describeParameters } from "../model/describe.js";
import type { DataType, Typed } from "../model/types.js";
import { blankValue } from "../model/values.js";
import type { ArgumentNode, CallNode, LambdaNode } from "../syntax/tree.js";
import { type Bound, type Place, innerAs, made } from "./place.js";
import { type Scope, allBound, refuse, refuseUnknown } from "./scope.js";

const HOW_TO_USE: Readonly<Record<HostMember["kind"], string>> = {
  query: "A query gives a value, for a guard or an assignment.",
  action: "An action is a statement of its own.",
  task: "A state runs a task or a stream, with Run.",
};

function refuseLambda(node: LambdaNode, scope: Scope): undefined {
  return refuse(
    scope,
    "misplaced",
    node,
    `Only some of a list's methods, such as map and filter, take ${node.name.text} => ….`,
    "Give a value here.",
  );
}

function bindArgument(
  node: ArgumentNode,
  index: number,
  parameters: readonly Typed[],
  place: Place,
): Bound {
  const [{ name, type }, { scope }] = [itemAt(parameters, index), place];
  if (node.kind === "lambda") return refuseLambda(node, scope);
  if (node.kind !== "labelled") return innerAs(node, place, type);
  const { label, value } = node;
  if (label.text === name) return innerAs(value, place, type);
  const names = parameters.map((each) => each.name);
  const remedy = names.includes(label.text)
    ? `Give the arguments in their declared order: ${names.join(", ")}.`
    : (didYouMean(label.text, [name]) ?? `Write ${name}:, or leave the name out.`);
  return refuse(
    scope,
    "unknown-name",
    label,
    `This argument is ${name}, and not ${label.text}.`,
    remedy,
  );
}

export function bindArgumentsAt(
  name: Token,
  args: Group<ArgumentNode> | undefined,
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
  return allBound(nodes.map((node, index) => bindArgument(node, index, parameters, place)));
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
      `${name.text} is declared with ${member.item ? "stream" : member.kind}, and not with ${kind}.`,
      HOW_TO_USE[member.kind],
    );
  if (scope.funcs.get(name.text))
    return refuse(
      scope,
      "type-mismatch",
      name,
      `${name.text} is declared with func, and not with ${kind}.`,
      "A func gives a value, for a guard or an assignment.",
    );
  const known = (): string[] => [
    ...scope.members.keys(),
    ...(kind === "query" ? [...scope.types.keys(), ...scope.funcs.keys()] : []),
  ];
  const example = `${kind} ${name.text}(…)${kind === "query" ? ": Bool" : ""}`;
  return refuseUnknown(
    scope,
    "unknown-name",
    name,
    `There is no ${kind} ${name.text}.`,
    known,
    kind === "query" && MEMBERS.some((each) => each.name === name.text)
      ? `The built-in ${name.text} follows a dot, as in value.${name.text}.`
      : `Declare it at the top: ${example}`,
  );
}

interface Callee {
  readonly parameters: readonly Typed[];
  readonly type: DataType;
  shapeWith(operands: readonly Expression[]): ExpressionShape;
}

function findCallee(name: Token, scope: Scope): Callee | undefined {
  const record = scope.types.get(name.text);
  if (record?.kind === "record")
    return {
      parameters: record.fields,
      type: record,
      shapeWith: (operands) => ({ kind: "record", operands }),
    };
  const func = scope.funcs.get(name.text);
  if (func)
    return {
      parameters: func.parameters,
      type: func.result,
      shapeWith: (operands) => ({ kind: "call", func, operands }),
    };
  const query = findMember(name, "query", scope);
  return (
    query?.result && {
      parameters: query.parameters,
      type: query.result,
      shapeWith: (operands) => ({ kind: "query", query, operands }),
    }
  );
}

export function bindCall(node: CallNode, place: Place): Bound {
  const { scope } = place;
  const callee = findCallee(node.name, scope);
  if (!callee) return undefined;
  const { parameters, type } = callee;
  const operands = bindArgumentsAt(node.name, node.args, parameters, place);
  if (operands) return made(callee.shapeWith(operands), type, node, scope);
  return scope.isLenient
    ? made({ kind: "value", value: blankValue(type) }, type, node, scope)
    : undefined;
}
