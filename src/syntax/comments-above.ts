import type { Span } from "../diagnostics/diagnostic.js";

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
