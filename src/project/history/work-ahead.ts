// Finds the files that an app has committed from sources which this clone lacks. Generating would undo them.
import { unlessFailure } from "../../diagnostics/failure.js";
import { type Commit, ownEmail } from "../../git/history.js";
import type { Head } from "../../git/operations.js";
import { branchTips, isShallow } from "../../git/revisions.js";
import { OUTPUT_REVISION } from "../../compiler/registry.js";
import type { PresentCheckout } from "../config/project.js";
import type { InspectedFile } from "../status/checkout-status.js";
import type { Run } from "../write/checkout-update.js";
import { type App, type CommittedManifest, appVersionsOf, manifestsAt } from "./app-history.js";
import { type Origins, SourceHistory } from "./source-history.js";
import { type Version, standingOf } from "./versions.js";

export interface WorkAhead {
  /** Inside the checkout. */
  readonly path: string;
  /** The app's commit that made the file what it is. */
  readonly commit?: Commit;
  /** Why history cannot say for sure. Undefined if it can. */
  readonly doubt?: "earlier Whip" | "no history";
}

export interface RepositoryHead extends Head {
  readonly root: string;
}

export interface Question {
  readonly run: Run;
  readonly checkout: PresentCheckout;
  readonly app: RepositoryHead | undefined;
  readonly sources: RepositoryHead | undefined;
  /** The files that generating would change. */
  readonly files: readonly InspectedFile[];
}

function tipsOf(head: Head | undefined): string[] {
  return head?.commit === undefined ? [] : [head.commit, ...(head.incoming ?? [])];
}

/** Whether generating would replace what a commit has. In a merge, that goes for both sides. */
function replaces(file: InspectedFile, committed: CommittedManifest, isMerging: boolean): boolean {
  const hash = committed.entries.get(file.path)?.sha256;
  if (hash === file.expected?.sha256) return false;
  if (isMerging) return true;
  return hash === undefined ? !file.listed : file.written.some(({ sha256 }) => sha256 === hash);
}

/** Judges files as one commit of the app has them. */
async function judge(
  { run, checkout, sources, app: head }: Question,
  app: App,
  [tip, atTip]: readonly [string, CommittedManifest],
  files: readonly InspectedFile[],
): Promise<WorkAhead[]> {
  const isMerging = tipsOf(head).length > 1;
  const hashAtTip = (path: string): string | undefined => atTip.entries.get(path)?.sha256;
  const wasWrittenHere = (path: string): boolean => run.log.hasContent(hashAtTip(path) ?? "");
  const inDoubt = (paths: Iterable<string>, doubt: WorkAhead["doubt"]): WorkAhead[] =>
    [...paths]
      .filter((path) => hashAtTip(path) !== undefined && !wasWrittenHere(path))
      .map((path) => ({ path, doubt }));
  const origins = new Map(
    files.map(({ path, expected }) => [
      path,
      [...(expected?.from ?? []), ...(atTip.entries.get(path)?.from ?? [])],
    ]),
  );
  if (sources?.commit === undefined) return inDoubt(origins.keys(), "no history");

  // Usually the app has just what the sources' last commit makes.
  const history = new SourceHistory(sources.root, run.project, checkout);
  const atHead = await history.madeBy(sources.commit, origins);
  for (const [path, hash] of atHead) if (hash === hashAtTip(path)) origins.delete(path);
  if (origins.size === 0) return [];

  // This Whip cannot make an earlier one's bytes again, so it can judge only whether a file should exist.
  const isOutdated = (atTip.revision ?? OUTPUT_REVISION) < OUTPUT_REVISION;
  const outdated = isOutdated
    ? [...origins.keys()].filter((path) => hashAtTip(path) && atHead.get(path))
    : [];
  for (const path of outdated) origins.delete(path);
  const ahead = inDoubt(outdated, "earlier Whip");
  if (origins.size === 0) return ahead;

  const inApp = await appVersionsOf(app, tip, atTip, [...origins.keys()]);
  const everyOrigin: Origins = new Map(
    [...origins].map(([path, from]) => {
      const earlier = inApp.get(path)?.flatMap((version) => version.from ?? []) ?? [];
      return [path, [...new Set([...from, ...earlier])]];
    }),
  );
  const inSources = await history.versionsOf(
    tipsOf(sources),
    everyOrigin,
    (path, versions) => standingOf(inApp.get(path) ?? [], versions) === "behind",
  );
  const [email, isCut] = await Promise.all([ownEmail(app.root), isShallow(sources.root)]);
  const isOnOtherBranch = async (path: string): Promise<boolean> => {
    const isMade = (versions: readonly Version[] = []): boolean =>
      versions.some(({ hash }) => hash === hashAtTip(path));
    const own = new Map([[path, everyOrigin.get(path) ?? []]]);
    const tips = await branchTips(sources.root);
    return isMade((await history.versionsOf(tips, own, (_, found) => isMade(found))).get(path));
  };
  // The user may have committed the app first, or amended the sources since. That is no teammate's work.
  const isOwnDraft = async (path: string, commit: Commit | undefined): Promise<boolean> =>
    wasWrittenHere(path) &&
    commit?.email === email &&
    !(isMerging && (await isOnOtherBranch(path)));
  for (const [path, versions] of inApp) {
    const made = inSources.get(path) ?? [];
    const standing = standingOf(versions, made);
    const commit = versions[0]?.commit;
    if (standing === "behind") continue;
    if (standing === "reverted") ahead.push({ path, commit });
    else if (isCut) ahead.push(...inDoubt([path], "no history"));
    else if (isOutdated && made.some(({ hash }) => hash !== undefined))
      ahead.push(...inDoubt([path], "earlier Whip"));
    else if (!(await isOwnDraft(path, commit))) ahead.push({ path, commit });
  }
  return ahead;
}

