import { dirname } from "node:path";
import { matchesAny } from "../project/config/glob.js";
import { linksPath } from "../project/config/links.js";
import type { Project } from "../project/config/project.js";
import { projectOfManifest } from "../project/manifest/manifest.js";
import { isLitter, templateFolder } from "../project/plan/formats.js";
import type { PlannedFile } from "../project/plan/outputs.js";
import type { Plan } from "../project/plan/planner.js";
import { kindOf } from "../support/file-system.js";
import { memoize } from "../support/memoize.js";
import { foldCase, relativePathInside } from "../support/paths.js";

/** What the watcher needs to hear of. */
export interface WatchedPaths {
  readonly folders: ReadonlySet<string>;
  matters(path: string): boolean;
  isSource(path: string): boolean;
}

const folderOf = memoize(({ file }: PlannedFile): string => dirname(file));

export function watchedPathsOf(configPath: string, project?: Project, plan?: Plan): WatchedPaths {
  const settings = [configPath, ...(project?.linkFiles ?? [linksPath(dirname(configPath))])];
  const planned = plan?.files ?? [];
  let folded: Set<string> | undefined;
  // On a Mac, git may give a generated file another letter case than the plan's.
  const isKnownFile = (path: string): boolean =>
    (folded ??= new Set([...settings, ...planned.map(({ file }) => file)].map(foldCase))).has(
      foldCase(path),
    );
  const templates =
    project?.outputs.flatMap(({ format }) => templateFolder(format.name, project.root) ?? []) ?? [];
  const globs = project?.sources ?? [];
  const folders = new Set([
    ...settings.map(dirname),
    ...planned.map(folderOf),
    ...(plan?.inputs.folders ?? []),
    ...[...(plan?.inputs.formats.values() ?? [])].flatMap(
      ({ template }) => template?.folders ?? [],
    ),
    ...templates,
    ...(project?.checkouts.flatMap(({ folder }) => folder ?? []) ?? []),
  ]);
  return {
    folders,
    isSource: (path) => matchesAny(globs, path),
    matters: (path) =>
      matchesAny(globs, path) ||
      projectOfManifest(path) !== undefined ||
      folders.has(path) ||
      isKnownFile(path) ||
      (!isLitter(path) &&
        templates.some((folder) => relativePathInside(folder, path) !== undefined)) ||
      (globs.some((glob) => glob.enters(path)) && kindOf(path) === "folder"),
  };
}
