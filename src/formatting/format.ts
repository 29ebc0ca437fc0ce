// Whip's one style for a .sm source.
import { printer } from "prettier/doc";
import { tokenizeChart } from "../chart/syntax/lexer.js";
import { parseChart } from "../chart/syntax/parse.js";
import { tokenize } from "../classic/sm/syntax/lexer.js";
import { parseSource } from "../classic/sm/syntax/parse.js";
import { isChart } from "../compiler/source-kinds.js";
import { error, hasErrors, startOf } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import type { Decoded } from "../syntax/decode.js";
import { type Token, tokensOf } from "../syntax/tree.js";
import { commentsIn } from "./comments.js";
import { layOut } from "./layout.js";

const STYLE = { printWidth: 100, tabWidth: 4, useTabs: false };

/** The tokens and comments, which formatting must not change. */
function substanceOf(tokens: readonly Token[]): string {
  return tokens.flatMap(({ leading, text }) => [...commentsIn(leading), text.trimEnd()]).join("\0");
}

/** Gives text with LF line ends. Throws a `Failure` for a source with a syntax error. */
export function formatSource(source: Decoded): string {
  const [parse, lex] = isChart(source) ? [parseChart, tokenizeChart] : [parseSource, tokenize];
  const { tree, problems } = parse(source);
  if (hasErrors(problems)) throw new Failure(problems);
  const text = printer.printDocToString(layOut(tree), STYLE).formatted.trimStart();
  if (substanceOf(lex(text)) === substanceOf(tokensOf(tree))) return text;
  throw new Failure([
    error(
      "unexpected",
      startOf(source),
      "Formatting would change more than this file's layout, so it is left as it is.",
      "Report this as a fault in Whip.",
    ),
  ]);
}
