import moo from "moo";
import { CURLY_QUOTE } from "../../syntax/decode.js";
import { STRING, TRIVIA, makeToken, tokenizeWith } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";
import { STEP_WORDS } from "../model/inputs.js";

export const CHART_DIRECTIVES = ["%chart", "%package", "%access", "%import", "%use", "%trace"];
/** No name may be one of these. */
export const KEYWORDS =
  "state parallel final initial history deep Entry Exit Run if else raise in nil true false reenter any".split(
    " ",
  );
/** Each begins a declaration at the top, and is a name anywhere else. */
export const DECLARERS =
  "enum record type const var unsaved query action task private test always possible".split(" ");

const lexer = moo.compile({
  trivia: { match: TRIVIA, lineBreaks: true },
  openComment: { match: /\/\*[^]*/, lineBreaks: true },
  // Any other `%` is the remainder, as in `n %max`.
  directive: /%(?:chart|package|access)\b/,
  lineDirective: /%import\b|%use(?=\s*")|%trace(?=\s+\d)/,
  word: {
    match: /[A-Za-z_]\w*/,
    type: moo.keywords({
      keyword: KEYWORDS,
      declarer: DECLARERS,
      stepWord: [...STEP_WORDS],
    }),
  },
  // The unit of `30s` is a word of its own.
  number: /0[xX][\da-fA-F]+|0[bB][01]+|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  string: STRING,
  openString: /"[^\n]*/,
  curlyString: new RegExp(`${CURLY_QUOTE.source}[^\\n]*`),
  operator: /\|\||&&|==|!=|<=|>=|\?\?|[<>*/%]|[+-](?!=)/,
  sign: ["+=", "-=", "=>", "?.", "=", "!", "{", "}", "[", "]", "(", ")", ",", ";", ":", ".", "?"],
  stray: /[\uD800-\uDBFF][\uDC00-\uDFFF]|[^\n]/,
});

/** Whether the tokens before this index are a list's type that lacks only its last `>`. */
function endsOpenType(tokens: readonly Token[], index: number): boolean {
  const textAt = (at: number): string => tokens[at]?.text ?? "";
  let [at, open] = [index - 1, 0];
  for (; /^[>?]$/.test(textAt(at)); at--) open -= Number(textAt(at) === ">");
  for (at--; textAt(at) === "<" && textAt(at - 1) === "List"; at -= 2) open++;
  return open === 1 && textAt(at) === ":";
}

/** In `var ids: List<Int>= []`, the `>=` is two signs. */
function withTypesClosed(tokens: Token[]): Token[] {
  const closesType = ({ text }: Token, index: number): boolean =>
    text === ">=" && endsOpenType(tokens, index);
  if (!tokens.some(closesType)) return tokens;
  return tokens.flatMap((token, index) =>
    closesType(token, index)
      ? [{ ...token, text: ">" }, makeToken("sign", "", "=", token.offset + 1)]
      : token,
  );
}

/** `%types` is a directive only as the first token. */
function withHeadJoined(tokens: Token[]): Token[] {
  const [sign, word] = tokens;
  if (sign?.text !== "%" || word?.text !== "types" || word.leading !== "") return tokens;
  return [makeToken("directive", sign.leading, "%types", sign.offset), ...tokens.slice(2)];
}

/** In `query pin(): secret String`, the word could be a type, with a transition after it. It is one only if the source declares that. */
function withSecretsMarked(tokens: Token[]): Token[] {
  const follows = (index: number, before: RegExp): boolean =>
    tokens[index]?.text === "secret" && before.test(tokens[index - 1]?.text ?? "");
  const isMark = (_: Token, index: number): boolean =>
    follows(index, /^:$/) && /^(word|declarer|stepWord)$/.test(tokens[index + 1]?.type ?? "");
  if (!tokens.some(isMark) || tokens.some((_, index) => follows(index, /^(enum|record|type)$/)))
    return tokens;
  return tokens.map((token, index) =>
    isMark(token, index) ? { ...token, type: "secretMark" } : token,
  );
}

/** Every character of the text is in one token. The last token is the `end`. */
export function tokenizeChart(text: string): Token[] {
  return withSecretsMarked(withTypesClosed(withHeadJoined(tokenizeWith(lexer, text))));
}
