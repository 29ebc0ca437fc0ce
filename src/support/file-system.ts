import { readFileSync, realpathSync, statSync } from "node:fs";
import { join, relative } from "node:path";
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
