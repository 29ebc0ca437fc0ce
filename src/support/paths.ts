import { readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";

export function toPosix(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** The path below `folder`, with `/`; empty for the folder itself, and undefined outside it. */
export function relativePathInside(folder: string, path: string): string | undefined {
  if (path.startsWith(folder + sep)) return toPosix(path.slice(folder.length + 1));
  const below = toPosix(relative(folder, path));
  return below === ".." || below.startsWith("../") || isAbsolute(below) ? undefined : below;
}

/** The path, and then each folder above it. */
export function* upward(path: string): Generator<string> {
  for (let at = path, below = ""; at !== below; below = at, at = dirname(at)) yield at;
}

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
