import { dirname } from "node:path";
import { matchesAny } from "../project/config/glob.js";
import { linksPath } from "../project/config/links.js";
import type { Project } from "../project/config/project.js";
import { projectOfManifest } from "../project/manifest/manifest.js";
import { isLitter, templateFolder } from "../project/plan/formats.js";
import type { Plan } from "../project/plan/planner.js";
import { kindOf } from "../support/file-system.js";
import { relativePathInside } from "../support/paths.js";

/** What the watcher needs to hear of. */
export interface Interest {
  readonly folders: ReadonlySet<string>;
  matters(path: string): boolean;
}

export function interestIn(configPath: string, project?: Project, plan?: Plan): Interest {
  const links = linksPath(dirname(configPath));
  const files = new Set([configPath, links, ...(plan?.files.map(({ file }) => file) ?? [])]);
  const templates =
    project?.outputs.flatMap(({ format }) => templateFolder(format.name, project.root) ?? []) ?? [];
  const globs = project?.sources ?? [];
  const folders = new Set([
    ...[...files].map((file) => dirname(file)),
    ...(plan?.inputs.folders ?? []),
    ...[...(plan?.inputs.formats.values() ?? [])].flatMap(
      ({ template }) => template?.folders ?? [],
    ),
    ...templates,
    ...(project?.checkouts.flatMap(({ folder }) => folder ?? []) ?? []),
  ]);
  return {
    folders,
    matters: (path) =>
      files.has(path) ||
      folders.has(path) ||
      projectOfManifest(path) !== undefined ||
      matchesAny(globs, path) ||
      (!isLitter(path) &&
        templates.some((folder) => relativePathInside(folder, path) !== undefined)) ||
      (globs.some((glob) => glob.enters(path)) && kindOf(path) === "folder"),
  };
}
