import { join, resolve } from "node:path";
import picomatch from "picomatch";
import type { Span } from "../../diagnostics/diagnostic.js";
import type { Tree } from "../../git/tree.js";
import { foldCase, relativePathInside } from "../../support/paths.js";

interface Pattern {
  readonly name: string;
  /** Where `whip.yml` has it. */
  readonly span?: Span;
}

/** One pattern of `sources`. */
export interface Glob extends Pattern {
  readonly excludes: boolean;
  /** The folder that the search starts in. */
  readonly base: string;
  /** Whether a file, by its absolute path, is one of the pattern's. */
  matches(path: string): boolean;
  /** The same, whatever the letter case. It errs towards yes. */
  mayMatch(path: string): boolean;
  /** Whether a folder may hold one. */
  enters(folder: string): boolean;
}

/** What a wildcard takes. This keeps editors' swap and backup files out. */
const SOURCE_FILE = /(?<!(?:^|\/)whip)\.ya?ml$|\.sm$/i;

export function toGlob(pattern: Pattern, root: string): Glob {
  const excludes = pattern.name.startsWith("!");
  const parts = pattern.name.slice(excludes ? 1 : 0).split("/");
  const firstWild = parts.findIndex((part) => /[*?[{(]/.test(part));
  const rest = parts.slice(firstWild).join("/");
  const base = resolve(
    root,
    parts.slice(0, firstWild).join("/") || (parts.length > 1 && parts[0] === "" ? "/" : "."),
  );
  const test = firstWild < 0 ? (path: string): boolean => path === rest : picomatch(rest);
  let testAnyCase: ((path: string) => boolean) | undefined;
  const depth = rest.includes("**") ? Infinity : rest.split("/").length - 1;
  return {
    ...pattern,
    excludes,
    base,
    matches(path) {
      const below = relativePathInside(base, path);
      return below !== undefined && test(below) && (firstWild < 0 || SOURCE_FILE.test(below));
    },
    mayMatch(path) {
      const below = relativePathInside(foldCase(base), foldCase(path));
      if (below === undefined || firstWild < 0) return below === foldCase(rest);
      return SOURCE_FILE.test(below) && (testAnyCase ??= picomatch(rest, { nocase: true }))(below);
    },
    enters(folder) {
      const names = relativePathInside(base, folder)?.split("/") ?? ["."];
      return (
        names.length <= depth &&
        !names.some((name) => name.startsWith(".") || name === "node_modules")
      );
    },
  };
}

export function matchesAny(globs: readonly Glob[], path: string): boolean {
  return (
    globs.some((glob) => !glob.excludes && glob.matches(path)) &&
    !globs.some((glob) => glob.excludes && glob.matches(path))
  );
}

export interface Walk {
  /** Sorted by code unit, so that neither the file system nor the locale has a say. */
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

/** Everything below `base`, in the folders that `enters` allows. */
export async function walk(
  tree: Tree,
  base: string,
  enters: (folder: string) => boolean,
): Promise<Walk> {
  const files: string[] = [];
  const folders = [base];
  const seen = new Set<string>();
  for (const folder of folders) {
    // Links may lead to one folder twice, or in a circle.
    const real = await tree.resolve(folder);
    if (seen.has(real)) continue;
    seen.add(real);
    for (const [name, kind] of [...(await tree.list(folder))].sort(([a], [b]) =>
      a < b ? -1 : 1,
    )) {
      const path = join(folder, name);
      if (kind === "file") files.push(path);
      else if (enters(path)) folders.push(path);
    }
  }
  return { files: files.sort(), folders };
}

export async function findSources(tree: Tree, globs: readonly Glob[]): Promise<Walk> {
  const walks = await Promise.all(
    globs
      .filter(({ excludes }) => !excludes)
      .map((glob) => walk(tree, glob.base, (folder) => glob.enters(folder))),
  );
  return {
    files: [...new Set(walks.flatMap(({ files }) => files))]
      .filter((path) => matchesAny(globs, path))
      .sort(),
    folders: walks.flatMap(({ folders }) => folders),
  };
}
