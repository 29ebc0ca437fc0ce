// The names in a chart's types and expressions.
import { childNamedBy } from "../../chart/binding/child-members.js";
import { partOfChild } from "../../chart/binding/children.js";
import { BUILT_IN_NAMES } from "../../chart/binding/types.js";
import { type BuiltInEntry, usageOf } from "../../chart/builtins/entry.js";
import { membersOf } from "../../chart/builtins/table.js";
import type { Child } from "../../chart/model/chart.js";
import { outcomesOf } from "../../chart/model/tasks.js";
import { type DataType, describeType, unwrapped } from "../../chart/model/types.js";
import {
  type AccessNode,
  type ArgumentNode,
  type ExpressionNode,
  type TypeNode,
  type TypedNode,
  namesAlong,
} from "../../chart/syntax/tree.js";
import { lazily } from "../../support/memoize.js";
import { type Group, type Token, soundItems } from "../../syntax/tree.js";
import { ChartNames, type Enclosing } from "./chart-names.js";
import {
  type Argument,
  type Choice,
  type Declaration,
  type Explanation,
  type Kind,
  type Lazy,
  choicesIn,
  choicesOf,
} from "./symbols.js";

const TYPES = choicesOf("enum", "record", "type");
const CALLS = choicesOf("record", "func", "query");

export function readType(names: ChartNames, type: TypeNode | undefined): void {
  for (let node = type; node; node = node.of)
    if (node.kind === "namedType") {
      names.offer(node.name, [], BUILT_IN_NAMES);
      names.mention(node.name, TYPES);
    }
}

/** Parameters, or the fields of a record. */
export function readTyped(
  names: ChartNames,
  list: Group<TypedNode> | undefined,
  kind: Kind,
  owner: Declaration | undefined,
): void {
  for (const node of soundItems(list?.items)) {
    if (owner) names.declare(kind, node.name, node, owner);
    readType(names, node.type);
  }
}

/** An expression that is yet to be read, with what it may name. */
type Waiting = readonly [ExpressionNode, Enclosing];

function valuesIn({ choices }: Enclosing): Choice[] {
  return [...choices, ...choicesOf("variable", "constant", "enum", "child")];
}

/** What a call's arguments tell of a method that is not declared yet. */
function argumentsOf(
  names: ChartNames,
  args: readonly ArgumentNode[],
  around: Enclosing,
): Argument[] {
  return args.map((node) => ({
    name:
      node.kind === "labelled"
        ? node.label.text
        : node.kind === "name" || node.kind === "member"
          ? node.name.text
          : undefined,
    type: () => {
      const type =
        node.kind === "lambda"
          ? undefined
          : names.typeOf(node.kind === "labelled" ? node.value : node, around);
      return type && describeType(type);
    },
  }));
}

/** `labels` are what an argument's name may mean, and `itemType` is that of a lambda's item. */
function readArguments(
  names: ChartNames,
  args: Group<ArgumentNode> | undefined,
  around: Enclosing,
  labels: readonly Choice[],
  itemType?: Lazy<DataType>,
): Waiting[] {
  return soundItems(args?.items).map((node) => {
    if (node.kind === "lambda")
      return [node.value, names.withLocal(around, node.name, itemType?.())];
    if (node.kind !== "labelled") return [node, around];
    names.mention(node.label, labels);
    return [node.value, around];
  });
}

function readCallee(
  names: ChartNames,
  name: Token,
  choices: readonly Choice[],
  args: Group<ArgumentNode> | undefined,
  around: Enclosing,
): Waiting[] {
  names.mention(name, choices, argumentsOf(names, soundItems(args?.items), around));
  const owner = (): Declaration | undefined => names.symbols.resolve({ name: name.text, choices });
  const child = choices.some(({ kind }) => kind === "child")
    ? around.scope.children.get(name.text)
    : undefined;
  return readArguments(names, args, around, [
    ...(child ? choicesIn(child, "variable") : []),
    { kind: "parameter", owner },
    { kind: "field", owner },
  ]);
}

const WITH: Explanation = {
  head: "with(field: value, …)",
  summary: "A copy of the record, with these fields changed.",
};

