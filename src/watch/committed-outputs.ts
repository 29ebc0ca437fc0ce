// What the watcher asks of a checkout's last commit, so that it does not write over what git checked out.
import { unlessFailure } from "../diagnostics/failure.js";
import { readNamedBlobs } from "../git/blobs.js";
import { type App, manifestsAt } from "../project/history/app-history.js";
import { type ManifestEntry, sameEntry } from "../project/manifest/manifest.js";
import type { InspectedFile } from "../project/status/checkout-status.js";
import { relativePathInside } from "../support/paths.js";

/** Where git is missing or refuses the repository, nothing counts as committed. */
async function committedEntries(app: App): Promise<ReadonlyMap<string, ManifestEntry>> {
  const [manifest] = (await unlessFailure(manifestsAt(app, ["HEAD"]))) ?? [];
  return manifest?.entries ?? new Map();
}

export async function isCommittedManifest(
  app: App,
  entries: readonly ManifestEntry[],
): Promise<boolean> {
  const committed = await committedEntries(app);
  return (
    committed.size === entries.length &&
    entries.every((entry) => sameEntry(entry, committed.get(entry.path)))
  );
}

/**
 * The paths among `files` that lack only the file itself, or only the manifest, because someone deleted
 * it. Where the last commit has one without the other, the gap is git's, and filling it could block a switch.
 */
export async function deletedByHand(
  app: App,
  files: readonly InspectedFile[],
  hasManifest: boolean,
): Promise<Set<string>> {
  const gaps = files.filter(({ status, expected, listed }) =>
    hasManifest ? status === "missing" && sameEntry(expected, listed) : status === "current",
  );
  if (gaps.length === 0) return new Set();
  const names = gaps.map(({ file }) => `HEAD:${relativePathInside(app.root, file) ?? ""}`);
  const [entries, blobs = []] = await Promise.all([
    committedEntries(app),
    unlessFailure(readNamedBlobs(app.root, names)),
  ]);
  const paths = gaps.map(({ path }) => path);
  return new Set(paths.filter((path, index) => entries.has(path) === (blobs[index] !== undefined)));
}
