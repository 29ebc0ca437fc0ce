// The one place that drives nearley. It uses private parts of it, so package.json pins the version.
import nearley from "nearley";
import { type Terminal, lookahead } from "./lookahead.js";
import type { Token } from "./tree.js";

/** The tokens from index `from` up to, and without, index `to`. */
export interface Piece {
  readonly tokens: readonly Token[];
  readonly from: number;
  readonly to: number;
}

export interface Mismatch {
  readonly kind: "mismatch";
  /** The index of the token that did not fit, or the piece's `to` if it ended too soon. */
  readonly at: number;
  /** What would have fitted there. Finding out takes another parse. */
  readonly expected: () => readonly Terminal[];
}

/** The parts of nearley's parser that its typings leave out. */
interface ParserInternals {
  reportError(): string;
  readonly table: readonly {
    readonly scannable: readonly {
      readonly dot: number;
      readonly rule: { readonly symbols: readonly Terminal[] };
    }[];
  }[];
}

export type GrammarRunner<Symbols> = <Start extends keyof Symbols & string>(
  start: Start,
  piece: Piece,
) => Symbols[Start] | Mismatch;

/** Parses pieces by these rules. `Symbols` says what each start symbol gives. */
export function grammarRunner<Symbols>(compiled: nearley.CompiledRules): GrammarRunner<Symbols> {
  const grammar = nearley.Grammar.fromCompiled(compiled);
  const allRules = grammar.byName;
  const rulesBefore = lookahead(grammar);

  /** Before the token at `predictAllAt`, every rule is predicted, and not only those that it can begin. */
  function feed(
    start: string,
    { tokens, from, to }: Piece,
    predictAllAt?: number,
  ): { readonly parser: nearley.Parser; readonly results: readonly unknown[] } {
    let index = from;
    const peek = (): Token | undefined => (index < to ? tokens[index] : undefined);
    const predict = (): void => {
      grammar.byName = index === predictAllAt ? allRules : rulesBefore(peek());
    };
    const next = (): Token | undefined => {
      const token = peek();
      index++;
      predict();
      return token;
    };
    const lexer = { next, reset: () => undefined, save: () => ({}), formatError: () => "" };
    grammar.start = start;
    predict();
    const parser = new nearley.Parser(grammar, { lexer: lexer as unknown as nearley.Lexer });
    // Nearley's own report is slow to build, and never shown.
    (parser as unknown as ParserInternals).reportError = () => "";
    try {
      return { parser, results: parser.feed("").results };
    } catch (thrown) {
      if (!(thrown instanceof Error && "token" in thrown)) throw thrown;
      return { parser, results: [] };
    }
  }

  return <Start extends keyof Symbols & string>(
    start: Start,
    piece: Piece,
  ): Symbols[Start] | Mismatch => {
    const { parser, results } = feed(start, piece);
    if (results.length > 1) throw new Error("grammar.ne is ambiguous.");
    if (results[0]) return results[0] as Symbols[Start];
    const taken = parser.current;
    const at = piece.from + taken;
    const expected = (): readonly Terminal[] => {
      const { table } = feed(start, piece, at).parser as unknown as ParserInternals;
      return table[taken]?.scannable.flatMap(({ rule, dot }) => rule.symbols[dot] ?? []) ?? [];
    };
    return { kind: "mismatch", at, expected };
  };
}

/** A parse that has taken some tokens. Going on from it leaves it as it is, so several ways on can be tried. */
export interface PartialParse {
  readonly expected: readonly Terminal[];
  /** Undefined if the token does not fit. */
  after(token: Token): PartialParse | undefined;
  /** The tree, if the tokens so far are a whole one. */
  result(): unknown;
}

/** The parse that has taken no token yet. */
export function beginParse(compiled: nearley.CompiledRules, start: string): PartialParse {
  const grammar = Object.assign(nearley.Grammar.fromCompiled(compiled), { start });
  let waiting: Token | undefined;
  const next = (): Token | undefined => {
    const token = waiting;
    waiting = undefined;
    return token;
  };
  const lexer = { next, reset: () => undefined, save: () => ({}), formatError: () => "" };
  const parser = new nearley.Parser(grammar, { lexer: lexer as unknown as nearley.Lexer });
  const current = (): PartialParse => {
    const column = parser.save();
    const expected = (column as unknown as ParserInternals["table"][number]).scannable.flatMap(
      ({ rule, dot }) => rule.symbols[dot] ?? [],
    );
    return {
      expected,
      after(token) {
        if (!expected.some(({ type, literal }) => type === token.type || literal === token.text))
          return undefined;
        parser.restore(column);
        waiting = token;
        parser.feed("");
        return current();
      },
      result() {
        parser.restore(column);
        return parser.results[0] as unknown;
      },
    };
  };
  return current();
}
