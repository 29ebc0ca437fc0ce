// The runner is the script `hooks/whip-hook`. Every kind of install ends in a call of it.
import { basename, dirname, join } from "node:path";
import { failure } from "../../../diagnostics/failure.js";
import { textAt } from "../../../support/file-system.js";
import { displayPath } from "../../../support/paths.js";
import { shellWord } from "../../../support/shell.js";
import { FORMATS } from "../../../compiler/registry.js";
import type { Draft } from "../editing/draft.js";
import { setGitRules } from "../editing/marked-lines.js";
import { shipped } from "../shipped.js";

/** Its name in a folder of hooks. */
export const RUNNER = "whip-hook";
/** Its name at the top of a repository, which even a sparse checkout has. */
export const TOP_RUNNER = ".whip-hook";

const VERSION = 3;
/** The runner's list of configs. It is one word of the shell, with a line for each. */
const SHARED_CONFIGS = /^export WHIP_CONFIGS=((?:'[^']*'|\\'|[^\s'])+)$/m;
const LINE_END_RULE = /^\/\S+ text=auto eol=lf$/;

/** The version of a script that Whip placed, or undefined for any other. */
export function versionOfScript(text: string | undefined): number | undefined {
  const match = /^# Placed by `whip hooks install`(?:, version (\d+))?/m.exec(text ?? "");
  return match ? Number(match[1] ?? 1) : undefined;
}

export function isOutdated(text: string | undefined): boolean {
  return (versionOfScript(text) ?? VERSION) < VERSION;
}

/** The configs that a runner has the check cover, by their paths in the repository. */
export function configsOfRunner(text: string | undefined): string[] {
  const word = SHARED_CONFIGS.exec(text ?? "")?.[1] ?? "";
  return word
    .replace(/'([^']*)'|\\(')/g, "$1$2")
    .split("\n")
    .filter((path) => path !== "");
}

/** It keeps the configs that the runner on disk has, and adds `configs` to them. */
export function placeRunner(draft: Draft, file: string, configs: readonly string[] = []): void {
  const version = versionOfScript(draft.text(file));
  if (version === undefined && draft.has(file))
    throw failure("foreign-file", `${displayPath(file)} is not Whip's.`, "Move it away.");
  if ((version ?? VERSION) > VERSION)
    throw failure("upgrade", `A later Whip placed ${displayPath(file)}.`, "Upgrade Whip.");
  const filter = shipped("hooks", "unrelated.awk", { WHIP_FORMATS: FORMATS.join("|") });
  const shared = [...new Set([...configsOfRunner(textAt(file)), ...configs])].sort();
  draft.write(
    file,
    shipped("hooks", RUNNER, {
      WHIP_SHARED_CONFIGS: shellWord(shared.join("\n")),
      WHIP_UNRELATED_AWK: shellWord(`\n${filter}`),
    }),
  );
}

export function removeRunner(draft: Draft, file: string): void {
  if (versionOfScript(draft.text(file)) !== undefined) draft.remove(file);
}

/** For a runner that is committed. Git must not give it, or the `scripts` beside it, CRLF line ends. */
export function shareRunner(draft: Draft, file: string, scripts: readonly string[] = []): void {
  placeRunner(draft, file);
  const rules = [basename(file), ...scripts].map((name) => `/${name} text=auto eol=lf`);
  setGitRules(draft, join(dirname(file), ".gitattributes"), LINE_END_RULE, rules);
}

export function unshareRunner(draft: Draft, file: string): void {
  removeRunner(draft, file);
  setGitRules(draft, join(dirname(file), ".gitattributes"), LINE_END_RULE, []);
}

/** Whether a script or a command runs the check, through the runner or as someone wrote it by hand. */
export function callsCheck(script: string): boolean {
  return /^[^#\n]*(whip-hook"? check|\bwhip (--)?check\b)/m.test(script);
}

/** Whether a script or a config names the runner outside a comment. */
export function namesRunner(text: string | undefined): boolean {
  return /^(?!\s*\/\/)[^#\n]*whip-hook/m.test(text ?? "");
}
