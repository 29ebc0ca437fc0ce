import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import type { Decoded } from "../../syntax/decode.js";
import { MAX_NESTING, tooDeep } from "../../syntax/limits.js";
import { legacyBytesIn } from "../../syntax/mismatch.js";
import { spanOf } from "../../syntax/tokens.js";
import type { Token } from "../../syntax/tree.js";
import { tokenizeChart } from "./lexer.js";
import { recoverChart } from "./recovery.js";
import { runChartGrammar } from "./run-grammar.js";
import { chartSyntaxError } from "./syntax-error.js";
import type { ChartNode, ExpressionNode, StepNode } from "./tree.js";

export interface ParsedChart {
  readonly tree: ChartNode;
  /** Empty only if the tree has no broken part. */
  readonly problems: readonly Diagnostic[];
}

/** States, blocks and brackets may each be nested to the limit. The binder counts them exactly. */
const MOST_OPEN = 3 * MAX_NESTING;

/** Whether an `if` here is a branch of a conditional, as in `if (a) if (b) …` and `… else if (c) …`. */
function continuesConditional(tokens: readonly Token[], index: number): boolean {
  const before = tokens[index - 1]?.text;
  return before === ")" || (before === "else" && tokens[index - 2]?.text !== "}");
}

/** Finds runaway brackets, and runs of `!`, `-` or conditionals, on which the parser would take quadratic time. */
export function firstTooDeep(tokens: readonly Token[]): Token | undefined {
  /** The depth outside each open bracket. */
  const outer: number[] = [];
  let [depth, prefixes] = [0, 0];
  for (const [index, token] of tokens.entries()) {
    if (token.type === "sign" && "({[".includes(token.text)) outer.push(depth++);
    else if (token.type === "sign" && ")}]".includes(token.text)) depth = outer.pop() ?? 0;
    else if (token.text === "if")
      depth = continuesConditional(tokens, index) ? depth + 1 : (outer.at(-1) ?? -1) + 1;
    prefixes = token.text === "!" || token.text === "-" ? prefixes + 1 : 0;
    if (depth > MOST_OPEN || prefixes > MAX_NESTING) return token;
  }
  return undefined;
}

/** Gives a tree for any text, and never throws. */
export function parseChart(source: Decoded): ParsedChart {
  const tokens = tokenizeChart(source.text);
  const [end] = tokens.slice(-1) as [Token];
  const deep = firstTooDeep(tokens);
  if (deep) {
    const items = [{ kind: "broken", tokens: tokens.slice(0, -1) } as const];
    return { tree: { kind: "chart", items, end }, problems: [tooDeep(spanOf(source, deep))] };
  }
  const problems = source.hasLegacyBytes
    ? tokens.flatMap((token) => legacyBytesIn(source, token) ?? [])
    : [];
  const whole = runChartGrammar("chartSource", { tokens, from: 0, to: tokens.length });
  if (whole.kind !== "mismatch") return { tree: whole, problems };
  const items = recoverChart(source, tokens, whole, problems);
  return { tree: { kind: "chart", items, end }, problems };
}

/** One step or one value, as a person types it into a simulation. Throws a `Failure` for bad syntax. */
export function parseTyped(start: "step", source: Decoded): StepNode;
export function parseTyped(start: "expression", source: Decoded): ExpressionNode;
export function parseTyped(
  start: "step" | "expression",
  source: Decoded,
): StepNode | ExpressionNode {
  const tokens = tokenizeChart(source.text);
  const deep = firstTooDeep(tokens);
  if (deep) throw new Failure([tooDeep(spanOf(source, deep))]);
  const node = runChartGrammar(start, { tokens, from: 0, to: tokens.length - 1 });
  if (node.kind === "mismatch") throw new Failure([chartSyntaxError(source, tokens, node)]);
  return node;
}
