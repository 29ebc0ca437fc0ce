/** Items by key, both in order of first appearance. Node 20 has no `Map.groupBy`. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Each item whose key an earlier one has, with that earlier one. */
export function repeats<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
): [again: Item, first: Item][] {
  const firsts = new Map<string, Item>();
  const found: [Item, Item][] = [];
  for (const item of items) {
    const key = keyOf(item);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, item);
    else found.push([item, first]);
  }
  return found;
}

/** The items of two lists of one length, in pairs. */
export function zip<First, Second>(
  firsts: readonly First[],
  seconds: readonly Second[],
): [First, Second][] {
  if (firsts.length !== seconds.length) throw new Error("The lists differ in length.");
  return firsts.map((first, index) => [first, seconds[index] as Second]);
}

/** For an item that must be there. */
export function itemAt<Item>(items: readonly Item[], index: number): Item {
  if (index < 0 || index >= items.length) throw new Error(`The list has no item ${index}.`);
  return items[index] as Item;
}

/** The first items and all that they lead to, each once, the nearest first. */
export function reachableFrom<Item>(
  first: Iterable<Item>,
  nextOf: (item: Item) => Iterable<Item>,
): Item[] {
  const found = new Set(first);
  for (const item of found) for (const next of nextOf(item)) found.add(next);
  return [...found];
}
