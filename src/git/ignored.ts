import { join } from "node:path";
import { relativePathInside } from "../support/paths.js";
import type { Repository } from "./repository.js";
import { fieldsOf, runGit } from "./run.js";

/** Those of the paths that `git add` would pass over. */
export async function ignoredAmong(
  { root }: Repository,
  paths: readonly string[],
): Promise<string[]> {
  const input = paths.map((path) => `./${relativePathInside(root, path) ?? ""}\0`).join("");
  // Each answer is four fields: the rule's file, its line, the rule, and the path.
  const fields = fieldsOf(
    (
      await runGit(root, ["check-ignore", "--stdin", "-z", "--verbose", "--non-matching"], {
        input,
      })
    ).stdout,
  );
  return fields
    .filter((_, index) => index % 4 === 3 && /^[^!]/.test(fields[index - 1] ?? ""))
    .map((path) => join(root, path));
}
