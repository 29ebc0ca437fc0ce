// What stands between two tokens: a blank or a line end, and any comments.
import { builders } from "prettier/doc";
import type { Token } from "../syntax/tree.js";
import { type CommentLine, commentsBefore } from "./comments.js";

export type Doc = builders.Doc;
const { hardline, indent, line, softline } = builders;

/**
 * What a gap is where it has no comment. `soft` is nothing and `line` a space, unless their group is too long for one line.
 * A `paragraph` has a blank line.
 */
export type Gap = "none" | "space" | "soft" | "line" | "hard" | "paragraph";

const PLAIN: Readonly<Record<Gap, Doc>> = {
  none: "",
  space: " ",
  soft: softline,
  line,
  hard: hardline,
  paragraph: [hardline, hardline],
};

/** Whether a blank line of the source stays: anywhere, nowhere, or anywhere but at the top of the gap. */
export type Blanks = "kept" | "dropped" | "afterComments";

function lineEndBefore(
  { followsBlank }: CommentLine,
  index: number,
  gap: Gap,
  blanks: Blanks,
): Doc {
  const isKept = blanks === "kept" || (blanks === "afterComments" && index > 0);
  return PLAIN[
    (followsBlank && isKept) || (gap === "paragraph" && index === 0) ? "paragraph" : "hard"
  ];
}

function isPlain({ leading }: Token, blanks: Blanks): boolean {
  return !leading.includes("/") && (blanks !== "kept" || !/\n[^\n]*\n/.test(leading));
}

export function gapBefore(token: Token, gap: Gap, blanks: Blanks = "dropped"): Doc {
  if (isPlain(token, blanks)) return PLAIN[gap];
  const { trailing, lines, inline } = commentsBefore(token);
  const front = inline.text === "" ? "" : `${inline.text} `;
  const endsLine =
    trailing !== "" || lines.length > 0 || (inline.followsBlank && blanks === "kept");
  if (!endsLine) return [PLAIN[gap === "none" ? "space" : gap], front];
  const rest = [
    ...lines.map((each, index) => [lineEndBefore(each, index, gap, blanks), each.text]),
    lineEndBefore(inline, lines.length, gap, blanks),
    front,
  ];
  const breaksPhrase = gap === "none" || gap === "space";
  return [trailing && ` ${trailing}`, breaksPhrase ? indent(rest) : rest];
}

/**
 * The gap before a closing bracket or the end of the file, in two parts: the comments, which belong
 * with what is inside, and the gap that follows them.
 */
export function closingGap(token: Token, gap: Gap, blanks: Blanks): readonly [Doc, Doc] {
  const { trailing, lines, inline } = commentsBefore(token);
  const hasOwnLine =
    inline.text !== "" && (lines.length > 0 || trailing !== "" || /^[^/]*\n/.test(token.leading));
  const last = hasOwnLine ? [inline] : [];
  const ending = hasOwnLine ? trailing : trailing || inline.text;
  const own = [...lines, ...last].map((each, index) => [
    lineEndBefore(each, index, "hard", blanks),
    each.text,
  ]);
  return [[ending && ` ${ending}`, own], own.length > 0 || trailing !== "" ? hardline : PLAIN[gap]];
}
