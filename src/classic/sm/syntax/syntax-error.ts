import { type Diagnostic, error } from "../../../diagnostics/diagnostic.js";
import type { Decoded } from "../../../syntax/decode.js";
import type { Mismatch } from "../../../syntax/grammar-runner.js";
import { describeMismatch } from "../../../syntax/mismatch.js";
import { spanOf } from "../../../syntax/tokens.js";
import type { Token } from "../../../syntax/tree.js";
import { chartConstruct, foreignConstruct } from "./foreign-constructs.js";
import { DIRECTIVES } from "./lexer.js";

/** Says why the parser stopped where it did in a classic source, and what to do. */
export function syntaxError(
  source: Decoded,
  tokens: readonly Token[],
  mismatch: Mismatch,
): Diagnostic {
  const expected = mismatch.expected();
  const inCode = expected.some(({ type }) => type === "number" || type === "operator");
  const construct =
    tokens[mismatch.at]?.type === "end"
      ? undefined
      : (chartConstruct(tokens, mismatch.at) ?? foreignConstruct(tokens, mismatch.at, inCode));
  return construct
    ? error("syntax", spanOf(source, construct.token), construct.message, construct.remedy)
    : describeMismatch(source, tokens, { ...mismatch, expected: () => expected }, DIRECTIVES);
}
