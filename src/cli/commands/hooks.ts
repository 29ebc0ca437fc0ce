import { Failure, failure } from "../../diagnostics/failure.js";
import { type Repository, findRepository } from "../../git/repository.js";
import { type Request, givenConfig } from "../../project/config/discover.js";
import {
  missingCheckout,
  skippedNotes,
  sortByPresence,
} from "../../project/config/missing-checkouts.js";
import { loadProject } from "../../project/config/project.js";
import { nearestProjectOrApp, selectProject } from "../../project/config/select-project.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { Draft } from "../../project/setup/editing/draft.js";
import { installHooks, uninstallHooks } from "../../project/setup/hooks/change-hooks.js";
import { openSite } from "../../project/setup/hooks/site.js";
import { type HookStatus, hookStatus } from "../../project/setup/hooks/status.js";
import { displayPath } from "../../support/paths.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Report } from "../reporters/reporter.js";
import type { Terminal } from "../terminal.js";

export type HookAction = "install" | "uninstall" | "status";

/** The project's folder and each checkout's; in an app's own repository, that alone. */
async function foldersFor(
  request: Request,
  action: HookAction,
  notes: string[],
): Promise<string[]> {
  const found = await nearestProjectOrApp(request);
  if (found.foundBy !== "flag" && found.manifestFile !== undefined) return [request.cwd];
  const project = await loadProject(new WorkingTree(), await selectProject(request));
  const { present, missing } = await sortByPresence(project.checkouts);
  if (missing.length > 0 && action === "install") throw new Failure(missing.map(missingCheckout));
  notes.push(...skippedNotes(project), ...missing.map((each) => missingCheckout(each).message));
  return [project.root, ...present.map(({ folder }) => folder)];
}

async function repositoriesFor(
  request: Request,
  action: HookAction,
  notes: string[],
): Promise<Repository[]> {
  const byRoot = new Map<string, Repository>();
  for (const folder of new Set(await foldersFor(request, action, notes))) {
    const repository = findRepository(folder);
    if (repository) byRoot.set(repository.root, repository);
    else notes.push(`${displayPath(folder)}: not in a git repository, so it gets no hook`);
  }
  if (byRoot.size > 0) return [...byRoot.values()];
  throw failure(
    "no-repository",
    "Neither the project nor any checkout is in a git repository.",
    "Run `git init` first.",
  );
}

async function statusReport(
  repositories: readonly Repository[],
  configPath?: string,
): Promise<Report> {
  const hooks: HookStatus[] = [];
  for (const repository of repositories) {
    const status = await hookStatus(await openSite(repository, new Draft()), {
      configPath,
      probes: true,
    });
    hooks.push({ ...status, repository: displayPath(status.repository) });
  }
  const notes = hooks.flatMap(({ repository, through, reason, remedy }) => [
    `${repository}: commits are ${reason === undefined ? `checked, by ${through}` : `not checked: ${reason}`}`,
    ...(remedy === undefined ? [] : [`  ${remedy}`]),
  ]);
  return { hooks, notes };
}

export async function hooks(
  terminal: Terminal,
  options: Options,
  action: HookAction,
): Promise<number> {
  const wantsHusky = options.husky === true;
  if (wantsHusky && action !== "install")
    throw failure("usage", "--husky says how to install the hook.", "Leave it out.");
  const [request, notes] = [requestOf(options), [] as string[]];
  const repositories = await repositoriesFor(request, action, notes);
  const configPath = givenConfig(request);
  const actions: Record<HookAction, () => Promise<Report>> = {
    install: () => installHooks(repositories, { configPath, wantsHusky }),
    uninstall: () => uninstallHooks(repositories),
    status: () => statusReport(repositories, configPath),
  };
  const result = await actions[action]();
  return report(terminal, options, { ...result, notes: [...notes, ...(result.notes ?? [])] });
}
