// What a source takes from the files that it uses.
import type { Span } from "../../diagnostics/diagnostic.js";
import type { Named } from "../../model/names.js";
import { reachableFrom } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import type { Chart, Constant, Expression, Func } from "./chart.js";
import { wholeOf } from "./children.js";
import { conditionsOf, partsReachedBy } from "./code.js";
import { allExpressions } from "./structure.js";
import type { DataType, DeclaredType } from "./types.js";

/** Those that it uses, and those that they use, each once. */
export const usedFilesOf = memoize((chart: Chart): readonly Chart[] => {
  const filesOf = ({ uses }: Chart): Chart[] => uses.map(({ file }) => file);
  return reachableFrom(filesOf(chart), filesOf);
});

/** The declarations of used files that the source names, or that those need in turn. */
export interface Borrowed {
  readonly types: readonly DeclaredType[];
  readonly constants: readonly Constant[];
  readonly funcs: readonly Func[];
}

const NOTHING: Borrowed = { types: [], constants: [], funcs: [] };

function typesWithin(types: readonly DataType[]): DeclaredType[] {
  const innerOf = (type: DataType): DataType[] => {
    if ("of" in type) return [type.of];
    return type.kind === "record" ? type.fields.map((field) => field.type) : [];
  };
  return reachableFrom(types, innerOf).filter((type) => "name" in type);
}

function borrowedWith(chart: Chart, expressions: readonly Expression[]): Borrowed {
  if (chart.uses.length === 0) return NOTHING;
  const parts = partsReachedBy(expressions);
  const funcs = new Set(parts.flatMap((part) => (part.kind === "call" ? part.func : [])));
  const constants = new Set(
    parts.flatMap((part) => (part.kind === "constant" ? part.constant : [])),
  );
  const parameters = [...chart.events, ...chart.members, ...chart.funcs, ...funcs].flatMap(
    (each) => each.parameters,
  );
  const types = typesWithin([
    ...chart.types,
    ...[...chart.variables, ...parameters, ...parts].map(({ type }) => type),
    ...chart.members.flatMap(({ result, item, failure }) =>
      [result ?? item ?? [], failure ?? []].flat(),
    ),
  ]);
  const own = new Set(chart.funcs);
  const isForeign = ({ span }: Named): boolean => span.source !== chart.span.source;
  return {
    types: types.filter(isForeign),
    constants: [...constants].filter(isForeign),
    funcs: [...funcs].filter((func) => !own.has(func)),
  };
}

/** For its code, which has that of its children. A `%types` file prints only its types, and its users print the funcs that they call. */
export const borrowedBy = memoize((chart: Chart): Borrowed =>
  chart.isTypes
    ? borrowedWith({ ...chart, funcs: [] }, [])
    : borrowedWith(wholeOf(chart), allExpressions(wholeOf(chart))),
);

/** The source's funcs, and the borrowed ones that its code or its properties call. */
export const funcsReachedBy = memoize((chart: Chart): readonly Func[] => [
  ...chart.funcs,
  ...borrowedWith(chart, [...allExpressions(chart), ...chart.properties.flatMap(conditionsOf)])
    .funcs,
]);

/** The file that declares a type: one that the chart uses, or the chart itself. */
export function fileOf({ home }: DeclaredType, chart: Chart): Chart {
  return (home && usedFilesOf(chart).find(({ name }) => name === home.name)) ?? chart;
}

/** The used files whose types its generated code names. */
export const homesOf = memoize((chart: Chart): readonly Chart[] => [
  ...new Set([
    ...borrowedBy(chart).types.flatMap((type) => (type.kind === "host" ? [] : fileOf(type, chart))),
    ...wholeOf(chart).children.map(({ file }) => file),
  ]),
]);

/** The place of the `%use` that leads to a file. */
export function spanOfUse(chart: Chart, used: Chart): Span {
  return (chart.uses.find(({ file }) => file === used || usedFilesOf(file).includes(used)) ?? chart)
    .span;
}
