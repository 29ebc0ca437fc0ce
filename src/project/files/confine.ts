import { dirname } from "node:path";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import type { Tree, TreeFile } from "../../git/tree.js";
import { groupBy } from "../../support/group.js";
import { displayPath, relativePathInside } from "../../support/paths.js";

/** Whether a relative path names a place inside its folder, and not in git's or Whip's own. */
export function staysInside(path: string): boolean {
  return !/(^|\/)(\.{0,2}|\.git|\.whip)(\/|$)|^[a-z]:|[\\\0]/i.test(path);
}

/** The files that a symbolic link takes out of the folder `root`, each with its error. */
export async function findEscapes(
  tree: Tree,
  root: string,
  files: readonly { readonly file: string; readonly actual?: TreeFile }[],
): Promise<Map<string, Diagnostic>> {
  const realRoot = await tree.resolve(root);
  const isInside = async (path: string): Promise<boolean> => {
    const below = relativePathInside(realRoot, await tree.resolve(path));
    return below === "" || (below !== undefined && staysInside(below));
  };
  const escapes = new Map<string, Diagnostic>();
  for (const [folder, group] of groupBy(files, ({ file }) => dirname(file))) {
    const folderIsInside = await isInside(folder);
    for (const { file, actual } of group) {
      if (folderIsInside && (!actual?.isLink || (await isInside(file)))) continue;
      const message = `A symbolic link takes ${displayPath(file)} out of ${displayPath(root)}.`;
      escapes.set(
        file,
        error(
          "outside-checkout",
          undefined,
          message,
          "Remove the link, or write to where it leads.",
        ),
      );
    }
  }
  return escapes;
}
