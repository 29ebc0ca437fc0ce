// What the syntax trees of both languages are made of. A tree holds every character of its text.
// The fields of each node stand in written order, which is what `tokensOf` goes by.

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
  /** The `secret` before the type of a result. */
  | "secretMark"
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
  /** The text lacks it, and a repair has put it in. It ends where the token before it does. */
  readonly isMissing?: boolean;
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
