// The tree that grammar.ne builds, and the functions that it builds it with.

export interface Token {
  readonly type: string;
  readonly text: string;
  readonly offset: number;
}

export interface SourceSyntax {
  readonly directives: Linked<DirectiveSyntax>;
  readonly maps: Linked<MapSyntax>;
}

export interface DirectiveSyntax {
  readonly keyword: Token;
  readonly path: Linked<Token>;
}

export interface MapSyntax {
  readonly name: Token;
  readonly states: readonly StateSyntax[];
}

export interface StateSyntax {
  readonly name: Token;
  readonly blocks: readonly { readonly name: Token; readonly action: readonly Code[] }[];
  readonly transitions: readonly TransitionSyntax[];
}

export interface TransitionSyntax {
  readonly event: Token;
  readonly parameters: readonly { readonly name: Token; readonly type: string }[];
  readonly guard: Code | null;
  readonly next: NextSyntax;
  readonly action: readonly Code[];
}

export type NextSyntax =
  | { readonly kind: "word" | "jump"; readonly state: Token }
  | { readonly kind: "push"; readonly state: Token; readonly via?: Token }
  | { readonly kind: "pop"; readonly event?: Token; readonly args: readonly Code[] };

/** Pseudo code, before its words have a meaning. */
export type Code = { readonly start: number; readonly end: number } & (
  | { readonly kind: "literal"; readonly token: Token }
  | { readonly kind: "reference"; readonly path: Linked<Token>; readonly args?: Linked<Code> }
  | { readonly kind: "not"; readonly operand: Code }
  | {
      readonly kind: "binary";
      readonly operator: string;
      readonly left: Code;
      readonly right: Code;
    }
);

type Linked<Item> = readonly [rest: Linked<Item>, last: Item] | null;

export function list<Item>(linked: Linked<Item>): Item[] {
  const items: Item[] = [];
  for (let link = linked; link; link = link[0]) items.push(link[1]);
  return items.reverse();
}

export function endOf(token: Token): number {
  return token.offset + token.text.length;
}

export const none = (): null => null;
export const second = <Item>([, item]: [unknown, Item]): Item => item;
export const single = <Item>([item]: [Item]): Linked<Item> => [null, item];
export const append = <Item>([rest, , item]: [Linked<Item>, Token, Item]): Linked<Item> => [
  rest,
  item,
];

export function directive([keyword, path]: [Token, Linked<Token>?]): DirectiveSyntax {
  return { keyword, path: path ?? null };
}

export function literal([token]: [Token]): Code {
  return { kind: "literal", token, start: token.offset, end: endOf(token) };
}

/** Its place is its last word, which is known without walking a path that may still grow. */
export function reference([path]: [NonNullable<Linked<Token>>]): Code {
  return { kind: "reference", path, start: path[1].offset, end: endOf(path[1]) };
}

export function call(path: Linked<Token>, args: Linked<Code>, close: Token): Code {
  return {
    kind: "reference",
    path,
    args,
    start: list(path)[0]?.offset ?? close.offset,
    end: endOf(close),
  };
}

export function not([sign, operand]: [Token, Code]): Code {
  return { kind: "not", operand, start: sign.offset, end: operand.end };
}

export function binary([left, operator, right]: [Code, Token, Code]): Code {
  return {
    kind: "binary",
    operator: operator.text,
    left,
    right,
    start: left.start,
    end: right.end,
  };
}
