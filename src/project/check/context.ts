import { dirname } from "node:path";
import { type Changes, type Form, changesSince, stagedChanges } from "../../git/changes.js";
import type { Clone, Clones, Wanted } from "../../git/clones.js";
import { findRepository, requireRepository } from "../../git/repository.js";
import { branchNamedBy, currentBranch, findCommit } from "../../git/revisions.js";
import type { Tree } from "../../git/tree.js";
import { memoizeByText } from "../../support/memoize.js";
import { foldCase, relativePathInside } from "../../support/paths.js";
import type { Request } from "../config/discover.js";
import { View } from "../files/view.js";

export interface CheckRequest extends Request {
  readonly form: Form;
  readonly base?: string;
  readonly fetch?: boolean;
  readonly branch?: string;
  /** Called before many sources are planned. By then the libraries that a check needs are loaded. */
  readonly beforeLongPlan?: () => void;
}

/** What the parts of one check share. */
export class Context {
  /** What was fetched, in words. */
  readonly fetched: string[] = [];
  private clones: Clones | undefined;
  private readonly isChangedOrInChanged: (path: string) => boolean = memoizeByText(
    (path) =>
      this.changes?.has(path) === true ||
      (dirname(path) !== path && this.isChangedOrInChanged(dirname(path))),
  );

  private constructor(
    readonly request: CheckRequest,
    readonly view: View,
    /** Undefined without a base: then all drift fails. */
    readonly changes: Changes | undefined,
  ) {}

  static async open(request: CheckRequest): Promise<Context> {
    const { cwd, form, base } = request;
    const home =
      form === "staged" || base !== undefined
        ? requireRepository(cwd, form === "staged" ? "--staged" : "--base")
        : findRepository(cwd);
    const view = new View(form, home);
    const since =
      home &&
      (base === undefined
        ? form === "staged" && stagedChanges(home.root)
        : changesSince(home.root, base, form));
    // The search for projects reads this tree next, and reports its errors.
    if (form !== "working") view.tracked().catch(() => undefined);
    return new Context(request, view, (await since) || undefined);
  }

  /** A merge brings other people's work, and nobody has the other repositories at the same point. */
  async isMerge(): Promise<boolean> {
    const { home, form } = this.view;
    if (form !== "staged" || !home) return false;
    return (
      this.request.hook === "pre-merge-commit" ||
      (await findCommit(home.root, "MERGE_HEAD")) !== undefined
    );
  }

  /** Whether any of the files has changed since the base: itself, what it links to, or the submodule around it. */
  async touches(tree: Tree, paths: Iterable<string>): Promise<boolean> {
    if (!this.changes) return true;
    if (this.changes.paths.size === 0) return false;
    for (const path of paths)
      if (this.isChangedOrInChanged(path) || this.isChangedOrInChanged(await tree.resolve(path)))
        return true;
    return false;
  }

  /** Whether any file in one of the folders has changed since the base. */
  async touchesInside(tree: Tree, folders: readonly string[]): Promise<boolean> {
    if (folders.length === 0) return false;
    const real = await Promise.all(folders.map((folder) => tree.resolve(folder)));
    const isInside = (path: string): boolean =>
      [...folders, ...real].some(
        (folder) => relativePathInside(foldCase(folder), foldCase(path)) !== undefined,
      );
    return (await this.touches(tree, folders)) || [...(this.changes?.paths ?? [])].some(isInside);
  }

  /** The branch that the change is for, such as `release/1`. */
  async baseBranch(revision = this.request.base): Promise<string[]> {
    const { home } = this.view;
    const { GITHUB_BASE_REF, CI_MERGE_REQUEST_TARGET_BRANCH_NAME } = process.env;
    const named =
      home && revision !== undefined
        ? (await branchNamedBy(home.root, revision)).branch
        : undefined;
    return [named, GITHUB_BASE_REF, CI_MERGE_REQUEST_TARGET_BRANCH_NAME].filter(
      (name): name is string => Boolean(name),
    );
  }

  /** By default it takes the branch of the change's name, or else of its base's name, or else the default branch. */
  async fetch(url: string, from: string, given?: Wanted): Promise<Clone> {
    const own = given ? undefined : await this.ownBranch();
    const wanted = given ?? {
      branches: [...(own === undefined ? [] : [own]), ...(await this.baseBranch())],
    };
    this.clones ??= new (await import("../../git/clones.js")).Clones();
    const clone = await this.clones.fetch(url, from, wanted);
    this.view.mount(clone);
    const lacking = own !== undefined && own !== clone.at ? `, as it has no branch ${own}` : "";
    this.fetched.push(
      `Fetched ${clone.remote} at ${clone.at}${clone.isDefault ? ", its default branch" : ""}${lacking}.`,
    );
    return clone;
  }

  /** In CI the head is detached, and the pull request's branch is in the environment. */
  private async ownBranch(): Promise<string | undefined> {
    const { GITHUB_HEAD_REF, CI_MERGE_REQUEST_SOURCE_BRANCH_NAME, CI_COMMIT_BRANCH } = process.env;
    const named = [
      this.request.branch,
      GITHUB_HEAD_REF,
      CI_MERGE_REQUEST_SOURCE_BRANCH_NAME,
      CI_COMMIT_BRANCH,
    ];
    return named.find(Boolean) ?? (this.view.home && currentBranch(this.view.home.root));
  }

  close(): void {
    this.clones?.close();
  }
}
