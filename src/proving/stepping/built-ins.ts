// A built-in in a search. It is worked out where its operands are known. Otherwise its value is vague, with a term
// that says how it came about, unless it has a sharper rule here.
import { itemTypeOf } from "../../chart/builtins/lists.js";
import { BUILT_INS } from "../../chart/builtins/table.js";
import type { Expression } from "../../chart/model/chart.js";
import type { LambdaExpression } from "../../chart/model/code.js";
import { type Look, evaluate } from "../../chart/model/fold.js";
import { PastLimit, requireSize, sizeOf } from "../../chart/model/limits.js";
import { INT, LONG, STRING, isWhole } from "../../chart/model/types.js";
import type { Value } from "../../chart/model/values.js";
import { itemAt, zip } from "../../support/group.js";
import { SearchLimit, WORK } from "../budget.js";
import type { Choices } from "../choices.js";
import { type Input, meaningOfLambda, sourceOf } from "../data/meaning.js";
import {
  areEqualData,
  boundsOf,
  calculateWholes,
  compareOrder,
  countOf,
  lengthOfText,
} from "../data/operators.js";
import { rangeOf } from "../data/ranges.js";
import {
  type Datum,
  anyValue,
  between,
  freshTerm,
  isArray,
  isKnown,
  isVague,
  termFor,
} from "../data/values.js";
import { noteLength } from "../relations/lengths.js";

type Use = Expression & { readonly kind: "builtIn" };

/** A search takes very many steps, so each may do far less than one of a test. */
const MOST_WORK_IN_A_SEARCH = 1_000_000;

function withinLimits(find: () => Value | undefined): Value {
  try {
    const value = find() ?? null;
    requireSize(sizeOf(value));
    return value;
  } catch (thrown) {
    throw thrown instanceof PastLimit ? new SearchLimit(`a step ${thrown.message}`) : thrown;
  }
}

function vagueResult({ builtIn, type }: Use, operands: readonly Datum[]): Datum {
  return anyValue(termFor(`${builtIn.name} ${type.kind}`, ...operands), type.kind === "optional");
}

/** Undefined for a built-in that is no choice between whole numbers. */
function chosenNumber(
  { builtIn, type }: Use,
  [a = 0, b = 0]: readonly Datum[],
  choices: Choices,
): Datum | undefined {
  if (!isWhole(type)) return undefined;
  const isBelow = (left: Datum, right: Datum): boolean =>
    compareOrder("<", left, right, type, choices);
  if (builtIn === BUILT_INS.min) return isBelow(b, a) ? b : a;
  if (builtIn === BUILT_INS.max) return isBelow(a, b) ? b : a;
  if (builtIn === BUILT_INS.abs)
    return isBelow(a, 0) ? calculateWholes(type, "-", 0, a, choices) : a;
  if (builtIn !== BUILT_INS.longToInt) return undefined;
  const { low, high } = rangeOf(type);
  if (compareOrder("<", a, low, LONG, choices)) return low;
  return compareOrder("<", high, a, LONG, choices)
    ? high
    : between({ low, high }, isVague(a) ? a.term : freshTerm());
}

/** For one without a lambda. */
export function applyToData(use: Use, operands: readonly Datum[], choices: Choices): Datum {
  const [{ builtIn, type }, first] = [use, itemAt(operands, 0)];
  if (builtIn === BUILT_INS.count) return countOf(first);
  if (builtIn === BUILT_INS.isEmpty) return areEqualData(countOf(first), 0, INT, choices);
  if (builtIn === BUILT_INS.isEmptyText) return areEqualData(first, "", STRING, choices);
  if (builtIn === BUILT_INS.countText) return lengthOfText(first);
  choices.budget.spend(WORK.operation + (isArray(first) ? first.length : 0));
  if (isKnown(operands)) return withinLimits(() => builtIn.evaluate(operands, type));
  const from = itemAt(use.operands, 0).type;
  if (builtIn === BUILT_INS.first || builtIn === BUILT_INS.last) {
    if (areEqualData(countOf(first), 0, INT, choices)) return null;
    return anyValue(termFor(builtIn.name, first), itemTypeOf(from).kind === "optional");
  }
  if (builtIn.form === "conversion" && isVague(first) && isWhole(from))
    return between(boundsOf(first) ?? rangeOf(from), first.term);
  const result = vagueResult(use, operands);
  if (!choices.knowledge) return result;
  if (builtIn === BUILT_INS.at && isVague(result)) {
    const index = itemAt(operands, 1);
    const isThere =
      compareOrder(">=", index, 0, INT, choices) &&
      compareOrder("<", index, countOf(first), INT, choices);
    return isThere ? anyValue(result.term, itemTypeOf(from).kind === "optional") : null;
  }
  noteLength(use, operands, result, choices);
  return chosenNumber(use, operands, choices) ?? result;
}

/** `inputs` are the values of what the lambda reads from outside. */
export function applyWithLambda(
  use: Use,
  lambda: LambdaExpression,
  list: Datum,
  inputs: readonly Datum[],
  choices: Choices,
): Datum {
  const meaning = meaningOfLambda(lambda);
  const all = [list, ...inputs];
  choices.budget.spend(WORK.operation * (isArray(list) ? list.length + 1 : 1));
  if (!isKnown(all)) {
    const result = vagueResult(use, [meaning.text, ...all]);
    noteLength(use, all, result, choices);
    return result;
  }
  const [items = [], ...values] = all;
  const known = new Map(zip(meaning.inputs.map(sourceOf), values));
  const locals = new Map(
    zip(meaning.inputs, values).flatMap(([input, value]) =>
      input.kind === "local" ? [[input.local, value] as const] : [],
    ),
  );
  const { type, span } = itemAt(use.operands, 0);
  const whole: Expression = {
    ...use,
    operands: [{ kind: "value", value: items, type, span }, lambda],
  };
  const look: Look = (part) => known.get(sourceOf(part as Input));
  return withinLimits(() => evaluate(whole, { look, locals, mostWork: MOST_WORK_IN_A_SEARCH }));
}
