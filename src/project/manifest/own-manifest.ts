// Two projects of one name would prune each other's files, so a manifest must show whose it is.
import { resolve } from "node:path";
import { error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { findRepository } from "../../git/repository.js";
import { isInHistory, isShallow } from "../../git/revisions.js";
import { unlessGitIsMissing } from "../../git/run.js";
import { kindOf } from "../../support/file-system.js";
import type { Project } from "../config/project.js";
import type { Inputs } from "../plan/inputs.js";
import type { Manifest } from "./manifest.js";
import { originOf } from "./origin.js";
import type { WriteLog } from "./write-log.js";

async function isOwn(
  manifest: Manifest,
  project: Project,
  inputs: Inputs,
  log: WriteLog,
): Promise<boolean> {
  const present = new Set(inputs.sources.map(({ name }) => name));
  if (manifest.entries.some(({ from }) => from.some((name) => present.has(name)))) return true;
  const listed = new Set(manifest.entries.flatMap(({ from }) => from));
  // With no sources at all, nothing is written or pruned.
  if (listed.size === 0 || present.size === 0 || log.hasManifest(manifest.entries)) return true;
  const files = [...listed].map((name) => resolve(project.root, name));
  if (files.some((file) => kindOf(file))) return true;
  const root = findRepository(project.root)?.root;
  if (root === undefined) return false;
  if (await unlessGitIsMissing(isInHistory(root, files))) return true;
  // A shallow clone has no history to show, so there the manifest's head has to do.
  const { repo, config } = originOf(project, manifest.checkout);
  return (
    manifest.repo === repo &&
    manifest.config === config &&
    (await unlessGitIsMissing(isShallow(root))) === true
  );
}

/**
 * Throws a `Failure` for another project's manifest: one that Whip did not write here, and none of
 * whose sources is here or in this repository's history.
 */
export async function requireOwnManifest(
  manifest: Manifest | undefined,
  project: Project,
  inputs: Inputs,
  log: WriteLog,
): Promise<void> {
  if (!manifest || (await isOwn(manifest, project, inputs, log))) return;
  throw new Failure([
    error(
      "foreign-manifest",
      manifest.span,
      "This manifest belongs to another project of the same name: none of its sources is here.",
      "Change `name` in whip.yml, or pull the sources if yours are behind. `whip generate --force` replaces it.",
    ),
  ]);
}
