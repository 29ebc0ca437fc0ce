// How each of a chart's rules in grammar.ne makes its node, from the parts that it matched.
import { type Linked, unlink } from "../../syntax/lists.js";
import type { AnyNode, Token } from "../../syntax/tree.js";
import { RANKS } from "../model/code.js";
import type {
  BinaryNode,
  ChartNode,
  DeclarationNode,
  ExpressionNode,
  ItemNode,
  MethodNode,
  StepNode,
  TriggerNode,
} from "./tree.js";

type Builder = (parts: readonly unknown[]) => object;

function named(names: string, begin: () => Record<string, unknown>): Builder {
  const keys = names.split(" ").filter(Boolean);
  return (parts) => {
    const made = begin();
    keys.forEach((key, index) => {
      if (key !== "dotted" && key !== "was") made[key] = parts[index];
      else if (parts[index]) withList(made, key, parts[index] as Linked<Token>);
    });
    return made;
  };
}

/** The parts under these names, for another rule to put into its node. */
export function fields(names: string): Builder {
  return named(names, () => ({}));
}

export function node(kind: string, names: string): Builder {
  return named(names, () => ({ kind }));
}

export function source([items, end]: [Linked<ItemNode>, Token]): ChartNode {
  return { kind: "chart", items: unlink(items), end };
}

/** Some items of a broken chart. Nearley makes one after each item, so the list stays linked. */
export interface PieceNode {
  readonly kind: "piece";
  readonly items: Linked<ItemNode>;
}

export function piece([items]: [Linked<ItemNode>]): PieceNode {
  return { kind: "piece", items };
}

/** Nearley finishes a rule that ends in a list after each item, so the list is unlinked only when it is read. */
function withList<Head extends object, Name extends string, Item>(
  head: Head,
  name: Name,
  linked: Linked<Item>,
): Head & Record<Name, readonly Item[]> {
  const list = { enumerable: true, get: () => unlink(linked) };
  return Object.defineProperty(head, name, list) as Head & Record<Name, readonly Item[]>;
}

export function directive([keyword, path, was, signature]: [
  Token,
  Linked<Token>,
  Linked<Token>,
  object,
]): DeclarationNode {
  const head = withList({ kind: "directive", keyword } as const, "path", path);
  return Object.assign(was ? withList(head, "was", was) : head, signature);
}

export function importLine([keyword, language, path, from]: [
  Token,
  Token,
  Linked<Token>,
  Token?,
]): DeclarationNode {
  const head = withList({ kind: "import", keyword, language } as const, "path", path);
  return Object.assign(head, { from });
}

export function hostType([keyword, name, spellings]: [
  Token,
  Token,
  Linked<Token>,
]): DeclarationNode {
  return withList({ kind: "hostType", keyword, name } as const, "spellings", spellings);
}

export function privateEvents([keyword, names]: [Token, Linked<Token>]): DeclarationNode {
  return withList({ kind: "private", keyword } as const, "names", names);
}

/** For a word in front of a node, which becomes its first field. */
export function marked(field: string): Builder {
  return (parts) => {
    const [word, { kind, ...rest }] = parts as [Token, AnyNode];
    return { kind, [field]: word, ...rest };
  };
}

export function failing([task, fails, failure]: [MethodNode, Token, Token]): MethodNode {
  return Object.assign({ ...task, fails }, { failure });
}

export function trigger([name, rest]: [Token, object]): TriggerNode {
  return { kind: "trigger", name, ...rest };
}

export function givenStep([keyword, name, sign, answers]: [
  Token,
  Token,
  Token,
  Linked<ExpressionNode | Token>,
]): StepNode {
  return withList({ kind: "step", keyword, name, sign } as const, "answers", answers);
}

function rankOf({ text }: Token): number {
  return RANKS[text as keyof typeof RANKS];
}

/** In `a + b * c`, the tighter `*` takes only the `b` of what stands to its left. */
export function binary([left, operator, right]: [
  ExpressionNode,
  Token,
  ExpressionNode,
]): BinaryNode {
  if (left.kind === "binary" && rankOf(left.operator) < rankOf(operator))
    return { ...left, right: binary([left.right, operator, right]) };
  return { kind: "binary", left, operator, right };
}
