// Husky 8 points `core.hooksPath` at the team's scripts. Husky 9 points it at the folder `_` beside
// them, which git ignores, and whose files start those scripts.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { failure } from "../../../../diagnostics/failure.js";
import { REPOSITORY_VARIABLE } from "../../../../git/run.js";
import { setSetting } from "../../../../git/settings.js";
import { installation } from "../../../../installation/current.js";
import { namesIn } from "../../../../support/file-system.js";
import { isRecord, parseJson } from "../../../../support/json.js";
import { displayPath, relativePathInside } from "../../../../support/paths.js";
import { valueAt } from "../../editing/config-values.js";
import type { Step } from "../../editing/draft.js";
import { RUNNER, shareRunner, unshareRunner } from "../runner.js";
import { addScriptLines, reachesCheck, removeScriptLines } from "../script-lines.js";
import { CHECKING_HOOKS, type Site } from "../site.js";
import { type Manager, turnedOffBy } from "./manager.js";

export const HUSKY_FOLDER = ".husky";
/** The hooks that husky 9 can run. */
export const HUSKY_HOOKS =
  /^(pre-(commit|merge-commit|applypatch|rebase|push|auto-gc)|post-(commit|applypatch|rewrite|checkout|merge)|(prepare-)?commit-msg|applypatch-msg)$/;

export interface Husky {
  /** The folder of the team's scripts. */
  readonly scripts: string;
  readonly version: 8 | 9;
  /** Whether `core.hooksPath` is husky's in this clone. */
  readonly isActive: boolean;
  /** Whether `npm install` makes it so. */
  readonly isRunByNpm?: boolean;
}

/** The version of the husky that comes with Whip. */
export function ownHuskyVersion(): string {
  return String(valueAt(parseJson(installation.husky().packageJson), ["version"]));
}

/** Runs that husky, which sets `core.hooksPath` and fills the folder `_`. */
function huskySetUp({ repository, root, settings }: Site, scripts: string): Step {
  const generated = join(scripts, "_");
  const earlierNames = namesIn(generated);
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => name !== "HUSKY" && !REPOSITORY_VARIABLE.test(name),
    ),
  );
  return {
    run() {
      const husky = installation.husky();
      const args = [...husky.args, relativePathInside(root, scripts) ?? ""];
      const { status, stdout, stderr } = spawnSync(husky.program, args, {
        cwd: root,
        env: { ...env, ...husky.env },
        encoding: "utf8",
      });
      // Husky says why it did nothing, and exits 0.
      if (status === 0 && stdout === "") return;
      const [reason = ""] = /^\w*Error: .*/m.exec(stderr) ?? (stdout || stderr).trim().split("\n");
      throw failure("husky", `husky failed in ${root}: ${reason}`, "Mend that, and try again.");
    },
    async undo() {
      const added = namesIn(generated).filter((name) => !earlierNames.includes(name));
      for (const name of earlierNames.length === 0 ? ["."] : added)
        rmSync(join(generated, name), { recursive: true, force: true });
      await setSetting(repository, "core.hooksPath", settings.get("core.hookspath"));
    },
  };
}

/** The call of husky in the scripts that npm runs on an install, with the folder that it names. */
export function huskyCallIn(packageText: string | undefined): RegExpExecArray | undefined {
  const scripts = valueAt(parseJson(packageText ?? ""), ["scripts"]);
  const commands = isRecord(scripts) ? [scripts.prepare, scripts.postinstall].join(";") : "";
  return (
    /(?<![\w./-])husky(?<install> install)?(?: +(?<folder>[\w.][\w./-]*))?(?![\w-])/.exec(
      commands,
    ) ?? undefined
  );
}

export function activeHusky({ draft, folder, root, reach }: Site): Husky | undefined {
  if (reach === "shared" || relativePathInside(root, folder) === undefined) return undefined;
  if (basename(folder) === "_") return { scripts: dirname(folder), version: 9, isActive: true };
  const isEight = basename(folder) === HUSKY_FOLDER || draft.has(join(folder, "_", "husky.sh"));
  return isEight ? { scripts: folder, version: 8, isActive: true } : undefined;
}

