import { error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { repeats } from "../../support/group.js";
import type { PresentCheckout } from "../config/project.js";
import {
  type Manifest,
  type ManifestEntry,
  byPath,
  manifestAtBase,
  manifestPath,
  readManifest,
  refuseLaterRevision,
  sameEntry,
  sameOrigin,
} from "../manifest/manifest.js";
import type { Context } from "./context.js";

/** What a checkout's manifest says, now and at the base of the change. */
export interface CheckoutRecord {
  readonly checkout: PresentCheckout;
  readonly manifestFile: string;
  readonly manifest?: Manifest;
  readonly listed: ReadonlyMap<string, ManifestEntry>;
  /** The entries at the base, where the change touches the manifest. */
  readonly listedAtBase?: ReadonlyMap<string, ManifestEntry>;
  /** The paths that have several entries. Git may merge two branches that add one file into that. */
  readonly listedTwice: ReadonlySet<string>;
  /** The change adds the manifest, or alters its head. */
  readonly headChanged: boolean;
}

/** Throws a `Failure` for a manifest that a check cannot go by. */
export async function readRecord(
  { view, changes }: Context,
  project: string,
  checkout: PresentCheckout,
): Promise<CheckoutRecord> {
  const manifestFile = manifestPath(checkout.folder, project);
  const [manifest, atBase] = await Promise.all([
    readManifest(view.outputs, manifestFile),
    manifestAtBase(changes, manifestFile),
  ]);
  refuseLaterRevision(manifest);
  if (manifest?.conflict) {
    const hint =
      "Both sides changed generated files, so taking one side would drop the other's work. Run `whip generate` once the sources have both sides' changes. If they are in another repository, pull or merge there first.";
    throw new Failure([
      error("merge-conflict", manifest.conflict, "This manifest has a merge conflict.", hint),
    ]);
  }
  const isTouched = changes?.has(manifestFile) === true;
  return {
    checkout,
    manifestFile,
    manifest,
    listed: byPath(manifest?.entries),
    listedTwice: new Set(
      repeats(manifest?.entries ?? [], ({ path }) => path).map(([{ path }]) => path),
    ),
    listedAtBase: isTouched ? byPath(atBase?.entries) : undefined,
    headChanged: isTouched && manifest !== undefined && !(atBase && sameOrigin(manifest, atBase)),
  };
}

/** Whether the change adds, removes or alters a path's entry. */
export function entryChanged(
  { listed, listedAtBase, listedTwice }: CheckoutRecord,
  path: string,
): boolean {
  return (
    listedAtBase !== undefined &&
    (listedTwice.has(path) || !sameEntry(listed.get(path), listedAtBase.get(path)))
  );
}

/** A path's entries now and at the base, as far as it has them. */
export function entriesFor(
  { listed, listedAtBase }: CheckoutRecord,
  path: string,
): ManifestEntry[] {
  return [listed.get(path), listedAtBase?.get(path)].filter((entry) => entry !== undefined);
}

/** Every path that the manifest lists, now or at the base. */
export function recordedPaths({ listed, listedAtBase }: CheckoutRecord): Set<string> {
  return new Set([...listed.keys(), ...(listedAtBase?.keys() ?? [])]);
}
