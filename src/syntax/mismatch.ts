import { type Diagnostic, type Span, error } from "../diagnostics/diagnostic.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { listOf } from "../diagnostics/wording.js";
import { CURLY_QUOTE, type Decoded, curlyQuote, legacyBytes } from "./decode.js";
import type { Mismatch } from "./grammar-runner.js";
import type { Terminal } from "./lookahead.js";
import { spanOf } from "./tokens.js";
import { type Token, endOf } from "./tree.js";

const TERMINAL_NAMES: Readonly<Record<string, string>> = {
  word: "a name",
  string: "a string",
  number: "a number",
  directive: "a directive",
  enumDirective: "a directive",
  lineDirective: "a directive",
  map: '"%map"',
  operator: "an operator",
};

/** These are names too, and "a name" covers them. */
const TARGET_KEYWORDS = new Set(["push", "pop", "jump"]);

const STRAY_HINTS: Readonly<Record<string, string>> = {
  "&": "Did you mean &&?",
  "|": "Did you mean ||?",
  "'": 'A string takes double quotes: "text".',
  "#": "A comment starts with //.",
};

function describeExpected(expected: readonly Terminal[]): string | undefined {
  const names = expected.flatMap(({ type, literal = "" }) => {
    if (type !== undefined) return TERMINAL_NAMES[type] ?? [];
    return TARGET_KEYWORDS.has(literal) && expected.length > 1 ? [] : `"${literal}"`;
  });
  return names.length > 0 ? `Expected ${listOf([...new Set(names)].sort(), "or")}.` : undefined;
}

function partOf(source: Decoded, token: Token, offset: number, length: number): Span {
  return { source, start: token.offset + offset, end: token.offset + offset + length };
}

/** Bytes that are not Unicode do no harm in a comment, and would be lost anywhere else. */
export function legacyBytesIn(source: Decoded, token: Token): Diagnostic | undefined {
  const isRead = token.type === "string" || token.type === "stray";
  const offset = source.hasLegacyBytes && isRead ? token.text.indexOf("\uFFFD") : -1;
  return offset < 0 ? undefined : legacyBytes(partOf(source, token, offset, 1));
}

function strayCharacter(source: Decoded, token: Token): Diagnostic {
  const point = (token.text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const shown = /[!-~]/.test(token.text) ? `"${token.text}"` : `The character U+${point}`;
  const hint = /\p{L}/u.test(token.text)
    ? "A name takes A to Z, digits and _."
    : (STRAY_HINTS[token.text] ?? "Remove it.");
  return error("syntax", spanOf(source, token), `${shown} has no meaning here.`, hint);
}

function misplacedToken(source: Decoded, token: Token, expected: readonly Terminal[]): Diagnostic {
  const words = expected.flatMap(({ literal = "" }) => (/^\w/.test(literal) ? [literal] : []));
  const hint =
    (token.type === "word" ? didYouMean(token.text, words) : undefined) ??
    describeExpected(expected);
  const shown =
    token.type === "string" ? "A string" : `"${token.text.split("\n", 1).join("").slice(0, 40)}"`;
  return error("syntax", spanOf(source, token), `${shown} does not belong here.`, hint);
}

/** What can be said of a mismatch from its token alone, in a classic source or a chart. */
export function describeMismatch(
  source: Decoded,
  tokens: readonly Token[],
  mismatch: Mismatch,
  directives: readonly string[],
): Diagnostic {
  const [before, token] = [tokens[mismatch.at - 1], tokens[mismatch.at]];
  const expected = mismatch.expected();
  if (!token || token.type === "end") {
    const start = before ? endOf(before) : 0;
    const span = { source, start, end: start };
    return error("syntax", span, "The file ends too soon.", describeExpected(expected));
  }
  const [whole, opening] = [spanOf(source, token), partOf(source, token, 0, 2)];
  switch (token.type) {
    case "openComment":
      return error("syntax", opening, "This comment never ends.", "Close it with */.");
    case "openBlock":
      return error("syntax", opening, "This block never ends.", "Close it with %}.");
    case "curlyString":
    case "openString": {
      const curly = token.text.search(CURLY_QUOTE);
      return curly >= 0
        ? curlyQuote(partOf(source, token, curly, 1))
        : error("syntax", whole, "This string does not end on its line.", 'Close it with ".');
    }
    case "unknownDirective": {
      const hint = didYouMean(token.text, directives);
      return error("syntax", whole, `${token.text} is not a directive.`, hint);
    }
    case "stray":
      return legacyBytesIn(source, token) ?? strayCharacter(source, token);
    case "word":
    case "keyword":
    case "declarer":
    case "stepWord":
    case "secretMark":
    case "number":
    case "string":
    case "sign":
    case "operator":
    case "map":
    case "enumDirective":
    case "directive":
    case "lineDirective":
      return misplacedToken(source, token, expected);
  }
}
