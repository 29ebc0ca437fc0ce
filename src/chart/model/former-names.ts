// `was`: the names under which older snapshots hold a part of a chart.

import type { Named } from "../../model/names.js";

/** Its name, and then its former ones. */
export function allNamesOf({ name, formerNames = [] }: Named): string[] {
  return [name, ...formerNames.map((each) => each.name)];
}

export function byAllNames<Item extends Named>(items: readonly Item[]): Map<string, Item> {
  return new Map(items.flatMap((item) => allNamesOf(item).map((name) => [name, item] as const)));
}

/** The item that has this name, or had it. */
export function goingBy<Item extends Named>(
  items: readonly Item[],
  name: string,
): Item | undefined {
  return items.find((item) => allNamesOf(item).includes(name));
}

/** The item of an earlier version whose saved value this one takes. */
export function predecessorAmong<Item extends Named>(
  earlier: readonly Item[],
  item: Named,
): Item | undefined {
  return allNamesOf(item).flatMap((name) => earlier.find((each) => each.name === name) ?? [])[0];
}
