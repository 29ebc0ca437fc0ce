import { join, resolve } from "node:path";
import { failure } from "../diagnostics/failure.js";
import { kindOf, namesIn, realPath, textAt } from "../support/file-system.js";
import { upward } from "../support/paths.js";
import { gitOutput, linesOf } from "./run.js";

export interface Repository {
  /** The top of the working tree. */
  readonly root: string;
  /** Where this working tree's HEAD and index are. */
  readonly gitFolder: string;
}

export function repositoryAt(root: string): Repository | undefined {
  const dotGit = join(root, ".git");
  const kind = kindOf(dotGit);
  // Git looks past an empty `.git` folder. Listing one is slow, and seldom needed.
  if (kind === "folder")
    return kindOf(join(dotGit, "objects")) || namesIn(dotGit).length > 0
      ? { root, gitFolder: dotGit }
      : undefined;
  const pointer = kind && /^gitdir: (.*)$/m.exec(textAt(dotGit) ?? "")?.[1];
  return pointer ? { root, gitFolder: resolve(root, pointer) } : undefined;
}

/** The repository around a path, which need not exist. It starts no process. */
export function findRepository(path: string): Repository | undefined {
  for (const folder of upward(path)) {
    const repository = repositoryAt(folder);
    if (repository) return repository;
  }
  return undefined;
}

export function requireRepository(path: string, purpose: string): Repository {
  const repository = findRepository(path);
  if (!repository)
    throw failure(
      "no-repository",
      `${purpose} needs a git repository, and ${path} is not in one.`,
      "Run it inside a repository, or run `git init`.",
    );
  return repository;
}

/** The folder with what a repository's worktrees share, such as its objects. */
export function commonFolderOf({ gitFolder }: Repository): string {
  const pointer = join(gitFolder, "commondir");
  return kindOf(pointer) ? resolve(gitFolder, textAt(pointer)?.trim() ?? ".") : gitFolder;
}

/** Whether git may be leaving files out of this working tree. Only git can say which. */
export function mayBeSparse({ gitFolder }: Repository): boolean {
  return kindOf(join(gitFolder, "info", "sparse-checkout")) !== undefined;
}

/** The top of the main working tree, for one that `git worktree add` made. A bare repository has none. */
export async function mainWorktreeOf(repository: Repository): Promise<string | undefined> {
  if (commonFolderOf(repository) === repository.gitFolder) return undefined;
  const [first = "", second] = linesOf(
    await gitOutput(repository.root, ["worktree", "list", "--porcelain"]),
  );
  return second === "bare" ? undefined : realPath(resolve(first.replace(/^worktree /, "")));
}
