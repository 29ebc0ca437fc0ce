// Which of a target's folders holds its code.
import { posix } from "node:path";
import { groupBy } from "../../../../support/group.js";
import type { AppFiles } from "../build-files.js";

const NOT_FOR_CODE =
  /(^|\/)(resources|assets|supporting ?files|preview content|generated|config\w*)$/i;

/** The folder with Swift that is named like the target, or else the one with the most Swift, or else the first that is for code. */
export function mainFolderAmong(
  app: AppFiles,
  target: string,
  folders: readonly string[],
): string | undefined {
  const scored = folders
    .filter((folder) => !/^\.\.(\/|$)/.test(folder) && app.hasFolder(folder))
    .map((folder) => {
      const swiftFiles = app.filesBelow(folder, /\.swift$/).length;
      const isForCode = !NOT_FOR_CODE.test(folder);
      const isNamesake = swiftFiles > 0 && folder.split("/").includes(target);
      return { folder, score: Number(isForCode) * 2e9 + Number(isNamesake) * 1e9 + swiftFiles };
    });
  return scored.sort((a, b) => b.score - a.score)[0]?.folder;
}

/** Where most of these files are: the fullest folder in `top`, and then any single folder in it that has them all. */
export function folderOfMost(top: string, files: readonly string[]): string | undefined {
  const nextStep = (folder: string, file: string): string =>
    posix.join(folder, posix.relative(folder, posix.dirname(file)).split("/")[0] ?? "");
  const groups = [...groupBy(files, (file) => nextStep(top, file))];
  const [fullest] = groups.sort(([, a], [, b]) => b.length - a.length);
  if (!fullest) return undefined;
  let [folder] = fullest;
  for (;;) {
    const [next, other] = new Set(fullest[1].map((file) => nextStep(folder, file)));
    if (next === undefined || other !== undefined || next === folder) return folder;
    folder = next;
  }
}
