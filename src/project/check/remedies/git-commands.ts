// Git commands for a user to paste, as Markdown code.
import { dirname } from "node:path";
import { ignoredAmong } from "../../../git/ignored.js";
import { findRepository, mayBeSparse } from "../../../git/repository.js";
import { realPath } from "../../../support/file-system.js";
import { relativePathInside } from "../../../support/paths.js";
import { shellPath, shellWord } from "../../../support/shell.js";
import type { View } from "../../files/view.js";

/** Past this many files, a command is too long to read, and takes their folders. */
const MOST_PATHS = 12;

/** A git command that works from the current folder, on files that are all in one repository. */
export function gitCommand(words: string, files: readonly string[]): string {
  const root = findRepository(files[0] ?? "")?.root;
  const isHere = root === undefined || root === findRepository(realPath(process.cwd()))?.root;
  const paths = files.map((file) =>
    isHere ? shellPath(file) : shellWord(`./${relativePathInside(root, file) ?? ""}`),
  );
  return `\`${["git", ...(isHere ? [] : ["-C", shellPath(root)]), words, ...paths].join(" ")}\``;
}

/** The files themselves, or their folders where they are many. */
export function fewPaths(files: readonly string[], kept?: string): string[] {
  return [
    ...new Set(
      files.length <= MOST_PATHS
        ? files
        : files.map((file) => (file === kept ? file : dirname(file))),
    ),
  ];
}

/** `add`, with the flags without which git would pass one of these files over. */
export async function addWords(files: readonly string[]): Promise<string> {
  const repository = findRepository(files[0] ?? "");
  const ignored = repository ? await ignoredAmong(repository, files.map(realPath)) : [];
  return [
    "add",
    ...(ignored.length > 0 ? ["--force"] : []),
    ...(repository && mayBeSparse(repository) ? ["--sparse"] : []),
  ].join(" ");
}

/** The last step of a remedy, where the check reads commits. */
export function andCommit({ form }: View): string {
  return form === "committed" ? ", and commit" : "";
}
