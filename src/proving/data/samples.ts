// Real values for a host to give, in a run that can be played: one or more of each class.
import type { DataType, WholeType } from "../../chart/model/types.js";
import { type Value, blankValue } from "../../chart/model/values.js";
import { memoize } from "../../support/memoize.js";
import type { Choices } from "../choices.js";
import { doubleClassesOf, intClassesOf, overlapsOf, textsIn, wholeClassesOf } from "./classes.js";
import { type Need, newNeed } from "./need.js";
import { rangeOf } from "./ranges.js";
import type { Bounds } from "./values.js";

/** `modest` leaves out the ends of a number's range, with which any arithmetic overflows. */
export type Sampling = "modest" | "extreme";

const LONGEST_LIST = 10_001;
/** In a longer list, all items are the same. */
const MOST_DIFFERENT_ITEMS = 3;
const PLAIN = newNeed();

/** The roundest number in a class: near to 0, and whole if one is. */
function plainestIn({ low, high }: Bounds): number {
  if (low <= 0 && high >= 0) return 0;
  if (high < 0) return -plainestIn({ low: -high, high: -low });
  return Math.ceil(low) <= high ? Math.ceil(low) : low / 2 + high / 2 || low;
}

function plainestFirst(numbers: readonly number[]): number[] {
  return [...new Set(numbers)].sort(
    (a, b) => Number(a < 0) - Number(b < 0) || Math.abs(a) - Math.abs(b),
  );
}

const wholesFor = memoize((type: WholeType) =>
  memoize((need: Need): readonly number[] => {
    const [classes, range] = [wholeClassesOf(type, need), rangeOf(type)];
    const edges = classes
      .flatMap(({ low, high }) => [low, high])
      .filter((each) => each > range.low && each < range.high);
    return plainestFirst([
      ...classes.map(plainestIn),
      ...(need.isWhole ? [1, 2, -1, ...edges] : []),
    ]);
  }),
);

const doublesFor = memoize((need: Need): readonly number[] =>
  plainestFirst([...doubleClassesOf(need).map(plainestIn), ...(need.isWhole ? [1, 0.5, -1] : [])]),
);

const textsFor = memoize((need: Need): readonly string[] => {
  const texts = [...textsIn(need)];
  const wanted = texts.length + (need.isWhole ? 2 : 1);
  for (let index = 0; texts.length < wanted; index++) {
    const text = (index + 10).toString(36);
    if (!texts.includes(text)) texts.push(text);
  }
  return need.isWhole ? [...new Set([...texts, ""])] : texts;
});

/** `question` tells this value from the others of its step. */
export function sample(
  question: string,
  type: DataType,
  need: Need | undefined,
  choices: Choices,
  sampling: Sampling,
): Value {
  if (!need) return blankValue(type);
  const pick = <Option extends Value>(options: readonly Option[], part = ""): Option =>
    options[choices.choose(`sample ${question}${part}`, options.length, false)] as Option;
  const inner = (key: string, of: DataType, part: Need | undefined): Value =>
    sample(`${question}.${key}`, of, part, choices, sampling);
  const goesFar = need.isWhole && sampling === "extreme";
  switch (type.kind) {
    case "Bool":
      return pick([false, true]);
    case "enum":
      return pick(type.values.map(({ name }) => name).sort());
    case "Int":
    case "Long":
      return pick([
        ...wholesFor(type)(need),
        ...(goesFar ? [rangeOf(type).high, rangeOf(type).low] : []),
      ]);
    case "Double":
      return pick([...doublesFor(need), ...(goesFar ? [Infinity, -Infinity] : []), NaN]);
    case "String":
      return pick(textsFor(need));
    case "optional":
      return pick([true, false], " is nil")
        ? null
        : inner("content", type.of, need.parts.get("content"));
    case "record":
      return type.fields.map((field, index) =>
        inner(String(index), field.type, need.parts.get(index)),
      );
    case "list": {
      const counts = need.parts.get("count") ?? PLAIN;
      const lengths = overlapsOf(intClassesOf(counts), { low: 0, high: LONGEST_LIST }).map(
        plainestIn,
      );
      const length = pick(plainestFirst([...lengths, ...(counts.isWhole ? [1, 2, 3] : [])]));
      return Array.from({ length }, (_, index) =>
        inner(String(length > MOST_DIFFERENT_ITEMS ? 0 : index), type.of, need.parts.get("items")),
      );
    }
    case "host":
      return blankValue(type);
  }
}
