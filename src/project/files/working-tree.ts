import { dirname, join } from "node:path";
import { GitTree } from "../../git/git-tree.js";
import { contentBehind, isLfsPointer } from "../../git/lfs.js";
import { findRepository, mayBeSparse } from "../../git/repository.js";
import type { Listing, ReadOptions, Tree, TreeFile } from "../../git/tree.js";
import { changeStampOf } from "../../support/file-system.js";
import { groupBy } from "../../support/group.js";
import { memoizeByText } from "../../support/memoize.js";
import { displayPath } from "../../support/paths.js";
import { Disk } from "./disk.js";

/** A tree that also knows what to call its files in messages. */
export interface Files extends Tree {
  show(path: string): string;
}

/**
 * The files on disk, as git means them. A file that a sparse checkout leaves out is not a deleted
 * one, so it comes from the index; and a Git LFS pointer stands for its content.
 */
export class WorkingTree implements Files {
  readonly show = displayPath;
  private readonly leftOut = new Map<string, { readonly stamp?: string; readonly tree: GitTree }>();
  private readonly resolvedPointers = new WeakMap<TreeFile, TreeFile>();

  constructor(private readonly disk = new Disk()) {}

  async read(
    paths: readonly string[],
    options: ReadOptions = {},
  ): Promise<(TreeFile | undefined)[]> {
    const files = await this.disk.read(paths, options);
    const leftOutAt = memoizeByText((folder) => this.leftOutAround(folder));
    const missing: { readonly index: number; readonly path: string; readonly tree: GitTree }[] = [];
    for (const [index, path] of paths.entries()) {
      const file = files[index];
      const tree = file ? undefined : await leftOutAt(dirname(path));
      if (tree) missing.push({ index, path, tree });
      else if (file && isLfsPointer(file.content))
        files[index] = await this.behindPointer(path, file);
    }
    for (const [tree, group] of groupBy(missing, (each) => each.tree)) {
      const expected = group.map(({ index }) => options.expected?.[index]);
      const found = await tree.read(
        group.map(({ path }) => path),
        { expected },
      );
      for (const [at, { index }] of group.entries()) {
        const file = found[at];
        files[index] = file && { ...file, content: file.content, isLeftOut: true };
      }
    }
    return files;
  }

  async list(folder: string): Promise<Listing> {
    const [listing, leftOut] = [await this.disk.list(folder), await this.leftOutAround(folder)];
    return leftOut ? new Map([...(await leftOut.list(folder)), ...listing]) : listing;
  }

  resolve(path: string): Promise<string> {
    return this.disk.resolve(path);
  }

  private async leftOutAround(folder: string): Promise<GitTree | undefined> {
    const repository = findRepository(folder);
    if (!repository || !mayBeSparse(repository)) return undefined;
    const { root, gitFolder } = repository;
    const [known, stamp] = [this.leftOut.get(root), changeStampOf([join(gitFolder, "index")])];
    if (stamp !== undefined && known?.stamp === stamp) return known.tree;
    const tree = await GitTree.ofLeftOut(root);
    this.leftOut.set(root, { stamp, tree });
    return tree;
  }

  private async behindPointer(path: string, pointer: TreeFile): Promise<TreeFile> {
    const repository = findRepository(path);
    if (!repository) return pointer;
    const file = this.resolvedPointers.get(pointer) ?? {
      ...pointer,
      content: await contentBehind(repository.root, path, pointer.content),
    };
    this.resolvedPointers.set(pointer, file);
    return file;
  }
}
