// A built-in in a search. It is worked out where its operands are known. Otherwise its value is vague, with a term
// that says how it came about, unless it has a sharper rule here.
import { itemTypeOf } from "../../chart/builtins/lists.js";
import { BUILT_INS } from "../../chart/builtins/table.js";
import type { Expression } from "../../chart/model/chart.js";
import type { LambdaExpression } from "../../chart/model/code.js";
import { type Look, evaluate } from "../../chart/model/fold.js";
import { PastLimit, requireSize, sizeOf } from "../../chart/model/limits.js";
import { INT, STRING, isWhole } from "../../chart/model/types.js";
import { MOST_INT, type Value } from "../../chart/model/values.js";
import { itemAt, zip } from "../../support/group.js";
import { type Choices, SearchLimit } from "../choices.js";
import { type Input, meaningOfLambda, sourceOf } from "../data/meaning.js";
import { areEqualData, boundsOf, countOf } from "../data/operators.js";
import { rangeOf } from "../data/ranges.js";
import { type Datum, anyValue, between, isKnown, isVague, termFor } from "../data/values.js";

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
  const term = termFor(`${builtIn.name} ${type.kind}`, ...operands);
  return builtIn === BUILT_INS.countText
    ? between({ low: 0, high: MOST_INT }, term)
    : anyValue(term, type.kind === "optional");
}

/** For one without a lambda. */
export function applyToData(use: Use, operands: readonly Datum[], choices: Choices): Datum {
  const [{ builtIn, type }, first] = [use, itemAt(operands, 0)];
  if (builtIn === BUILT_INS.count) return countOf(first);
  if (builtIn === BUILT_INS.isEmpty) return areEqualData(countOf(first), 0, INT, choices);
  if (builtIn === BUILT_INS.isEmptyText) return areEqualData(first, "", STRING, choices);
  if (isKnown(operands)) return withinLimits(() => builtIn.evaluate(operands, type));
  const from = itemAt(use.operands, 0).type;
  if (builtIn === BUILT_INS.first || builtIn === BUILT_INS.last) {
    if (areEqualData(countOf(first), 0, INT, choices)) return null;
    return anyValue(termFor(builtIn.name, first), itemTypeOf(from).kind === "optional");
  }
  return builtIn.form === "conversion" && isVague(first) && isWhole(from)
    ? between(boundsOf(first) ?? rangeOf(from), first.term)
    : vagueResult(use, operands);
}

/** `inputs` are the values of what the lambda reads from outside. */
export function applyWithLambda(
  use: Use,
  lambda: LambdaExpression,
  list: Datum,
  inputs: readonly Datum[],
): Datum {
  const meaning = meaningOfLambda(lambda);
  const all = [list, ...inputs];
  if (!isKnown(all)) return vagueResult(use, [meaning.text, ...all]);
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
