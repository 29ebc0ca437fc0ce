// Makes a fresh clone ready: installs what is missing, and builds. With --tools, the test compilers too.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const timeOf = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function install(folder) {
  if (
    timeOf(join(folder, "node_modules/.package-lock.json")) >=
    timeOf(join(folder, "package-lock.json"))
  )
    return;
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", {
    cwd: folder,
    stdio: "inherit",
  });
}

install(root);
if (process.argv.includes("--tools")) install(join(root, "test/tools"));
process.chdir(root);
await import("./prepare.js");
