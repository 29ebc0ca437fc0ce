// Where each checkout is on this computer.
import { homedir } from "node:os";
import { join, relative, resolve } from "node:path";
import { findRepository, mainWorktreeOf } from "../../git/repository.js";
import { unlessGitIsMissing } from "../../git/run.js";
import { kindOf } from "../../support/file-system.js";
import { type Link, linksPath, readLinks } from "./links.js";

export interface CheckoutPlaces {
  /** The files that links were read from. They need not exist. */
  readonly linkFiles: readonly string[];
  /** Where a checkout is, as an absolute path, given the path that `whip.yml` has for it. */
  find(name: string, written: string | undefined): Link | undefined;
}

/** A repository's main working tree does not change while Whip runs. */
const mainWorktrees = new Map<string, string | undefined>();

/** The tops of the worktree that `root` is in and of the main one, if those differ. */
async function worktreesAround(root: string): Promise<{ own: string; main: string } | undefined> {
  const repository = findRepository(root);
  if (!repository) return undefined;
  if (!mainWorktrees.has(repository.root))
    mainWorktrees.set(repository.root, await unlessGitIsMissing(mainWorktreeOf(repository)));
  const main = mainWorktrees.get(repository.root);
  return main === undefined ? undefined : { own: repository.root, main };
}

/** A path of `whip.yml`, made absolute. */
export function folderAt(root: string, written: string): string {
  return written.startsWith("~/") ? join(homedir(), written.slice(2)) : resolve(root, written);
}

function linkedIn(root: string): (name: string) => Link | undefined {
  const links = readLinks(root);
  return (name) => {
    const link = links.get(name);
    return link && "path" in link ? { path: resolve(root, link.path) } : link;
  };
}

/** A link beats the file. A worktree that has no such checkout of its own uses the main working tree's. */
export async function checkoutPlacesOf(root: string): Promise<CheckoutPlaces> {
  const writtenIn = (folder: string, written: string | undefined): { path: string } | undefined =>
    written === undefined ? undefined : { path: folderAt(folder, written) };
  const [linked, worktrees] = [linkedIn(root), await worktreesAround(root)];
  if (!worktrees)
    return {
      linkFiles: [linksPath(root)],
      find: (name, written) => linked(name) ?? writtenIn(root, written),
    };

  const mainRoot = join(worktrees.main, relative(worktrees.own, root));
  const linkedInMain = linkedIn(mainRoot);
  const inherited = (name: string, written: string | undefined): Link | undefined => {
    const [own, main] = [writtenIn(root, written), writtenIn(mainRoot, written)];
    if (own && own.path !== main?.path && kindOf(own.path) === "folder") return own;
    const link = linkedInMain(name) ?? main;
    // What belongs to the main working tree is on another branch, and this worktree has its own copy.
    return link && "path" in link && findRepository(link.path)?.root === worktrees.main
      ? { path: join(worktrees.own, relative(worktrees.main, link.path)) }
      : link;
  };
  return {
    linkFiles: [linksPath(root), linksPath(mainRoot)],
    find: (name, written) => linked(name) ?? inherited(name, written),
  };
}
