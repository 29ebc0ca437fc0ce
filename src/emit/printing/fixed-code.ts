import { type Lines, indent } from "./lines.js";

/**
 * What goes into a language's fixed code. In that file, comment lines direct the filling:
 * `@slot name` stands for generated lines, and `@if flag`, `@else` and `@end` choose lines.
 * With several flags, `@if` asks whether any of them is set.
 */
export interface Filling {
  /** Text to replace in the fixed code, such as `Xyz`. The keys are the same in every call, and an earlier one wins. */
  readonly words: Readonly<Record<string, string>>;
  readonly flags?: Readonly<Record<string, boolean>>;
  /** What a flag that is not given counts as. */
  readonly otherFlags?: boolean;
  readonly slots: Readonly<Record<string, Lines>>;
}

/** Fixed text, and the index of the word that follows it. */
interface Piece {
  readonly text: string;
  readonly word: number;
}

type Part = {
  readonly when: readonly { readonly anyOf: readonly string[]; readonly isSet: boolean }[];
} & ({ readonly pieces: readonly Piece[] } | { readonly slot: string; readonly prefix: string });

/** The last piece has an index past the words. */
function splitAtWords(code: string, words: readonly string[]): Piece[] {
  if (words.length === 0) return [{ text: code, word: 0 }];
  const split = code.split(new RegExp(`(${words.join("|")})`));
  return split.flatMap((text, index) => {
    const word = split[index + 1];
    return index % 2 === 1
      ? []
      : { text, word: word === undefined ? words.length : words.indexOf(word) };
  });
}

function parse(text: string, words: readonly string[]): Part[] {
  const parts: Part[] = [];
  let when: Part["when"] = [];
  let from = 0;
  for (const { 0: line, 1: prefix = "", 2: directive, 3: name = "", index } of text.matchAll(
    /^( *)(?:\/\/|#) @(slot|if|else|end) ?([\w ]*)\n/gm,
  )) {
    parts.push({ when, pieces: splitAtWords(text.slice(from, index), words) });
    from = index + line.length;
    if (directive === "slot") parts.push({ when, slot: name, prefix });
    else if (directive === "if") when = [...when, { anyOf: name.split(" "), isSet: true }];
    else
      when = [
        ...when.slice(0, -1),
        ...(directive === "else"
          ? when.slice(-1).map(({ anyOf }) => ({ anyOf, isSet: false }))
          : []),
      ];
  }
  return [...parts, { when, pieces: splitAtWords(text.slice(from), words) }];
}

/** A language's fixed code: the queue, the lock and the listeners. */
export interface FixedCode {
  fill(filling: Filling): string;
  /**
   * Whether the code names this type unqualified, so that another of that name would change its
   * meaning. Words with a small first letter do not count: nearly all are the code's own variables.
   */
  usesType(word: string): boolean;
}

export function fixedCode(code: string, unit: string): FixedCode {
  let parts: Part[] | undefined;
  let identifiers: Set<string> | undefined;
  return {
    fill({ words, flags = {}, otherFlags = false, slots }) {
      // A checkout of Whip itself may have CRLF line ends.
      parts ??= parse(code.replaceAll("\r\n", "\n"), Object.keys(words));
      const values = [...Object.values(words), ""];
      // Text that is joined once is one block. Built with +=, it would be hundreds for the collector to copy.
      const texts: string[] = [];
      for (const part of parts) {
        if (
          !part.when.every(
            ({ anyOf, isSet }) => anyOf.some((flag) => flags[flag] ?? otherFlags) === isSet,
          )
        )
          continue;
        if ("slot" in part) {
          const lines = indent(slots[part.slot] ?? [], unit, part.prefix);
          if (lines.length > 0) texts.push(lines.join("\n"), "\n");
        } else for (const { text, word } of part.pieces) texts.push(text, values[word] ?? "");
      }
      return texts.join("");
    },
    usesType(word) {
      identifiers ??= new Set(
        code
          .replace(/"""[^]*?"""|\/\*[^]*?\*\/|(?:\/\/|#).*|"[^"\n]*"|\.\w+/g, " ")
          .match(/\b[A-Z_]\w*/g),
      );
      return identifiers.has(word);
    },
  };
}
