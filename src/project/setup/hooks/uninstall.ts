import { dirname } from "node:path";
import { displayPath } from "../../../support/paths.js";
import { CONFIG_SETTING } from "../../config/discover.js";
import { findManagers } from "./managers/find-managers.js";
import { forgetOwnHusky, removeOwnHusky, servesWhipAlone, wasBroughtByWhip } from "./own-husky.js";
import { removePlain } from "./plain.js";
import { removeUser } from "./shared-folder.js";
import { CLI_SETTING, NODE_SETTING, type Site, draftSetting } from "./site.js";

/** Drafts the removal of the check from one repository. Gives what else the user should know. */
export async function draftUninstall(given: Site): Promise<string[]> {
  const remarks: string[] = [];
  const site = (await servesWhipAlone(given)) ? await removeOwnHusky(given) : given;
  if (site === given && wasBroughtByWhip(site))
    remarks.push("Husky stays, as the team now uses it.");
  if (site !== given)
    remarks.push(
      "Husky is gone too. Other clones get their own hooks back with `git config --unset core.hooksPath`.",
    );
  const isStillShared = site.reach === "shared" && !removeUser(site);
  if (isStillShared && site.settings.has(CLI_SETTING))
    remarks.push(
      `The script in ${displayPath(site.folder)} stays for other repositories, and now skips this one.`,
    );
  if (!isStillShared) removePlain(site.draft, site.folder);
  if (site.standardFolder !== site.folder) removePlain(site.draft, site.standardFolder);

  for (const manager of await findManagers(site))
    if (!isStillShared || dirname(manager.runner) !== site.folder) manager.leave();
  await forgetOwnHusky(site);
  for (const key of [NODE_SETTING, CLI_SETTING, CONFIG_SETTING]) await draftSetting(site, key, []);
  return remarks;
}
