import { type Stats, readFileSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { errorCode } from "../diagnostics/failure.js";
import { upward } from "./paths.js";

export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isDirectory() ? "folder" : stats && "file";
  } catch {
    return undefined;
  }
}

/** A small file's text, or undefined if it cannot be read. */
export function textAt(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

/** Runs `look`, and gives undefined where the path is not there. */
export function ifPresent<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (thrown) {
    if (errorCode(thrown) === "ENOENT" || errorCode(thrown) === "ENOTDIR") return undefined;
    throw thrown;
  }
}

/** The path with its symbolic links followed, as far as it exists. */
export function realPath(path: string): string {
  for (const existing of upward(path)) {
    const real = ifPresent(() => realpathSync.native(existing));
    if (real !== undefined) return join(real, relative(existing, path));
  }
  return path;
}

/** The same for the folders alone: a file that is itself a link keeps its own name. */
export function inRealFolder(file: string): string {
  return join(realPath(dirname(file)), basename(file));
}

/** The names in a folder, or none if it is missing or closed to this user. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Tells a folder from one made later under the same name. Undefined if there is none. */
export function identityOfFolder(folder: string): string | undefined {
  try {
    const stats = statSync(folder, { throwIfNoEntry: false });
    return stats?.isDirectory() ? `${stats.dev} ${stats.ino} ${stats.birthtimeMs}` : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Whether a file's times will show its next change. A second write within one tick of the file
 * system's clock would look like no change, and some file systems tick in whole seconds.
 */
export function isSettled({ ctimeMs }: Stats): boolean {
  return Math.abs(Date.now() - ctimeMs) > (ctimeMs % 1000 === 0 ? 2500 : 25);
}

/** Text that changes whenever one of the files or folders does. Undefined while one has only just changed. */
export function changeStampOf(paths: readonly string[]): string | undefined {
  const all = paths.map((path) => ifPresent(() => statSync(path, { throwIfNoEntry: false })));
  return all.every((stats) => !stats || isSettled(stats))
    ? all.map((stats) => stats && `${stats.ino} ${stats.ctimeMs} ${stats.mtimeMs}`).join()
    : undefined;
}

/** When a file was last written, in milliseconds since 1970. Zero if it is not there. */
export function modifiedAt(path: string): number {
  return ifPresent(() => statSync(path, { throwIfNoEntry: false }))?.mtimeMs ?? 0;
}
