import type { Span } from "../diagnostics/diagnostic.js";
import type { Token } from "./tree.js";

/** The `//` lines just above the line where the span begins, if it is the first thing there. */
export function commentsAbove({ source: { text }, start }: Span): string[] {
  const comments: string[] = [];
  let end = text.lastIndexOf("\n", start);
  if (text.slice(end + 1, start).trim() !== "") return [];
  while (end > 0) {
    const from = text.lastIndexOf("\n", end - 1);
    const [, comment] = /^\s*\/\/ ?(.*)$/.exec(text.slice(from + 1, end)) ?? [];
    if (comment === undefined) break;
    comments.unshift(comment);
    end = from;
  }
  return comments;
}

/**
 * The `//` comments just before a token, back to an empty line. One that ends the line of the token before is not among them.
 * In a list, empty lines do not count, since `whip fmt` removes them there and must not change generated code.
 */
export function documentationBefore({ leading, offset }: Token, isInList: boolean): string[] {
  const beginsFile = leading.length === offset;
  let [comments, isOnOwnLine] = [[] as string[], beginsFile];
  for (const [piece] of leading.matchAll(/\/\/[^\n]*|\/\*[^]*?\*\/|\s+/g)) {
    if (piece.startsWith("//")) {
      if (isOnOwnLine) comments.push(piece.replace(/^\/+ ?/, "").trimEnd());
    } else if (piece.startsWith("/*") || (!isInList && /\n[^]*\n/.test(piece))) comments = [];
    isOnOwnLine ||= !piece.startsWith("/") && piece.includes("\n");
  }
  return comments;
}
