import { basename, dirname, join } from "node:path";
import type { Tree } from "../../git/tree.js";
import { memoizeByText } from "../../support/memoize.js";
import { foldCase, relativePathInside } from "../../support/paths.js";

/**
 * Gives paths below `root` as the tree spells them. Each name that is not in its folder is replaced
 * by the only one there that differs from it in letter case, if there is such a name.
 */
export function speller(tree: Tree, root: string): (path: string) => Promise<string> {
  const list = memoizeByText((folder) => tree.list(folder));
  const spell = memoizeByText(async (path): Promise<string> => {
    if (!relativePathInside(root, path)) return path;
    const [folder, name] = [await spell(dirname(path)), basename(path)];
    const listing = await list(folder);
    const alike = listing.has(name)
      ? []
      : [...listing.keys()].filter((each) => foldCase(each) === foldCase(name));
    return join(folder, alike.length === 1 ? (alike[0] ?? name) : name);
  });
  return spell;
}
