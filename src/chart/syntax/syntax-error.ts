import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Decoded } from "../../syntax/decode.js";
import type { Mismatch } from "../../syntax/grammar-runner.js";
import { describeMismatch } from "../../syntax/mismatch.js";
import { spanOf } from "../../syntax/tokens.js";
import { type Token, endOf } from "../../syntax/tree.js";
import { CHART_DIRECTIVES } from "./lexer.js";

const DECLARATIONS = [
  "enum",
  "record",
  "type",
  "const",
  "var",
  "func",
  "query",
  "action",
  "task",
  "stream",
  "child",
];
const STATE_WORDS = ["state", "parallel", "final", "initial", "history", "Entry", "Exit", "Run"];

type Explanation = readonly [token: Token, message: string, remedy: string];

/** The tokens of the mismatch's line that come before it, up to a few. */
function lineBefore(tokens: readonly Token[], at: number): readonly Token[] {
  let from = at;
  while (from > Math.max(0, at - 12) && !tokens[from]?.leading.includes("\n")) from--;
  return tokens.slice(from, at);
}

/** The `[` of `list[0]`, at the mismatch or shortly before it. At the top, the parser takes that for a guard, and stops later. */
function indexingBefore(tokens: readonly Token[], at: number): Token | undefined {
  for (let index = at; index > Math.max(0, at - 12); index--) {
    const [owner, token] = [tokens[index - 1], tokens[index]];
    if (token?.text !== "[" || token.leading !== "" || !/^[\w)]+$/.test(owner?.text ?? ""))
      continue;
    if (index === at || lineBefore(tokens, index).some(({ text }) => text === "=")) return token;
  }
  return undefined;
}

/** A mistake in an expression or a `func` that another language would have taken. */
function explainData(tokens: readonly Token[], at: number): Explanation | undefined {
  const [before, token] = [tokens[at - 1], tokens[at]];
  if (!token) return undefined;
  const bracket = indexingBefore(tokens, at);
  if (bracket)
    return [
      bracket,
      "A list has no index in brackets.",
      "Write list.at(0), which is nil where there is no such item.",
    ];
  if (token.text === "if" && (before?.type === "operator" || before?.text === "!"))
    return [
      token,
      "After an operator, a conditional needs brackets.",
      "Write (if (condition) a else b).",
    ];
  if (token.text === "?" && token.leading !== "" && before?.type !== "sign")
    return [token, "A chart has no ? and : for a choice.", "Write if (condition) a else b."];
  const isFunc = lineBefore(tokens, at)[0]?.text === "func" && before?.text !== "func";
  return isFunc &&
    /^[{=-]$/.test(token.text) &&
    !lineBefore(tokens, at).some(({ text }) => text === "=")
    ? [
        token,
        "A func has the type of its result, and then = and one expression.",
        "Write, at the top: func twice(n: Int): Int = n * 2",
      ]
    : undefined;
}

/** What its author was writing, where that can be told. */
function explain(tokens: readonly Token[], { at, expected }: Mismatch): Explanation | undefined {
  const [before, token, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  const ofData = explainData(tokens, at);
  if (ofData || !token || token.type === "end") return ofData;
  const terminals = expected();
  const takes = (text: string): boolean => terminals.some(({ literal }) => literal === text);
  const [first] = lineBefore(tokens, at);
  if (token.text === "%" && after?.offset === endOf(token)) {
    const hint = didYouMean(`%${after.text}`, CHART_DIRECTIVES);
    const directive = { ...token, text: `%${after.text}` };
    const remedy =
      hint ??
      "A chart has %package, %access, %import, %use and %trace, and its states need no map.";
    if (directive.text === "%use")
      return [directive, "%use needs a path in quotes.", 'Write: %use "Shared.sm"'];
    if (directive.text === "%trace")
      return [directive, "%trace needs a number of inputs.", "Write: %trace 200"];
    if (directive.text === "%types")
      return [
        directive,
        "%types must come first in its file.",
        "Move it to the top, in place of %chart.",
      ];
    return [directive, `${directive.text} is not a directive of a chart.`, remedy];
  }
  const [call, opening] = [tokens[at - 3], token.text === "(" ? before : undefined];
  for (const word of [opening, call])
    if (word && /^(push|pop)$/.test(word.text))
      return [
        word,
        `A chart has no ${word.text}.`,
        "Nest the states, and return through a history.",
      ];
  if (token.type === "keyword" && terminals.some(({ type }) => type === "word") && !takes("state"))
    return [token, `${token.text} is reserved, and cannot be a name.`, "Choose another name."];
  if (
    takes(":") &&
    before?.text === ")" &&
    lineBefore(tokens, at - 1).some(({ text }) => text === "stream")
  )
    return [
      before,
      "A stream needs the type of its items.",
      "Add it, as in: stream listen(): Message",
    ];
  if (token.text === ")" && first?.text === "after")
    return [token, "This timer has no unit.", "Add ms, s, min or h, as in after(30s)."];
  if (takes(";") && token.leading.includes("\n") && token.type !== "sign")
    return [token, "Two statements need a ; between them.", "Add it at the end of the line above."];
  if (
    first?.type === "declarer" &&
    DECLARATIONS.includes(first.text) &&
    first.leading.endsWith(" ") &&
    takes("{")
  )
    return [
      first,
      `${first.text} declares something only at the top of a chart.`,
      "Move it out of the state.",
    ];
  if (first?.type === "word" && token.text === "{" && before === first)
    return [
      first,
      `${first.text} has no kind and no target.`,
      `Write state ${first.text} { … }, or give the transition a target.`,
    ];
  const meant = first?.type === "word" && didYouMean(first.text, [...STATE_WORDS, ...DECLARATIONS]);
  return first && meant
    ? [first, `${first.text} is read as an event, and no transition follows.`, meant]
    : undefined;
}

/** Says why the parser stopped where it did in a chart, and what to do. */
export function chartSyntaxError(
  source: Decoded,
  tokens: readonly Token[],
  mismatch: Mismatch,
): Diagnostic {
  const expected = mismatch.expected();
  const known = { ...mismatch, expected: () => expected };
  const [token, message, remedy] = explain(tokens, known) ?? [];
  return token && message
    ? error("syntax", spanOf(source, token), message, remedy)
    : describeMismatch(source, tokens, known, CHART_DIRECTIVES);
}
