// Says what a search only approximated, and what would help, for a property that it could not decide.
import { BUILT_INS } from "../../chart/builtins/table.js";
import type { BuiltIn, Expression } from "../../chart/model/chart.js";
import { operandsOf } from "../../chart/model/code.js";
import { describeExpression } from "../../chart/model/describe.js";
import { fold } from "../../chart/model/fold.js";
import { isWhole } from "../../chart/model/types.js";
import { listOf } from "../../diagnostics/wording.js";
import { Exploration } from "../search/exploration.js";

const MOST_NAMED = 3;

interface Cause {
  readonly isCause: (expression: Expression) => boolean;
  readonly remark: string;
}

function isOfTwoUnknowns(expression: Expression): boolean {
  return (
    expression.kind === "binary" &&
    fold(expression.left) === undefined &&
    fold(expression.right) === undefined
  );
}

const LENGTHS: readonly BuiltIn[] = [
  BUILT_INS.count,
  BUILT_INS.isEmpty,
  BUILT_INS.countText,
  BUILT_INS.isEmptyText,
];

function looksInside(expression: Expression, kind: "list" | "String"): boolean {
  const isOfKind = operandsOf(expression)[0]?.type.kind === kind;
  return isOfKind && expression.kind === "builtIn" && !LENGTHS.includes(expression.builtIn);
}

const CAUSES: readonly Cause[] = [
  {
    isCause: (each) =>
      each.kind === "binary" &&
      "*/%".includes(each.operator) &&
      isWhole(each.type) &&
      isOfTwoUnknowns(each),
    remark:
      "The search does not follow a product or a quotient of two unknown numbers. Keep the result in a variable, and test that.",
  },
  {
    isCause: (each) =>
      each.kind === "binary" &&
      each.left.type.kind === "Double" &&
      (each.type.kind === "Double" || isOfTwoUnknowns(each)),
    remark: "The search does not follow arithmetic on Doubles. Use an Int or a Long, as for cents.",
  },
  {
    isCause: (each) => looksInside(each, "list"),
    remark:
      "Of a list from the app the search knows only the length, and lists of up to three items showed no fault. Test the same condition in a guard.",
  },
  {
    isCause: (each) => looksInside(each, "String"),
    remark:
      "Of a string from the app the search knows the length, and what a guard has tested. Test the same condition in a guard.",
  },
];

function named(texts: readonly string[]): string {
  return listOf([...new Set(texts)].slice(0, MOST_NAMED), "and");
}

export function causeOfDoubt({ stepper: { setting, inUse, work } }: Exploration): string {
  const { needs, choices } = setting;
  const expressions = choices.hasGuessed
    ? needs.expressions.filter((each) => fold(each) === undefined)
    : [];
  for (const { isCause, remark } of CAUSES) {
    const own = expressions.filter(isCause);
    if (own.length > 0)
      return `It depends on ${named(own.map((each) => describeExpression(each)))}. ${remark}`;
  }
  const variables = inUse.map(({ variable }) => variable).filter((each) => needs.isClassed(each));
  if (choices.hasGuessed && variables.length > 0)
    return `It depends on the exact value of ${named(variables.map(({ name }) => name))}. State what holds between the variables in the property too, or keep the outcome in a Bool or an enum.`;
  const timers = work.filter(({ declared }) => declared.kind === "timer");
  if (timers.length > 1)
    return `It depends on just when the timers of ${named(timers.map(({ owner }) => owner.state.name))} start and fire. Give them constant delays, or put them in one state.`;
  const questions = needs.expressions.filter(
    ({ kind }) => kind === "query" || kind === "parameter",
  );
  return questions.length > 0
    ? `It depends on the exact value of ${named(questions.map((each) => describeExpression(each)))}. Ask a query once, and compare what the app gives with constants.`
    : "It depends on the order of steps that come at the same moment.";
}
