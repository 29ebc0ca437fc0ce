import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { git } from "./run.js";
import { ROOT, scratch } from "./scratch.js";
import { commitAll } from "./shop.js";

/** The working tree as a repository of its own, so that nothing here rebuilds the files that other tests run. */
export async function freshClone(t) {
  const folder = scratch(t);
  const paths = (await git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard"))
    .split("\0")
    .filter((path) => path !== "" && existsSync(join(ROOT, path)));
  for (const path of paths) cpSync(join(ROOT, path), join(folder, path));
  await git(folder, "init", "-q");
  await commitAll(folder);
  return folder;
}
