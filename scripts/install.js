import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

const timeOf = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs a folder's packages, unless they are newer than its lock file. */
export function install(folder, flags = "") {
  if (
    timeOf(join(folder, "node_modules/.package-lock.json")) >=
    timeOf(join(folder, "package-lock.json"))
  )
    return;
  execSync(`npm ci --include=dev --ignore-scripts --no-audit --no-fund ${flags}`, {
    cwd: folder,
    stdio: "inherit",
  });
}
