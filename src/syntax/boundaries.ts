// Where the pieces of a broken source begin and end. These are guesses: the grammar judges each piece.
import type { Token } from "./tree.js";

const OPENERS: Readonly<Record<string, string>> = { ")": "(", "]": "[", "}": "{" };

/** For the index of each opening bracket, that of its closing one. No bracket stays open past a `%%`, and only a brace past a brace. */
function matchBrackets(tokens: readonly Token[]): Map<number, number> {
  const closers = new Map<number, number>();
  const open = new Map<string, number[]>();
  for (const [index, { type, text }] of tokens.entries()) {
    if (type === "map" || text === "%%") open.clear();
    if (type !== "sign") continue;
    if (text === "{" || text === "}") for (const inner of "([") open.delete(inner);
    const opener = open.get(OPENERS[text] ?? "")?.pop();
    if (opener !== undefined) closers.set(opener, index);
    else if (!"([{".includes(text)) continue;
    else if (!open.get(text)?.push(index)) open.set(text, [index]);
  }
  return closers;
}

function isBlockName(text: string): boolean {
  return text === "Entry" || text === "Exit";
}

export function isDirective({ type }: Token): boolean {
  return type === "directive" || type === "enumDirective" || type === "lineDirective";
}

/** Every position is an index into the tokens, and `to` is the first that a piece may not take. */
export class Boundaries {
  private readonly closers: ReadonlyMap<number, number>;

  constructor(private readonly tokens: readonly Token[]) {
    this.closers = matchBrackets(tokens);
  }

  textAt(index: number): string {
    return this.tokens[index]?.text ?? "";
  }

  /** The first index from `from` on whose token fits, or else `to`. */
  find(from: number, to: number, fits: (token: Token, index: number) => boolean): number {
    for (let index = from; index < to; index++) {
      const token = this.tokens[index];
      if (token && fits(token, index)) return index;
    }
    return to;
  }

  closerOf(open: number, to: number): number | undefined {
    const close = this.closers.get(open);
    return close !== undefined && close < to ? close : undefined;
  }

  firstBrace(from: number, to: number): number {
    return this.find(from, to, ({ text }) => text === "{");
  }

  /** Just past the first pair of braces, which ends a transition or a block. */
  afterBraces(from: number, to: number): number {
    return (this.closerOf(this.firstBrace(from, to), to) ?? to - 1) + 1;
  }

  /** At the `;` that ends a statement. The braces of an `if` or a loop belong to it. */
  statementEnd(from: number, to: number): number {
    let index = from;
    while (index < to && this.textAt(index) !== ";")
      index = (this.closerOf(index, to) ?? index) + 1;
    return index;
  }

  /** Whether the brace at this index opens the transitions of the state that begins at `from`, and not one of its blocks. */
  opensTransitions(index: number, from: number): boolean {
    return this.textAt(index) === "{" && (index === from + 1 || this.textAt(index - 1) === "}");
  }

  /** The end of a state, if its braces are right. */
  stateEndByBraces(from: number, to: number): number {
    for (let index = from + 1; index < to; index++) {
      if (this.beginsLineAsState(index, from)) return index;
      if (this.textAt(index) !== "{") continue;
      const close = this.closerOf(index, to);
      if (close === undefined) return to;
      if (this.opensTransitions(index, from)) return close + 1;
      index = close;
    }
    return to;
  }

  /** The end of a state that may lack a closing brace: where the next one seems to begin. */
  stateEndByLayout(from: number, to: number): number {
    const isUnclosed = this.closerOf(this.firstBrace(from, to), to) === undefined;
    return this.find(
      from + 1,
      to,
      (_, index) =>
        this.beginsLineAsState(index, from) ||
        (isUnclosed && this.textAt(index - 1) === "}" && this.readsAsState(index)),
    );
  }

  private readsAsState(index: number): boolean {
    const next = this.textAt(index + 1);
    const isName = this.tokens[index]?.type === "word" && !isBlockName(this.textAt(index));
    return isName && (next === "{" || isBlockName(next));
  }

  /** It reads as a state, and begins a line no further right than the state at `earlier` does. */
  private beginsLineAsState(index: number, earlier: number): boolean {
    return (
      this.readsAsState(index) &&
      (this.indentOf(index) ?? Infinity) <= (this.indentOf(earlier) ?? 0)
    );
  }

  private indentOf(index: number): number | undefined {
    const leading = this.tokens[index]?.leading ?? "";
    const lineEnd = leading.lastIndexOf("\n");
    return lineEnd < 0 ? undefined : leading.length - lineEnd - 1;
  }
}
