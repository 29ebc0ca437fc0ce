import { dirname } from "node:path";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import type { Tree, TreeFile } from "../../git/tree.js";
import { displayPath, relativePathInside } from "../../support/paths.js";

/** Whether a relative path names a place inside its folder, and not in git's or Whip's own. */
export function staysInside(path: string): boolean {
  return !/(^|\/)(\.{0,2}|\.git|\.whip)(\/|$)|^[a-z]:|[\\\0]/i.test(path);
}

/** Tells, for each file of a folder, whether a symbolic link takes it out of there. */
export function linkGuard(
  tree: Tree,
  root: string,
): (file: string, found: TreeFile | undefined) => Promise<Diagnostic | undefined> {
  const known = new Map<string, boolean>();
  const isInside = async (path: string): Promise<boolean> => {
    let inside = known.get(path);
    if (inside === undefined) {
      const below = relativePathInside(await tree.resolve(root), await tree.resolve(path));
      known.set(path, (inside = below === "" || (below !== undefined && staysInside(below))));
    }
    return inside;
  };
  return async (file, found) =>
    (await isInside(dirname(file))) && (!found?.isLink || (await isInside(file)))
      ? undefined
      : error(
          "outside-checkout",
          undefined,
          `A symbolic link takes ${displayPath(file)} out of ${displayPath(root)}.`,
          "Remove the link, or write to where it leads.",
        );
}
