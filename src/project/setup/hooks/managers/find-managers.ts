import { join } from "node:path";
import { findRepository } from "../../../../git/repository.js";
import { isPlainHook } from "../plain.js";
import { CHECKING_HOOKS, type Site, trackedFiles } from "../site.js";
import { activeHusky, huskyManager, inactiveHusky } from "./husky.js";
import { findLefthook } from "./lefthook.js";
import type { Manager } from "./manager.js";
import { findPreCommit } from "./pre-commit.js";
import { findSimpleGitHooks } from "./simple-git-hooks.js";
import { trackedFolder } from "./tracked-folder.js";

/** Whether the hooks are committed: here, or in a repository of dotfiles that a global setting names. */
export async function hasTrackedFolder({ draft, folder, reach }: Site): Promise<boolean> {
  if (reach !== "shared") return reach === "team";
  if (!findRepository(folder) || isPlainHook(draft, join(folder, "pre-commit"))) return false;
  return (await trackedFiles(folder, CHECKING_HOOKS)).length > 0;
}

/** Every manager that a repository shows signs of. The first is the one to join. */
export async function findManagers(site: Site): Promise<Manager[]> {
  const { root, reach } = site;
  const packageFiles = [
    ...new Set([join(root, "package.json"), ...(await trackedFiles(root, ["*/package.json"]))]),
  ];
  const tools = [findLefthook(site), findPreCommit(site), findSimpleGitHooks(site, packageFiles)];
  const active = activeHusky(site);
  const inactive = active ? undefined : inactiveHusky(site, packageFiles);
  const folder = !active && (await hasTrackedFolder(site)) ? trackedFolder(site) : undefined;
  // Whatever git starts for a commit is in charge, even in a folder that another tool once chose.
  const inCharge = tools.filter((tool) => tool?.runs("pre-commit"));
  const ranked = [
    ...inCharge,
    active && huskyManager(site, active),
    reach === "team" ? folder : undefined,
    ...tools,
    inactive && huskyManager(site, inactive),
    folder,
  ];
  return [...new Set(ranked)].filter((manager) => manager !== undefined);
}
