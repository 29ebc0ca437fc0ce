// Which checkouts are on this computer, and what to say of the rest.
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { type Failure, failure } from "../../diagnostics/failure.js";
import { isAbsentSubmodule } from "../../git/submodules.js";
import { kindOf } from "../../support/file-system.js";
import { displayPath } from "../../support/paths.js";
import type { Checkout, PresentCheckout, Project } from "./project.js";

export function isPresent(checkout: Checkout): checkout is PresentCheckout {
  return (
    checkout.folder !== undefined &&
    kindOf(checkout.folder) === "folder" &&
    !isAbsentSubmodule(checkout.folder)
  );
}

export function missingCheckout({ name, folder, span }: Checkout): Diagnostic {
  const where = folder === undefined ? "has no path" : `is not at ${displayPath(folder)}`;
  return error(
    "missing-checkout",
    span,
    `The checkout ${name} ${where}.`,
    `Check it out, or run \`whip link ${name} PATH\` or \`whip link ${name} --skip\`.`,
  );
}

export function skippedNotes({ skipped }: Project): string[] {
  return skipped.map(
    (name) =>
      `Skipped ${name}, which is not on this computer (\`whip link ${name} PATH\` brings it back).`,
  );
}

export function nothingToDo(): Failure {
  return failure(
    "nothing-to-do",
    "No output is left for the checkouts that this run covers.",
    "Link one with `whip link NAME PATH`, or add an output for it.",
  );
}
