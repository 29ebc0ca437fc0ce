import { basename, join } from "node:path";
import { failure } from "../../../diagnostics/failure.js";
import { findRepository } from "../../../git/repository.js";
import { localValuesOf } from "../../../git/settings.js";
import { installation } from "../../../installation/current.js";
import { kindOf } from "../../../support/file-system.js";
import { displayPath, relativePathInside } from "../../../support/paths.js";
import { CONFIG_NAME } from "../../config/config-file.js";
import { CONFIG_SETTING } from "../../config/discover.js";
import { findManagers, hasTrackedFolder } from "./managers/find-managers.js";
import type { Manager } from "./managers/manager.js";
import { trackedFolder } from "./managers/tracked-folder.js";
import {
  addToPackage,
  bringHusky,
  forgetOwnHusky,
  lacksPrepare,
  obstacleToHusky,
  servesWhipAlone,
  turnHuskyOff,
  wasBroughtByWhip,
} from "./own-husky.js";
import { placePlain, removePlain } from "./plain.js";
import { placeRunner } from "./runner.js";
import { addUser } from "./shared-folder.js";
import { CHECKING_HOOKS, CLI_SETTING, NODE_SETTING, type Site, draftSetting } from "./site.js";

export interface InstallOptions {
  /** What `--config` named. */
  readonly configPath?: string;
  readonly wantsHusky: boolean;
}

export interface Installation {
  readonly manager?: Manager;
  /** Why `--husky` does not apply here. */
  readonly withoutHusky?: string;
  /** What else the user should know. */
  readonly remarks: readonly string[];
}

/** The hook would not find a config of another name by itself. These are its paths in the repository. */
async function configsToNote(site: Site, configPath: string | undefined): Promise<string[]> {
  const noted = await localValuesOf(site.repository, CONFIG_SETTING);
  if (configPath === undefined || findRepository(configPath)?.root !== site.root) return noted;
  return [...new Set([...noted, relativePathInside(site.root, configPath) ?? ""])];
}

async function noteSettings(site: Site, configs: readonly string[]): Promise<void> {
  const { file, node } = installation.entry();
  await draftSetting(site, NODE_SETTING, node === undefined ? [] : [node]);
  await draftSetting(site, CLI_SETTING, [file]);
  await draftSetting(site, CONFIG_SETTING, configs);
}

/** A committed runner carries the configs to teammates, whose git settings do not have them. */
function shareConfigs(
  { draft, root }: Site,
  { runner }: Manager,
  configs: readonly string[],
): void {
  const unusual = configs.filter((path) => basename(path) !== CONFIG_NAME);
  if (findRepository(runner)?.root === root && draft.has(runner))
    placeRunner(draft, runner, unusual);
}

/** For each hook that the manager does not run in this clone, Whip's own script stands in. */
async function coverRest(site: Site, manager: Manager | undefined): Promise<void> {
  const hooks = CHECKING_HOOKS.filter((hook) => !manager?.runs(hook));
  if (hooks.length === 0 || site.reach === "team") return;
  if (await hasTrackedFolder(site)) await trackedFolder(site).join();
  else placePlain(site.draft, site.folder, hooks);
}

/** Whip's first release brought husky unasked and without `prepare`, so that `git clean` turns every hook off. */
function isHalfBroughtHusky(site: Site): boolean {
  return wasBroughtByWhip(site) && lacksPrepare(site);
}

async function chooseManager(
  site: Site,
  wantsHusky: boolean,
): Promise<Omit<Installation, "remarks">> {
  const [manager] = await findManagers(site);
  if (!wantsHusky) return { manager };
  if (manager?.name === "husky") {
    if (lacksPrepare(site)) await addToPackage(site);
    return { manager };
  }
  const withoutHusky = manager ? `it has ${manager.name}` : obstacleToHusky(site);
  return withoutHusky === undefined
    ? { manager: await bringHusky(site) }
    : { manager, withoutHusky };
}

/** Drafts the check into one repository. An earlier install is brought up to date. */
export async function draftInstall(
  given: Site,
  { configPath, wantsHusky }: InstallOptions,
): Promise<Installation> {
  const remarks: string[] = [];
  let site = given;
  if (kindOf(site.folder) === "file")
    throw failure(
      "hooks-off",
      `${displayPath(site.root)} has no hooks at all: core.hooksPath is ${site.folder}, which is not a folder.`,
      "Unset core.hooksPath, or name a folder with it.",
    );
  if (!wantsHusky && isHalfBroughtHusky(site)) {
    if (await servesWhipAlone(site)) {
      await forgetOwnHusky(site);
      site = await turnHuskyOff(site);
      remarks.push("This clone's hooks run from .git/hooks again. Other clones still use .husky.");
    } else
      remarks.push(
        "No `prepare` script puts husky back after `git clean`. `whip hooks install --husky` adds one.",
      );
  }
  const configs = await configsToNote(site, configPath);
  await noteSettings(site, configs);
  if (site.reach === "shared") addUser(site);
  else removePlain(site.draft, site.folder);

  const { manager, withoutHusky } = await chooseManager(site, wantsHusky);
  if (site.draft.changedPaths.includes(join(site.root, "package.json")))
    remarks.push("Run `npm install`, and commit the lock file too.");
  await manager?.join();
  if (manager) shareConfigs(site, manager, configs);
  await coverRest(site, manager);
  if (manager && !manager.runs("pre-commit") && site === given)
    remarks.push(
      `The team's own hooks may be off in this clone. \`${manager.setUp}\` turns them on.`,
    );
  return { manager, withoutHusky, remarks };
}
