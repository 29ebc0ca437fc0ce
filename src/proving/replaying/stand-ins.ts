// Values to try in place of a hidden one. They come from the chart's own literals, which its guards compare with.

import type { Chart } from "../../chart/model/chart.js";
import { partsReachedBy } from "../../chart/model/code.js";
import { codeOf } from "../../chart/model/structure.js";
import type { DataType } from "../../chart/model/types.js";
import { type Value, clampTo, isList } from "../../chart/model/values.js";
import { memoize } from "../../support/memoize.js";
import { standInFor } from "./traced-values.js";

const MOST_CANDIDATES = 300;
const LONGEST = 256;

function flattened(value: Value): Value[] {
  return isList(value) ? value.flatMap(flattened) : [value];
}

const literalsOf = memoize((chart: Chart) => {
  const values = partsReachedBy(codeOf(chart))
    .flatMap((part) =>
      part.kind === "value" ? [part.value] : part.kind === "constant" ? [part.constant.value] : [],
    )
    .flatMap(flattened);
  const numbers = values
    .filter((value) => typeof value === "number")
    .flatMap((each) => [each, each + 1, each - 1]);
  return {
    texts: [...new Set(values.filter((value) => typeof value === "string"))],
    numbers: [...new Set([0, 1, ...numbers])],
  };
});

function lengthsIn(chart: Chart): number[] {
  return literalsOf(chart).numbers.filter(
    (each) => Number.isInteger(each) && each >= 0 && each <= LONGEST,
  );
}

function textsFor(chart: Chart): string[] {
  const { texts } = literalsOf(chart);
  const ofLength = (length: number): string[] =>
    ["1234567890", "a", "Aa1!"].map((filler) => "".padEnd(length, filler));
  return [
    "",
    ...lengthsIn(chart)
      .slice(0, 8)
      .map((length) => "".padEnd(length, "1234567890")),
    ...texts,
    ...lengthsIn(chart).flatMap(ofLength),
    ...texts.map((text) => `a${text}a`),
    ...lengthsIn(chart).flatMap((length) =>
      texts.flatMap((text) => [text.padEnd(length, "1"), text.padStart(length, "1")]),
    ),
  ];
}

function allFor(chart: Chart, type: DataType): Value[] {
  const { numbers } = literalsOf(chart);
  switch (type.kind) {
    case "Bool":
      return [false, true];
    case "Int":
    case "Long":
      return numbers.filter((each) => clampTo(type, Math.trunc(each)) === each);
    case "Double":
      return numbers;
    case "String":
      return textsFor(chart);
    case "enum":
      return type.values.map(({ name }) => name);
    case "host":
      return [standInFor(type)];
    case "optional":
      return [null, standInFor(type), ...candidatesFor(chart, type.of)];
    case "list":
      return [
        ...lengthsIn(chart).map((length) => Array.from({ length }, () => standInFor(type.of))),
        ...candidatesFor(chart, type.of).map((item) => [item]),
      ];
    case "record":
      return type.fields.flatMap((field, index) =>
        candidatesFor(chart, field.type).map((value) =>
          (standInFor(type) as Value[]).with(index, value),
        ),
      );
  }
}

const knownFor = memoize<Chart, Map<DataType, Value[]>>(() => new Map());

export function candidatesFor(chart: Chart, type: DataType): Value[] {
  const known =
    knownFor(chart).get(type) ?? [...new Set(allFor(chart, type))].slice(0, MOST_CANDIDATES);
  knownFor(chart).set(type, known);
  return known;
}
