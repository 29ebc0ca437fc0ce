// The syntax tree of a .sm source. It holds every character of the text. The fields of each node
// stand in written order, which is what `tokensOf` goes by.

export type TokenType =
  | "word"
  | "number"
  | "string"
  | "sign"
  | "operator"
  | "map"
  | "enumDirective"
  | "directive"
  /** A directive that takes the rest of its line, or a `%{ … %}` block. */
  | "lineDirective"
  // A chart's reserved words, and those that begin a declaration or a step of a test.
  | "keyword"
  | "declarer"
  | "stepWord"
  /** The empty token after the last one, which holds the comments at the end. */
  | "end"
  // No rule of the grammar takes the rest.
  | "unknownDirective"
  | "openComment"
  | "openBlock"
  | "openString"
  | "curlyString"
  | "stray";

export interface Token {
  readonly kind: "token";
  readonly type: TokenType;
  /** The blanks and comments between the token before and this one. */
  readonly leading: string;
  readonly text: string;
  /** Where `text` begins. */
  readonly offset: number;
}

/** Tokens that do not parse. A diagnostic says why. */
export interface BrokenNode {
  readonly kind: "broken";
  readonly tokens: readonly Token[];
}

/** A list in brackets of any kind, with its separators. Only a broken source lacks `close`. */
export interface Group<Item> {
  readonly kind: "group";
  readonly open: Token;
  readonly items: readonly (Item | Token | BrokenNode)[];
  readonly close?: Token;
}

export interface SourceNode {
  readonly kind: "source";
  readonly items: readonly (DirectiveNode | MapNode | BrokenNode)[];
  readonly end: Token;
}

export interface DirectiveNode {
  readonly kind: "directive";
  readonly keyword: Token;
  readonly value?: NameNode;
  /** The values of an `%enum`. */
  readonly values?: Group<NameNode>;
}

/** Only a broken source lacks `open` or `close`. */
export interface MapNode {
  readonly kind: "map";
  readonly keyword: Token;
  readonly name: Token;
  readonly open?: Token;
  readonly states: readonly (StateNode | BrokenNode)[];
  readonly close?: Token;
}

export interface StateNode {
  readonly kind: "state";
  readonly name: Token;
  readonly blocks: readonly (BlockNode | BrokenNode)[];
  /** Only a broken source lacks it. */
  readonly transitions?: Group<TransitionNode>;
}

/** An Entry or an Exit. */
export interface BlockNode {
  readonly kind: "block";
  readonly name: Token;
  readonly action: Group<CodeNode>;
}

export interface TransitionNode {
  readonly kind: "transition";
  readonly event: Token;
  readonly signature?: Group<ParameterNode> | BrokenNode;
  readonly guard?: Group<CodeNode> | BrokenNode;
  readonly target: TargetNode | BrokenNode;
  /** Only a broken source lacks it. */
  readonly action?: Group<CodeNode>;
}

export interface ParameterNode {
  readonly kind: "parameter";
  readonly name: Token;
  readonly colon: Token;
  readonly type: TypeNode;
}

export type TypeNode =
  | { readonly kind: "type"; readonly name: NameNode; readonly args?: Group<TypeNode> }
  | { readonly kind: "optional"; readonly of: TypeNode; readonly mark: Token };

interface Bracketed {
  readonly keyword: Token;
  readonly open: Token;
  readonly close: Token;
}

export type TargetNode =
  | { readonly kind: "target"; readonly state: Token }
  | (Bracketed & { readonly kind: "jump"; readonly state: Token })
  | (Bracketed & {
      readonly kind: "push";
      readonly via?: Token;
      readonly slash?: Token;
      readonly state: Token;
    })
  | (Bracketed & {
      readonly kind: "pop";
      readonly event?: Token;
      /** Each with the comma before it. */
      readonly items: readonly (CodeNode | Token)[];
    });

/** A word, or the last word of a dotted name. */
export interface NameNode {
  readonly kind: "name";
  readonly owner?: NameNode;
  readonly dot?: Token;
  readonly word: Token;
}

/** Pseudo code, before its words have a meaning. */
export type CodeNode =
  | NameNode
  | { readonly kind: "literal"; readonly token: Token }
  | { readonly kind: "call"; readonly name: NameNode; readonly args: Group<CodeNode> }
  | { readonly kind: "not"; readonly sign: Token; readonly operand: CodeNode }
  | {
      readonly kind: "binary";
      readonly left: CodeNode;
      readonly operator: Token;
      readonly right: CodeNode;
    }
  | {
      readonly kind: "brackets";
      readonly open: Token;
      readonly inner: CodeNode;
      readonly close: Token;
    };

/** A node of a classic source or of a chart. */
export interface AnyNode {
  readonly kind: string;
}

export function endOf(token: Token): number {
  return token.offset + token.text.length;
}

/** A list's items, without its separators and its broken parts. */
export function soundItems<Item extends AnyNode>(
  items: readonly (Item | Token | BrokenNode)[] = [],
): Item[] {
  return items.filter((item): item is Item => item.kind !== "token" && item.kind !== "broken");
}

/** The words of a dotted name. */
export function wordsIn(name: NameNode): Token[] {
  const words: Token[] = [];
  for (let part: NameNode | undefined = name; part; part = part.owner) words.push(part.word);
  return words.reverse();
}

type Field = AnyNode | readonly AnyNode[] | string | undefined;

/** A node's tokens, in written order. A long chain of `||` is too deep a tree for recursion. */
export function tokensOf(node: AnyNode): Token[] {
  const tokens: Token[] = [];
  const waiting: Field[] = [node];
  while (waiting.length > 0) {
    const field = waiting.pop();
    if (typeof field !== "object") continue;
    if ("kind" in field && field.kind === "token") tokens.push(field as Token);
    else for (const inner of Object.values(field) as Field[]) waiting.push(inner);
  }
  return tokens.reverse();
}

/** The text that a tree was parsed from. */
export function printTree(node: AnyNode): string {
  return tokensOf(node)
    .map(({ leading, text }) => leading + text)
    .join("");
}
