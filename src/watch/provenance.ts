// Whether the outputs in a checkout are this computer's, or came by a pull from someone whose
// sources are ahead. Writing over those would undo their work.
import { hasErrors } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { GitTree } from "../git/git-tree.js";
import { findRepository } from "../git/repository.js";
import { commitsSince } from "../git/revisions.js";
import { type PresentCheckout, type Selection, loadProject } from "../project/config/project.js";
import { View } from "../project/files/view.js";
import type { Manifest, ManifestEntry } from "../project/manifest/manifest.js";
import { entryOf } from "../project/manifest/origin.js";
import type { Hashes } from "../project/manifest/write-log.js";
import { type Plan, Planner } from "../project/plan/planner.js";
import type { Run } from "../project/write/checkout-update.js";
import type { GitState } from "./git-states.js";

/** How far back into a pull the watcher looks for the sources that made a checkout's outputs. */
const MOST_COMMITS = 30;

/** A checkout's outputs that nothing has explained yet. */
interface Mystery {
  readonly manifest: Manifest;
  /** The commits of the sources that were tried, and what each makes of the files in question. */
  readonly tried: Map<string, Hashes | undefined>;
  readonly sources: ReadonlySet<string>;
  /** The sources' HEAD when the watcher last looked. */
  readonly head: string;
}

function hashesOf(entries: readonly ManifestEntry[]): Hashes {
  return new Map(entries.map(({ path, sha256 }) => [path, sha256]));
}

function plannedIn(plan: Plan, checkout: string): ManifestEntry[] {
  return plan.files.filter((file) => file.checkout === checkout).map(entryOf);
}

export class Provenance {
  private readonly mysteries = new Map<string, Mystery>();

  constructor(private readonly selection: Selection) {}

  /**
   * Outputs are this computer's if Whip once wrote that very manifest here. Git also merges
   * manifests, so it is enough that each file, or its absence, is what Whip last wrote, what the
   * sources make now, or what their HEAD makes.
   */
  async isOurs(
    { plan, log }: Run,
    { name }: PresentCheckout,
    manifest: Manifest,
    sourcesGit: GitState | undefined,
  ): Promise<boolean> {
    if (log.isLatestIn(name, manifest.entries) || log.hasManifest(manifest.entries)) return true;
    const planned = plannedIn(plan, name);
    const [listed, wanted, latest] = [
      hashesOf(manifest.entries),
      hashesOf(planned),
      log.latestIn(name),
    ];
    const isExplainedBy = (path: string, hashes: Hashes | undefined): boolean =>
      hashes !== undefined && hashes.get(path) === listed.get(path);
    const unexplained = new Set(
      [...listed.keys(), ...wanted.keys()].filter(
        (path) => !isExplainedBy(path, wanted) && !isExplainedBy(path, latest),
      ),
    );
    if (unexplained.size === 0) return true;
    if (sourcesGit?.commit === undefined) return false;

    const sources = new Set(
      [...manifest.entries, ...planned].flatMap(({ path, from }) =>
        unexplained.has(path) ? from : [],
      ),
    );
    const made = await this.madeByCommits(
      name,
      manifest,
      sources,
      sourcesGit.root,
      sourcesGit.commit,
    );
    return made.some((hashes) => [...unexplained].every((path) => isExplainedBy(path, hashes)));
  }

  /** What HEAD makes of these sources, and each commit that has arrived since the manifest did: a pull may overshoot. */
  private async madeByCommits(
    checkout: string,
    manifest: Manifest,
    sources: ReadonlySet<string>,
    root: string,
    head: string,
  ): Promise<(Hashes | undefined)[]> {
    const known = this.mysteries.get(checkout);
    const mystery =
      known?.manifest.span.source.text === manifest.span.source.text ? known : undefined;
    const arrived =
      mystery && mystery.head !== head
        ? await commitsSince(root, mystery.head, MOST_COMMITS).catch(() => [])
        : [];
    const isCovered =
      mystery !== undefined && [...sources].every((name) => mystery.sources.has(name));
    const tried = new Map(isCovered ? mystery.tried : []);
    for (const commit of new Set([head, ...arrived, ...(mystery?.tried.keys() ?? [])]))
      if (!tried.has(commit))
        tried.set(
          commit,
          await this.madeBy(commit, root, checkout, isCovered ? mystery.sources : sources),
        );
    this.mysteries.set(checkout, {
      manifest,
      tried,
      head,
      sources: isCovered ? mystery.sources : sources,
    });
    return [...tried.values()];
  }

  /** Undefined where the commit has no project that can be read. */
  private async madeBy(
    commit: string,
    root: string,
    checkout: string,
    only: ReadonlySet<string>,
  ): Promise<Hashes | undefined> {
    try {
      const { sources } = new View(
        "working",
        findRepository(root),
        await GitTree.ofCommit(root, commit),
      );
      const plan = await new Planner(sources).plan(await loadProject(sources, this.selection), {
        only,
      });
      return hasErrors(plan.diagnostics) ? undefined : hashesOf(plannedIn(plan, checkout));
    } catch (thrown) {
      if (thrown instanceof Failure) return undefined;
      throw thrown;
    }
  }
}