/** Keeps its answers for as long as neither repository has a new commit. */
export class WorkAheadFinder {
  private commits = "";
  private manifests: CommittedManifest[] = [];
  private readonly answers = new Map<string, WorkAhead | undefined>();

  /** An app in the sources' own repository has none, as its commits bring their sources with them. */
  async find(question: Question): Promise<WorkAhead[]> {
    const { app: head, sources, files, checkout, run } = question;
    if (head?.commit === undefined || head.root === sources?.root || files.length === 0) return [];
    const app: App = { root: head.root, folder: checkout.folder, project: run.project.name };
    const found = await unlessFailure(this.findIn(app, tipsOf(head), question));
    // Git may lack an object, as in a partial clone that is offline.
    return found ?? files.map(({ path }) => ({ path, doubt: "no history" }));
  }

  private async findIn(app: App, tips: string[], question: Question): Promise<WorkAhead[]> {
    const commits = JSON.stringify([app, tips, tipsOf(question.sources)]);
    if (commits !== this.commits) {
      this.manifests = await manifestsAt(app, tips);
      this.answers.clear();
      this.commits = commits;
    }
    const ahead = new Map<string, WorkAhead>();
    for (const [index, atTip] of this.manifests.entries()) {
      const tip = tips[index] ?? "";
      const keyOf = ({ path }: InspectedFile): string => `${tip} ${path}`;
      const replaced = question.files.filter((file) => replaces(file, atTip, tips.length > 1));
      const unjudged = replaced.filter((file) => !this.answers.has(keyOf(file)));
      const found = unjudged.length > 0 ? await judge(question, app, [tip, atTip], unjudged) : [];
      const foundByPath = new Map(found.map((work) => [work.path, work]));
      for (const file of unjudged) this.answers.set(keyOf(file), foundByPath.get(file.path));
      for (const work of replaced.flatMap((file) => this.answers.get(keyOf(file)) ?? []))
        if (!work.doubt || !ahead.has(work.path)) ahead.set(work.path, work);
    }
    return [...ahead.values()];
  }
}
