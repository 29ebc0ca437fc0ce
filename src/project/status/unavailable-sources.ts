// A source that the manifest names and that cannot be read is not always a deleted one.
import { lstatSync } from "node:fs";
import { resolve } from "node:path";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { GitTree } from "../../git/git-tree.js";
import { findRepository } from "../../git/repository.js";
import { unlessGitIsMissing } from "../../git/run.js";
import { absentSubmoduleAround } from "../../git/submodules.js";
import { ifPresent, kindOf } from "../../support/file-system.js";
import { memoizeByText } from "../../support/memoize.js";
import { displayPath, upward } from "../../support/paths.js";
import { shellPath } from "../../support/shell.js";
import { matchesAny } from "../config/glob.js";
import type { Project } from "../config/project.js";
import type { ManifestEntry } from "../manifest/manifest.js";
import type { Inputs } from "../plan/inputs.js";

function isDanglingLink(path: string): boolean {
  return !kindOf(path) && ifPresent(() => lstatSync(path, { throwIfNoEntry: false })) !== undefined;
}

/** A sparse checkout is read through git already. This finds the files whose bit was set by hand. */
async function skippedByGit(root: string): Promise<GitTree | undefined> {
  // That is so rare that a git which refuses here need not stop the run.
  return GitTree.ofLeftOut(root).catch(() => undefined);
}

async function whyUnavailable(
  file: string,
  skippedIn?: typeof skippedByGit,
): Promise<readonly [cause: string, hint: string] | undefined> {
  const submodule = await unlessGitIsMissing(absentSubmoduleAround(file));
  if (submodule !== undefined)
    return [
      `the submodule ${displayPath(submodule)} is not checked out`,
      `Run \`git submodule update --init ${shellPath(submodule)}\`.`,
    ];
  const link = [...upward(file)].find(isDanglingLink);
  if (link !== undefined)
    return [`the link ${displayPath(link)} leads nowhere`, "Mend the link, or remove it."];
  const root = findRepository(file)?.root;
  if (root !== undefined && (await skippedIn?.(root))?.has(file))
    return [
      "git leaves it out of the working tree",
      `Run \`git restore --ignore-skip-worktree-bits ${shellPath(file)}\`.`,
    ];
  return undefined;
}

/** The error for each source that is out of reach, by the source's name. Its outputs are no orphans. */
export async function findUnavailableSources(
  project: Project,
  inputs: Inputs,
  listed: readonly ManifestEntry[],
  { onDisk }: { readonly onDisk: boolean },
): Promise<Map<string, Diagnostic>> {
  const present = new Set(inputs.sources.map(({ name }) => name));
  const skippedIn = onDisk ? memoizeByText(skippedByGit) : undefined;
  const problems = new Map<string, Diagnostic>();
  const isAbsent = (name: string): boolean => !present.has(name);
  const concerned = listed.filter(({ from }) => from.some(isAbsent));
  for (const name of new Set(concerned.flatMap(({ from }) => from.filter(isAbsent)))) {
    const file = resolve(project.root, name);
    const [cause, hint] =
      (matchesAny(project.sources, file) ? await whyUnavailable(file, skippedIn) : undefined) ?? [];
    if (cause !== undefined)
      problems.set(
        name,
        error("missing-source", undefined, `Cannot read ${displayPath(file)}: ${cause}.`, hint),
      );
  }
  return problems;
}
