// What an app's commits say of its generated files.
import { join } from "node:path";
import { readNamedBlobs } from "../../git/blobs.js";
import { type Commit, commitsChanging, introduces } from "../../git/history.js";
import { relativePathInside } from "../../support/paths.js";
import { type ManifestEntry, byPath, entriesIn, manifestPath } from "../manifest/manifest.js";
import { BEFORE_CREATION, type Version, withoutRepeatedVersions } from "./versions.js";

export interface AppVersion extends Version {
  readonly commit?: Commit;
  readonly from?: readonly string[];
}

/** A checkout's place in its repository. */
export interface App {
  readonly root: string;
  readonly folder: string;
  readonly project: string;
}

export interface CommittedManifest {
  readonly entries: ReadonlyMap<string, ManifestEntry>;
  /** Undefined where the commit has no manifest. */
  readonly revision: number | undefined;
}

/** How many versions of one file are compared, on either side. */
export const MOST_VERSIONS = 50;

/** The checkout's manifest in each of the commits. */
export async function manifestsAt(
  { root, folder, project }: App,
  commits: readonly string[],
): Promise<CommittedManifest[]> {
  const path = relativePathInside(root, manifestPath(folder, project)) ?? "";
  const blobs = await readNamedBlobs(
    root,
    commits.map((commit) => `${commit}:${path}`),
  );
  return blobs.map((blob) => {
    const text = blob?.toString() ?? "";
    const revision = /^revision: (\d+)/m.exec(text)?.[1];
    return {
      entries: byPath(entriesIn(text)),
      revision: revision === undefined ? undefined : Number(revision),
    };
  });
}

/** The versions of each file, newest first, beginning with the one that `tip` has. */
export async function appVersionsOf(
  app: App,
  tip: string,
  atTip: CommittedManifest,
  paths: readonly string[],
): Promise<Map<string, AppVersion[]>> {
  const inRepository = (path: string): string =>
    relativePathInside(app.root, join(app.folder, path)) ?? path;
  const commits = await commitsChanging(app.root, [tip], paths.map(inRepository));
  const commitsByPath = new Map(
    paths.map((path) => {
      const names = [inRepository(path)];
      return [path, commits.filter((each) => introduces(each, names)).slice(0, MOST_VERSIONS)];
    }),
  );
  const ids = [...new Set([...commitsByPath.values()].flat().map(({ id }) => id))];
  const manifests = await manifestsAt(app, ids);
  const manifestOf = new Map(ids.map((id, index) => [id, manifests[index]]));

  return new Map(
    [...commitsByPath].map(([path, own]) => {
      const versions = withoutRepeatedVersions<AppVersion>([
        ...own.map((commit) => {
          const entry = manifestOf.get(commit.id)?.entries.get(path);
          return { hash: entry?.sha256, from: entry?.from, time: commit.time, commit };
        }),
        BEFORE_CREATION,
      ]);
      // A merge may have kept the older of two sides, and a manifest may be committed without its files.
      const { sha256: hash, from } = atTip.entries.get(path) ?? {};
      const start = versions.findIndex((version) => version.hash === hash);
      return [path, start < 0 ? [{ hash, from, time: 0 }, ...versions] : versions.slice(start)];
    }),
  );
}
