// Runs on `npm install` in a clone, on `npm pack`, and when Whip is installed from a git URL.
import { existsSync } from "node:fs";

// With --omit=dev there is nothing to build with.
if (existsSync("node_modules/esbuild")) {
  await import("./build.js");
  // A tarball's folder, or npm's temporary clone, needs no hooks.
  if (existsSync(".git") && !process.env.CI) (await import("husky")).default();
}
