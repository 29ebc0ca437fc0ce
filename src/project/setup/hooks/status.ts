// Whether a commit would be checked. It follows the way from git to Whip, and runs none of the team's hooks.
import { basename, join } from "node:path";
import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { findRepository } from "../../../git/repository.js";
import { displayPath } from "../../../support/paths.js";
import { shellPath } from "../../../support/shell.js";
import { CONFIG_NAME } from "../../config/config-file.js";
import { discover } from "../../config/discover.js";
import { View } from "../../files/view.js";
import { findManagers } from "./managers/find-managers.js";
import type { Gap } from "./managers/manager.js";
import { isPlainHook, isRunAsLegacy, removePlain } from "./plain.js";
import { RUNNER, configsOfRunner, isOutdated, namesRunner } from "./runner.js";
import { reachesCheck } from "./script-lines.js";
import { CLI_SETTING, type Site, hookText } from "./site.js";
import { adviceOnEarlier, whipOfHook } from "./whip-of-hook.js";

export interface HookStatus {
  /** The top of the repository. */
  readonly repository: string;
  readonly checked: boolean;
  /** What runs the check, or is meant to. */
  readonly through: string;
  /** Why a commit would not be checked. */
  readonly reason?: string;
  /** What to do about that, or about a hook of an earlier Whip's. */
  readonly remedy?: string;
}

export interface StatusOptions {
  /** A config that the hook must find. */
  readonly configPath?: string;
  /** Whether a manager, and the hook's Whip, may be run to ask them what they would do. */
  readonly probes?: boolean;
}

/** How git gets to the runner, or where that way ends. */
interface Route {
  readonly through: string;
  readonly runner?: string;
  readonly gap?: Gap;
}

const INSTALL = "Run `whip hooks install`.";
const PLAIN = "the plain hook";

async function routeOf(site: Site, probes: boolean): Promise<Route> {
  const { draft, folder, settings } = site;
  const hook = join(folder, "pre-commit");
  const plain = { through: PLAIN, runner: join(folder, RUNNER) };
  const [isPlain, isAsked] = [isPlainHook(draft, hook), settings.has(CLI_SETTING)];
  if (draft.has(hook) && !draft.isRunnable(hook)) {
    const remedy = `Run \`chmod +x ${shellPath(hook)}\`.`;
    return { ...plain, gap: { reason: `${displayPath(hook)} is not executable`, remedy } };
  }
  if (isPlain && isAsked) return plain;
  const isLegacy = isRunAsLegacy(draft, hook) && isAsked;
  const isSkipped = !isAsked && hookText(site, "pre-commit").includes(CLI_SETTING);
  // A plain hook that skips this repository still runs the one that was there before it.
  if (isPlain) removePlain(draft, folder);

  const [manager] = await findManagers(site);
  const ending = (reason: string): Route => ({
    through: manager?.name ?? PLAIN,
    gap: { reason: isSkipped ? "the hook skips this repository" : reason },
  });
  if (!draft.isRunnable(hook) || (isSkipped && !isPlain))
    return ending(`git finds no pre-commit hook in ${displayPath(folder)}`);
  if (!manager?.runs("pre-commit"))
    return reachesCheck(hookText(site, "pre-commit"))
      ? { through: displayPath(hook) }
      : ending(`${displayPath(hook)} does not run the check`);
  if (isLegacy && !draft.has(manager.runner)) return plain;
  return {
    through: manager.name,
    gap: manager.gap() ?? (probes ? manager.probe?.() : undefined),
    // A call of `whip check` that someone wrote by hand needs no runner.
    runner: namesRunner(draft.text(manager.caller)) ? manager.runner : undefined,
  };
}

async function hookFinds(
  { repository, root }: Site,
  script: string,
  configPath: string,
): Promise<boolean> {
  const view = new View("working", repository);
  const request = { cwd: root, hook: "pre-commit", hookConfigs: configsOfRunner(script) };
  for await (const found of discover({ view }, request))
    if (found.configPath === configPath) return true;
  return false;
}

export async function hookStatus(
  site: Site,
  { configPath, probes = false }: StatusOptions = {},
): Promise<HookStatus> {
  const { through, runner, gap } = await routeOf(site, probes);
  const unchecked = (reason: string, advice = INSTALL): HookStatus => ({
    repository: site.root,
    checked: false,
    through,
    reason,
    remedy: advice,
  });
  if (gap) return unchecked(gap.reason, gap.remedy);
  const script = runner === undefined ? "" : site.draft.text(runner);
  if (script === undefined) return unchecked(`${displayPath(runner ?? "")} is missing`);
  if (script.includes("\r\n") && process.platform !== "win32")
    return unchecked(`${displayPath(runner ?? "")} has CRLF line ends`);
  const whip = whipOfHook(site);
  if (!whip) return unchecked("the hook cannot find Node or Whip");
  const needsNote =
    configPath !== undefined &&
    basename(configPath) !== CONFIG_NAME &&
    findRepository(configPath)?.root === site.root;
  if (needsNote && !(await hookFinds(site, script, configPath)))
    return unchecked(
      `the hook does not find ${displayPath(configPath)}`,
      `Commit it, and run \`whip hooks install --config ${shellPath(configPath)}\`.`,
    );
  const upgrade = isOutdated(script)
    ? "An earlier Whip placed the hook. `whip hooks install` upgrades it."
    : undefined;
  const remedy = (probes ? adviceOnEarlier(whip) : undefined) ?? upgrade;
  return { repository: site.root, checked: true, through, remedy };
}

/** One warning for a repository whose commits are not checked, and none for another. */
export function warningsOf({ repository, reason, remedy }: HookStatus): Diagnostic[] {
  if (reason === undefined) return [];
  const place = displayPath(repository) === "." ? "this repository" : displayPath(repository);
  return [
    warning("hook-off", undefined, `Commits in ${place} are not checked: ${reason}.`, remedy),
  ];
}
