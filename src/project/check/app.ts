import { dirname, join } from "node:path";
import { failure } from "../../diagnostics/failure.js";
import { GitTree } from "../../git/git-tree.js";
import { displayPath } from "../../support/paths.js";
import { appSelection } from "../config/discover.js";
import { type Manifest, projectOfManifest, readManifest } from "../manifest/manifest.js";
import { appConfig, sourcesSubmodule } from "./app-sources.js";
import { type CheckResult, type Context, NOTHING, combine } from "./context.js";
import { unlessUnrelated } from "./own-change.js";

const MEND =
  "Undo the change with `git restore`. To change this code, edit its source and run `whip generate` there.";

/** A hash gives no diff, but the last commit often has the file as it should be. */
async function withDiffs(
  { view }: Context,
  { entries }: Manifest,
  result: CheckResult,
): Promise<CheckResult> {
  if (!view.home || result.drift.length === 0) return result;
  const { hashOf } = await import("../files/hash.js");
  const head = await GitTree.ofHead(view.home.root);
  const committed = await head.read(result.drift.map(({ file }) => file));
  const drift = result.drift.map((each, index) => {
    const file = committed[index];
    return file && entries.some(({ path, sha256 }) => path === each.path && sha256 === hashOf(file))
      ? { ...each, expected: file.content }
      : each;
  });
  return { ...result, drift };
}

async function checkManifestAlone(
  context: Context,
  manifestFile: string,
  manifest: Manifest,
  entries: Manifest["entries"],
): Promise<CheckResult> {
  const { compareCheckout } = await import("./compare.js");
  const project = projectOfManifest(manifestFile) ?? "";
  const result = await compareCheckout(context, {
    project,
    folder: dirname(manifestFile),
    origin: manifest,
    files: entries,
    templates: [],
    mend: MEND,
  });
  const note = `Checked ${manifest.checkout} against its manifest only. With --config or --fetch, the check reads the sources too.`;
  return combine([{ ...NOTHING, notes: [note] }, await withDiffs(context, manifest, result)]);
}

/** The check from inside an app's own repository. It covers that checkout alone. */
export async function checkApp(
  context: Context,
  manifestFile: string,
  given: string | undefined,
): Promise<CheckResult> {
  const { view } = context;
  const manifest = await readManifest(view.outputs, manifestFile);
  if (!manifest) {
    // A change that deletes the manifest must not leave its files behind unchecked.
    const deleted = await (await import("./compare.js")).manifestAtBase(context, manifestFile);
    if (deleted) return checkManifestAlone(context, manifestFile, deleted, []);
    if (context.changes?.paths.has(manifestFile)) return NOTHING;
    throw failure(
      "no-manifest",
      `Git does not have ${displayPath(manifestFile)}.`,
      "Add it with `git add`, together with the generated files.",
    );
  }

  const submodule =
    given === undefined ? await sourcesSubmodule(manifestFile, manifest) : undefined;
  const own = [
    manifestFile,
    ...manifest.entries.map(({ path }) => join(dirname(manifestFile), path)),
    ...(submodule ? [submodule.folder] : []),
    ...(given === undefined ? [] : [given]),
  ];
  return unlessUnrelated(context, await context.touches(view.outputs, own), async () => {
    const configPath = given ?? (await appConfig(context, manifestFile, manifest, submodule));
    if (configPath === undefined)
      return checkManifestAlone(context, manifestFile, manifest, manifest.entries);
    const project = await (
      await import("../config/project.js")
    ).loadProject(view.sources, appSelection(configPath, manifestFile, manifest));
    if (project.name !== projectOfManifest(manifestFile)) {
      throw failure(
        "foreign-manifest",
        `${view.sources.show(configPath)} is the project ${project.name}, and ${displayPath(manifestFile)} is not its manifest.`,
        "If the project was renamed, rename the manifest too.",
      );
    }
    return (await import("./sources.js")).checkAgainstSources(context, project, true);
  });
}
