import moo from "moo";
import {
  type Diagnostic,
  MAX_DIAGNOSTICS,
  type Span,
  error,
} from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { CURLY_QUOTE, type Decoded, curlyQuote, legacyBytes } from "../../decode.js";
import { type Token, endOf } from "./tree.js";

const DIRECTIVES = ["%class", "%start", "%package", "%enum", "%access", "%actor"];
/** Directives of SMC and of the original that take the rest of their line. */
const IGNORED = ["%include", "%header", "%import", "%declare", "%fsmclass", "%fsmfile"];

export const lexer = moo.compile({
  blank: { match: /[\s\u200B]+/, lineBreaks: true },
  comment: { match: /\/\/[^\n]*|\/\*[^]*?\*\//, lineBreaks: true },
  openComment: { match: /\/\*[^]*/, lineBreaks: true },
  ignored: {
    match: new RegExp(`%\\{[^]*?%\\}|(?:${IGNORED.join("|")})\\b[^\\n]*`),
    lineBreaks: true,
  },
  openBlock: { match: /%\{[^]*/, lineBreaks: true },
  unknownDirective: {
    match: /%[A-Za-z]\w*/,
    type: moo.keywords({ directive: DIRECTIVES, map: "%map" }),
  },
  word: /[A-Za-z_]\w*(?:::\w+)*/,
  number: /-?\d+(?:\.\d+)?[eE][+-]\d+|-?\d[A-Za-z0-9.]*/,
  string: /"[^"\\\n]*(?:\\[^\n][^"\\\n]*)*"/,
  openString: /"[^\n]*/,
  curlyString: new RegExp(`${CURLY_QUOTE.source}[^\\n]*`),
  equality: ["==", "!="],
  ordering: ["<=", ">=", "<", ">"],
  sign: ["%%", "&&", "||", "!", "{", "}", "[", "]", "(", ")", ",", ";", ":", ".", "/", "?"],
  stray: /[\uD800-\uDBFF][\uDC00-\uDFFF]|[^\n]/,
});

const STRAY_HINTS: Readonly<Record<string, string>> = {
  "=": "To compare, write ==. To assign, call a method of the impl.",
  "&": "Did you mean &&?",
  "|": "Did you mean ||?",
  "'": 'A string takes double quotes: "text".',
  "#": "A comment starts with //.",
};

export function spanOf(source: Decoded, token: Token): Span {
  return { source, start: token.offset, end: endOf(token) };
}

function problemWith(source: Decoded, token: Token): Diagnostic | undefined {
  const at = (offset: number, length: number): Span => ({
    source,
    start: token.offset + offset,
    end: token.offset + offset + length,
  });
  if (
    source.hasLegacyBytes &&
    (token.type === "string" || token.type === "stray") &&
    token.text.includes("\uFFFD")
  ) {
    return legacyBytes(at(token.text.indexOf("\uFFFD"), 1));
  }
  switch (token.type) {
    case "openComment":
      return error("syntax", at(0, 2), "This comment never ends.", "Close it with */.");
    case "openBlock":
      return error("syntax", at(0, 2), "This block never ends.", "Close it with %}.");
    case "curlyString":
    case "openString": {
      const curly = token.text.search(CURLY_QUOTE);
      return curly >= 0
        ? curlyQuote(at(curly, 1))
        : error(
            "syntax",
            spanOf(source, token),
            "This string does not end on its line.",
            'Close it with ".',
          );
    }
    case "unknownDirective":
      return error(
        "syntax",
        spanOf(source, token),
        `${token.text} is not a directive.`,
        didYouMean(token.text, [...DIRECTIVES, "%map", ...IGNORED]),
      );
    case "stray": {
      const point = (token.text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
      const shown = /[!-~]/.test(token.text) ? `"${token.text}"` : `The character U+${point}`;
      const hint = /\p{L}/u.test(token.text)
        ? "A name takes A to Z, digits and _."
        : STRAY_HINTS[token.text];
      return error("syntax", spanOf(source, token), `${shown} has no meaning here.`, hint);
    }
    default:
      return undefined;
  }
}

/** The tokens that mean something. Throws a `Failure` with every character that cannot be one. */
export function tokenize(source: Decoded): Token[] {
  const tokens: Token[] = [];
  const problems: Diagnostic[] = [];
  for (const { type = "", text, offset } of lexer.reset(source.text)) {
    if (type === "blank" || type === "comment") continue;
    const token = { type, text, offset };
    const problem = problemWith(source, token);
    if (!problem) tokens.push(token);
    else if (problems.push(problem) === MAX_DIAGNOSTICS) break;
  }
  if (problems.length > 0) throw new Failure(problems);
  return tokens;
}
