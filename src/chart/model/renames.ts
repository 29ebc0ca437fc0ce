// Where a `was` would keep what an edit loses.

import type { Named } from "../../model/names.js";
import { reachableFrom } from "../../support/group.js";
import type { Chart } from "./chart.js";
import { allNamesOf, byAllNames } from "./former-names.js";
import { typesJustInside } from "./types.js";

/** Things of one kind and one owner, whose names a snapshot holds. */
interface Renamable {
  /** The same in both versions of a chart. */
  readonly key: string;
  readonly items: readonly Named[];
}

export function renamableIn(whole: Chart): Renamable[] {
  const chart = whole.own ?? whole;
  const saved = chart.variables.filter(({ isSaved, role }) => isSaved && role !== "result");
  const types = reachableFrom(
    saved.map(({ type }) => type),
    typesJustInside,
  );
  return [
    { key: "%chart", items: [chart] },
    { key: "state", items: chart.states },
    { key: "history", items: chart.histories },
    { key: "var", items: saved },
    { key: "child", items: chart.children },
    ...types.flatMap((type) =>
      type.kind === "enum" || type.kind === "record"
        ? { key: `in ${type.name}:`, items: type.kind === "enum" ? type.values : type.fields }
        : [],
    ),
  ];
}

/** For each name that has gone, a declaration such as `state Payment was CardEntry`. `…` stands for a name that is not clear. */
export function missingWasOf(before: Chart, after: Chart): string[] {
  const earlier = new Map(renamableIn(before).map(({ key, items }) => [key, items]));
  return renamableIn(after).flatMap(({ key, items }) => {
    const old = earlier.get(key) ?? [];
    const [known, kept] = [new Set(old.map(({ name }) => name)), byAllNames(items)];
    const added = items.filter((item) => !allNamesOf(item).some((name) => known.has(name)));
    const gone = old.filter(({ name }) => !kept.has(name));
    // A variable, a field or a child that is only deleted is meant to be forgotten.
    if (
      added.length === 0 &&
      key !== "state" &&
      old.every((item) => "type" in item || "kind" in item)
    )
      return [];
    const successors = added.length === gone.length ? added : [];
    return gone.map(({ name }, index) => `${key} ${successors[index]?.name ?? "…"} was ${name}`);
  });
}
