import { lstatSync } from "node:fs";
import { textAt } from "../../../support/file-system.js";
import { writeAll } from "../../files/atomic.js";

export const RUNNER = "whip-hook";
export const CHECKING_HOOKS = ["pre-commit", "pre-merge-commit"];

export function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

export function isExecutable(path: string): boolean {
  return ((lstatSync(path, { throwIfNoEntry: false })?.mode ?? 0) & 0o100) !== 0;
}

/** Writes a script unless it is there already. Says whether it did. */
export function place(file: string, content: string, executable = true): boolean {
  if (
    textAt(file) === content &&
    (!executable || process.platform === "win32" || isExecutable(file))
  )
    return false;
  writeAll([{ file, content, executable }]);
  return true;
}
