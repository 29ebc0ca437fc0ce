// Which checkouts are on this computer, and what to say of the rest.
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { type Failure, failure } from "../../diagnostics/failure.js";
import { findRepository, mayBeSparse } from "../../git/repository.js";
import { unlessGitIsMissing } from "../../git/run.js";
import { absentSubmoduleAround } from "../../git/submodules.js";
import { kindOf } from "../../support/file-system.js";
import { displayPath } from "../../support/paths.js";
import { shellPath } from "../../support/shell.js";
import type { Checkout, PresentCheckout, Project } from "./project.js";

export interface Presence {
  readonly present: readonly PresentCheckout[];
  readonly missing: readonly Checkout[];
}

async function isOnDisk(folder: string): Promise<boolean> {
  return (
    kindOf(folder) === "folder" &&
    (await unlessGitIsMissing(absentSubmoduleAround(folder))) === undefined
  );
}

/** `isElsewhere` finds a folder that is not on disk, such as one that only a commit has. */
export async function sortByPresence(
  checkouts: readonly Checkout[],
  isElsewhere?: (folder: string) => Promise<boolean>,
): Promise<Presence> {
  const present: PresentCheckout[] = [];
  const missing: Checkout[] = [];
  for (const checkout of checkouts) {
    const { folder } = checkout;
    if (folder !== undefined && ((await isOnDisk(folder)) || (await isElsewhere?.(folder))))
      present.push({ ...checkout, folder });
    else missing.push(checkout);
  }
  return { present, missing };
}

export function missingCheckout({ name, folder, span }: Checkout): Diagnostic {
  const where = folder === undefined ? "has no path" : `is not at ${displayPath(folder)}`;
  const repository = folder === undefined ? undefined : findRepository(folder);
  const getIt =
    repository && mayBeSparse(repository)
      ? `Run \`git sparse-checkout add ${shellPath(folder ?? "")}\``
      : "Check it out";
  return error(
    "missing-checkout",
    span,
    `The checkout ${name} ${where}.`,
    `${getIt}, or run \`whip link ${name} PATH\` or \`whip link ${name} --skip\`.`,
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
