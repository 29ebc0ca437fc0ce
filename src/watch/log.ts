import { appendFileSync, renameSync, statSync } from "node:fs";
import { localPath } from "../project/files/local-folder.js";

const MOST_BYTES = 512 * 1024;

export function logPath(root: string): string {
  return localPath(root, "watch.log");
}

/** Appends to the daemon's log. A full one becomes `watch.log.1`, so that the two stay under about 1 MB. */
export function appendToLog(root: string, text: string): void {
  const path = logPath(root);
  try {
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) + text.length > MOST_BYTES)
      renameSync(path, `${path}.1`);
    appendFileSync(path, text.slice(-MOST_BYTES));
  } catch {
    // A full disk must not end the watcher, and there is nowhere else to say it.
  }
}
