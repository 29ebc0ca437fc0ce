import { basename, dirname, extname } from "node:path";
import { findRepository } from "../../../git/repository.js";
import { relativePathInside } from "../../../support/paths.js";

/** How to keep each language's usual formatter off a file, by the file's ending. */
const EXCLUSIONS: Readonly<Record<string, (folder: string) => string>> = {
  ".swift": (folder) => `for SwiftFormat, add "--exclude ${folder}" to .swiftformat`,
  ".kt": (folder) => `for ktfmt or Spotless, give ${folder} to targetExclude`,
  ".java": (folder) => `for Spotless, give ${folder} to targetExclude`,
  ".py": (folder) =>
    `for Black or Ruff, add ${folder} to force-exclude or extend-exclude in pyproject.toml`,
};

/** A formatter in a hook rewrites the file on every commit, so generating again would only go round in a circle. */
export function formatterRemedy(file: string): string {
  const root = findRepository(file)?.root ?? dirname(file);
  const place = relativePathInside(root, dirname(file)) || basename(file);
  const how = EXCLUSIONS[extname(file)]?.(place) ?? `for Prettier, add ${place} to .prettierignore`;
  return `If nobody edited it, a formatter is the likely cause, so exclude the generated files: ${how}.`;
}
