// Installs or removes the check in several repositories: in all of them, or in none.
import { basename, dirname } from "node:path";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { diagnosticsOf, failure } from "../../../diagnostics/failure.js";
import { listOf } from "../../../diagnostics/wording.js";
import { ignoredAmong } from "../../../git/ignored.js";
import { type Repository, commonFolderOf, findRepository } from "../../../git/repository.js";
import { realPath } from "../../../support/file-system.js";
import { displayPath, relativePathInside } from "../../../support/paths.js";
import { shellPath, shellWord } from "../../../support/shell.js";
import { Draft } from "../editing/draft.js";
import { Uneditable } from "../editing/uneditable.js";
import { type InstallOptions, draftInstall } from "./install.js";
import { isListOfUsers } from "./shared-folder.js";
import { type Site, openSite } from "./site.js";
import { hookStatus, warningsOf } from "./status.js";
import { draftUninstall } from "./uninstall.js";

/** What a command says. With an error among the diagnostics, nothing was changed. */
export interface Outcome {
  readonly notes: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** What was drafted for one repository, in words. */
interface Wording {
  readonly changed: string;
  readonly unchanged: string;
  readonly remarks: readonly string[];
}

/** The changed files that belong in a commit. Those in `.git` and in husky's `_` do not. */
function filesToCommit(site: Site, paths: readonly string[]): string[] {
  return paths.filter((path) => {
    const repository = findRepository(path);
    const isLocal =
      (dirname(path) === site.folder && site.reach === "clone") ||
      basename(dirname(path)) === "_" ||
      isListOfUsers(site, path);
    if (!repository || isLocal) return false;
    return relativePathInside(realPath(commonFolderOf(site.repository)), path) === undefined;
  });
}

async function adviceOnCommitting(site: Site, files: readonly string[]): Promise<string[]> {
  if (files.length === 0) return [];
  const present = files.filter((file) => site.draft.has(file));
  const ignored = await ignoredAmong(site.repository, present);
  const lacksModes = site.settings.get("core.filemode") === "false";
  const scripts = lacksModes ? present.filter((file) => site.draft.isNewExecutable(file)) : [];
  const add = (flag: string, paths: readonly string[]): string =>
    `\`git -C ${shellPath(site.root)} add ${flag} ${paths.map((path) => shellWord(relativePathInside(site.root, path) ?? path)).join(" ")}\``;
  return [
    `Commit ${listOf(files.map(displayPath).sort(), "and")}.`,
    ...(ignored.length > 0 ? [`Git ignores some of that, so run ${add("--force", ignored)}.`] : []),
    ...(scripts.length > 0
      ? [`Git keeps no execute bit here, so run ${add("--chmod=+x", scripts)}.`]
      : []),
  ];
}

async function changeAll(
  repositories: readonly Repository[],
  draftChange: (site: Site) => Promise<Wording>,
  beforeApplying?: () => void,
): Promise<Outcome> {
  const draft = new Draft();
  const notes: string[] = [];
  const refusals: unknown[] = [];
  const countSteps = (): number => draft.firstSteps.length + draft.lastSteps.length;
  for (const repository of repositories) {
    const [pathsBefore, stepsBefore] = [new Set(draft.changedPaths), countSteps()];
    try {
      const site = await openSite(repository, draft);
      const { changed, unchanged, remarks } = await draftChange(site);
      const paths = draft.changedPaths.filter((path) => !pathsBefore.has(path));
      const details = [...(await adviceOnCommitting(site, filesToCommit(site, paths))), ...remarks];
      notes.push(
        `${displayPath(site.root)}: ${paths.length > 0 || countSteps() > stepsBefore ? changed : unchanged}`,
        ...details.map((detail) => `  ${detail}`),
      );
    } catch (thrown) {
      refusals.push(thrown);
    }
  }
  if (refusals.length > 0)
    return {
      diagnostics: refusals.flatMap((thrown) => diagnosticsOf(thrown)),
      notes: [
        ...refusals.flatMap((thrown) => (thrown instanceof Uneditable ? thrown.lines : [])),
        "Nothing was changed.",
      ],
    };
  beforeApplying?.();
  await draft.apply();
  return { notes, diagnostics: [] };
}

export async function installHooks(
  repositories: readonly Repository[],
  options: InstallOptions,
): Promise<Outcome> {
  const withoutHusky: string[] = [];
  const outcome = await changeAll(
    repositories,
    async (site) => {
      const installed = await draftInstall(site, options);
      const { manager, withoutHusky: reason } = installed;
      if (reason !== undefined) withoutHusky.push(`${displayPath(site.root)}, as ${reason}`);
      return {
        changed: `installed the hook${manager ? ` with ${manager.name}` : ""}`,
        unchanged: "has the hook already",
        remarks: [
          ...installed.remarks,
          ...(reason === undefined ? [] : [`It gets no husky, as ${reason}.`]),
        ],
      };
    },
    () => {
      if (withoutHusky.length === repositories.length)
        throw failure(
          "husky",
          `Husky does not fit in ${withoutHusky.join("; nor in ")}.`,
          "Leave --husky out.",
        );
    },
  );
  if (outcome.diagnostics.length > 0) return outcome;
  const warnings: Diagnostic[] = [];
  for (const repository of repositories)
    warnings.push(...warningsOf(await hookStatus(await openSite(repository, new Draft()))));
  return { ...outcome, diagnostics: warnings };
}

export function uninstallHooks(repositories: readonly Repository[]): Promise<Outcome> {
  return changeAll(repositories, async (site) => ({
    changed: "removed the hook",
    unchanged: "had no hook",
    remarks: await draftUninstall(site),
  }));
}
