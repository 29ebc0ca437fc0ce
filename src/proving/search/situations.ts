import { SearchLimit } from "../budget.js";
import { IntList } from "./int-list.js";

/** For the words of all situations. A chart with very many states reaches this before `--max-situations`. */
const MOST_WORDS = 2 ** 25;

/** Packed situations, numbered in the order in which they were found, each with the one that first led to it. */
export class Situations {
  size = 0;
  private readonly packed = new IntList();
  private readonly parents = new IntList();
  /** Open addressing. A bucket is two Ints: a hash, and a situation's number plus 1. */
  private buckets = new Int32Array(2048);

  constructor(
    readonly width: number,
    private readonly limit: number,
  ) {}

  /** Situation `id` begins at `id * width`. */
  get words(): Int32Array {
    return this.packed.items;
  }

  /** Its number, or -1. */
  find(words: Int32Array): number {
    return (this.buckets[this.bucketFor(words, this.hashOf(words)) + 1] ?? 0) - 1;
  }

  /** Gives its number, which is `size - 1` if it is new. `parent` is -1 for a start. */
  add(words: Int32Array, parent: number): number {
    const hash = this.hashOf(words);
    const bucket = this.bucketFor(words, hash);
    const known = this.buckets[bucket + 1] ?? 0;
    if (known > 0) return known - 1;
    if (this.size === this.limit)
      throw new SearchLimit(`it reached the limit of ${this.limit} situations`);
    if (this.packed.length + this.width > MOST_WORDS)
      throw new SearchLimit("the situations fill its memory");
    for (let index = 0; index < this.width; index++) this.packed.push(words[index] ?? 0);
    this.parents.push(parent);
    this.buckets[bucket] = hash;
    this.buckets[bucket + 1] = ++this.size;
    if (this.size * 3 > this.buckets.length) this.grow();
    return this.size - 1;
  }

  /** The situations of a shortest way from a start to this one. Empty for -1. */
  pathTo(id: number): number[] {
    const path: number[] = [];
    for (let at = id; at >= 0; at = this.parents.at(at)) path.push(at);
    return path.reverse();
  }

  /** For a single word, no two have the same hash. */
  private hashOf(words: Int32Array): number {
    let hash = 0;
    for (let index = 0; index < this.width; index++) {
      hash = Math.imul(hash ^ (words[index] ?? 0), 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    return hash;
  }

  /** The bucket that holds it, or else the empty one where it belongs. */
  private bucketFor(words: Int32Array, hash: number): number {
    const { buckets, width } = this;
    const mask = buckets.length - 2;
    for (let bucket = hash & mask; ; bucket = (bucket + 2) & mask) {
      const number = buckets[bucket + 1] ?? 0;
      if (
        number === 0 ||
        (buckets[bucket] === hash && (width === 1 || this.holds(number - 1, words)))
      )
        return bucket;
    }
  }

  private holds(id: number, words: Int32Array): boolean {
    const { width, packed } = this;
    for (let index = 0; index < width; index++)
      if (packed.items[id * width + index] !== words[index]) return false;
    return true;
  }

  private grow(): void {
    const [old, buckets] = [this.buckets, new Int32Array(this.buckets.length * 2)];
    const mask = buckets.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      const hash = old[from] ?? 0;
      if (old[from + 1] === 0) continue;
      let to = hash & mask;
      while (buckets[to + 1] !== 0) to = (to + 2) & mask;
      buckets[to] = hash;
      buckets[to + 1] = old[from + 1] ?? 0;
    }
    this.buckets = buckets;
  }
}
