import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { Failure, diagnosticsOf, failure } from "../../diagnostics/failure.js";
import { findRepository } from "../../git/repository.js";
import { type Request, givenConfig } from "../../project/config/discover.js";
import {
  missingCheckout,
  skippedNotes,
  sortByPresence,
} from "../../project/config/missing-checkouts.js";
import { loadProject } from "../../project/config/project.js";
import { nearestProjectOrApp, selectProject } from "../../project/config/select-project.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import {
  type HookChange,
  installHooks,
  uninstallHooks,
} from "../../project/setup/hooks/install.js";
import { displayPath } from "../../support/paths.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

type Action = "install" | "uninstall";

/** The project's folder and each checkout's; in an app's own repository, that alone. */
async function foldersFor(request: Request, action: Action, notes: string[]): Promise<string[]> {
  const found = await nearestProjectOrApp(request);
  if (found.foundBy !== "flag" && found.manifestFile !== undefined) return [request.cwd];
  const project = await loadProject(new WorkingTree(), await selectProject(request));
  const { present, missing } = await sortByPresence(project.checkouts);
  if (missing.length > 0 && action === "install") throw new Failure(missing.map(missingCheckout));
  notes.push(...skippedNotes(project));
  return [project.root, ...present.map(({ folder }) => folder)];
}

function describe(action: Action, { kind, changed }: HookChange): string {
  if (action === "uninstall") return changed ? "removed the hook" : "had no hook";
  if (!changed) return "has the hook already";
  return kind === "husky"
    ? "installed the hook with husky; commit .husky to share it"
    : "installed the hook";
}

export async function hooks(terminal: Terminal, options: Options, action: Action): Promise<number> {
  const notes: string[] = [];
  const diagnostics: Diagnostic[] = [];
  const done = new Set<string>();
  const request = requestOf(options);
  for (const folder of new Set(await foldersFor(request, action, notes))) {
    const repository = findRepository(folder);
    if (!repository)
      notes.push(`${displayPath(folder)}: not in a git repository, so it gets no hook`);
    if (!repository || done.has(repository.root)) continue;
    done.add(repository.root);
    try {
      const change = await (action === "install"
        ? installHooks(repository, givenConfig(request))
        : uninstallHooks(repository));
      notes.push(`${displayPath(repository.root)}: ${describe(action, change)}`);
    } catch (thrown) {
      diagnostics.push(...diagnosticsOf(thrown));
    }
  }
  if (done.size === 0)
    throw failure(
      "no-repository",
      "Neither the project nor any checkout is in a git repository.",
      "Run `git init` first.",
    );
  return report(terminal, options, { notes, diagnostics });
}
