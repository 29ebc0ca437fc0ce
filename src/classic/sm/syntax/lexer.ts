import moo from "moo";
import { CURLY_QUOTE } from "../../../syntax/decode.js";
import { STRING, TRIVIA, tokenizeWith } from "../../../syntax/tokens.js";
import type { Token } from "../../../syntax/tree.js";

const WITH_A_NAME = ["%class", "%start", "%package", "%access", "%actor"];
/** Directives of SMC and of the older `whip` that take the rest of their line. */
const WITH_A_LINE = ["%include", "%header", "%import", "%declare", "%fsmclass", "%fsmfile"];
export const DIRECTIVES = [...WITH_A_NAME, "%enum", "%map", ...WITH_A_LINE];

/** Such a line ends early at a line comment, and at another directive unless a block comment is around that. */
const LINE_END = String.raw`(?=[ \t](?:(?:${DIRECTIVES.join("|")})\b(?![^\n/]{0,200}\*/)|//)|(?![^\n]))`;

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

export function tokenize(text: string): Token[] {
  return tokenizeWith(classicLexer, text);
}