/** A husky that the team uses, and that `npm install` has not yet turned on in this clone. */
export function inactiveHusky(
  { draft, root }: Site,
  packageFiles: readonly string[],
): Husky | undefined {
  for (const file of packageFiles) {
    const call = huskyCallIn(draft.text(file))?.groups;
    const scripts = call
      ? join(root, call.folder ?? HUSKY_FOLDER)
      : join(dirname(file), HUSKY_FOLDER);
    if (relativePathInside(root, scripts) === undefined) continue;
    if (!call && !namesIn(scripts).some((name) => HUSKY_HOOKS.test(name))) continue;
    const [, major] = /"husky"\s*:\s*"\D*(\d+)/.exec(draft.text(file) ?? "") ?? [];
    const isEight = major === undefined ? call?.install !== undefined : Number(major) < 9;
    return { scripts, version: isEight ? 8 : 9, isActive: false, isRunByNpm: call !== undefined };
  }
  return undefined;
}

/** `displaced` are the hooks in `.git/hooks` that husky is about to turn off, and that must go on running. */
export function huskyManager(
  site: Site,
  { scripts, version, isActive, isRunByNpm }: Husky,
  displaced: readonly string[] = [],
): Manager {
  const { draft } = site;
  const runner = join(scripts, RUNNER);
  const script = join(scripts, "pre-commit");
  const present = namesIn(scripts).filter((name) => HUSKY_HOOKS.test(name));
  const forwards = (hook: string): boolean =>
    displaced.includes(hook) ||
    (draft.text(join(scripts, hook)) ?? "").includes(`${RUNNER}" forward`);
  const isSetUp = (): boolean =>
    version === 8
      ? draft.has(join(scripts, "_", "husky.sh"))
      : /\/h"/.test(draft.text(join(scripts, "_", "pre-commit")) ?? "");
  return {
    name: "husky",
    setUp: "npm install",
    runner,
    caller: script,
    runs: () => isActive,
    join() {
      // Only husky 9 needs its ignored files before it runs anything, so only there is a new worktree unchecked in silence.
      const helpsWorktrees = version === 9 ? ["post-checkout"] : [];
      const hooks = new Set<string>([
        ...CHECKING_HOOKS,
        ...helpsWorktrees,
        ...[...present, ...displaced].filter(forwards),
      ]);
      if (version === 8) removeScriptLines(draft, join(scripts, "post-checkout"));
      for (const hook of hooks)
        addScriptLines(site, scripts, hook, `husky ${version}`, {
          checks: CHECKING_HOOKS.some((each) => each === hook),
          forwards: forwards(hook),
          helpsWorktrees: helpsWorktrees.includes(hook),
        });
      shareRunner(draft, runner, [...hooks].sort());
      const isInCharge = isSetUp() && site.folder === join(scripts, "_");
      if (isActive && version === 9 && !isInCharge) draft.lastSteps.push(huskySetUp(site, scripts));
    },
    leave() {
      // While husky is in use, nothing else runs the hooks in `.git/hooks`.
      const keepsForwarding = isActive || isRunByNpm === true;
      if (!keepsForwarding) draft.spareFolders.push(scripts);
      for (const hook of present) {
        const standIn = `earlier="$(git rev-parse --git-common-dir)/hooks/${hook}"\n[ ! -x "$earlier" ] || "$earlier" "$@" || exit\n`;
        removeScriptLines(
          draft,
          join(scripts, hook),
          keepsForwarding && forwards(hook) ? standIn : "",
        );
      }
      unshareRunner(draft, runner);
    },
    gap() {
      if (process.env.HUSKY === "0") return turnedOffBy("HUSKY");
      if (!isSetUp())
        return {
          reason: `husky's files in ${displayPath(join(scripts, "_"))} are gone or replaced`,
          remedy: version === 8 ? "Run `npm install`." : undefined,
        };
      return reachesCheck(draft.text(script) ?? "")
        ? undefined
        : { reason: `${displayPath(script)} does not run the check` };
    },
  };
}
