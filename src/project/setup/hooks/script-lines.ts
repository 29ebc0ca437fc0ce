// Whip's lines in a hook script that belongs to the team.
import { basename, dirname, join } from "node:path";
import { relativePathInside } from "../../../support/paths.js";
import { shellWord } from "../../../support/shell.js";
import type { Draft } from "../editing/draft.js";
import { blocksIn, newFile, withBlock, withoutBlocks, writeRest } from "../editing/marked-lines.js";
import { Obstacle, Uneditable } from "../editing/uneditable.js";
import { RUNNER, callsCheck, namesRunner } from "./runner.js";
import type { Site } from "./site.js";

const RUNNER_PATH = `"$(dirname "$0")/${RUNNER}"`;
const EXPLANATION =
  "# Keep these lines first. They run the rest of this script, and then Whip's check.";
const OWN_LINE = /WHIP_RERUN|whip-hook|^(fi|exit 0)$|^# Keep these lines first\./;
const SHELL = /^#!.*[/ ](ba|da|k|z|a)?sh\b/;
const HUSKY_8_LINE = /^(\.|source) .*husky\.sh.*(\r?\n|$)/m;

/** Who starts a script: git, by its first line; or husky, with `sh -e`. */
export type Starter = "git" | "husky 8" | "husky 9";

const HEADS: Readonly<Record<Starter, string>> = {
  git: "#!/bin/sh\n",
  "husky 8": '#!/usr/bin/env sh\n. "$(dirname -- "$0")/_/husky.sh"\n',
  "husky 9": "",
};

export interface ScriptJobs {
  readonly checks: boolean;
  /** It runs the hook of its name in `.git/hooks`, which husky has turned off. */
  readonly forwards?: boolean;
  /** It gives a new worktree husky's files. */
  readonly helpsWorktrees?: boolean;
  /** Other repositories use the script too, and have not asked for the check. */
  readonly isShared?: boolean;
}

/**
 * The check must come last, to see what a formatter has staged. Lines at the end would not do: the
 * script may `exit`, `exec` or `cd` before them, and they would hide its exit code.
 */
function checkLines(again: string, conditions: readonly string[]): string[] {
  return [
    EXPLANATION,
    `if ${['[ -z "${WHIP_RERUN-}" ]', ...conditions].join(" && ")}; then`,
    `  WHIP_RERUN=1 ${again} "$@" || exit`,
    `  [ ! -f ${RUNNER_PATH} ] || exec sh ${RUNNER_PATH} check "\${0##*/}"`,
    `  echo "whip: ${RUNNER} is missing beside $0, so this commit was not checked." >&2`,
    "  exit 0",
    "fi",
    "unset WHIP_RERUN",
  ];
}

/** A script without Whip's lines. Undefined where there is none, or Whip's first release made it. */
function teamsScript(draft: Draft, file: string): string | undefined {
  const text = draft.text(file);
  const rest = text && withoutBlocks(text, (line) => OWN_LINE.test(line));
  return rest === "" && text !== "" && !text?.includes("WHIP_RERUN") ? undefined : rest;
}

function refuseUnlessEditable({ draft, root }: Site, file: string, script: string): void {
  if (!draft.isRunnable(file))
    throw new Uneditable(
      file,
      script,
      new Obstacle("it is not executable, and Whip would turn it on"),
      {
        advice: "Make it executable or delete it, and run `whip hooks install` again.",
      },
    );
  if (script.startsWith("#!") ? SHELL.test(script) : !script.includes("\0")) return;
  const runner = join(dirname(file), RUNNER);
  throw new Uneditable(file, script, new Obstacle("it is not a shell script"), {
    advice:
      "Have it run the command below last, and fail with it. Then run `whip hooks install` again.",
    lines: [`sh ${shellWord(relativePathInside(root, runner) ?? runner)} check ${basename(file)}`],
  });
}

export function addScriptLines(
  site: Site,
  folder: string,
  hook: string,
  starter: Starter,
  { checks, forwards, helpsWorktrees, isShared }: ScriptJobs,
): void {
  const { draft } = site;
  const file = join(folder, hook);
  const own = teamsScript(draft, file);
  const script = own ?? newFile(HEADS[starter]);
  // Someone has added the call by hand, as Whip asked.
  if (checks && namesRunner(script)) return;
  if (own !== undefined && starter !== "husky 9") refuseUnlessEditable(site, file, own);

  const huskyLine = starter === "husky 8" ? HUSKY_8_LINE.exec(script) : null;
  const head = huskyLine ?? /^#!.*(\r?\n|$)/.exec(script);
  const conditions = [
    // A script behind a link may also be run from where it is.
    ...(draft.isLink(file) ? [`[ -f ${RUNNER_PATH} ]`] : []),
    ...(isShared ? ["git config --local whip.cli >/dev/null"] : []),
  ];
  const lines = [
    ...(checks
      ? checkLines(huskyLine || starter === "husky 9" ? 'sh -e "$0"' : '"$0"', conditions)
      : []),
    ...(forwards ? [`sh ${RUNNER_PATH} forward ${hook} "$@" || exit`] : []),
    ...(helpsWorktrees ? [`[ ! -f ${RUNNER_PATH} ] || sh ${RUNNER_PATH} worktree`] : []),
  ];
  const at = head ? head.index + head[0].length : 0;
  draft.write(file, withBlock(script, at, lines, { lineEnd: "\n" }), starter !== "husky 9");
}

/** `staying` are lines to leave in their place. */
export function removeScriptLines(draft: Draft, file: string, staying = ""): void {
  const text = draft.text(file) ?? "";
  const [block] = blocksIn(text);
  const rest = block ? teamsScript(draft, file) : text;
  if (rest !== undefined && namesRunner(rest))
    throw new Uneditable(
      file,
      rest,
      new Obstacle("it calls Whip in a way of its own", rest.lastIndexOf(RUNNER)),
      {
        advice: "Take that call out, and run `whip hooks uninstall` again.",
      },
    );
  if (!block) return;
  if (staying !== "")
    draft.write(file, (rest ?? "").slice(0, block[0]) + staying + (rest ?? "").slice(block[0]));
  else if (rest === undefined) draft.remove(file);
  else writeRest(draft, file, rest, Object.values(HEADS));
}

/** Whether a script has anything in it but Whip's lines. */
export function hasTeamsLines(draft: Draft, file: string): boolean {
  return /^\s*[^#\s]/m.test(teamsScript(draft, file) ?? "");
}

/** Whether a script gets as far as the check. */
export function reachesCheck(script: string): boolean {
  const [reached = ""] = script.split(/^(?:exit\b|exec (?!.*whip))/m);
  return callsCheck(reached) || namesRunner(reached);
}
