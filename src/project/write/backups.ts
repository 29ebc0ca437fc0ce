import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ensureLocalFolder, localPath } from "../files/local-folder.js";

/** Saves content that Whip is about to replace. Gives the place of each copy, by its path. */
export function backUp(
  root: string,
  checkout: string,
  files: readonly (readonly [path: string, content: Buffer])[],
): Map<string, string> {
  if (files.length === 0) return new Map();
  ensureLocalFolder(root);
  mkdirSync(localPath(root, "backups"), { recursive: true });
  const time = new Date().toISOString().slice(0, 19).replaceAll(":", "-");
  const folder = mkdtempSync(localPath(root, "backups", `${time}-`));
  return new Map(
    files.map(([path, content]) => {
      const backup = join(folder, checkout, path);
      mkdirSync(dirname(backup), { recursive: true });
      writeFileSync(backup, content);
      return [path, backup];
    }),
  );
}
