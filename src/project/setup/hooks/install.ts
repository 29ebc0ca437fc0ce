import { join } from "node:path";
import { type Repository, findRepository } from "../../../git/repository.js";
import {
  addSetting,
  hookFolders,
  localSettings,
  localValuesOf,
  setSetting,
} from "../../../git/settings.js";
import { kindOf } from "../../../support/file-system.js";
import { relativePathInside } from "../../../support/paths.js";
import { CONFIG_SETTING } from "../../config/discover.js";
import { huskyCanReplace, installHusky, uninstallHusky } from "./husky.js";
import { installPlain, uninstallPlain } from "./plain.js";

export interface HookChange {
  readonly kind: "husky" | "plain";
  readonly changed: boolean;
}

/** Notes that Whip set `core.hooksPath`, so that `uninstall` may unset it. */
const BROUGHT_HUSKY = "whip.husky";

/** Notes a config of this repository for the hook, which would not find one of another name by itself. */
async function noteConfig(repository: Repository, configPath: string | undefined): Promise<void> {
  if (configPath === undefined || findRepository(configPath)?.root !== repository.root) return;
  const path = relativePathInside(repository.root, configPath) ?? "";
  const isNoted = (await localValuesOf(repository, CONFIG_SETTING)).includes(path);
  if (!isNoted) await addSetting(repository, CONFIG_SETTING, path);
}

export async function installHooks(
  repository: Repository,
  configPath?: string,
): Promise<HookChange> {
  await noteConfig(repository, configPath);
  const [settings, { active, standard }] = await Promise.all([
    localSettings(repository),
    hookFolders(repository),
  ]);
  const wanted = Object.entries({
    "whip.node": process.execPath,
    "whip.cli": join(WHIP_DIST, "whip.cjs"),
  }).filter(([key, value]) => settings.get(key) !== value);
  for (const [key, value] of wanted) await setSetting(repository, key, value);

  const inHusky = relativePathInside(join(repository.root, ".husky"), active);
  // A hooks folder of the team's own choosing stays in charge.
  const takesOver =
    active === standard &&
    kindOf(join(repository.root, "package.json")) === "file" &&
    huskyCanReplace(standard);
  if (inHusky === undefined && !takesOver)
    return { kind: "plain", changed: installPlain(active) || wanted.length > 0 };
  if (takesOver) {
    uninstallPlain(standard);
    await setSetting(repository, BROUGHT_HUSKY, "true");
  }
  return {
    kind: "husky",
    changed:
      installHusky(repository, inHusky === "_", takesOver ? standard : undefined) ||
      wanted.length > 0,
  };
}

export async function uninstallHooks(repository: Repository): Promise<HookChange> {
  const [settings, { active, standard }] = await Promise.all([
    localSettings(repository),
    hookFolders(repository),
  ]);
  const restores = settings.has(BROUGHT_HUSKY) && settings.get("core.hookspath") === ".husky/_";
  if (restores) await setSetting(repository, "core.hooksPath", undefined);
  const husky = uninstallHusky(repository, restores);
  const plain = [...new Set([active, standard])].map(uninstallPlain).includes(true);
  for (const key of ["whip.node", "whip.cli", CONFIG_SETTING, BROUGHT_HUSKY])
    if (settings.has(key)) await setSetting(repository, key, undefined);
  return { kind: husky ? "husky" : "plain", changed: husky || plain };
}
