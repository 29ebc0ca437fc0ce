import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { flatten } from "../model/expression.js";
import { type Machine, allExpressions, allParts } from "../model/machine.js";

const MOST_CONSTANT_BYTES = 65_535;
/** Lowering splits a long method between expressions, and never inside one. */
const MOST_PARTS = 2000;

/** A string's length in a class file, where NUL takes two bytes and each surrogate three. */
function constantBytes(text: string): number {
  return (
    text.length +
    text.replace(/[^\0\x80-\uFFFF]/g, "").length +
    text.replace(/[^\u0800-\uFFFF]/g, "").length
  );
}

/** Every string fits a constant. Kotlin's compiler splits a longer one by itself. */
export function checkStringSizes(machine: Machine): Diagnostic[] {
  return allParts(machine).flatMap((part) => {
    if (part.kind !== "string" || part.value.length * 3 < MOST_CONSTANT_BYTES) return [];
    const fits =
      part.value.length < MOST_CONSTANT_BYTES && constantBytes(part.value) <= MOST_CONSTANT_BYTES;
    const message = "This string is past the 64 KB that Java allows in a literal.";
    return fits ? [] : error("too-large", part.span, message, "Get it from the impl.");
  });
}

/** Every guard and statement fits a method. */
export function checkExpressionSizes(machine: Machine): Diagnostic[] {
  if (allParts(machine).length <= MOST_PARTS) return [];
  return allExpressions(machine)
    .filter((expression) => flatten([expression]).length > MOST_PARTS)
    .map(({ span }) =>
      warning(
        "too-large",
        span,
        `This has more than ${MOST_PARTS} parts, and may not fit a method on the JVM.`,
        "Split it, or move it to the impl.",
      ),
    );
}
