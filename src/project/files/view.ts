import { dirname } from "node:path";
import { failure } from "../../diagnostics/failure.js";
import type { Form } from "../../git/changes.js";
import type { Clone } from "../../git/clones.js";
import { GitTree } from "../../git/git-tree.js";
import { type Repository, findRepository, repositoryAt } from "../../git/repository.js";
import type { Tree, TreeFile } from "../../git/tree.js";
import { groupBy } from "../../support/group.js";
import { memoizeByText } from "../../support/memoize.js";
import { displayPath, relativePathInside } from "../../support/paths.js";
import { type Files, WorkingTree } from "./working-tree.js";

interface Located {
  readonly tree: Tree;
  readonly path: string;
}

/** Decides for each path whether it comes from a working tree, an index, a commit or a temporary clone. */
export class View {
  /** For generated files and manifests. */
  readonly outputs: Files = this.route((folder) => this.ownTree(folder));
  /** For `whip.yml`, sources and templates. In a submodule they are those of the pinned commit. */
  readonly sources: Files = this.route(
    async (folder) => (await this.pinnedTree(folder)) ?? this.ownTree(folder),
  );

  private readonly workingTree = new WorkingTree();
  private readonly clones: Clone[] = [];
  private readonly commitOf = memoizeByText((root) => GitTree.ofHead(root));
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
    return this.form === "working" ? this.homeTree : this.tracked();
  }

  /** The files that git has in the home repository. For a working tree, that is the index. */
  async tracked(): Promise<GitTree | undefined> {
    if (this.homeTree || !this.home) return this.homeTree;
    return this.form === "committed"
      ? this.commitOf(this.home.root)
      : (this.index ??= GitTree.ofIndex(this.home.root));
  }

  mount(clone: Clone): void {
    this.clones.push(clone);
  }

  /** Reads a submodule's sources from this tree. */
  pin(tree: GitTree): void {
    this.pinned.set(tree.root, Promise.resolve(tree));
  }

  /** Whether generated files in this folder are read from an index or a commit on this computer. */
  readsGitAt(folder: string): boolean {
    if (this.form === "working" || this.cloneAround(folder)) return false;
    return this.form === "committed" || findRepository(folder)?.root === this.home?.root;
  }

  cloneAround(path: string): Clone | undefined {
    return this.clones.find(({ tree }) => relativePathInside(tree.root, path) !== undefined);
  }

  private async ownTree(folder: string): Promise<Tree> {
    const clone = this.cloneAround(folder);
    if (clone) return clone.tree;
    const repository = findRepository(folder);
    const atHome = repository?.root === this.home?.root ? await this.atHome() : undefined;
    if (atHome || this.form !== "committed") return atHome ?? this.workingTree;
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
    const treeAt = memoizeByText(find);
    /** A link that git stores may lead into another repository, or into none. A clone's links are not trusted so far. */
    const locate = async (path: string, folderOf: (path: string) => string): Promise<Located> => {
      const tree = await treeAt(folderOf(path));
      if (!(tree instanceof GitTree) || !tree.hasLinks || this.cloneAround(path))
        return { tree, path };
      const target = await tree.resolve(path);
      const staysInTree = target === path || findRepository(target)?.root === tree.root;
      return staysInTree ? { tree, path } : { tree: await treeAt(folderOf(target)), path: target };
    };
    return {
      list: async (folder) => {
        const { tree, path } = await locate(folder, (each) => each);
        return tree.list(path);
      },
      // The top of a repository, such as /code/app, is no link, and /code need not be in any repository.
      resolve: async (path) =>
        this.cloneAround(path)?.tree.root === path || repositoryAt(path)
          ? path
          : (await treeAt(dirname(path))).resolve(path),
      show: (path) => {
        const clone = this.cloneAround(path);
        return clone
          ? `${clone.remote}/${relativePathInside(clone.tree.root, path) ?? ""}`
          : displayPath(path);
      },
      read: async (paths, { limit, expected } = {}) => {
        const located = await Promise.all(
          paths.map(async (path, index) => ({ index, ...(await locate(path, dirname)) })),
        );
        const files = new Array<TreeFile | undefined>(paths.length);
        for (const [tree, group] of groupBy(located, (each) => each.tree)) {
          const found = await tree.read(
            group.map(({ path }) => path),
            {
              limit,
              expected: expected && group.map(({ index }) => expected[index]),
            },
          );
          group.forEach(({ index }, at) => (files[index] = found[at]));
        }
        return files;
      },
    };
  }
}
