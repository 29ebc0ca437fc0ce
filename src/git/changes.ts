import { join } from "node:path";
import { foldCase } from "../support/paths.js";
import { GitTree } from "./git-tree.js";
import { isBeforeFirstCommit, requireCommit } from "./revisions.js";
import { fieldsOf, gitAnswer, gitOutput, linesOf } from "./run.js";

export type Form = "working" | "staged" | "committed";

/** What differs in one repository from a base commit. */
export interface Changes {
  /** Absolute paths. A submodule whose pin moved is one path. */
  readonly paths: ReadonlySet<string>;
  /** Whether a path is among them, however it is spelled: git may hold `flows/` for a config's `Flows/`. */
  has(path: string): boolean;
  /** The base commit. Undefined before the first commit. */
  readonly commit: string | undefined;
  readonly base: () => Promise<GitTree>;
}

async function changedSince(root: string, commit: string, form: Form): Promise<string[]> {
  const options = [
    "-z",
    "--no-renames",
    `--ignore-submodules=${form === "working" ? "none" : "dirty"}`,
  ];
  switch (form) {
    case "staged":
      return fieldsOf(
        await gitOutput(
          root,
          [
            "diff-index",
            "--cached",
            "--name-only",
            "--ita-invisible-in-index",
            ...options,
            commit,
            "--",
          ],
          { committing: true },
        ),
      );
    case "committed":
      return fieldsOf(
        await gitOutput(root, ["diff-tree", "-r", "--name-only", ...options, commit, "HEAD", "--"]),
      );
    case "working": {
      // `git diff` would refresh the index. Counting lines drops the files whose time alone has changed.
      const [tracked, untracked] = await Promise.all([
        gitOutput(root, ["diff-index", "--numstat", ...options, commit, "--"]),
        gitOutput(root, ["ls-files", "--others", "--exclude-standard", "-z"]),
      ]);
      return [
        ...fieldsOf(tracked).map((field) => field.replace(/^\S+\t\S+\t/, "")),
        ...fieldsOf(untracked),
      ];
    }
  }
}

function changesOf(root: string, paths: readonly string[], commit: string | undefined): Changes {
  let base: Promise<GitTree> | undefined;
  const absolute = paths.map((path) => join(root, path));
  const folded = new Set(absolute.map(foldCase));
  return {
    paths: new Set(absolute),
    has: (path) => folded.has(foldCase(path)),
    commit,
    base: () => (base ??= GitTree.ofCommit(root, commit)),
  };
}

/** What the commit under way changes. In the first commit that is everything. */
export async function stagedChanges(root: string): Promise<Changes> {
  try {
    return changesOf(root, await changedSince(root, "HEAD", "staged"), "HEAD");
  } catch (thrown) {
    if (!(await isBeforeFirstCommit(root))) throw thrown;
    return changesOf(
      root,
      fieldsOf(await gitOutput(root, ["ls-files", "-z"], { committing: true })),
      undefined,
    );
  }
}

/** What this branch changed since it left `revision`. What came to `revision` after that is someone else's change. */
export async function changesSince(root: string, revision: string, form: Form): Promise<Changes> {
  const named = await requireCommit(root, revision);
  // A shallow clone may not reach the fork.
  const [commit = named] = linesOf(await gitAnswer(root, ["merge-base", named, "HEAD"]));
  return changesOf(root, await changedSince(root, commit, form), commit);
}
