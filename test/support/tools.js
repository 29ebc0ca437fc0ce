import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./scratch.js";

export const TOOLS = join(ROOT, "test/tools/node_modules");
export const SLOW_TOOLS = join(ROOT, "test/slow/tools/node_modules");

/** Where a command is. An absolute path, such as that of a library, stands for itself. */
export function onPath(command) {
  return process.env.PATH.split(delimiter)
    .map((folder) => resolve(folder, command))
    .find(existsSync);
}

/** A package of test/tools. */
export function importTool(name) {
  return import(pathToFileURL(createRequire(join(TOOLS, "index.js")).resolve(name)).href);
}
