// Makes a fresh clone ready: installs what is missing, and builds.
// --tools adds the test compilers, and --slow-tools what the slow tests need.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { install } from "./install.js";

const root = fileURLToPath(new URL("..", import.meta.url));

install(root);
if (process.argv.includes("--tools")) install(join(root, "test/tools"));
// One of these is Node for Windows, which npm installs here only by force.
if (process.argv.includes("--slow-tools")) {
  install(join(root, "test/slow/tools"), "--force");
  // Its own install script would do this, and also compile native modules that the tests do not need.
  for (const part of ["lib/vscode", "lib/vscode/extensions"]) {
    const cwd = join(root, "test/slow/tools/node_modules/code-server", part);
    if (!existsSync(join(cwd, "node_modules/.package-lock.json")))
      execSync("npm install --omit=dev --ignore-scripts --no-audit --no-fund", {
        cwd,
        stdio: "inherit",
      });
  }
}
process.chdir(root);
await import("./prepare.js");
