// How the rules of grammar.ne build their lists.
import type { Group, Token } from "./tree.js";

/** A list that grows at its end without being copied. */
export type Linked<Item> = readonly [rest: Linked<Item>, ...last: Item[]] | null;

export function unlink<Item>(linked: Linked<Item>): Item[] {
  const items: Item[] = [];
  for (let link = linked; link; link = link[0])
    for (let index = link.length - 1; index > 0; index--) items.push(link[index] as Item);
  return items.reverse();
}

export const none = (): null => null;

export const single = <Item>([item]: [Item]): Linked<Item> => [null, item];

/** The parts are a bracket, a list and one last item if there are any, and the other bracket. */
export function group<Item>(parts: [Token, ...unknown[]]): Group<Item> {
  const items = parts.length > 2 ? unlink(parts[1] as Linked<Item | Token>) : [];
  if (parts.length > 3) items.push(parts[2] as Item | Token);
  return { kind: "group", open: parts[0], items, close: parts.at(-1) as Token };
}
