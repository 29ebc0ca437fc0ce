import type { ProblemCode } from "./codes.js";

/** A decoded file, with LF line ends. */
export interface SourceText {
  /** The path to show in messages. */
  readonly path: string;
  readonly text: string;
}

/** A stretch of a file, by offsets into its text. */
export interface Span {
  readonly source: SourceText;
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly code: ProblemCode;
  readonly message: string;
  readonly span?: Span;
  /** What to do next. */
  readonly hint?: string;
}

/** The most problems reported for one file. */
export const MAX_DIAGNOSTICS = 100;

export function error(
  code: ProblemCode,
  span: Span | undefined,
  message: string,
  hint?: string,
): Diagnostic {
  return { severity: "error", code, span, message, hint };
}

export function warning(
  code: ProblemCode,
  span: Span | undefined,
  message: string,
  hint?: string,
): Diagnostic {
  return { severity: "warning", code, span, message, hint };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

/** One file's problems in reading order, each once. Warnings give way to errors at the limit. */
export function sortAndLimit(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = withoutRepeats(diagnostics);
  return [
    ...unique.filter((d) => d.severity === "error"),
    ...unique.filter((d) => d.severity === "warning"),
  ]
    .slice(0, MAX_DIAGNOSTICS)
    .sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
}

/** The start of a file, for a problem with the whole of it. */
export function startOf(source: SourceText): Span {
  return { source, start: 0, end: 0 };
}

export function asWarning(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, severity: "warning" };
}

/** Several checkouts may meet the same problem. */
export function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ span, message }: Diagnostic): string =>
    `${span?.source.path ?? ""} ${span?.start ?? ""} ${message}`;
  return [...new Map(diagnostics.map((each) => [keyOf(each), each])).values()];
}
