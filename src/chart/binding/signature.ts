// `%chart VerifyCode(phone: Phone): Verdict`: a chart's inputs, and its result.
import type { Named } from "../../model/names.js";
import { repeats } from "../../support/group.js";
import { soundItems } from "../../syntax/tree.js";
import type { Chart, ChartResult, ChartState, Statement, Variable } from "../model/chart.js";
import { inputsOf, questionsOf } from "../model/first-values.js";
import { isEnding } from "../model/structure.js";
import { containsType, describeType, orNil } from "../model/types.js";
import { blankValue } from "../model/values.js";
import {
  type ExpressionNode,
  type InputNode,
  type ItemNode,
  type TypeNode,
  chartDirectiveIn,
} from "../syntax/tree.js";
import { widened } from "./conversions.js";
import { checkSavable } from "./declarations.js";
import { bindExpressionAs } from "./expressions.js";
import { type Scope, refuse, spanOfNode } from "./scope.js";
import { bindType, bindTyped } from "./types.js";

export function bindInput(node: InputNode, scope: Scope): Variable | undefined {
  const declared = bindTyped(node.declared, scope);
  if (!declared) return undefined;
  checkSavable(node, declared, scope);
  return { ...declared, initial: blankValue(declared.type), isSaved: !node.unsaved, role: "input" };
}

/** The result's member of the status gives way to anything of the source's that has its name. */
export function nameOfResult(items: readonly ItemNode[], regions: readonly Named[]): string {
  const declared = [...items, ...soundItems(chartDirectiveIn(items)?.inputs?.items)].flatMap(
    (item) => {
      if (item.kind === "var" || item.kind === "input") return item.declared.name.text;
      return item.kind === "const" || item.kind === "func" || item.kind === "child"
        ? item.name.text
        : [];
    },
  );
  const isTaken = declared.includes("result") || regions.some(({ name }) => /^result$/i.test(name));
  return isTaken ? "whipResult" : "result";
}

export function bindResultType(
  node: TypeNode,
  name: string,
  scope: Scope,
): ChartResult | undefined {
  const type = bindType(node, scope);
  if (!type) return void scope.doubtful.add(name);
  const variable: Variable = {
    name,
    span: spanOfNode(node, scope),
    documentation: ["What the chart has finished with."],
    type: orNil(type),
    initial: null,
    isSaved: !containsType(type, "host"),
    isSecret: node.kind === "secretType",
    role: "result",
  };
  return { type, variable };
}

/** What a final state does after its Entry: it gives the result. */
export function bindResult(
  state: ChartState,
  node: ExpressionNode | undefined,
  scope: Scope,
): Statement[] {
  const isNeeded = scope.result !== undefined && isEnding(state);
  if (node && !isNeeded)
    refuse(
      scope,
      "misplaced",
      node,
      isEnding(state)
        ? "This chart has no type for a result."
        : "Only a final state at the top gives a result.",
      isEnding(state)
        ? "Add one after its name, as in: %chart Name: Verdict"
        : "Keep the value in a variable.",
    );
  const result = isNeeded ? scope.result() : undefined;
  if (!result) return [];
  const { type, variable } = result;
  if (!node) {
    const message = `${state.name} finishes the chart, and gives no ${describeType(type)}.`;
    refuse(scope, "type-mismatch", state.span, message, `Write final ${state.name}(value) { … }.`);
    return [];
  }
  const written = bindExpressionAs(node, type, scope);
  const value = written && widened(written, variable.type);
  return value ? [{ kind: "assign", variable, operator: "=", value, span: value.span }] : [];
}

/** In a test, `given` names inputs and queries alike. */
export function checkInputNames(chart: Chart, scope: Scope): void {
  for (const [, input] of repeats(questionsOf(chart), ({ name }) => name))
    if (inputsOf(chart).some(({ span }) => span === input.span))
      refuse(
        scope,
        "duplicate-name",
        input.span,
        `A query has the name ${input.name} too, so given could mean either.`,
        "Rename one of them.",
      );
}
