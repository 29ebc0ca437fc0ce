import rules from "../../../grammar.ne?chart";
import { type PartialParse, beginParse, grammarRunner } from "../../syntax/grammar-runner.js";
import type { PieceNode } from "./build.js";
import type { ChartNode, ExpressionNode, StepNode } from "./tree.js";

/** The chart's rules of grammar.ne that a parse may start from, and what each gives. */
interface StartSymbols {
  chartSource: ChartNode;
  topPiece: PieceNode;
  statePiece: PieceNode;
  step: StepNode;
  expression: ExpressionNode;
}

export const runChartGrammar = grammarRunner<StartSymbols>(rules);

export function beginChartParse(): PartialParse {
  return beginParse(rules, "chartSource");
}
