import { join } from "node:path";
import { ignoredAmong } from "../../../git/ignored.js";
import { type Repository, commonFolderOf, findRepository } from "../../../git/repository.js";
import { fieldsOf, gitOutput } from "../../../git/run.js";
import {
  addSetting,
  hookFolders,
  localSettings,
  localValuesOf,
  setSetting,
} from "../../../git/settings.js";
import { realPath } from "../../../support/file-system.js";
import { relativePathInside } from "../../../support/paths.js";
import type { Draft } from "../editing/draft.js";

/** The hooks in which the check runs. */
export const CHECKING_HOOKS = ["pre-commit", "pre-merge-commit"] as const;
export type CheckingHook = (typeof CHECKING_HOOKS)[number];

/** Where Node and Whip are. The second also says that this clone has asked for the hook. */
export const [NODE_SETTING, CLI_SETTING] = ["whip.node", "whip.cli"];

/** A repository, as a place for hooks. */
export interface Site {
  readonly repository: Repository;
  readonly root: string;
  readonly draft: Draft;
  /** The repository's own git settings, by keys in lower case. */
  readonly settings: ReadonlyMap<string, string>;
  /** Where git looks for hooks. */
  readonly folder: string;
  /** Where it would look without `core.hooksPath`. */
  readonly standardFolder: string;
  /** Whose `folder` is: this clone's alone, the team's through git, or other repositories' too. */
  readonly reach: "clone" | "team" | "shared";
}

async function reachOf(repository: Repository, folder: string): Promise<Site["reach"]> {
  const common = realPath(commonFolderOf(repository));
  if (relativePathInside(common, folder) !== undefined) return "clone";
  // The folder may be in another worktree of the same repository.
  const around = findRepository(folder);
  if (!around || realPath(commonFolderOf(around)) !== common) return "shared";
  const ignored = await ignoredAmong(around, [join(folder, "pre-commit")]);
  return ignored.length > 0 ? "clone" : "team";
}

export async function openSite(repository: Repository, draft: Draft): Promise<Site> {
  const [settings, { active, standard }] = await Promise.all([
    localSettings(repository),
    hookFolders(repository),
  ]);
  const folder = realPath(active);
  return {
    repository,
    root: repository.root,
    draft,
    settings,
    folder,
    standardFolder: realPath(standard),
    reach: await reachOf(repository, folder),
  };
}

/** The script that git runs for a hook, or nothing. */
export function hookText({ draft, folder }: Site, hook: string): string {
  return draft.text(join(folder, hook)) ?? "";
}

/** The absolute paths of the files in the index that match the pathspecs, the nearest to the top first. */
export async function trackedFiles(root: string, pathspecs: readonly string[]): Promise<string[]> {
  return fieldsOf(await gitOutput(root, ["ls-files", "-z", "--", ...pathspecs]))
    .filter((path) => !/(^|\/)node_modules\//.test(path))
    .sort((a, b) => a.split("/").length - b.split("/").length)
    .map((path) => join(root, path));
}

/** Drafts the values that a git setting of the repository is to have. */
export async function draftSetting(
  { repository, draft, settings }: Site,
  key: string,
  values: readonly string[],
): Promise<void> {
  if (values.length === 0 && !settings.has(key.toLowerCase())) return;
  const set = async (wanted: readonly string[]): Promise<void> => {
    if ((await localValuesOf(repository, key.toLowerCase())).length > 0)
      await setSetting(repository, key, undefined);
    for (const value of wanted) await addSetting(repository, key, value);
  };
  const before = await localValuesOf(repository, key.toLowerCase());
  if (JSON.stringify(before) !== JSON.stringify(values))
    draft.firstSteps.push({ run: () => set(values), undo: () => set(before) });
}