function readMember(
  names: ChartNames,
  { owner, name, args }: AccessNode,
  around: Enclosing,
): Waiting[] {
  const child = childNamedBy(owner, around.scope);
  if (child) {
    const choices = args ? choicesIn(child, "func") : choicesIn(child, "variable", "child", "func");
    return [[owner, around], ...readCallee(names, name, choices, args, around)];
  }
  const ownerType = lazily(() => {
    const type = names.typeOf(owner, around);
    return type && unwrapped(type);
  });
  const declarationOf = (kind: Kind, typeName = ""): Declaration | undefined =>
    names.symbols.resolve({ name: typeName, choices: choicesOf(kind) });
  const record = (): Declaration | undefined => {
    const type = ownerType();
    return type?.kind === "record"
      ? names.symbols.declaredIn(type.span.source.path, "record", type.name)
      : undefined;
  };
  const enumeration = (): Declaration | undefined =>
    owner.kind === "name" && !ownerType() ? declarationOf("enum", owner.name.text) : undefined;
  const builtIns = (): BuiltInEntry[] => {
    const type = ownerType();
    return type ? membersOf(type) : [];
  };
  const [fields, isWith] = [
    [{ kind: "field", owner: record } as const],
    name.text === "with" && args !== undefined,
  ];
  names.offer(name, [], () => (record() ? ["with"] : builtIns().map((each) => each.name)));
  names.mention(name, isWith ? [] : [...fields, { kind: "value", owner: enumeration }]);
  names.symbols.explain(name.offset, () => {
    const found = builtIns().find((each) => each.name === name.text);
    if (found)
      return {
        head: `${found.on.label}.${usageOf(found)}: ${found.result.label}`,
        summary: found.summary,
      };
    return isWith ? WITH : undefined;
  });
  for (const node of isWith ? soundItems(args?.items) : [])
    if (node.kind === "name") names.offer(node.name, fields);
  const itemType = (): DataType | undefined => {
    const type = ownerType();
    return type?.kind === "list" ? type.of : undefined;
  };
  return [[owner, around], ...readArguments(names, args, around, fields, itemType)];
}

/** Mentions the children that lead the path. Gives the first name after those, and what it may mean. */
function enterChildren(
  names: ChartNames,
  [first, ...rest]: readonly [Token, ...Token[]],
): { name: Token; child?: Child; rest: Token[] } {
  let [name, child] = [first, undefined as Child | undefined];
  for (let next; (next = rest[0]); rest.shift()) {
    const inner: Child | undefined = child
      ? partOfChild(child, child.chart.children, name)
      : names.top.scope.children.get(name.text);
    if (!inner) break;
    names.mention(name, child ? choicesIn(child, "child") : choicesOf("child"));
    [name, child] = [next, inner];
  }
  return { name, child, rest };
}

/** A name of one of these kinds, after the names of any children, and then maybe the outcome of a task. */
export function readPath(
  names: ChartNames,
  path: readonly [Token, ...Token[]],
  kinds: readonly Kind[],
  args?: Group<ArgumentNode>,
  around = names.top,
): void {
  const {
    name,
    child,
    rest: [outcome],
  } = enterChildren(names, path);
  const choices = (...wanted: readonly Kind[]): Choice[] =>
    child ? choicesIn(child, ...wanted) : choicesOf(...wanted);
  const isStep = kinds.includes("task");
  names.offer(name, choices(...kinds, "child"), child && isStep ? ["done", "failed"] : []);
  if (outcome) {
    const task = child
      ? child.chart.members.find((each) => each.name === name.text)
      : around.scope.members.get(name.text);
    names.offer(outcome, [], task && isStep ? outcomesOf(task) : []);
  }
  const isEndOfChild = child !== undefined && isStep && /^(done|failed)$/.test(name.text);
  readCall(
    names,
    name,
    outcome
      ? choices("task")
      : isEndOfChild
        ? []
        : choices(...kinds.filter((kind) => kind !== "task")),
    args,
    around,
  );
}

/** Reads the node's own names, and gives the expressions inside it. */
function readExpression(names: ChartNames, [node, around]: Waiting): readonly Waiting[] {
  const here = (nodes: readonly ExpressionNode[]): Waiting[] => nodes.map((each) => [each, around]);
  switch (node.kind) {
    case "literal":
      return [];
    case "name":
      names.offer(node.name, CALLS);
      names.mention(node.name, valuesIn(around));
      return [];
    case "call":
      names.offer(node.name, valuesIn(around));
      return readCallee(names, node.name, CALLS, node.args, around);
    case "in":
      readPath(names, namesAlong(node), ["state", "child"]);
      return [];
    case "member":
      return readMember(names, node, around);
    case "conditional":
      return here([node.condition, node.ifSo, node.otherwise]);
    case "brackets":
      return here([node.inner]);
    case "list":
      return here(soundItems(node.items.items));
    case "prefix":
      return here([node.operand]);
    case "binary":
      return here([node.left, node.right]);
  }
}

/** A long chain of operators is too deep a tree for recursion. */
function readAll(names: ChartNames, waiting: Waiting[]): void {
  for (const each of waiting) for (const inner of readExpression(names, each)) waiting.push(inner);
}

export function readExpressions(
  names: ChartNames,
  nodes: readonly (ExpressionNode | undefined)[],
  around = names.top,
): void {
  readAll(
    names,
    nodes.filter((node) => node !== undefined).map((node) => [node, around]),
  );
}

export function readCall(
  names: ChartNames,
  name: Token,
  choices: readonly Choice[],
  args: Group<ArgumentNode> | undefined,
  around = names.top,
): void {
  readAll(names, readCallee(names, name, choices, args, around));
}
