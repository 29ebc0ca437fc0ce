import { installation } from "../../installation/current.js";

/**
 * A file of the package's `hooks` or `ci` folder, with LF line ends, as a shell takes no others.
 * Each key of `words` is replaced by its value. A key that has a line to itself may stand for
 * several lines, which get its indent, or for none.
 */
export function shipped(
  folder: "hooks" | "ci",
  name: string,
  words: Readonly<Record<string, string>> = {},
): string {
  const valueOf = (word: string): string => words[word] ?? word;
  return installation
    .shippedFile(`${folder}/${name}`)
    .toString()
    .replaceAll("\r\n", "\n")
    .replace(/^( *)(WHIP_[A-Z_]+)\n|WHIP_[A-Z_]+/gm, (match, indent?: string, word?: string) =>
      word === undefined
        ? valueOf(match)
        : valueOf(word).replace(/.+\n?/g, (line) => `${indent ?? ""}${line.trimEnd()}\n`),
    );
}
