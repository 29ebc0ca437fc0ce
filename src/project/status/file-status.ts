// The one function that gives a file its status. `generate`, the watcher, one-shot runs and every
// view of the check all ask it, so they cannot disagree about what is in step.
import { basename } from "node:path";
import { BANNER_BYTES, SUPPORT_BANNER, bannerNames } from "../../emit/printing/banner.js";
import type { TreeFile } from "../../git/tree.js";
import { hashOf } from "../files/hash.js";
import type { ManifestEntry } from "../manifest/manifest.js";
import type { PlannedFile } from "../plan/outputs.js";

export type FileStatus =
  /** It is as it should be. */
  | "current"
  | "missing"
  /** Whip wrote it, and it should now be something else. */
  | "stale"
  /** Its content is right, but it has lost its execute bit. */
  | "not executable"
  /** The manifest lists it, and it is nothing that Whip wrote. */
  | "edited"
  /** The manifest does not list it, but its first line says that Whip made it of the same source. */
  | "unlisted"
  /** Someone's own file is where a generated one should be. */
  | "foreign"
  /** Another project's manifest lists it. */
  | "claimed"
  /** Whip wrote it, and no source makes it any more. */
  | "orphaned"
  | "edited orphan"
  /** No source makes it, and it is not there or is not Whip's. Only its entry has to go. */
  | "gone";

/** A file that should be there. Without the sources at hand, only the manifest's entry is known. */
export type ExpectedFile = ManifestEntry & { readonly planned?: PlannedFile };

export interface FileFacts {
  readonly expected: ExpectedFile | undefined;
  readonly actual: TreeFile | undefined;
  readonly isListed: boolean;
  /** Whether Whip is known to have written content with this hash. */
  readonly wasWritten: (hash: string) => boolean;
  /** Another project's manifest that lists it. */
  readonly otherOwner?: string;
}

function hasContentOf({ planned, sha256 }: ExpectedFile, actual: TreeFile): boolean {
  return (
    (planned !== undefined && actual.knownAs === planned.output.content) ||
    hashOf(actual) === sha256
  );
}

function lacksExecuteBit({ planned }: ExpectedFile, actual: TreeFile): boolean {
  return planned?.output.executable === true && !actual.executable && process.platform !== "win32";
}

function hasOwnBanner({ from, planned }: ExpectedFile, { content }: TreeFile): boolean {
  const start = content.toString("utf8", 0, BANNER_BYTES);
  return planned?.output.support
    ? start.includes(SUPPORT_BANNER)
    : from.some((source) => bannerNames(start, basename(source)));
}

export function fileStatus({
  expected,
  actual,
  isListed,
  wasWritten,
  otherOwner,
}: FileFacts): FileStatus {
  if (!expected) {
    if (!actual || otherOwner !== undefined) return "gone";
    if (wasWritten(hashOf(actual))) return "orphaned";
    return isListed ? "edited orphan" : "gone";
  }
  const isSame = actual !== undefined && hasContentOf(expected, actual);
  if (otherOwner !== undefined && !(isSame && isListed)) return "claimed";
  if (!actual) return "missing";
  if (isSame) return lacksExecuteBit(expected, actual) ? "not executable" : "current";
  if (wasWritten(hashOf(actual))) return "stale";
  if (isListed) return "edited";
  return hasOwnBanner(expected, actual) ? "unlisted" : "foreign";
}

export const CLAIMED_REMEDY =
  "Give one of them another dir. If this project was renamed, rename that manifest too.";
