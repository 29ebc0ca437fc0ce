// How each rule of grammar.ne makes its node, from the parts that it matched.
import { type Linked, unlink } from "../../../syntax/lists.js";
import type { Group, Token } from "../../../syntax/tree.js";
import type {
  BlockNode,
  CodeNode,
  DirectiveNode,
  MapNode,
  NameNode,
  ParameterNode,
  SourceNode,
  StateNode,
  TargetNode,
  TransitionNode,
  TypeNode,
} from "./tree.js";

export function source([directives, maps, end]: [
  Linked<DirectiveNode>,
  Linked<MapNode>,
  Token,
]): SourceNode {
  return { kind: "source", items: [...unlink(directives), ...unlink(maps)], end };
}

export function directive([keyword, value, values]: [
  Token,
  NameNode?,
  Group<NameNode>?,
]): DirectiveNode {
  return { kind: "directive", keyword, value, values };
}

export function map([keyword, name, open, states, close]: [
  Token,
  Token,
  Token,
  Linked<StateNode>,
  Token,
]): MapNode {
  return { kind: "map", keyword, name, open, states: unlink(states), close };
}

export function state([name, blocks, transitions]: [
  Token,
  Linked<BlockNode>,
  Group<TransitionNode>,
]): StateNode {
  return { kind: "state", name, blocks: unlink(blocks), transitions };
}

export function block([name, action]: [Token, Group<CodeNode>]): BlockNode {
  return { kind: "block", name, action };
}

export function transition([event, signature, guard, target, action]: [
  Token,
  Group<ParameterNode> | null,
  Group<CodeNode> | null,
  TargetNode,
  Group<CodeNode>,
]): TransitionNode {
  return {
    kind: "transition",
    event,
    signature: signature ?? undefined,
    guard: guard ?? undefined,
    target,
    action,
  };
}

export function parameter([name, colon, type]: [Token, Token, TypeNode]): ParameterNode {
  return { kind: "parameter", name, colon, type };
}

export function type([name, args]: [NameNode, Group<TypeNode>?]): TypeNode {
  return { kind: "type", name, args };
}

export function optional([of, mark]: [TypeNode, Token]): TypeNode {
  return { kind: "optional", of, mark };
}

export function target([state]: [Token]): TargetNode {
  return { kind: "target", state };
}

/** `keyword(word)`. */
type WordInBrackets = [Token, Token, Token, Token];

export function jump([keyword, open, state, close]: WordInBrackets): TargetNode {
  return { kind: "jump", keyword, open, state, close };
}

export function push([keyword, open, state, close]: WordInBrackets): TargetNode {
  return { kind: "push", keyword, open, state, close };
}

export function pushVia([via, slash, keyword, open, state, close]: [
  Token,
  Token,
  ...WordInBrackets,
]): TargetNode {
  return { kind: "push", via, slash, keyword, open, state, close };
}

export function pop([keyword, open, close]: [Token, Token, Token]): TargetNode {
  return { kind: "pop", keyword, open, items: [], close };
}

export function popEvent([keyword, open, event, close]: WordInBrackets): TargetNode {
  return { kind: "pop", keyword, open, event, items: [], close };
}

export function popEventWith([keyword, open, event, comma, args, close]: [
  ...WordInBrackets,
  Linked<CodeNode | Token>,
  Token,
]): TargetNode {
  return { kind: "pop", keyword, open, event, items: [comma, ...unlink(args)], close };
}

export function word([token]: [Token]): NameNode {
  return { kind: "name", word: token };
}

export function member([owner, dot, token]: [NameNode, Token, Token]): NameNode {
  return { kind: "name", owner, dot, word: token };
}

export function literal([token]: [Token]): CodeNode {
  return { kind: "literal", token };
}

export function call([name, args]: [NameNode, Group<CodeNode>]): CodeNode {
  return { kind: "call", name, args };
}

export function not([sign, operand]: [Token, CodeNode]): CodeNode {
  return { kind: "not", sign, operand };
}

/** A higher rank binds tighter. Operators of one rank group to the left. */
const RANKS: Readonly<Record<string, number>> = {
  "||": 1,
  "&&": 2,
  "==": 3,
  "!=": 3,
  "<": 4,
  "<=": 4,
  ">": 4,
  ">=": 4,
};

/** In `a || b && c`, the tighter `&&` takes only the `b` of what stands to its left. */
export function binary([left, operator, right]: [CodeNode, Token, CodeNode]): CodeNode {
  if (left.kind === "binary" && (RANKS[left.operator.text] ?? 0) < (RANKS[operator.text] ?? 0))
    return { ...left, right: binary([left.right, operator, right]) };
  return { kind: "binary", left, operator, right };
}

export function brackets([open, inner, close]: [Token, CodeNode, Token]): CodeNode {
  return { kind: "brackets", open, inner, close };
}
