import { dirname } from "node:path";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/wording.js";
import { displayPath } from "../../support/paths.js";
import type { Project } from "../config/project.js";
import type { Files } from "../files/working-tree.js";
import { type Manifest, manifestIfSound, manifestPath } from "./manifest.js";
import type { WriteLog } from "./write-log.js";

/** The warning for a manifest of this project in a folder that `whip.yml` no longer names as a checkout. */
export function leftBehind(manifestFile: string, { checkout, entries }: Manifest): Diagnostic {
  return warning(
    "left-behind",
    undefined,
    `${displayPath(dirname(manifestFile))} is no longer the checkout ${checkout}, but still has ${count(entries.length, "generated file")} that nothing keeps in step.`,
    `To keep them as your own, remove their first lines and delete ${displayPath(manifestFile)}. To remove them, name the folder under checkouts with no output, and run \`whip generate\`.`,
  );
}

/** Looks where Whip wrote earlier for checkouts that have since been taken out of `whip.yml`. */
export async function findLeftBehind(
  files: Files,
  project: Project,
  log: WriteLog,
): Promise<Diagnostic[]> {
  const warnings: Diagnostic[] = [];
  const inUse = new Set([...project.declared, ...project.checkouts].map(({ folder }) => folder));
  for (const folder of new Set(log.folders().filter((each) => !inUse.has(each)))) {
    const path = manifestPath(folder, project.name);
    const manifest = await manifestIfSound(files, path);
    if (manifest && !project.declared.some(({ name }) => name === manifest.checkout))
      warnings.push(leftBehind(path, manifest));
  }
  return warnings;
}
