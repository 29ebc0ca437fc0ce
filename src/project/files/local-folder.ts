import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { errorCode, failure } from "../../diagnostics/failure.js";
import { textAt } from "../../support/file-system.js";
import { isRecord, parseJson } from "../../support/json.js";
import { displayPath } from "../../support/paths.js";

/** What belongs to one computer lives in this folder, beside `whip.yml`. */
const LOCAL_FOLDER = ".whip";
const VERSION = 1;

export function localPath(root: string, ...names: readonly string[]): string {
  return join(root, LOCAL_FOLDER, ...names);
}

export function hasLocalFolder(root: string): boolean {
  return Boolean(textAt(localPath(root, ".gitignore")));
}

/** Makes the folder, but never the project's own around it. */
export function ensureLocalFolder(root: string): void {
  if (hasLocalFolder(root)) return;
  try {
    mkdirSync(localPath(root));
  } catch (thrown) {
    if (errorCode(thrown) !== "EEXIST") throw thrown;
  }
  writeFileSync(localPath(root, ".gitignore"), "*\n");
}

/** Throws a `Failure` if the JSON that a file begins with has a version past `known`. */
export function refuseLaterVersion(path: string, stored: unknown, known: number): void {
  if (isRecord(stored) && Number(stored.version) > known)
    throw failure("upgrade", `${displayPath(path)} was written by a later Whip.`, "Upgrade Whip.");
}

/** The entries of one of Whip's own JSON files, which keeps them under `key`. */
export function readEntries<Entry>(
  path: string,
  key: string,
  isEntry: (value: unknown) => value is Entry,
): Map<string, Entry> {
  const text = textAt(path);
  if (text === undefined) return new Map();
  const stored = parseJson(text);
  refuseLaterVersion(path, stored, VERSION);
  const entries = isRecord(stored) && stored.version === VERSION ? stored[key] : undefined;
  if (!isRecord(entries) || !Object.values(entries).every(isEntry))
    throw failure(
      "corrupt-file",
      `${displayPath(path)} is damaged.`,
      "Delete it, and run the command that made it again.",
    );
  return new Map(Object.entries(entries as Record<string, Entry>));
}

export function printEntries(key: string, entries: ReadonlyMap<string, unknown>): string {
  return `${JSON.stringify({ version: VERSION, [key]: Object.fromEntries(entries) }, undefined, 2)}\n`;
}
