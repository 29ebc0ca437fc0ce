import { type Diagnostic, type Span, error } from "../../diagnostics/diagnostic.js";

/** Layout takes time that grows faster than the machine, and past this it looks like a hang. */
const MOST_DRAWN = 1000;

/** `size` counts states and transitions. */
export function checkSize(size: number, span: Span): Diagnostic[] {
  if (size <= MOST_DRAWN) return [];
  return [
    error(
      "too-large",
      span,
      `Whip draws up to ${MOST_DRAWN} states and transitions in one picture.`,
      "Use the format dot for this machine, or split it.",
    ),
  ];
}
