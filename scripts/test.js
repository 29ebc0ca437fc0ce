// Runs ava. With --all it adds the slow tests. Any other argument is ava's.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const given = process.argv.slice(2);
const paths = given.filter((argument) => /(^|\/)test(\/|$)/.test(argument));
const withSlow = given.includes("--all") || paths.some((path) => path.includes("slow"));
const node = (...args) => spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;

process.exitCode =
  node("scripts/setup.js", "--tools", ...(withSlow ? ["--slow-tools"] : [])) ||
  node(
    "node_modules/ava/entrypoints/cli.mjs",
    ...(paths.length > 0 ? [] : ["test/**/*.test.js"]),
    ...(withSlow ? [] : ["!test/slow/**", "!test/**/*.slow.test.js"]),
    ...given.filter((argument) => argument !== "--all"),
  );
