// What the watcher may write in one checkout. docs/watcher.md states the rules.
import type { PresentCheckout } from "../project/config/project.js";
import { hashOf } from "../project/files/hash.js";
import type { App } from "../project/history/app-history.js";
import { type WorkAhead, WorkAheadFinder } from "../project/history/work-ahead.js";
import { type Manifest, manifestPath, readManifest } from "../project/manifest/manifest.js";
import type { Plan } from "../project/plan/planner.js";
import type { InspectedFile } from "../project/status/checkout-status.js";
import type { CheckoutUpdate, Run } from "../project/write/checkout-update.js";
import { type Prepared, tryToPrepare } from "../project/write/generate.js";
import { EVERYTHING } from "./changed-inputs.js";
import { deletedByHand, isCommittedManifest } from "./committed-outputs.js";
import type { Changes, GitMove } from "./git-moves.js";
import type { GitState } from "./git-states.js";
import type { Hold } from "./holds.js";
import { type Pending, callsFor, leftAfter, withChanges } from "./pending.js";

/** What a round knows of one checkout. */
export interface Situation {
  readonly run: Run;
  readonly git: GitState | undefined;
  readonly sourcesGit: GitState | undefined;
  /** Undefined while git writes in the sources, which may then be half one branch and half another. */
  readonly changes: Changes | undefined;
  /** The plan before those changes. */
  readonly earlierPlan: Plan | undefined;
}

/** What is remembered of a checkout from the last round that was finished. */
interface Memory {
  readonly pending: Pending;
  readonly hold?: Hold;
  /** The manifest's text, as that round left it. */
  readonly manifest?: string;
  /** Git has moved the sources since the checkout was last in step. */
  readonly sourcesMoved: boolean;
}

/** What to do with a checkout. It counts once the round is finished, with `remember`. */
export interface Ruling {
  readonly checkout: PresentCheckout;
  readonly hold?: Hold;
  /** The last finished round did not hold the checkout for this reason. */
  readonly isNewHold: boolean;
  /** Absent if nothing may be written. */
  readonly prepared?: Prepared;
  /** Takes note of the ruling, and of whether its update was written. */
  remember(isWritten: boolean): void;
}

function holdDuring({ git, changes }: Situation, manifest: Manifest | undefined): Hold | undefined {
  if (git?.operation !== undefined) return { kind: "operation", operation: git.operation };
  if (git?.isLocked || !changes) return { kind: "locked" };
  return git && manifest?.conflict ? { kind: "conflict" } : undefined;
}

/** Looks after one checkout, from when the watcher starts or the folder returns. The first round generates everything. */
export class CheckoutKeeper {
  private memory: Memory = { pending: new Set([EVERYTHING]), sourcesMoved: false };
  private readonly workAhead = new WorkAheadFinder();

  async rule(checkout: PresentCheckout, situation: Situation): Promise<Ruling> {
    const { run, git, sourcesGit, changes } = situation;
    const before = this.memory;
    // Preparing the update reports a damaged manifest.
    const manifest = await readManifest(
      run.files,
      manifestPath(checkout.folder, run.project.name),
    ).catch(() => undefined);
    const app = git && { root: git.root, folder: checkout.folder, project: run.project.name };
    const { saves = [], moves = [] } = changes ?? {};
    const text = manifest?.span.source.text;
    const isBeside = git !== undefined && git.root === sourcesGit?.root;
    const followed =
      app && isBeside && text === before.manifest ? await movesToFollow(app, manifest, moves) : [];
    const sourcesMoved = before.sourcesMoved || moves.length > 0;
    const ruling = (memory: Memory, prepared?: Prepared, written = memory): Ruling => ({
      checkout,
      hold: memory.hold,
      isNewHold: memory.hold !== undefined && memory.hold.kind !== before.hold?.kind,
      prepared,
      remember: (isWritten) => (this.memory = isWritten ? written : memory),
    });

    let pending = withChanges(before.pending, [...saves, ...followed], moves);
    const waiting = { pending, manifest: text, sourcesMoved };
    const pause = holdDuring(situation, manifest);
    if (pause) return ruling({ ...waiting, hold: pause });
    // A reset that takes a pull back must leave a clean working tree, whatever was saved meanwhile.
    if (before.hold?.kind === "ahead" && text !== before.manifest)
      pending = new Set(saves.map(({ subject }) => subject));

    const prepared = await prepare(run, checkout, app, pending, manifest !== undefined);
    if (!("actions" in prepared)) return ruling(waiting, prepared);
    const work = await this.findWorkAhead(prepared, situation);
    if (work.length > 0) return ruling({ ...waiting, hold: { kind: "ahead", work } });

    const paths = prepared.uncovered.map(({ path }) => path);
    const moved = isBeside ? "one repository" : sourcesMoved ? "sources" : "app";
    const hold: Hold | undefined =
      paths.length > 0 ? { kind: "out of step", paths, moved } : undefined;
    const unwritten = { pending, hold, manifest: text, sourcesMoved: sourcesMoved && !!hold };
    return ruling(unwritten, prepared, {
      ...unwritten,
      pending: leftAfter(pending, prepared, run.plan),
      manifest: prepared.manifest ? prepared.manifest.content : text,
    });
  }

  /** A file that matched the sources just before a save is not ahead of them, so a plain save reads no history. */
  private findWorkAhead(
    { checkout, actions, uncovered }: CheckoutUpdate,
    { run, git, sourcesGit, changes, earlierPlan }: Situation,
  ): Promise<WorkAhead[]> {
    const plan = changes?.moves.length === 0 && earlierPlan?.broken.size === 0 && earlierPlan;
    const wasInStep = ({ path, listed }: InspectedFile): boolean => {
      if (!plan) return false;
      const planned = plan.files.find(
        (file) => file.path === path && file.checkout === checkout.name,
      );
      return (planned && hashOf(planned.output)) === listed?.sha256;
    };
    const differing = [...actions.map(({ target }) => target), ...uncovered];
    const files = differing.filter((file) => !wasInStep(file));
    return this.workAhead.find({ run, checkout, app: git, sources: sourcesGit, files });
  }
}

/**
 * In one repository, git may move a source and leave its outputs, as `git restore` does. The watcher then
 * follows, unless git has checked out a commit that is out of step in itself.
 */
async function movesToFollow(
  app: App,
  manifest: Manifest | undefined,
  moves: readonly GitMove[],
): Promise<readonly GitMove[]> {
  if (moves.length === 0 || !(await isCommittedManifest(app, manifest?.entries ?? [])))
    return moves;
  return moves.filter(({ isCommitted }) => !isCommitted);
}

/** Outside a repository there is no git to get in the way of, and everything is written. */
async function prepare(
  run: Run,
  checkout: PresentCheckout,
  app: App | undefined,
  pending: Pending,
  hasManifest: boolean,
): Promise<Prepared> {
  const prepareWith = (deleted: ReadonlySet<string>): Promise<Prepared> =>
    tryToPrepare(run, checkout, {
      spares: ({ from }) => !from.some((name) => pending.has(name)),
      covers: (file) => !app || deleted.has(file.path) || callsFor(pending, file, run.plan),
      keepsOrigin: app !== undefined && !pending.has(EVERYTHING),
    });
  const prepared = await prepareWith(new Set());
  if (!app || !("uncovered" in prepared)) return prepared;
  const deleted = await deletedByHand(app, prepared.uncovered, hasManifest);
  return deleted.size > 0 ? prepareWith(deleted) : prepared;
}
