import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { ROOT } from "./scratch.js";

export const TOOLS = join(ROOT, "test/tools/node_modules");

export function onPath(command) {
  return process.env.PATH.split(delimiter).map((folder) => join(folder, command)).find(existsSync);
}

/** A package of test/tools. */
export function importTool(name) {
  return import(pathToFileURL(createRequire(join(TOOLS, "index.js")).resolve(name)).href);
}

/** A serial `test` that is skipped, and says so, where a command is missing. In CI it fails instead. */
export function testWith(...commands) {
  const missing = commands.filter((command) => !onPath(command)).join(" and ");
  if (missing === "") return test.serial;
  if (process.env.CI) return (title) => test(title, (t) => t.fail(`${missing} is not installed`));
  return (title, body) => test.skip(`${title} (skipped: ${missing} is not installed)`, body);
}
