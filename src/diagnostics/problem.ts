import { mask } from "./credentials.js";
import type { Diagnostic, SourceText, Span } from "./diagnostic.js";

/** A diagnostic as plain data, with its place worked out. Lines and columns count from 1. */
export interface Problem {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The line, cut if long, and the part of that text to point at. */
  readonly excerpt?: { readonly text: string; readonly start: number; readonly length: number };
}

const CONTEXT = 60;
const lineStarts = new WeakMap<SourceText, number[]>();

function startsOf(source: SourceText): number[] {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0];
    for (let at = source.text.indexOf("\n"); at >= 0; at = source.text.indexOf("\n", at + 1))
      starts.push(at + 1);
    lineStarts.set(source, starts);
  }
  return starts;
}

export function lineOf(span: Span): number {
  const starts = startsOf(span.source);
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((starts[middle] ?? 0) <= span.start) low = middle;
    else high = middle;
  }
  return low + 1;
}

export function columnOf(span: Span): number {
  return span.start - (startsOf(span.source)[lineOf(span) - 1] ?? 0) + 1;
}

/** Control characters would let a file's text drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => (character === "\t" ? " " : "\uFFFD"));
}

export function toProblem({ span, ...rest }: Diagnostic): Problem {
  if (!span) return rest;
  const { text, path } = span.source;
  const line = lineOf(span);
  const starts = startsOf(span.source);
  const lineStart = starts[line - 1] ?? 0;
  const lineEnd = (starts[line] ?? text.length + 1) - 1;
  const from = span.start - lineStart > CONTEXT * 1.5 ? span.start - CONTEXT : lineStart;
  const to = lineEnd - from > CONTEXT * 2.5 ? Math.min(lineEnd, span.start + CONTEXT) : lineEnd;
  const lead = from > lineStart ? "…" : "";
  // A URL may begin before the excerpt, or end after it.
  const around = Math.max(lineStart, from - 1000);
  const masked = mask(text.slice(around, Math.min(lineEnd, to + 1000)));
  const excerpt = {
    text: lead + printable(masked.slice(from - around, to - around)) + (to < lineEnd ? "…" : ""),
    start: lead.length + span.start - from,
    length: Math.max(1, Math.min(span.end, to) - span.start),
  };
  return { ...rest, file: path, line, column: columnOf(span), excerpt };
}

/** A problem as a person reads it. `paint` colours the parts that show its severity. */
export function formatProblem(problem: Problem, paint = (text: string): string => text): string {
  const { file, line, column, excerpt, hint } = problem;
  const place = file === undefined ? "" : `${printable(file)}:${line ?? 1}:${column ?? 1} `;
  const head = `${place}${paint(`${problem.severity} ${problem.code}`)}: ${printable(problem.message)}`;
  if (!excerpt) return hint ? `${head}\n  ${printable(hint)}` : head;
  const number = String(line);
  const caret = " ".repeat(excerpt.start) + paint("^".repeat(excerpt.length));
  return [
    head,
    `  ${number} | ${excerpt.text}`.trimEnd(),
    `  ${" ".repeat(number.length)} | ${caret}${hint ? ` ${printable(hint)}` : ""}`,
  ].join("\n");
}
