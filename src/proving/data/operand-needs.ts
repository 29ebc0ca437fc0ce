// What an expression asks of each of its operands, given what is needed of it.
import { BUILT_INS } from "../../chart/builtins/table.js";
import type { Expression } from "../../chart/model/chart.js";
import { indexOfField, lambdaOf } from "../../chart/model/code.js";
import { fold } from "../../chart/model/fold.js";
import { INT, STRING, type Typed, sameType } from "../../chart/model/types.js";
import { itemAt } from "../../support/group.js";
import { numbersIn } from "./classes.js";
import {
  type Need,
  needOfOperand,
  needToTell,
  newNeed,
  wholeNeed,
  widen,
  withPart,
} from "./need.js";

/** Gives what is needed of a local so far. */
export type LocalNeeds = (local: Typed) => Need | undefined;

const LONGEST_SAMPLE = 300;

/** A string of each length that the need tells apart. Digits suit most checks of a code or a number. */
function needForLengths(need: Need): Need {
  const texts = newNeed(true);
  for (const length of numbersIn(need).flatMap((each) => [Math.floor(each), Math.floor(each) + 1]))
    if (length >= 0 && length <= LONGEST_SAMPLE) texts.constants.add("1".repeat(length));
  if (need.isWhole) texts.constants.add("11");
  return texts;
}

/** Without a rule of its own, a built-in needs all of each operand. Constants near it only help to find real runs. */
function needForBuiltIn(
  expression: Expression & { readonly kind: "builtIn" },
  index: number,
  need: Need,
  ofLocal: LocalNeeds,
): Need {
  const { builtIn, operands, type } = expression;
  if (builtIn === BUILT_INS.count) return withPart("count", need);
  if (builtIn === BUILT_INS.isEmpty) return withPart("count", needToTell(0, INT));
  if (builtIn === BUILT_INS.isEmptyText) return needToTell("", STRING);
  if (builtIn === BUILT_INS.countText) return needForLengths(need);
  if (builtIn === BUILT_INS.negate) return needOfOperand(need, "-", 0, false);
  if (builtIn === BUILT_INS.not || builtIn.form === "conversion") return need;
  const [operand, lambda] = [itemAt(operands, index), lambdaOf(expression)];
  const whole = wholeNeed(operand.type);
  if (sameType(operand.type, type)) widen(whole, need);
  if (builtIn === BUILT_INS.first || builtIn === BUILT_INS.last)
    widen(whole, withPart("count", needToTell(0, INT)));
  const ofItem = lambda && index === 0 ? ofLocal(lambda.local) : undefined;
  if (ofItem) widen(whole, withPart("items", ofItem));
  for (const other of lambda ? [] : operands.filter((each) => sameType(each.type, operand.type))) {
    const value = fold(other);
    if (value !== undefined) widen(whole, needToTell(value, other.type));
  }
  return whole;
}

function needForWith(
  { type, fields }: Expression & { readonly kind: "with" },
  index: number,
  need: Need,
): Need | undefined {
  const changed = fields.map((field) => indexOfField(type, field));
  if (index > 0) return need.parts.get(itemAt(changed, index - 1));
  return {
    ...need,
    parts: new Map([...need.parts].filter(([key]) => !changed.some((each) => each === key))),
  };
}

/** Undefined where nothing of the operand at `index` is needed. */
export function needOfPart(
  expression: Expression,
  index: number,
  need: Need,
  ofLocal: LocalNeeds,
): Need | undefined {
  switch (expression.kind) {
    case "list":
      return need.parts.get("items");
    case "record":
      return need.parts.get(index);
    case "with":
      return needForWith(expression, index, need);
    case "toOptional":
      return need.parts.get("content");
    case "field":
      return withPart(indexOfField(expression.operand.type, expression.field), need);
    case "builtIn":
      return needForBuiltIn(expression, index, need, ofLocal);
    case "call":
      return ofLocal(itemAt(expression.func.parameters, index));
    case "conditional":
      return index === 0 ? newNeed() : need;
    case "ifPresent":
      return index === 0 ? needOfOptional(ofLocal(expression.local)) : need;
    case "logic":
    case "lambda":
      return need;
    case "value":
    case "constant":
    case "variable":
    case "parameter":
    case "local":
    case "in":
    case "query":
    case "binary":
      throw new Error(`The needs of a ${expression.kind} are not passed to its operands here.`);
  }
}

/** Whether it is nil, and this much of what it holds. */
export function needOfOptional(content: Need | undefined): Need {
  return content ? withPart("content", content) : newNeed();
}
