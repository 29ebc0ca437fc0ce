import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import type { Decoded } from "../../../syntax/decode.js";
import { legacyBytesIn } from "../../../syntax/mismatch.js";
import { makeToken } from "../../../syntax/tokens.js";
import { tokenize } from "./lexer.js";
import { findDeepNesting } from "./nesting.js";
import { Recovery } from "./recovery.js";
import { runGrammar } from "./run-grammar.js";
import { syntaxError } from "./syntax-error.js";
import type { CodeNode, SourceNode } from "./tree.js";

export interface Parsed {
  readonly tree: SourceNode;
  /** Empty only if the tree has no broken or missing part. */
  readonly problems: readonly Diagnostic[];
}

/** A tree that holds the text as one broken piece. */
function unread(text: string): SourceNode {
  return {
    kind: "source",
    items: [{ kind: "broken", tokens: [makeToken("stray", "", text, 0)] }],
    end: makeToken("end", "", "", text.length),
  };
}

/** Gives a tree for any text, and never throws. */
export function parseSource(source: Decoded): Parsed {
  const tooDeep = findDeepNesting(source);
  if (tooDeep) return { tree: unread(source.text), problems: [tooDeep] };
  const tokens = tokenize(source.text);
  const problems: Diagnostic[] = [];
  const whole = runGrammar("source", { tokens, from: 0, to: tokens.length });
  const tree =
    whole.kind === "mismatch" ? new Recovery(source, tokens, problems).readSource() : whole;
  const lostBytes = source.hasLegacyBytes
    ? tokens.flatMap((token) => legacyBytesIn(source, token) ?? [])
    : [];
  return { tree, problems: problems.concat(lostBytes) };
}

/** One expression of pseudo code, such as an event on the command line. Throws a `Failure` for bad syntax. */
export function parseCode(source: Decoded): CodeNode {
  const tooDeep = findDeepNesting(source);
  if (tooDeep) throw new Failure([tooDeep]);
  const tokens = tokenize(source.text);
  const code = runGrammar("code", { tokens, from: 0, to: tokens.length - 1 });
  if (code.kind === "mismatch") throw new Failure([syntaxError(source, tokens, code)]);
  return code;
}
