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

/** A path as messages show it. */
export function displayPath(path: string): string {
  return toPosix(relative(process.cwd(), path)) || ".";
}

/** Equal for two paths that a Mac or Windows takes for one: they differ in letter case, or in the form of accents. */
export function foldCase(path: string): string {
  return (/[^ -~]/.test(path) ? path.normalize("NFC") : path).toLowerCase();
}
