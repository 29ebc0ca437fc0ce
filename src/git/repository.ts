import { join, resolve } from "node:path";
import { failure } from "../diagnostics/failure.js";
import { kindOf, textAt } from "../support/file-system.js";
import { upward } from "../support/paths.js";
import { runGit } from "./run.js";

export interface Repository {
  /** The top of the working tree. */
  readonly root: string;
  /** Where this working tree's HEAD and index are. */
  readonly gitFolder: string;
}

export function repositoryAt(root: string): Repository | undefined {
  const dotGit = join(root, ".git");
  const kind = kindOf(dotGit);
  if (kind === "folder") return { root, gitFolder: dotGit };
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

/** The commit that a revision names, if there is one. A revision is never read as an option. */
export async function findCommit(folder: string, revision: string): Promise<string | undefined> {
  if (/[\r\n]/.test(revision)) return undefined;
  const { stdout } = await runGit(folder, ["cat-file", "--batch-check"], {
    input: `${revision}^{commit}\n`,
  });
  return /^([\da-f]{40,64}) commit /.exec(stdout.toString())?.[1];
}

export async function requireCommit(folder: string, revision: string): Promise<string> {
  const commit = await findCommit(folder, revision);
  if (commit !== undefined) return commit;
  throw failure(
    "unknown-revision",
    `${revision} is not a commit of ${folder}.`,
    "Check the name. In a shallow clone, fetch it first: `git fetch --unshallow`.",
  );
}
