import type { SourceText, Span } from "../../diagnostics/diagnostic.js";
import { stringValueOf } from "../../syntax/literals.js";
import { spanOf } from "../../syntax/tokens.js";
import { tokenizeChart } from "./lexer.js";

/** The string after a `%use`. */
export interface WrittenUse {
  readonly path: string;
  readonly span: Span;
}

/** It goes by the tokens alone, so it works on a source with errors, and before any is bound. */
export function usesIn(source: SourceText): WrittenUse[] {
  if (!source.text.includes("%use")) return [];
  return tokenizeChart(source.text).flatMap((token, index, tokens) =>
    token.type === "string" && tokens[index - 1]?.text === "%use"
      ? { path: stringValueOf(token), span: spanOf(source, token) }
      : [],
  );
}
