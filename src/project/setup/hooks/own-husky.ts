// Husky as Whip brings it into a repository that had no manager, and takes it out again.
import { join } from "node:path";
import { localValuesOf } from "../../../git/settings.js";
import { namesIn } from "../../../support/file-system.js";
import { isRecord, parseJson } from "../../../support/json.js";
import { valueAt } from "../editing/config-values.js";
import { JSON_SYNTAX, withChangedString, withoutMember } from "../editing/json-syntax.js";
import { editedOrRefused } from "../editing/uneditable.js";
import { ADD_BY_HAND } from "./managers/config-entries.js";
import {
  HUSKY_FOLDER,
  HUSKY_HOOKS,
  activeHusky,
  huskyCallIn,
  huskyManager,
  ownHuskyVersion,
} from "./managers/husky.js";
import type { Manager } from "./managers/manager.js";
import { hasTeamsLines } from "./script-lines.js";
import { type Site, draftSetting } from "./site.js";

/** Notes that Whip set `core.hooksPath`. */
const BROUGHT_SETTING = "whip.husky";
/** Notes each key that Whip added to package.json, such as `scripts.prepare`. */
const ADDED_SETTING = "whip.added";
const BEFORE_OTHERS = "husky && ";
const OTHER_HOOKS =
  /^(reference-transaction|post-index-change|sendemail-validate|push-to-checkout|(pre-|post-|proc-)receive|(post-)?update|p4-[\w-]+)$/;

function packageFileOf({ root }: Site): string {
  return join(root, "package.json");
}

function standardHooks({ draft, standardFolder }: Site, names: RegExp): string[] {
  return namesIn(standardFolder).filter(
    (name) => names.test(name) && draft.isRunnable(join(standardFolder, name)),
  );
}

/** Why husky cannot be brought in, where no manager is. */
export function obstacleToHusky(site: Site): string | undefined {
  if (!site.draft.has(packageFileOf(site))) return "it has no package.json";
  if (site.folder !== site.standardFolder) return "core.hooksPath is set";
  const [unknown] = standardHooks(site, OTHER_HOOKS);
  return unknown && `husky would turn off its ${unknown} hook`;
}

/** Whether only Whip has ever set husky up, so that no `npm install` puts its files back. */
export function lacksPrepare(site: Site): boolean {
  const husky = activeHusky(site);
  return (
    husky?.version === 9 &&
    husky.scripts === join(site.root, HUSKY_FOLDER) &&
    site.draft.has(packageFileOf(site)) &&
    !/husky/.test(JSON.stringify(valueAt(packageOf(site), ["scripts"]) ?? ""))
  );
}

function packageOf(site: Site): unknown {
  return parseJson(site.draft.text(packageFileOf(site)) ?? "");
}

/** Makes `npm install` fetch husky and run it. */
export async function addToPackage(site: Site): Promise<void> {
  const file = packageFileOf(site);
  const range = `^${ownHuskyVersion()}`;
  const added = await localValuesOf(site.repository, ADDED_SETTING);
  const lines = [
    '"scripts": { "prepare": "husky" },',
    `"devDependencies": { "husky": "${range}" }`,
  ];
  const edit = (original: string): string => {
    const has = (...path: string[]): boolean =>
      valueAt(JSON_SYNTAX.read(original), path) !== undefined;
    let text = original;
    const add = (section: string, key: string, value: string): void => {
      added.push(`${section}.${key}`, ...(has(section) ? [] : [section]));
      text = has(section, key)
        ? withChangedString(text, [section, key], (command) => BEFORE_OTHERS + command)
        : JSON_SYNTAX.add(text, [section], { [key]: value });
    };
    if (!huskyCallIn(original)) add("scripts", "prepare", "husky");
    if (!has("devDependencies", "husky") && !has("dependencies", "husky"))
      add("devDependencies", "husky", range);
    return text;
  };
  site.draft.write(
    file,
    editedOrRefused(file, site.draft.text(file) ?? "", { advice: ADD_BY_HAND, lines }, edit),
  );
  await draftSetting(site, ADDED_SETTING, [...new Set(added)]);
}

function removeFromPackage(site: Site, added: readonly string[]): void {
  const file = packageFileOf(site);
  const remove = (text: string, key: string): string => {
    const path = key.split(".");
    const value = valueAt(JSON_SYNTAX.read(text), path);
    if (key === "scripts.prepare" && typeof value === "string" && value !== "husky")
      return withChangedString(text, path, (command) => command.replace(BEFORE_OTHERS, ""));
    return isRecord(value) && Object.keys(value).length > 0 ? text : withoutMember(text, path);
  };
  const byHand = { advice: "Mend it, and run `whip hooks uninstall` again." };
  const text = site.draft.text(file);
  if (text !== undefined && added.length > 0)
    site.draft.write(
      file,
      editedOrRefused(file, text, byHand, () => added.reduce(remove, text)),
    );
}

export async function bringHusky(site: Site): Promise<Manager> {
  const scripts = join(site.root, HUSKY_FOLDER);
  await addToPackage(site);
  await draftSetting(site, BROUGHT_SETTING, ["true"]);
  return huskyManager(
    site,
    { scripts, version: 9, isActive: true },
    standardHooks(site, HUSKY_HOOKS),
  );
}

export function wasBroughtByWhip({ settings }: Site): boolean {
  return settings.has(BROUGHT_SETTING) && settings.get("core.hookspath") === `${HUSKY_FOLDER}/_`;
}

/** Whether Whip brought husky, and the team has made no use of it since. */
export async function servesWhipAlone(site: Site): Promise<boolean> {
  const scripts = join(site.root, HUSKY_FOLDER);
  const added = await localValuesOf(site.repository, ADDED_SETTING);
  return (
    wasBroughtByWhip(site) &&
    (added.includes("scripts.prepare") || !huskyCallIn(site.draft.text(packageFileOf(site)))) &&
    !namesIn(scripts).some(
      (name) => HUSKY_HOOKS.test(name) && hasTeamsLines(site.draft, join(scripts, name)),
    )
  );
}

/** Gives this clone's hooks back to `.git/hooks`. Returns the site as it then is. */
export async function turnHuskyOff(site: Site): Promise<Site> {
  const generated = join(site.root, HUSKY_FOLDER, "_");
  await draftSetting(site, "core.hooksPath", []);
  for (const name of namesIn(generated)) site.draft.remove(join(generated, name));
  site.draft.spareFolders.push(generated, join(site.root, HUSKY_FOLDER));
  return { ...site, folder: site.standardFolder, reach: "clone" };
}

/** Takes husky out of package.json too. Whip's lines in its scripts go like those of any manager. */
export async function removeOwnHusky(site: Site): Promise<Site> {
  removeFromPackage(site, await localValuesOf(site.repository, ADDED_SETTING));
  return turnHuskyOff(site);
}

export async function forgetOwnHusky(site: Site): Promise<void> {
  for (const key of [BROUGHT_SETTING, ADDED_SETTING]) await draftSetting(site, key, []);
}
