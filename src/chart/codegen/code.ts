// Printed terms, and the templates that languages write their operators in.
import { type Lines, indent } from "../../emit/printing/lines.js";
import { memoizeByText } from "../../support/memoize.js";

/** How loosely a term binds. A higher rank needs brackets inside a lower one. */
export const [ATOM, UNARY, PRODUCT, SUM, COMPARISON, AND, OR, CHOICE] = [0, 1, 2, 3, 4, 5, 6, 7];

export interface Code {
  /** It may have several lines, each indented from the first. */
  readonly text: string;
  readonly rank: number;
  /** With its type spelled out, for a place that does not tell the compiler. */
  readonly typed?: string;
}

/**
 * How a language writes an operation. `{0}` is an operand, and `#name` a helper of the fixed code. A bare text is an atom.
 *
 * An operand gets brackets unless it is an atom, or stands between brackets or commas, so a template cannot forget them.
 * A mark allows more: `{0!}` what binds tighter than the whole, `{0<}` also what binds as tightly, and `{0*}` anything.
 * `typed` is the same with its type spelled out.
 */
export type Template = string | readonly [rank: number, text: string, typed?: string];

export function atom(text: string, typed?: string): Code {
  return { text, rank: ATOM, typed };
}

export function numberCode(text: string): Code {
  return { text, rank: text.startsWith("-") ? UNARY : ATOM };
}

export function infix(rank: number, sign: string): Template {
  return [rank, `{0${rank === COMPARISON ? "!" : "<"}} ${sign} {1!}`];
}

type Piece =
  string | { readonly helper: string } | { readonly operand: number; readonly mark: string };

const piecesOf = memoizeByText((pattern): readonly Piece[] => {
  const texts = pattern.split(/(\{\d+[!<*]?\}|#\w+)/);
  return texts.map((text, index): Piece => {
    if (index % 2 === 0) return text;
    if (text.startsWith("#")) return { helper: text.slice(1) };
    const isEnclosed =
      /[([,] ?$/.test(texts[index - 1] ?? "") && /^[)\],]/.test(texts[index + 1] ?? "");
    return {
      operand: parseInt(text.slice(1)),
      mark: isEnclosed ? "*" : text.replace(/[{}\d]/g, ""),
    };
  });
});

function loosestAllowed(mark: string, rank: number): number {
  if (mark === "*") return CHOICE;
  if (mark === "<") return rank;
  return mark === "!" ? Math.max(rank - 1, ATOM) : ATOM;
}

/** The one place that puts a term in brackets. */
export function bracketed({ text, typed = text, rank }: Code, loosest = ATOM): string {
  return rank > loosest ? `(${typed})` : typed;
}

export function fillTemplate(
  template: Template,
  operands: readonly Code[],
  helper: (name: string) => string,
): Code {
  const [rank, pattern, typed] = typeof template === "string" ? [ATOM, template] : template;
  let text = "";
  for (const piece of piecesOf(pattern)) {
    if (typeof piece === "string") text += piece;
    else if ("helper" in piece) text += helper(piece.helper);
    else {
      const operand = operands[piece.operand];
      if (!operand) throw new Error(`${pattern} lacks an operand.`);
      text += bracketed(operand, loosestAllowed(piece.mark, rank));
    }
  }
  return { text, rank, typed: typed && fillTemplate([rank, typed], operands, helper).text };
}

/** Lines between an opening and a closing text, as one text. */
export function around(open: string, body: Lines, close: string, unit: string): string {
  return indent([open, body, close], unit).join("\n");
}

export function linesOf(text: string): string[] {
  return text.includes("\n") ? text.split("\n") : [text];
}

const WIDTH = 110;

/** Items with commas between them, on one line if they are short, and else on lines of their own. */
export function commaList(
  open: string,
  items: readonly string[],
  close: string,
  unit: string,
  padding = "",
): string {
  const whole = items.join(", ");
  if (whole.length <= WIDTH || items.length === 1) return open + padding + whole + padding + close;
  return around(open, wrapped(items).flatMap(linesOf), close, unit);
}

/** Items with commas between them, in rows. Only short ones share a row. */
export function rowsOf(items: readonly string[], separator = ", "): string[] {
  const isShort = items.every((item) => item.length <= WIDTH / 2.5);
  const rows: string[][] = [];
  let used = Infinity;
  for (const item of items) {
    used += item.length + separator.length;
    if (!isShort || used > WIDTH) {
      rows.push([]);
      used = item.length;
    }
    rows.at(-1)?.push(item);
  }
  return rows.map((row) => row.join(separator));
}

/** As `rowsOf`, with a comma after each row but the last. */
export function wrapped(items: readonly string[]): string[] {
  return rowsOf(items).map((row, index, rows) => (index < rows.length - 1 ? `${row},` : row));
}

/** Digits in groups of three, from five digits on. */
export function grouped(value: number): string {
  return Math.abs(value) < 10_000 ? String(value) : String(value).replace(/\B(?=(\d{3})+$)/g, "_");
}

/** A printed statement keeps its kind, so that layout never has to read its text. */
export interface PrintedStatement {
  /** A `compound` one is a loop, a switch, or anything else that never shares a line. */
  readonly kind: "simple" | "return" | "comment" | "if" | "compound";
  readonly lines: Lines;
  /** A comment inside it may end its line, so nothing can follow it there. */
  readonly hasComment?: boolean;
}

export type Block = readonly PrintedStatement[];

export function linesIn(block: Block): Lines {
  const all: (string | Lines)[] = [];
  for (const { lines } of block) for (const line of lines) all.push(line);
  return all;
}

export function isCode(body: Code | Block): body is Code {
  return "text" in body;
}
