// Printed terms, and the templates that languages write their operators in.
import { type Lines, indent } from "../../emit/printing/lines.js";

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
 * `{0}` is an operand as it is. `{0!}` gets brackets unless it binds tighter than the whole, `{0<}` only if it
 * binds looser, and `{0.}` unless it is an atom. `#name` is a helper of the fixed code. A bare text is an atom.
 */
export type Template = string | readonly [rank: number, text: string];

export function atom(text: string, typed?: string): Code {
  return { text, rank: ATOM, typed };
}

export function numberCode(text: string): Code {
  return { text, rank: text.startsWith("-") ? UNARY : ATOM };
}

export function infix(rank: number, sign: string): Template {
  return [rank, `{0${rank === COMPARISON ? "!" : "<"}} ${sign} {1!}`];
}

export function fillTemplate(
  template: Template,
  operands: readonly Code[],
  helper: (name: string) => string,
): Code {
  const [rank, pattern] = typeof template === "string" ? [ATOM, template] : template;
  const loosest: Readonly<Record<string, number>> = {
    "": CHOICE,
    "!": Math.max(rank - 1, ATOM),
    "<": rank,
    ".": ATOM,
  };
  const text = pattern.replace(
    /\{(\d)([!<.]?)\}|#(\w+)/g,
    (_, index: string, mark: string, name?: string) => {
      if (name !== undefined) return helper(name);
      const operand = operands[Number(index)] ?? atom("");
      const own = operand.typed ?? operand.text;
      return operand.rank > (loosest[mark] ?? CHOICE) ? `(${own})` : own;
    },
  );
  return { text, rank };
}

/** Lines between an opening and a closing text, as one text. */
export function around(open: string, body: Lines, close: string, unit: string): string {
  return indent([open, body, close], unit).join("\n");
}

export function linesOf(text: string): string[] {
  return text.split("\n");
}

const WIDTH = 80;

/** Items with commas between them, on one line if they are short, and else on lines of their own. */
export function commaList(
  open: string,
  items: readonly string[],
  close: string,
  unit: string,
): string {
  const whole = items.join(", ");
  if (whole.length <= WIDTH || items.length === 1) return open + whole + close;
  return around(open, wrapped(items).flatMap(linesOf), close, unit);
}

/** Items with commas between them. Short ones share a line. */
export function wrapped(items: readonly string[]): string[] {
  const isShort = items.every((item) => item.length <= WIDTH / 3);
  const rows: string[][] = [];
  let used = Infinity;
  for (const item of items) {
    used += item.length + 2;
    if (!isShort || used > WIDTH) [used] = [item.length, rows.push([])];
    rows.at(-1)?.push(item);
  }
  return rows.map((row, index) => row.join(", ") + (index < rows.length - 1 ? "," : ""));
}

/** Digits in groups of three, from five digits on. */
export function grouped(value: number): string {
  return Math.abs(value) < 10_000 ? String(value) : String(value).replace(/\B(?=(\d{3})+$)/g, "_");
}
