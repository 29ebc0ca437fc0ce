import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, rmdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { failure } from "../../../diagnostics/failure.js";
import type { Repository } from "../../../git/repository.js";
import { REPOSITORY_VARIABLE } from "../../../git/run.js";
import { ifPresent, realPath, textAt } from "../../../support/file-system.js";
import { remove } from "../../files/atomic.js";
import { CHECKING_HOOKS, RUNNER, exists, isExecutable, place } from "./hook-files.js";
import { shipped } from "../shipped.js";

const HUSKY_HOOKS =
  /^(pre-(commit|merge-commit|applypatch|rebase|push|auto-gc)|post-(commit|applypatch|rewrite|checkout|merge)|(prepare-)?commit-msg|applypatch-msg)$/;
const OTHER_HOOKS =
  /^(reference-transaction|post-index-change|sendemail-validate|push-to-checkout|(pre-|post-|proc-)receive|(post-)?update|p4-[\w-]+)$/;
const [BEGIN, END] = ["# whip: begin", "# whip: end"];
const BLOCK = new RegExp(`${BEGIN}\\r?\\n[^]*?${END}\\r?\\n`);

function hooksIn(folder: string, names: RegExp): string[] {
  return (ifPresent(() => readdirSync(folder)) ?? []).filter(
    (name) => names.test(name) && isExecutable(join(folder, name)),
  );
}

/** Husky turns `.git/hooks` off, and can stand in only for the hooks that it knows. */
export function huskyCanReplace(standardFolder: string): boolean {
  return hooksIn(standardFolder, OTHER_HOOKS).length === 0;
}

function runHusky({ root }: Repository): void {
  const bin = join(dirname(createRequire(join(WHIP_DIST, "whip.cjs")).resolve("husky")), "bin.js");
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => name !== "HUSKY" && !REPOSITORY_VARIABLE.test(name),
    ),
  );
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin], {
    cwd: root,
    env,
    encoding: "utf8",
  });
  // Husky says why it did nothing, and exits 0.
  if (status !== 0 || stdout !== "")
    throw failure(
      "husky",
      `husky failed in ${root}: ${(stdout || stderr).trim().split("\n", 1).join("")}`,
      "Mend that, and try again.",
    );
}

/** The block goes last, so that it sees what a formatter staged, unless the script may end before that. */
function withBlock(script: string, jobs: readonly string[]): string {
  const block = `${BEGIN}\n${jobs.map((job) => `sh "$(dirname "$0")/${RUNNER}" ${job} || exit\n`).join("")}${END}\n`;
  if (BLOCK.test(script)) return script.replace(BLOCK, () => block);
  const [head = ""] = /^#!.*\n/.exec(script) ?? [];
  const goesFirst = /\b(exit|exec|return)\b/.test(script) || !/(^|\n)$/.test(script);
  return goesFirst ? head + block + script.slice(head.length) : script + block;
}

/** `displaced` is the folder whose hooks husky turns off, and which must go on running. */
export function installHusky(
  repository: Repository,
  isActive: boolean,
  displaced: string | undefined,
): boolean {
  const folder = join(repository.root, ".husky");
  const fresh = !isActive || !exists(join(folder, "_", "pre-commit"));
  const forwarded = displaced === undefined ? [] : hooksIn(displaced, HUSKY_HOOKS);
  const changed = [...new Set([...CHECKING_HOOKS, "post-checkout", ...forwarded])].map((name) => {
    const file = realPath(join(folder, name));
    const script = textAt(file) ?? "";
    const forwards = forwarded.includes(name) || script.includes(`${RUNNER}" forward`);
    const jobs = [
      ...(name === "post-checkout" ? ["worktree"] : []),
      ...(forwards ? [`forward ${name} "$@"`] : []),
      ...(CHECKING_HOOKS.includes(name) ? [`check ${name}`] : []),
    ];
    return place(file, withBlock(script, jobs), isExecutable(file));
  });
  const runnerChanged = place(join(folder, RUNNER), shipped("hooks", RUNNER), false);
  // Last, so that the earlier hooks are never off without their stand-ins.
  if (fresh) runHusky(repository);
  return fresh || runnerChanged || changed.includes(true);
}

/** With `entirely`, husky's own files go too, as it was Whip that brought them. */
export function uninstallHusky({ root }: Repository, entirely: boolean): boolean {
  const folder = join(root, ".husky");
  const hooks = (ifPresent(() => readdirSync(folder)) ?? [])
    .filter((name) => HUSKY_HOOKS.test(name))
    .map((name) => realPath(join(folder, name)));
  const ours = hooks.filter((file) => BLOCK.test(textAt(file) ?? ""));
  for (const file of ours) {
    const rest = (textAt(file) ?? "").replace(BLOCK, "");
    if (rest === "") remove(file);
    else place(file, rest, isExecutable(file));
  }
  remove(join(folder, RUNNER));
  if (entirely) {
    rmSync(join(folder, "_"), { recursive: true, force: true });
    if (ifPresent(() => readdirSync(folder))?.length === 0) rmdirSync(folder);
  }
  return ours.length > 0;
}
