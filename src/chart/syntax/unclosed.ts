// Finds the brace that was meant to be closed. Pairing brackets alone would blame the outermost one, as
// each later `}` closes the brace before its own.
import type { Mismatch } from "../../syntax/grammar-runner.js";
import type { Token } from "../../syntax/tree.js";
import { tokenizeChart } from "./lexer.js";
import { runChartGrammar } from "./run-grammar.js";

/** Each costs a parse of the whole source. */
const MOST_TRIES = 4;

interface Suspect {
  readonly brace: Token;
  /** The index of the token that its `}` belongs in front of. */
  readonly end: number;
}

/** The braces that are still open at a line which is indented no further than their own, in the order of those lines. */
function* suspectsIn(tokens: readonly Token[]): Generator<Suspect> {
  const open: { brace: Token; indent: number; isBlamed?: true }[] = [];
  let [indent, brackets] = [0, 0];
  for (const [index, token] of tokens.entries()) {
    const sign = token.type === "sign" ? token.text : "";
    // A line that goes on inside brackets may have any indentation.
    if (token.leading.includes("\n") && brackets === 0) {
      indent = token.leading.length - token.leading.lastIndexOf("\n") - 1;
      const last = open.at(-1);
      const isOutside =
        last && (indent < last.indent || (indent === last.indent && sign !== "}" && sign !== "{"));
      if (isOutside && !last.isBlamed) {
        last.isBlamed = true;
        yield { brace: last.brace, end: index };
      }
    }
    if (sign === "{") open.push({ brace: token, indent });
    else if (sign === "}") open.pop();
    else if (sign === "(" || sign === "[") brackets++;
    else if (sign === ")" || sign === "]") brackets = Math.max(0, brackets - 1);
  }
}

/** The brace, going by the indentation, whose `}` lets the parser get past where it stopped. */
export function unclosedByIndentation(
  tokens: readonly Token[],
  first: Mismatch,
): Token | undefined {
  const [closer] = tokenizeChart("}") as [Token];
  let tries = 0;
  for (const { brace, end } of suspectsIn(tokens)) {
    if (end > first.at || ++tries > MOST_TRIES) break;
    const mended = tokens.toSpliced(end, 0, closer);
    const parsed = runChartGrammar("chartSource", { tokens: mended, from: 0, to: mended.length });
    if (parsed.kind !== "mismatch" || parsed.at > first.at + 1) return brace;
  }
  return undefined;
}
