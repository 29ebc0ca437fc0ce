import nearley from "nearley";
import rules from "../../../../grammar.ne";
import { type Diagnostic, MAX_DIAGNOSTICS, error } from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { listOf } from "../../../diagnostics/wording.js";
import type { Decoded } from "../../decode.js";
import { spanOf, tokenize } from "./lexer.js";
import { type Terminal, lookahead } from "./lookahead.js";
import { refuseDeepNesting } from "./nesting.js";
import { type Code, type SourceSyntax, type Token, endOf } from "./tree.js";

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

/** `at` is the token that did not fit, or the number of tokens if they ended too soon. */
type Attempt<Result> =
  { readonly result: Result } | { readonly at: number; readonly expected: readonly Terminal[] };

const TERMINAL_NAMES: Readonly<Record<string, string>> = {
  word: "a name",
  string: "a string",
  number: "a number",
  directive: "a directive",
  ignored: "a directive",
  equality: "an operator",
  ordering: "an operator",
};
const CONTEXTUAL = new Set(["push", "pop", "jump"]);

const grammar = nearley.Grammar.fromCompiled(rules);
const allRules = grammar.byName;
const rulesBefore = lookahead(grammar);

/** `failsAt` is the token that a first attempt failed at. Before it, every rule is predicted, to say what would fit. */
function attempt<Result>(
  start: string,
  tokens: readonly Token[],
  failsAt?: number,
): Attempt<Result> {
  let index = 0;
  const predict = (): void => {
    grammar.byName = index === failsAt ? allRules : rulesBefore(tokens[index]);
  };
  const next = (): Token | undefined => {
    const token = tokens[index++];
    predict();
    return token;
  };
  const lexer = { next, reset: () => undefined, save: () => ({}), formatError: () => "" };
  grammar.start = start;
  predict();
  const parser = new nearley.Parser(grammar, { lexer: lexer as unknown as nearley.Lexer });
  const internals = parser as unknown as ParserInternals;
  // Nearley's own report is slow to build, and never shown.
  internals.reportError = () => "";
  try {
    const results = parser.feed("").results as Result[];
    if (results.length > 1) throw new Error("grammar.ne is ambiguous.");
    if (results[0]) return { result: results[0] };
  } catch (thrown) {
    if (!(thrown instanceof Error && "token" in thrown)) throw thrown;
  }
  if (failsAt === undefined) return attempt(start, tokens, parser.current);
  const expected =
    internals.table[failsAt]?.scannable.flatMap(({ rule, dot }) => rule.symbols[dot] ?? []) ?? [];
  return { at: failsAt, expected };
}

function describeExpected(expected: readonly Terminal[]): string {
  const names = expected.flatMap(({ type, literal = "" }) => {
    if (type !== undefined) return TERMINAL_NAMES[type] ?? [];
    if (literal === "&&" || literal === "||") return "an operator";
    return CONTEXTUAL.has(literal) && expected.length > 1 ? [] : `"${literal}"`;
  });
  return `Expected ${listOf([...new Set(names)].sort(), "or")}.`;
}

function syntaxError(
  source: Decoded,
  tokens: readonly Token[],
  at: number,
  expected: readonly Terminal[],
): Diagnostic {
  const token = tokens[at];
  if (!token) {
    const last = tokens.at(-1);
    const start = last ? endOf(last) : 0;
    return error(
      "syntax",
      { source, start, end: start },
      "The file ends too soon.",
      describeExpected(expected),
    );
  }
  const words = expected.flatMap(({ literal = "" }) => (/^\w/.test(literal) ? [literal] : []));
  const hint =
    (token.type === "word" ? didYouMean(token.text, words) : undefined) ??
    describeExpected(expected);
  const shown =
    token.type === "string" ? "A string" : `"${token.text.split("\n", 1).join("").slice(0, 40)}"`;
  return error("syntax", spanOf(source, token), `${shown} does not belong here.`, hint);
}

/** Where each state but a map's first begins. None if the braces do not pair up, as any would be a guess. */
function stateStarts(tokens: readonly Token[]): number[] {
  const starts: number[] = [];
  let depth = 0;
  for (const [index, { text, type }] of tokens.entries()) {
    if (text === "{") depth++;
    else if (text === "}" && --depth < 0) return [];
    else if (
      depth === 0 &&
      type === "word" &&
      tokens[index - 1]?.text === "}" &&
      text !== "Entry" &&
      text !== "Exit"
    )
      starts.push(index);
  }
  return depth === 0 ? starts : [];
}

const MAP_OPENING: readonly Token[] = [
  { type: "map", text: "%map", offset: 0 },
  { type: "word", text: "Map", offset: 0 },
  { type: "sign", text: "%%", offset: 0 },
];

/** Throws a `Failure` for bad syntax. After an error it reads on from the next state, to find the rest. */
export function parseSource(source: Decoded): SourceSyntax {
  refuseDeepNesting(source);
  const all = tokenize(source);
  const problems: Diagnostic[] = [];
  let starts: number[] | undefined;
  for (let tokens = all; problems.length < MAX_DIAGNOSTICS;) {
    const outcome = attempt<SourceSyntax>("source", tokens);
    if ("result" in outcome) {
      if (problems.length === 0) return outcome.result;
      break;
    }
    problems.push(syntaxError(source, tokens, outcome.at, outcome.expected));
    const failedAt = all.length - tokens.length + outcome.at;
    const resume = (starts ??= stateStarts(all)).find((start) => start > failedAt);
    if (resume === undefined) break;
    tokens = MAP_OPENING.concat(all.slice(resume));
  }
  throw new Failure(problems);
}

/** One expression of pseudo code, such as an event on the command line. */
export function parseCode(source: Decoded): Code {
  refuseDeepNesting(source);
  const tokens = tokenize(source);
  const outcome = attempt<Code>("or", tokens);
  if ("result" in outcome) return outcome.result;
  throw new Failure([syntaxError(source, tokens, outcome.at, outcome.expected)]);
}
