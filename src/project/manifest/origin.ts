import { basename } from "node:path";
import { redact } from "../../diagnostics/credentials.js";
import { findRepository } from "../../git/repository.js";
import { memoize } from "../../support/memoize.js";
import { relativePathInside } from "../../support/paths.js";
import { OUTPUT_REVISION } from "../../compiler/registry.js";
import type { Project } from "../config/project.js";
import { hashOf } from "../files/hash.js";
import type { PlannedFile } from "../plan/outputs.js";
import type { ManifestEntry, Origin } from "./manifest.js";

/** What a checkout's manifest says of the project. */
export function originOf({ repo, configPath, root }: Project, checkout: string): Origin {
  const repository = findRepository(root);
  return {
    revision: OUTPUT_REVISION,
    repo: repo && redact(repo),
    config: (repository && relativePathInside(repository.root, configPath)) ?? basename(configPath),
    checkout,
  };
}

/** The manifest's entry for a planned file. */
export const entryOf = memoize(
  (planned: PlannedFile): ManifestEntry & { readonly planned: PlannedFile } => ({
    path: planned.path,
    sha256: hashOf(planned.output),
    from: planned.from,
    planned,
  }),
);
