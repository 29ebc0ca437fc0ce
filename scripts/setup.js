// Makes a fresh clone ready: installs what is missing, and builds.
// --tools adds the test compilers, and --slow-tools what the slow tests need.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const timeOf = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function install(folder, flags = "") {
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

install(root);
if (process.argv.includes("--tools")) install(join(root, "test/tools"));
// One of these is Node for Windows, which npm installs here only by force.
if (process.argv.includes("--slow-tools")) install(join(root, "test/slow/tools"), "--force");
process.chdir(root);
await import("./prepare.js");
