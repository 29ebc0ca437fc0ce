import { join } from "node:path";
import { relativePathInside } from "../support/paths.js";
import type { Repository } from "./repository.js";
import { fieldsOf, gitAnswer } from "./run.js";

/** Those of the paths that `git add` would pass over. No path may lead through a symbolic link. */
export async function ignoredAmong(
  { root }: Repository,
  paths: readonly string[],
): Promise<string[]> {
  const inside = paths.flatMap((path) => relativePathInside(root, path) ?? []);
  if (inside.length === 0) return [];
  const input = inside.map((path) => `./${path}\0`).join("");
  return fieldsOf(await gitAnswer(root, ["check-ignore", "--stdin", "-z"], { input })).map((path) =>
    join(root, path),
  );
}
