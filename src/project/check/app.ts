// The check from inside an app's own repository. It covers that checkout alone.
import { dirname, join } from "node:path";
import { failure } from "../../diagnostics/failure.js";
import { readNamedBlobs } from "../../git/blobs.js";
import { GitTree } from "../../git/git-tree.js";
import { hasUncommittedMerge } from "../../git/operations.js";
import { unlessGitIsMissing } from "../../git/run.js";
import { readOne } from "../../git/tree.js";
import { displayPath, relativePathInside } from "../../support/paths.js";
import type { FoundApp } from "../config/discover.js";
import { loadProject } from "../config/project.js";
import { appSelection } from "../config/select-project.js";
import { Disk } from "../files/disk.js";
import { hashOf } from "../files/hash.js";
import {
  type ManifestEntry,
  type Origin,
  entriesIn,
  manifestAtBase,
  projectOfManifest,
  readManifest,
  readableEntries,
} from "../manifest/manifest.js";
import { findStrays } from "../status/stray-files.js";
import { appConfig } from "./app-sources.js";
import { type Finding, compareCheckout } from "./compare.js";
import type { Context } from "./context.js";
import { findLostConfig } from "./lost-config.js";
import { checkAgainstSources } from "./project.js";
import { readRecord, recordedPaths } from "./record.js";
import { touchesListed, unlessUnrelated } from "./relatedness.js";
import { withRemedies } from "./remedies/index.js";
import { type CheckResult, NOTHING } from "./result.js";

/** A hash gives no diff, but the last commit, or the base, often has the files as they should be. */
async function findInCommits(
  { view, changes }: Context,
  findings: readonly Finding[],
): Promise<{ readonly findings: readonly Finding[]; readonly restorableFrom?: string }> {
  const { home } = view;
  const changed = findings.filter(({ kind }) => kind !== "orphaned");
  if (!home || changed.length === 0) return { findings };
  for (const commit of new Set(["HEAD", changes?.commit ?? "HEAD"])) {
    const tree = await (commit === "HEAD"
      ? unlessGitIsMissing(GitTree.ofHead(home.root))
      : changes?.base());
    const found = (await tree?.read(changed.map(({ file }) => file))) ?? [];
    const contents = new Map(
      changed
        .map((finding, index) => [finding, found[index]] as const)
        .filter(([{ inspected }, file]) => file && hashOf(file) === inspected?.expected?.sha256),
    );
    if (contents.size > 0)
      return {
        findings: findings.map((finding) => ({
          ...finding,
          expected: contents.get(finding)?.content,
        })),
        restorableFrom: contents.size === changed.length ? commit.slice(0, 12) : undefined,
      };
  }
  return { findings };
}

/** `origin` is the manifest, or what it was before the change deleted it. */
async function checkAgainstManifest(
  context: Context,
  manifestFile: string,
  origin: Origin,
): Promise<CheckResult> {
  const project = projectOfManifest(manifestFile) ?? "";
  const record = await readRecord(context, project, {
    name: origin.checkout,
    folder: dirname(manifestFile),
  });
  const comparison = { project, record, origin, expected: [...record.listed.values()] };
  const compared = await compareCheckout(context, comparison);
  const { findings, restorableFrom } = await findInCommits(context, compared.findings);
  const { view, changes } = context;
  const strays = await findStrays(
    view.outputs,
    { name: project, outputs: [] },
    record.checkout,
    [...recordedPaths(record)].map((path) => join(record.checkout.folder, path)),
    changes && ((file) => changes.has(file)),
  );
  return {
    drift: await withRemedies(context, comparison, findings, { inApp: true, restorableFrom }),
    diagnostics: [...compared.diagnostics, ...strays],
    checked: compared.checked,
    notes: [
      `Checked ${origin.checkout} against its manifest only. With --config or --fetch, the check reads the sources too.`,
    ],
  };
}

async function checkWithoutManifest(context: Context, manifestFile: string): Promise<CheckResult> {
  // A change that deletes the manifest must not leave its files behind unchecked.
  const deleted = await manifestAtBase(context.changes, manifestFile);
  if (deleted) return checkAgainstManifest(context, manifestFile, deleted);
  if (context.changes?.has(manifestFile)) return NOTHING;
  throw failure(
    "no-manifest",
    `Git does not have ${displayPath(manifestFile)}.`,
    "Add it with `git add`, together with the generated files.",
  );
}

async function checkRelatedApp(context: Context, app: FoundApp): Promise<CheckResult> {
  const { view } = context;
  const { manifestFile } = app;
  const manifest = await readManifest(view.outputs, manifestFile);
  if (!manifest) return checkWithoutManifest(context, manifestFile);
  const configPath = await appConfig(context, app, manifest);
  if (configPath === undefined) return checkAgainstManifest(context, manifestFile, manifest);
  const project = await loadProject(view.sources, appSelection(configPath, manifestFile, manifest));
  if (project.name !== projectOfManifest(manifestFile)) {
    throw failure(
      "foreign-manifest",
      `${view.sources.show(configPath)} is the project ${project.name}, and ${displayPath(manifestFile)} is not its manifest.`,
      "If the project was renamed, rename the manifest too.",
    );
  }
  return checkAgainstSources(context, project, { inApp: true });
}

/** What the manifest lists on the other side of a merge. Keeping this side's manifest leaves those files unlisted. */
async function mergedEntries({ view }: Context, manifestFile: string): Promise<ManifestEntry[]> {
  if (view.form !== "staged" || !view.home || !hasUncommittedMerge(view.home)) return [];
  const { root } = view.home;
  const [blob] = await readNamedBlobs(root, [
    `MERGE_HEAD:${relativePathInside(root, manifestFile) ?? ""}`,
  ]);
  return entriesIn(blob?.toString() ?? "");
}

export async function checkApp(context: Context, app: FoundApp): Promise<CheckResult> {
  const { outputs } = context.view;
  const { manifestFile, submodule } = app;
  // Of a manifest that git does not have yet, the disk tells which files it is about.
  const onDisk =
    context.changes && !(await readOne(outputs, manifestFile))
      ? await readableEntries(new Disk(), manifestFile)
      : [];
  const others = [
    ...[...onDisk, ...(await mergedEntries(context, manifestFile))].map(({ path }) =>
      join(dirname(manifestFile), path),
    ),
    ...(submodule ? [submodule.folder] : []),
  ];
  const isRelated =
    (await touchesListed(context, manifestFile)) || (await context.touches(outputs, others));
  const lost =
    app.configPath === undefined ? await findLostConfig(context, manifestFile) : undefined;
  if (lost?.severity === "error") return { ...NOTHING, diagnostics: [lost] };
  const result = await unlessUnrelated(context, isRelated, () => checkRelatedApp(context, app));
  return lost ? { ...result, diagnostics: [...result.diagnostics, lost] } : result;
}
