// The names in a chart's types, expressions and statements.
import { BUILT_IN_NAMES } from "../../chart/binding/types.js";
import { type BuiltInEntry, membersOf } from "../../chart/builtins/table.js";
import { describeType, unwrapped } from "../../chart/model/types.js";
import type {
  BranchNode,
  ExpressionNode,
  StatementNode,
  TypeNode,
  TypedNode,
} from "../../chart/syntax/tree.js";
import { lazily } from "../../support/memoize.js";
import { type Group, type Token, soundItems } from "../../syntax/tree.js";
import { ChartNames, type Enclosing } from "./chart-names.js";
import { type Argument, type Choice, type Declaration, type Kind, choicesOf } from "./symbols.js";

const TYPES = choicesOf("enum", "record", "type");
const CALLS = choicesOf("record", "query");

function valuesIn({ declaration }: Enclosing): Choice[] {
  return [
    { kind: "parameter", owner: () => declaration },
    ...choicesOf("variable", "constant", "enum"),
  ];
}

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

/** What a call's arguments tell of a method that is not declared yet. */
function argumentsOf(
  names: ChartNames,
  args: readonly ExpressionNode[],
  trigger: Enclosing,
): Argument[] {
  return args.map((node) => ({
    name: node.kind === "name" || node.kind === "member" ? node.name.text : undefined,
    type: () => {
      const type = names.typeOf(node, trigger);
      return type && describeType(type);
    },
  }));
}

export function readCall(
  names: ChartNames,
  name: Token,
  choices: readonly Choice[],
  args: Group<ExpressionNode> | undefined,
  trigger: Enclosing,
): void {
  names.mention(name, choices, argumentsOf(names, soundItems(args?.items), trigger));
  readExpressions(names, soundItems(args?.items), trigger);
}

function readMember(
  names: ChartNames,
  { owner, name }: ExpressionNode & { readonly kind: "member" },
  trigger: Enclosing,
): void {
  const ownerType = lazily(() => {
    const type = names.typeOf(owner, trigger);
    return type && unwrapped(type);
  });
  const declarationOf = (kind: Kind, typeName = ""): Declaration | undefined =>
    names.symbols.resolve({ name: typeName, choices: choicesOf(kind) });
  const record = (): Declaration | undefined => {
    const type = ownerType();
    return type?.kind === "record" ? declarationOf("record", type.name) : undefined;
  };
  const enumeration = (): Declaration | undefined =>
    owner.kind === "name" && !ownerType() ? declarationOf("enum", owner.name.text) : undefined;
  const builtIns = (): BuiltInEntry[] => {
    const type = ownerType();
    return type ? membersOf(type) : [];
  };
  names.offer(name, [], () => builtIns().map((each) => each.name));
  names.mention(name, [
    { kind: "field", owner: record },
    { kind: "value", owner: enumeration },
  ]);
  names.symbols.explain(name.offset, () => {
    const found = builtIns().find((each) => each.name === name.text);
    return found && { head: `${found.on}.${found.name}`, summary: found.summary };
  });
}

/** Reads the node's own name, and gives the expressions inside it. */
function readExpression(
  names: ChartNames,
  node: ExpressionNode,
  trigger: Enclosing,
): readonly ExpressionNode[] {
  switch (node.kind) {
    case "literal":
      return [];
    case "name":
      names.offer(node.name, CALLS);
      names.mention(node.name, valuesIn(trigger));
      return [];
    case "call":
      names.offer(node.name, valuesIn(trigger));
      names.mention(node.name, CALLS, argumentsOf(names, soundItems(node.args.items), trigger));
      return soundItems(node.args.items);
    case "in":
      names.mention(node.name, choicesOf("state"));
      return [];
    case "member":
      readMember(names, node, trigger);
      return [node.owner];
    case "brackets":
      return [node.inner];
    case "list":
      return soundItems(node.items.items);
    case "prefix":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
  }
}

/** A long chain of operators is too deep a tree for recursion. */
export function readExpressions(
  names: ChartNames,
  nodes: readonly (ExpressionNode | undefined)[],
  trigger: Enclosing = {},
): void {
  const waiting = nodes.filter((node) => node !== undefined);
  for (const node of waiting)
    for (const inner of readExpression(names, node, trigger)) waiting.push(inner);
}

function readStatement(names: ChartNames, node: StatementNode, trigger: Enclosing): void {
  switch (node.kind) {
    case "assign":
      names.offer(node.name, choicesOf("action"));
      names.mention(node.name, choicesOf("variable"));
      readExpressions(names, [node.value], trigger);
      return;
    case "call":
      names.offer(node.name, choicesOf("variable"));
      // A name alone is more often a variable that is yet to be assigned.
      readCall(
        names,
        node.name,
        node.args.open.isMissing ? choicesOf("variable", "action") : choicesOf("action"),
        node.args,
        trigger,
      );
      return;
    case "raise":
      readCall(names, node.name, choicesOf("event"), node.args, trigger);
      return;
    case "if":
      for (let branch: BranchNode | undefined = node.branch; branch; branch = branch.earlier) {
        readExpressions(names, [branch.condition], trigger);
        readBlock(names, branch.body, trigger);
      }
      readBlock(names, node.otherwise, trigger);
      return;
  }
}

export function readBlock(
  names: ChartNames,
  block: Group<StatementNode> | undefined,
  trigger: Enclosing = {},
): void {
  for (const node of soundItems(block?.items)) readStatement(names, node, trigger);
}
