import rules from "../../../../grammar.ne";
import { grammarRunner } from "../../../syntax/grammar-runner.js";
import type { Group } from "../../../syntax/tree.js";
import type {
  BlockNode,
  CodeNode,
  DirectiveNode,
  MapNode,
  ParameterNode,
  SourceNode,
  StateNode,
  TargetNode,
  TransitionNode,
} from "./tree.js";

/** The rules of grammar.ne that a parse may start from, and what each gives. */
export interface StartSymbols {
  source: SourceNode;
  directive: DirectiveNode;
  map: MapNode;
  state: StateNode;
  block: BlockNode;
  transition: TransitionNode;
  signature: Group<ParameterNode>;
  guard: Group<CodeNode>;
  target: TargetNode;
  code: CodeNode;
}

export const runGrammar = grammarRunner<StartSymbols>(rules);
