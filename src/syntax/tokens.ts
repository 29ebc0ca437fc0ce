import type moo from "moo";
import type { SourceText, Span } from "../diagnostics/diagnostic.js";
import { type Token, type TokenType, endOf } from "./tree.js";

/** It ends at a quote after an even number of backslashes. A loop over the escapes would overflow the stack in a long one. */
export const STRING = /"[^\n]*?(?<!\\)(?:\\\\)*"/;

export const TRIVIA = /[\s\u200B]+|\/\/[^\n]*|\/\*[^]*?\*\//;

export function spanOf(source: SourceText, token: Token): Span {
  return { source, start: token.offset, end: endOf(token) };
}

export function makeToken(type: TokenType, leading: string, text: string, offset: number): Token {
  return { kind: "token", type, leading, text, offset };
}

/** Every character of the text is in one token. The last token is the `end`. */
export function tokenizeWith(lexer: moo.Lexer, text: string): Token[] {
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
