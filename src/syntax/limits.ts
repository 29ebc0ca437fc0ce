import { type Diagnostic, type Span, error, startOf } from "../diagnostics/diagnostic.js";

export const MAX_BYTES = 8 * 1024 * 1024;
export const MAX_NESTING = 200;

export function tooLarge(path: string): Diagnostic {
  return error(
    "too-large",
    startOf({ path, text: "" }),
    "This file is over the limit of 8 MB.",
    "Split it into several machines.",
  );
}

export function tooDeep(span: Span): Diagnostic {
  return error(
    "too-deep",
    span,
    `This is nested past the limit of ${MAX_NESTING} levels.`,
    "Simplify it.",
  );
}
