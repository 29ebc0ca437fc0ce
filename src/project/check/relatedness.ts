// A change that touches nothing of Whip's cannot fail, whatever else is wrong. So nothing here
// depends on a config or a manifest being free of errors.
import { dirname, join } from "node:path";
import { asWarning } from "../../diagnostics/diagnostic.js";
import { findRepository } from "../../git/repository.js";
import { readOne } from "../../git/tree.js";
import { MAX_BYTES } from "../../syntax/limits.js";
import { relativePathInside } from "../../support/paths.js";
import { type Glob, findSources, toGlob } from "../config/glob.js";
import type { Checkout, Project } from "../config/project.js";
import { outlineOf } from "../config/read-config.js";
import { Disk } from "../files/disk.js";
import { manifestPath, readableEntries } from "../manifest/manifest.js";
import { templateFolder } from "../plan/formats.js";
import { fixedPartOf } from "../plan/outputs.js";
import type { Context } from "./context.js";
import { type CheckResult, NOTHING, resultOfFailure } from "./result.js";

/** Whether the change touches a manifest, or a file that it lists. */
export async function touchesListed(context: Context, manifestFile: string): Promise<boolean> {
  const { outputs } = context.view;
  if (await context.touches(outputs, [manifestFile])) return true;
  const entries = await readableEntries(outputs, manifestFile);
  return context.touches(
    outputs,
    entries.map(({ path }) => join(dirname(manifestFile), path)),
  );
}

async function touchesSources(context: Context, globs: readonly Glob[]): Promise<boolean> {
  const { sources } = context.view;
  const including = globs.filter(({ excludes }) => !excludes);
  const isSource = (file: string): boolean =>
    including.some((glob) => glob.mayMatch(file)) &&
    !globs.some((glob) => glob.excludes && glob.matches(file));
  return (
    [...(context.changes?.paths ?? [])].some(isSource) ||
    // A source may also be behind a link, or in a submodule.
    (await context.touches(
      sources,
      including.map(({ base }) => base),
    )) ||
    context.touches(sources, (await findSources(sources, globs)).files)
  );
}

async function touchesCheckout(
  context: Context,
  project: Project,
  { name, folder }: Checkout,
): Promise<boolean> {
  const { outputs, home } = context.view;
  if (folder === undefined || !home || relativePathInside(home.root, folder) === undefined)
    return false;
  const manifestFile = manifestPath(folder, project.name);
  // A checkout that is a repository of its own can change here only by its pin.
  if (findRepository(folder)?.root !== home.root) return context.touches(outputs, [folder]);
  if (await touchesListed(context, manifestFile)) return true;
  // Until a manifest is committed, any file in an output's folder may be a generated one.
  const dirs = project.outputs
    .filter(({ checkout, dir }) => checkout === name && dir !== ".")
    .map(({ dir }) => join(folder, fixedPartOf(dir)));
  return !(await readOne(outputs, manifestFile)) && context.touchesInside(outputs, dirs);
}

/** Whether the change touches a source, the config, a template, a manifest or a generated file. */
export async function touchesProject(context: Context, project: Project): Promise<boolean> {
  const { sources } = context.view;
  const templates = project.outputs.flatMap(
    ({ format }) => templateFolder(format.name, project.root) ?? [],
  );
  if (
    (await context.touches(sources, [project.configPath])) ||
    (await touchesSources(context, project.sources)) ||
    (await context.touchesInside(sources, templates))
  )
    return true;
  for (const checkout of project.checkouts)
    if (await touchesCheckout(context, project, checkout)) return true;
  return false;
}

/** The same for a project whose config cannot be loaded, by as much of it as can be read. */
export async function touchesBrokenProject(
  context: Context,
  configPath: string,
  manifests: readonly string[],
): Promise<boolean> {
  const { sources } = context.view;
  if (await context.touches(sources, [configPath])) return true;
  for (const manifestFile of manifests) if (await touchesListed(context, manifestFile)) return true;
  const file =
    (await readOne(sources, configPath, MAX_BYTES)) ?? new Disk().readNow(configPath, MAX_BYTES);
  const outline = file && outlineOf(file.content);
  if (!outline) return false;
  const patterns = outline.sources.length > 0 ? outline.sources : [{ name: "**/*.sm" }];
  return touchesSources(
    context,
    patterns.map((pattern) => toGlob(pattern, dirname(configPath))),
  );
}

/** An unrelated commit passes at once. An unrelated pull request passes too, and is still told what is behind. */
export async function unlessUnrelated(
  context: Context,
  isRelated: boolean,
  check: () => Promise<CheckResult>,
): Promise<CheckResult> {
  if (isRelated) return check();
  if (context.view.form === "staged") return { ...NOTHING, unrelated: true };
  const result = await check().catch(resultOfFailure);
  return {
    ...result,
    unrelated: true,
    drift: result.drift.map((drift) => ({ ...drift, fails: false })),
    diagnostics: result.diagnostics.map(asWarning),
  };
}
