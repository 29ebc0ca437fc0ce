import { basename } from "node:path";
import { redact } from "../../diagnostics/credentials.js";
import { findRepository } from "../../git/repository.js";
import { relativePathInside } from "../../support/paths.js";
import type { Project } from "../config/project.js";
import { hashOf } from "../files/hash.js";
import type { PlannedFile } from "../plan/outputs.js";
import type { ManifestEntry, Origin } from "./manifest.js";

/** What a checkout's manifest says of the project. */
export function originOf({ repo, configPath, root }: Project, checkout: string): Origin {
  const repository = findRepository(root);
  return {
    repo: repo && redact(repo),
    config: (repository && relativePathInside(repository.root, configPath)) ?? basename(configPath),
    checkout,
  };
}

export function entryOf({ path, output, from }: PlannedFile): ManifestEntry {
  return { path, sha256: hashOf(output), from };
}
