// The comments before a token, sorted by the line that they are on.
import type { Token } from "../syntax/tree.js";

export interface CommentLine {
  readonly text: string;
  readonly followsBlank: boolean;
}

export interface Comments {
  /** They end the line of the token before. */
  readonly trailing: string;
  /** On lines of their own. */
  readonly lines: readonly CommentLine[];
  /** They are on the token's own line, in front of it. */
  readonly inline: CommentLine;
}

const COMMENT_OR_LINE_END = /\/\/[^\n]*|\/\*[^]*?\*\/|\n/g;

export function commentsIn(leading: string): string[] {
  return (leading.match(COMMENT_OR_LINE_END) ?? []).flatMap((each) => each.trimEnd() || []);
}

/** Nothing trails the start of a file, so there each comment counts as on a line of its own. */
export function commentsBefore({ leading, offset }: Token): Comments {
  const rows: string[][] = leading.length === offset ? [[], []] : [[]];
  for (const found of leading.match(COMMENT_OR_LINE_END) ?? [])
    if (found === "\n") rows.push([]);
    else rows.at(-1)?.push(found.trimEnd());
  const all = rows.map((row, index) => ({
    text: row.join(" "),
    followsBlank: index > 1 && rows[index - 1]?.length === 0,
  }));
  const inline = all.pop() as CommentLine;
  return {
    trailing: all[0]?.text ?? "",
    lines: all.slice(1).filter(({ text }) => text !== ""),
    inline,
  };
}
