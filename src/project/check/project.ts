import { join } from "node:path";
import { findRepository } from "../../git/repository.js";
import { relativePathInside } from "../../support/paths.js";
import { findSources, matchesAny } from "../config/glob.js";
import type { Project } from "../config/project.js";
import { manifestPath, readManifest } from "../manifest/manifest.js";
import { templateFolder } from "../plan/formats.js";
import type { CheckResult, Context } from "./context.js";
import { unlessUnrelated } from "./own-change.js";

async function touchesOutputs(
  context: Context,
  project: Project,
  changed: readonly string[],
): Promise<boolean> {
  const { outputs, home } = context.view;
  for (const { name, folder } of project.checkouts) {
    if (folder === undefined || relativePathInside(home?.root ?? "", folder) === undefined)
      continue;
    const path = manifestPath(folder, project.name);
    if (await context.touches(outputs, [path])) return true;
    // A checkout that is a repository of its own can change here only by its pin.
    if (findRepository(folder)?.root !== home?.root) continue;
    const manifest = await readManifest(outputs, path);
    if (
      manifest &&
      (await context.touches(
        outputs,
        manifest.entries.map((entry) => join(folder, entry.path)),
      ))
    )
      return true;
    // Before the manifest is committed, any file in an output's folder may be a generated one.
    const folders = manifest
      ? []
      : project.outputs
          .filter(({ checkout, dir }) => checkout === name && dir !== ".")
          .map(({ dir }) => join(folder, dir.replace(/[^/]*\{.*/, "")));
    if (
      changed.some((file) => folders.some((each) => relativePathInside(each, file) !== undefined))
    )
      return true;
  }
  return false;
}

/** Whether the change touches a source, the config, a template, a manifest or a generated file. */
async function isRelated(context: Context, project: Project): Promise<boolean> {
  if (!context.changes) return true;
  const { sources } = context.view;
  const changed = [...context.changes.paths];
  const templates = project.outputs.flatMap(
    ({ format }) => templateFolder(format.name, project.root) ?? [],
  );
  return (
    changed.some(
      (file) =>
        matchesAny(project.sources, file) ||
        templates.some((folder) => relativePathInside(folder, file) !== undefined),
    ) ||
    (await context.touches(sources, [
      project.configPath,
      ...templates,
      ...project.sources.map(({ base }) => base),
    ])) ||
    (await context.touches(sources, (await findSources(sources, project.sources)).files)) ||
    touchesOutputs(context, project, changed)
  );
}

/** The check from the sources' side. */
export async function checkProject(context: Context, project: Project): Promise<CheckResult> {
  return unlessUnrelated(context, await isRelated(context, project), async () =>
    (await import("./sources.js")).checkAgainstSources(context, project, false),
  );
}
