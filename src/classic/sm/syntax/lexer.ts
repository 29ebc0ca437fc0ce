import moo from "moo";
import type { SourceText, Span } from "../../../diagnostics/diagnostic.js";
import { CURLY_QUOTE } from "../../../syntax/decode.js";
import { type Token, type TokenType, endOf } from "./tree.js";

const WITH_A_NAME = ["%class", "%start", "%package", "%access", "%actor"];
/** Directives of SMC and of the older `whip` that take the rest of their line. */
const WITH_A_LINE = ["%include", "%header", "%import", "%declare", "%fsmclass", "%fsmfile"];
export const DIRECTIVES = [...WITH_A_NAME, "%enum", "%map", ...WITH_A_LINE];

/** Such a line ends early at a line comment, and at another directive unless a block comment is around that. */
const LINE_END = String.raw`(?=[ \t](?:(?:${DIRECTIVES.join("|")})\b(?![^\n/]{0,200}\*/)|//)|(?![^\n]))`;

/** It ends at a quote after an even number of backslashes. A loop over the escapes would overflow the stack in a long one. */
export const STRING = /"[^\n]*?(?<!\\)(?:\\\\)*"/;

export const TRIVIA = /[\s\u200B]+|\/\/[^\n]*|\/\*[^]*?\*\//;

const classicLexer = moo.compile({
  trivia: { match: TRIVIA, lineBreaks: true },
  openComment: { match: /\/\*[^]*/, lineBreaks: true },
  lineDirective: {
    match: new RegExp(String.raw`%\{[^]*?%\}|(?:${WITH_A_LINE.join("|")})\b[^\n]*?${LINE_END}`),
    lineBreaks: true,
  },
  openBlock: { match: /%\{[^]*/, lineBreaks: true },
  unknownDirective: {
    match: /%[A-Za-z]\w*/,
    type: moo.keywords({ directive: WITH_A_NAME, enumDirective: "%enum", map: "%map" }),
  },
  word: /[A-Za-z_]\w*(?:::\w+){0,1000}/,
  number: /-?\d+(?:\.\d+)?[eE][+-]\d+|-?\d[A-Za-z0-9.]*/,
  string: STRING,
  openString: /"[^\n]*/,
  curlyString: new RegExp(`${CURLY_QUOTE.source}[^\\n]*`),
  operator: ["||", "&&", "==", "!=", "<=", ">=", "<", ">"],
  sign: ["%%", "!", "{", "}", "[", "]", "(", ")", ",", ";", ":", ".", "/", "?"],
  stray: /[\uD800-\uDBFF][\uDC00-\uDFFF]|[^\n]/,
});

export function spanOf(source: SourceText, token: Token): Span {
  return { source, start: token.offset, end: endOf(token) };
}

export function makeToken(type: TokenType, leading: string, text: string, offset: number): Token {
  return { kind: "token", type, leading, text, offset };
}

/** Every character of the text is in one token. The last token is the `end`. */
export function tokenize(text: string, lexer = classicLexer): Token[] {
  const tokens: Token[] = [];
  let taken = 0;
  lexer.reset(text);
  for (let next = lexer.next(); next; next = lexer.next()) {
    if (next.type === "trivia") continue;
    const leading = text.slice(taken, next.offset);
    tokens.push(makeToken(next.type as TokenType, leading, next.text, next.offset));
    taken = next.offset + next.text.length;
  }
  tokens.push(makeToken("end", text.slice(taken), "", text.length));
  return tokens;
}
