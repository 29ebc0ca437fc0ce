// Many transitions only move between states. Such a one is taken by writing its bits, with no walk through the states.
import type { Node } from "./layout.js";

/** For each word that changes: its position, the bits that stay, and the bits that are set. */
export type Patch = Int32Array;

export function applyPatch(words: Int32Array, patch: Patch): void {
  for (let at = 0; at < patch.length; at += 3) {
    const word = patch[at] ?? 0;
    words[word] = ((words[word] ?? 0) & (patch[at + 1] ?? 0)) | (patch[at + 2] ?? 0);
  }
}

/** By word, the bits of all the states inside. Undefined if leaving one of them does more than clear its bits. */
export function bitsInside(
  domain: Node,
  isPlain: (node: Node) => boolean,
): Map<number, number> | undefined {
  const masks = new Map<number, number>();
  const add = (node: Node): boolean => {
    const { word, mask } = node.slot;
    masks.set(word, (masks.get(word) ?? 0) | mask);
    return isPlain(node) && node.children.every(add);
  };
  return domain.children.every(add) ? masks : undefined;
}

export function patchOf(cleared: ReadonlyMap<number, number>, entered: readonly Node[]): Patch {
  const bitsIn = (word: number): number =>
    entered.reduce(
      (bits, { slot, value }) => (slot.word === word ? bits | (value << slot.shift) : bits),
      0,
    );
  return Int32Array.from([...cleared].flatMap(([word, mask]) => [word, ~mask, bitsIn(word)]));
}
