import { dirname } from "node:path";
import { failure } from "../../diagnostics/failure.js";
import type { Form } from "../../git/changes.js";
import type { Clone } from "../../git/clones.js";
import { GitTree } from "../../git/git-tree.js";
import { type Repository, findRepository } from "../../git/repository.js";
import type { Tree, TreeFile } from "../../git/tree.js";
import { groupBy } from "../../support/group.js";
import { displayPath, relativePathInside } from "../../support/paths.js";
import { Disk } from "./disk.js";

/** A tree that also knows what to call its files. */
export interface Files extends Tree {
  show(path: string): string;
}

export function onDisk(disk = new Disk()): Files {
  return {
    read: (paths, limit) => disk.read(paths, limit),
    list: (folder) => disk.list(folder),
    resolve: (path) => disk.resolve(path),
    show: displayPath,
  };
}

function remembered<Value>(find: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key) as Value;
  };
}

/** Decides for each path whether it comes from a working tree, an index, a commit or a temporary clone. */
export class View {
  /** For generated files and manifests. */
  readonly outputs: Files = this.route((folder) => this.ownTree(folder));
  /** For `whip.yml`, sources and templates. In a submodule they are those of the pinned commit. */
  readonly sources: Files = this.route(
    async (folder) => (await this.pinnedTree(folder)) ?? this.ownTree(folder),
  );

  private readonly disk = new Disk();
  private readonly clones: Clone[] = [];
  private readonly commitOf = remembered((root) => GitTree.ofHead(root));
  private readonly pinned = new Map<string, Promise<GitTree>>();
  private index: Promise<GitTree> | undefined;

  /** `home` is the repository that the command runs in. `homeTree` stands in for it, to read another revision. */
  constructor(
    readonly form: Form,
    readonly home: Repository | undefined,
    private readonly homeTree?: GitTree,
  ) {}

  /** The home repository as this view sees it. Undefined for a working tree. */
  async atHome(): Promise<GitTree | undefined> {
    if (this.homeTree || !this.home || this.form === "working") return this.homeTree;
    return this.form === "staged"
      ? (this.index ??= GitTree.ofIndex(this.home.root))
      : this.commitOf(this.home.root);
  }

  mount(clone: Clone): void {
    this.clones.push(clone);
  }

  /** Reads a submodule's sources from this tree. */
  pin(tree: GitTree): void {
    this.pinned.set(tree.root, Promise.resolve(tree));
  }

  isFetched(path: string): boolean {
    return this.cloneAround(path) !== undefined;
  }

  private cloneAround(path: string): Clone | undefined {
    return this.clones.find(({ tree }) => relativePathInside(tree.root, path) !== undefined);
  }

  private async ownTree(folder: string): Promise<Tree> {
    const clone = this.cloneAround(folder);
    if (clone) return clone.tree;
    const repository = findRepository(folder);
    const atHome = repository?.root === this.home?.root ? await this.atHome() : undefined;
    if (atHome || this.form !== "committed") return atHome ?? this.disk;
    if (repository) return this.commitOf(repository.root);
    throw failure(
      "no-repository",
      `--committed reads commits, and ${displayPath(folder)} is not in a git repository.`,
      "Leave the flag out, or run `git init` there.",
    );
  }

  private async pinnedTree(folder: string): Promise<Tree | undefined> {
    const root = findRepository(folder)?.root;
    if (root === undefined || root === this.home?.root || this.cloneAround(folder))
      return undefined;
    const pin = (await this.atHome())?.pinOf(root);
    if (pin !== undefined && !this.pinned.has(root))
      this.pinned.set(root, GitTree.ofCommit(root, pin));
    return this.pinned.get(root);
  }

  private route(find: (folder: string) => Promise<Tree>): Files {
    const treeAt = remembered(find);
    return {
      list: async (folder) => (await treeAt(folder)).list(folder),
      // The folder around a repository's top need not be in one.
      resolve: (path) =>
        treeAt(dirname(path)).then(
          (tree) => tree.resolve(path),
          () => path,
        ),
      show: (path) => {
        const clone = this.cloneAround(path);
        return clone
          ? `${clone.remote}/${relativePathInside(clone.tree.root, path) ?? ""}`
          : displayPath(path);
      },
      read: async (paths, limit) => {
        const trees = await Promise.all(paths.map((path) => treeAt(dirname(path))));
        const files = new Array<TreeFile | undefined>(paths.length);
        for (const [tree, indexes] of groupBy(paths.keys(), (index) => trees[index])) {
          const read = await tree?.read(
            indexes.map((index) => paths[index] ?? ""),
            limit,
          );
          indexes.forEach((index, at) => (files[index] = read?.[at]));
        }
        return files;
      },
    };
  }
}
