import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type Changes, type Form, changesSince, stagedChanges } from "../../git/changes.js";
import type { Clone, Clones, Wanted } from "../../git/clones.js";
import { branchOf, gitStateOf } from "../../git/operations.js";
import { type Repository, findRepository, requireRepository } from "../../git/repository.js";
import type { Tree } from "../../git/tree.js";
import { upward } from "../../support/paths.js";
import type { Request } from "../config/discover.js";
import { View } from "../files/view.js";
import type { Drift } from "./drift.js";

export interface CheckRequest extends Request {
  readonly form: Form;
  readonly base?: string;
  readonly fetch?: boolean;
  readonly branch?: string;
  /** The git hook that is running. */
  readonly hook?: string;
}

export interface CheckResult {
  readonly drift: readonly Drift[];
  readonly diagnostics: readonly Diagnostic[];
  readonly notes: readonly string[];
  /** How many generated files were compared. */
  readonly checked: number;
  /** The change touches nothing of Whip's. */
  readonly unrelated?: boolean;
}

export const NOTHING: CheckResult = { drift: [], diagnostics: [], notes: [], checked: 0 };

export function combine(results: readonly CheckResult[]): CheckResult {
  return {
    drift: results.flatMap(({ drift }) => drift),
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
    notes: [...new Set(results.flatMap(({ notes }) => notes))],
    unrelated: results.every(({ unrelated }) => unrelated),
    checked: results.reduce((sum, { checked }) => sum + checked, 0),
  };
}

/** In CI the head is detached, and the pull request's branch is in the environment. */
function wantedBranch(
  { branch }: Pick<CheckRequest, "branch">,
  home: Repository | undefined,
): string | undefined {
  const { GITHUB_HEAD_REF, CI_MERGE_REQUEST_SOURCE_BRANCH_NAME, CI_COMMIT_BRANCH } = process.env;
  return [
    branch,
    GITHUB_HEAD_REF,
    CI_MERGE_REQUEST_SOURCE_BRANCH_NAME,
    CI_COMMIT_BRANCH,
    home && branchOf(home),
  ].find(Boolean);
}

/** What the parts of one check share. */
export class Context {
  /** What was fetched, in words. */
  readonly fetched: string[] = [];
  private clones: Clones | undefined;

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
    const [changes] = await Promise.all([since, form === "staged" && view.atHome()]);
    return new Context(request, view, changes || undefined);
  }

  /** A merge brings other people's work, and nobody has the other repositories at the same point. */
  get isMerge(): boolean {
    const { home, form } = this.view;
    return (
      form === "staged" &&
      (this.request.hook === "pre-merge-commit" ||
        (home !== undefined && gitStateOf(home).operation === "merge"))
    );
  }

  /** Whether any of the files has changed since the base: itself, what it links to, or the submodule around it. */
  async touches(tree: Tree, paths: Iterable<string>): Promise<boolean> {
    const changed = this.changes?.paths;
    if (!changed) return true;
    const seen = new Set<string>();
    for (const path of changed.size > 0 ? paths : []) {
      for (const start of [path, await tree.resolve(path)]) {
        for (const each of upward(start)) {
          if (seen.has(each)) break;
          if (changed.has(each)) return true;
          seen.add(each);
        }
      }
    }
    return false;
  }

  async fetch(
    url: string,
    from: string,
    wanted: Wanted = { branch: wantedBranch(this.request, this.view.home) },
  ): Promise<Clone> {
    this.clones ??= new (await import("../../git/clones.js")).Clones();
    const clone = await this.clones.fetch(url, from, wanted);
    this.view.mount(clone);
    const lacking =
      "branch" in wanted && wanted.branch !== undefined && wanted.branch !== clone.at
        ? `, as it has no branch ${wanted.branch}`
        : "";
    this.fetched.push(
      `Fetched ${clone.remote} at ${clone.at}${clone.isDefault ? ", its default branch" : ""}${lacking}.`,
    );
    return clone;
  }

  close(): void {
    this.clones?.close();
  }
}
