// The names in a classic source come from a scanner, which takes each token that fits and goes on past any that is missing.
import { MAX_NESTING } from "../../syntax/limits.js";
import { type Token, endOf } from "../../syntax/tree.js";
import {
  type Choice,
  type Declaration,
  type Kind,
  type Mention,
  type NamesFound,
  type Place,
  Symbols,
} from "./symbols.js";

export abstract class Scanner implements NamesFound {
  readonly symbols = new Symbols();
  readonly offers: Place[] = [];
  protected index = 0;
  protected container: Declaration | undefined;
  /** The event or trigger whose parameters are in scope. */
  protected signature: Declaration | undefined;
  private depth = 0;

  /** The last token is the `end`. */
  constructor(
    private readonly tokens: readonly Token[],
    private readonly cursor = -1,
  ) {}

  protected get token(): Token {
    return this.peek(0);
  }

  protected get isAtEnd(): boolean {
    return this.token.type === "end";
  }

  protected get lastEnd(): number {
    return endOf(this.peek(-1));
  }

  protected peek(ahead: number): Token {
    return this.tokens[Math.min(Math.max(this.index + ahead, 0), this.tokens.length - 1)] as Token;
  }

  protected isName(ahead = 0): boolean {
    return this.peek(ahead).type === "word";
  }

  protected beginsLine(): boolean {
    return this.token.leading.includes("\n");
  }

  protected take(): Token {
    const { token } = this;
    if (!this.isAtEnd) this.index++;
    return token;
  }

  protected skip(text: string): boolean {
    return this.token.text === text && Boolean(this.take());
  }

  protected offer(choices: readonly Choice[], keywords: Place["keywords"] = []): void {
    if (this.index === this.cursor) this.offers.push({ choices, keywords });
  }

  protected mention(choices: readonly Choice[], keywords?: readonly string[]): Mention | undefined {
    this.offer(choices, keywords);
    if (!this.isName()) return undefined;
    const { text: name, offset: start } = this.take();
    return this.mentionAt(name, start, choices);
  }

  protected mentionAt(name: string, start: number, choices: readonly Choice[]): Mention {
    const mention = { name, start, end: start + name.length, choices, container: this.container };
    this.symbols.mentions.push(mention);
    return mention;
  }

  /** Takes the next token as its name. `rest` reads the remainder, of the first declaration or of a repeat. */
  protected declare(
    kind: Kind,
    from: Token,
    rest?: (declaration: Declaration) => void,
    owner?: Declaration,
  ): Declaration {
    const { text: name, offset: start } = this.take();
    const [end, { container }] = [start + name.length, this];
    const own: Declaration = {
      kind,
      name,
      start,
      end,
      owner,
      container,
      whole: { start: from.offset, end },
      headEnd: end,
    };
    const first = this.symbols.declare(own);
    rest?.(first);
    own.whole.end = this.lastEnd;
    if (kind !== "state" && kind !== "map") own.headEnd = this.lastEnd;
    return first;
  }

  /** Reads items up to `close`. `item` gives false where the list seems to have ended without it. */
  protected list(close: string, item: () => unknown): void {
    if (this.depth > 3 * MAX_NESTING) return;
    this.depth++;
    for (;;) {
      const before = this.index;
      const goesOn = item() !== false;
      if (this.index > before) continue;
      if (this.skip(close) || !goesOn || this.isAtEnd) break;
      this.take();
    }
    this.depth--;
  }

  /** Items with commas between them. A missing comma ends it. */
  protected commaList(close: string, item: () => void): void {
    if (this.depth > 3 * MAX_NESTING) return;
    this.depth++;
    do item();
    while (this.skip(","));
    this.skip(close);
    this.depth--;
  }

  /** `(name: Type, …)`. */
  protected typedNames(close: string, kind: Kind, owner: Declaration): void {
    this.commaList(close, () => {
      if (this.isName() && (!this.beginsLine() || this.peek(1).text === ":"))
        this.declare(
          kind,
          this.token,
          () => {
            if (this.skip(":")) this.type();
          },
          owner,
        );
    });
  }

  protected parameterChoice(): Choice {
    const { signature } = this;
    return { kind: "parameter", owner: () => signature };
  }

  /** What begins a line is taken for a target only if an action follows. */
  protected mayBeTarget(): boolean {
    return (
      !this.beginsLine() ||
      !this.isName() ||
      /^[{/]$/.test(this.peek(1).text) ||
      this.peek(1).type === "end"
    );
  }

  /** Reads the whole source. */
  abstract scan(): this;

  protected abstract type(): void;
}
