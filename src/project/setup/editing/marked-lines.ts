// Whip's lines in someone else's file stand between two comments, so that they can be taken out
// again and leave the file as it was, byte for byte.
import type { Draft } from "./draft.js";

const [BEGIN, END] = ["# whip: begin", "# whip: end"];
/** The last line of a file may lack its line end. Lines that were added after it then bring one first. */
const BLOCK = new RegExp(`^[ \\t]*${BEGIN}\\r?\\n([^]*?)^[ \\t]*${END}(\\r?\\n|$)`, "gm");
/** Tells a file that Whip made from one that was there and had nothing in it. */
const MADE_BY_WHIP = "# Whip made this file, and removes it if nothing else is added.\n";

export function lineEndOf(text: string): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}

/** `at` is the start of a line, or the end of the text. */
export function withBlock(
  text: string,
  at: number,
  lines: readonly string[],
  { indent = "", lineEnd = lineEndOf(text) } = {},
): string {
  const block = [BEGIN, ...lines, END].map((line) => indent + line).join(lineEnd);
  const startsLine = /(^\uFEFF?|\n)$/.test(text.slice(0, at));
  return text.slice(0, at) + (startsLine ? block + lineEnd : lineEnd + block) + text.slice(at);
}

/** Where each block starts and ends. */
export function blocksIn(text: string): (readonly [start: number, end: number])[] {
  return [...text.matchAll(BLOCK)].map(({ index, 0: block }) => [index, index + block.length]);
}

/** A line that someone has put between the comments stays. */
export function withoutBlocks(text: string, isWhips: (line: string) => boolean): string {
  const endsInBlock = text.endsWith(END);
  const rest = text.replace(BLOCK, (_, lines: string) =>
    lines.replace(/.*\r?\n/g, (line) => (isWhips(line.trim()) ? "" : line)),
  );
  return endsInBlock ? rest.replace(/\r?\n$/, "") : rest;
}

/** The start of a file that Whip makes. `head` is what must come first, such as `#!/bin/sh`. */
export function newFile(head = ""): string {
  return head + MADE_BY_WHIP;
}

/** Writes what is left of a file without Whip's lines, or removes a file that Whip made for them. */
export function writeRest(draft: Draft, file: string, rest: string, heads = [""]): void {
  if (heads.some((head) => rest.replaceAll("\r\n", "\n") === newFile(head))) draft.remove(file);
  else draft.write(file, rest);
}

/** Makes `rules` Whip's lines in a `.gitattributes` or a `.gitignore`. Others that match `own` go. */
export function setGitRules(
  draft: Draft,
  file: string,
  own: RegExp,
  rules: readonly string[],
): void {
  const text = draft.text(file);
  const present = text?.split(/\r?\n/).filter((line) => own.test(line)) ?? [];
  if (present.join() === rules.join()) return;
  const rest = withoutBlocks(text ?? newFile(), (line) => own.test(line));
  if (rules.length === 0) writeRest(draft, file, rest);
  else draft.write(file, withBlock(rest, rest.length, rules));
}
