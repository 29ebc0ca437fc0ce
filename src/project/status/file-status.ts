// Whose file it is, and so what may be done with it.
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import type { TreeFile } from "../../git/tree.js";
import { displayPath } from "../../support/paths.js";
import { hashOf } from "../files/hash.js";
import type { ManifestEntry } from "../manifest/manifest.js";
import type { PlannedFile } from "../plan/outputs.js";

/** What is known of one path in a checkout. */
export interface Facts {
  readonly actual: TreeFile | undefined;
  /** What Whip wrote there, by the manifest and by the journal of a run that was cut short. */
  readonly written: readonly ManifestEntry[];
  readonly isListed: boolean;
  /** Another project's manifest that lists it. */
  readonly otherOwner: string | undefined;
}

export interface Policy {
  readonly force?: boolean;
  /** Whether to leave a hand edit of a file that would otherwise not change. */
  readonly spares?: (planned: PlannedFile) => boolean;
}

export type Verdict =
  /** `foreign` is content that Whip did not write, to be saved first. */
  | { readonly kind: "created" | "updated" | "removed"; readonly foreign?: TreeFile }
  /** Nothing to do. A `spared` file is a hand edit. */
  | { readonly kind: "fine" | "spared" }
  /** The file and its manifest entry stay as they are. */
  | { readonly kind: "left"; readonly problem?: Diagnostic };

/** The entry that says that Whip wrote the file as it is now. */
export function matchingEntry({ actual, written }: Facts): ManifestEntry | undefined {
  return actual && written.find(({ sha256 }) => sha256 === hashOf(actual));
}

function refused(message: string, hint: string): Verdict {
  return { kind: "left", problem: error("foreign-file", undefined, message, hint) };
}

export function judgePlanned(
  planned: PlannedFile,
  facts: Facts,
  { force, spares }: Policy,
): Verdict {
  const { actual, written, isListed, otherOwner } = facts;
  const { file, output } = planned;
  const isSame = actual !== undefined && hashOf(actual) === hashOf(output);
  if (otherOwner !== undefined && !force && !(isSame && isListed)) {
    return refused(
      `${displayPath(file)} belongs to another project: ${otherOwner} lists it.`,
      "Give one of them another dir. If this project was renamed, rename that manifest too.",
    );
  }
  if (!actual) return { kind: "created" };
  if (isSame)
    return {
      kind:
        output.executable && !actual.executable && process.platform !== "win32"
          ? "updated"
          : "fine",
    };
  if (matchingEntry(facts)) return { kind: "updated" };
  if (!isListed && !force) {
    return refused(
      `${displayPath(file)} is someone's own file: Whip did not write it.`,
      "Move it away, or run `whip generate --force`, which keeps a backup.",
    );
  }
  return written[0]?.sha256 === hashOf(output) && spares?.(planned)
    ? { kind: "spared" }
    : { kind: "updated", foreign: actual };
}

/** A file that Whip once wrote, and that no source makes any more. */
export function judgeOrphan(facts: Facts): Verdict {
  if (!facts.actual || facts.otherOwner !== undefined) return { kind: "fine" };
  if (matchingEntry(facts)) return { kind: "removed" };
  return facts.isListed ? { kind: "removed", foreign: facts.actual } : { kind: "fine" };
}
