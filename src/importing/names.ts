// Names that a chart can have, from those of another notation.
import { KEYWORDS } from "../chart/syntax/lexer.js";

const NAME = /^[A-Za-z_]\w*$/;

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** `user.load` and `USER LOAD` give `userLoad`. Accents go, and so does any other letter beyond ASCII. */
export function camelCased(written: string): string {
  if (NAME.test(written)) return written;
  const plain = written.normalize("NFKD").replace(/\p{M}/gu, "");
  const words = (/[a-z]/.test(plain) ? plain : plain.toLowerCase()).match(/\w+/g) ?? [];
  return words.map((word, index) => (index > 0 ? capitalized(word) : word)).join("");
}

/** One scope of names. */
export class Names {
  private readonly taken: Set<string>;
  /** No name that had to change may become one of these. */
  private readonly written: ReadonlySet<string>;
  private readonly byKey = new Map<string, string>();
  private readonly lastNumbers = new Map<string, number>();

  constructor(written: Iterable<string>, reserved: Iterable<string> = []) {
    this.written = new Set(written);
    this.taken = new Set([...KEYWORDS, ...reserved]);
  }

  reserve(name: string): void {
    this.taken.add(name);
  }

  /** The same name for the same key. */
  of(written: string, noun: string, key = written): string {
    const name = this.byKey.get(key) ?? this.fresh(written, noun);
    this.byKey.set(key, name);
    return name;
  }

  /** `noun` says what it names. It is added to a name that is taken, or that has no letter in front. */
  fresh(written: string, noun: string, alsoReserved: readonly string[] = []): string {
    const isFree = (name: string): boolean =>
      !this.taken.has(name) &&
      !alsoReserved.includes(name) &&
      (name === written || !this.written.has(name));
    const camel = camelCased(written);
    const stem = !NAME.test(camel)
      ? noun + camel
      : isFree(camel)
        ? camel
        : camel + capitalized(noun);
    let [name, number] = [stem, this.lastNumbers.get(stem) ?? 1];
    while (!isFree(name)) name = `${stem}${++number}`;
    this.lastNumbers.set(stem, number);
    this.taken.add(name);
    return name;
  }
}
