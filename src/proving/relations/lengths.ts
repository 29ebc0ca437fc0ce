// How long the result of a built-in is, where its list or string is vague.
import { BUILT_INS } from "../../chart/builtins/table.js";
import type { BuiltIn, Expression } from "../../chart/model/chart.js";
import { INT } from "../../chart/model/types.js";
import { Choices } from "../choices.js";
import { countOf, lengthOfText } from "../data/operators.js";
import { rangeOf } from "../data/ranges.js";
import type { Datum } from "../data/values.js";
import { decide } from "./arithmetic.js";
import { type Sum, ZERO, added, atMost } from "./sums.js";

const KEEPING: readonly BuiltIn[] = [
  BUILT_INS.reversed,
  BUILT_INS.map,
  BUILT_INS.sortedBy,
  BUILT_INS.lowercased,
  BUILT_INS.uppercased,
];
const SHORTENING: readonly BuiltIn[] = [
  BUILT_INS.filter,
  BUILT_INS.unique,
  BUILT_INS.only,
  BUILT_INS.trimmed,
];
const TAKING: readonly BuiltIn[] = [BUILT_INS.take, BUILT_INS.takeText];
const DROPPING: readonly BuiltIn[] = [BUILT_INS.drop, BUILT_INS.dropText];

/** It does nothing in a search that keeps no relations. */
export function noteLength(
  { builtIn, type }: Expression & { readonly kind: "builtIn" },
  [whole = null, amount = 0]: readonly Datum[],
  result: Datum,
  choices: Choices,
): void {
  const { knowledge } = choices;
  if (!knowledge) return;
  const sumOf = (value: Datum): Sum => knowledge.sumOf(value, rangeOf(INT));
  const lengthOf = (value: Datum): Sum =>
    sumOf(type.kind === "String" ? lengthOfText(value) : countOf(value));
  const assumeLength = (length: Sum): void =>
    knowledge.assumeWithin(added(lengthOf(result), length, -1n), { low: 0, high: 0 });
  const taken = (): Sum => {
    if (decide(atMost(sumOf(amount), ZERO), knowledge, choices)) return ZERO;
    const takesAll = decide(atMost(lengthOf(whole), sumOf(amount)), knowledge, choices);
    return takesAll ? lengthOf(whole) : sumOf(amount);
  };
  if (KEEPING.includes(builtIn)) assumeLength(lengthOf(whole));
  if (SHORTENING.includes(builtIn)) knowledge.assume(atMost(lengthOf(result), lengthOf(whole)));
  if (TAKING.includes(builtIn)) assumeLength(taken());
  if (DROPPING.includes(builtIn)) assumeLength(added(lengthOf(whole), taken(), -1n));
}
