// When the watcher leaves a checkout alone. It never undoes what git did.
import { OWN_CHECKOUT, type PresentCheckout, type Selection } from "../project/config/project.js";
import { hashOf } from "../project/files/hash.js";
import { type Manifest, manifestPath, readManifest } from "../project/manifest/manifest.js";
import type { CheckoutUpdate, Policy, Run } from "../project/write/checkout-update.js";
import { type Prepared, tryToPrepare } from "../project/write/generate.js";
import { OUTPUT_REVISION } from "../targets/registry.js";
import type { GitState } from "./git-states.js";
import { Provenance } from "./provenance.js";
import { type Save, changedAt, includesOwnSave } from "./saves.js";

/** Why a checkout is left alone. */
export type Hold =
  | { readonly kind: "operation"; readonly operation: string }
  | { readonly kind: "locked" | "switched" | "received" | "outdated" | "put back" };

export function describeHold(hold: Hold): string {
  switch (hold.kind) {
    case "operation":
      return `a ${hold.operation} is under way`;
    case "locked":
      return "git holds its index lock";
    case "switched":
      return "a branch switch left it out of step; switch back, pull the sources, or run `whip generate`";
    case "received":
      return "it has generated files that the sources on this computer did not make; pull the sources, or run `whip generate` to replace those files";
    case "outdated":
      return "an earlier Whip generated its files; pull the sources if they are behind, and run `whip generate`";
    case "put back":
      return "git put its generated files back; they stay until the next save, or run `whip generate`";
  }
}

/** What the watcher remembers of one checkout, from the last round that it finished. */
interface Memory {
  readonly head?: string;
  readonly hold?: Hold;
  /** A branch switch has left it out of step. This outlasts a lock. */
  readonly isSwitched: boolean;
  /** HEAD may move without that being a switch, as in a rebase or a bisect. */
  readonly isInOperation: boolean;
  /** When git last put files back, if the watcher has seen that and is leaving them. */
  readonly putBackAt?: number;
  /** The text of a manifest that this computer did not make, for as long as that holds the checkout. */
  readonly received?: string;
  /** The saves that have not reached it. */
  readonly unwritten: readonly Save[];
  /** It must be brought in step whatever git did: the watcher has just started, or a save had to wait. */
  readonly isOwed: boolean;
}

const AT_START: Memory = { isSwitched: false, isInOperation: false, unwritten: [], isOwed: true };

/** What a round knows of one checkout. */
export interface Situation {
  readonly run: Run;
  readonly checkout: PresentCheckout;
  readonly git: GitState | undefined;
  readonly sourcesGit: GitState | undefined;
  readonly saves: readonly Save[];
  readonly policy: Policy;
  /** Whether it matches the sources, now or before this save, but for hand edits that were already known. */
  readonly isInStep: () => Promise<boolean>;
}

/** A checkout is either held or updated. It counts once the round is finished, with `Holds.remember`. */
export interface Ruling {
  readonly checkout: PresentCheckout;
  readonly hold?: Hold;
  readonly prepared?: Prepared;
  readonly memory: Memory;
}

/** When git put back a manifest or a file that Whip had written earlier. Undefined if it did not. */
function timeOfPutBack(
  { log, journal, project }: Run,
  update: CheckoutUpdate,
  manifest: Manifest | undefined,
  { received }: Memory,
): number | undefined {
  const { checkout, files, actions } = update;
  // A run that was cut short leaves old and new files side by side too, and a lone manifest is simply written again.
  if (
    journal.unfinished(checkout.folder) ||
    (actions.length === 0 && !(manifest && update.manifest))
  )
    return undefined;
  const older = files.filter(
    ({ status, actual, listed }) =>
      status === "stale" && actual && listed && hashOf(actual) !== listed.sha256,
  );
  const isOtherManifest =
    log.latestIn(checkout.name) !== undefined &&
    !log.isLatestIn(checkout.name, manifest?.entries ?? []);
  // A reset that takes a pull back may leave the very manifest that Whip wrote last.
  const hasUndonePull = received !== undefined && received !== manifest?.span.source.text;
  const putBack = [
    ...older.map(({ file }) => file),
    ...(isOtherManifest || hasUndonePull ? [manifestPath(checkout.folder, project.name)] : []),
  ];
  return putBack.length > 0 ? Math.max(...putBack.map(changedAt)) : undefined;
}

export class Holds {
  private readonly memories = new Map<string, Memory>();
  private readonly provenance: Provenance;

  constructor(selection: Selection) {
    this.provenance = new Provenance(selection);
  }

  /** Whether a checkout has moved to another branch since it was last judged. */
  hasMoved(folder: string, git: GitState | undefined): boolean {
    const known = this.memories.get(folder)?.head;
    return known !== undefined && git?.head !== undefined && known !== git.head;
  }

  /** Whether the last finished round did not hold the checkout for this reason. */
  isNew({ checkout, hold }: Ruling): boolean {
    return hold !== undefined && hold.kind !== this.memories.get(checkout.folder)?.hold?.kind;
  }

  /** A checkout that is not among them is forgotten, and starts afresh when it returns. */
  remember(rulings: readonly Ruling[]): void {
    this.memories.clear();
    for (const { checkout, memory } of rulings) this.memories.set(checkout.folder, memory);
  }

  async rule(situation: Situation): Promise<Ruling> {
    const { run, checkout, git, sourcesGit, saves } = situation;
    const before = this.memories.get(checkout.folder) ?? AT_START;
    const unwritten = [
      ...new Map([...before.unwritten, ...saves].map((save) => [save.file, save])).values(),
    ];
    const holdFor = (hold: Hold, memory: Partial<Memory> = {}): Ruling => ({
      checkout,
      hold,
      memory: { ...before, unwritten, hold, ...memory },
    });

    if (git?.operation !== undefined)
      return holdFor(
        { kind: "operation", operation: git.operation },
        { isInOperation: true, isOwed: before.isOwed || (await wasSaved(saves, situation)) },
      );
    // While git writes in the sources' repository, they may be half one branch and half another.
    if (git?.isLocked || sourcesGit?.isLocked) return holdFor({ kind: "locked" });

    const now = { head: git?.head, isInOperation: false, isSwitched: false, isOwed: false };
    const hasSwitched =
      !before.isInOperation &&
      checkout.name !== OWN_CHECKOUT &&
      this.hasMoved(checkout.folder, git);
    if ((before.isSwitched || hasSwitched) && !(await situation.isInStep()))
      return holdFor({ kind: "switched" }, { ...now, isSwitched: true });

    const manifest = await soundManifestOf(run, checkout);
    if (manifest && !(await this.provenance.isOurs(run, checkout, manifest, sourcesGit)))
      return holdFor(
        { kind: manifest.revision < OUTPUT_REVISION ? "outdated" : "received" },
        { ...now, received: manifest.span.source.text },
      );

    const prepared = await tryToPrepare(run, checkout, situation.policy);
    const at =
      "actions" in prepared && !before.isOwed
        ? timeOfPutBack(run, prepared, manifest, before)
        : undefined;
    if (at !== undefined && !(await savedSince(at, unwritten, before, situation)))
      return holdFor({ kind: "put back" }, { ...now, putBackAt: at, unwritten: [] });
    return { checkout, prepared, memory: { ...now, unwritten: [] } };
  }
}

/** Undefined also for a manifest that is damaged or a later Whip's: preparing the update reports that. */
async function soundManifestOf(
  { files, project }: Run,
  { folder }: PresentCheckout,
): Promise<Manifest | undefined> {
  const manifest = await readManifest(files, manifestPath(folder, project.name)).catch(
    () => undefined,
  );
  return manifest && manifest.revision <= OUTPUT_REVISION ? manifest : undefined;
}

/** In one repository, the git command that changed the outputs may have changed sources with them. That is no save. */
async function wasSaved(
  changes: readonly Save[],
  { git, sourcesGit }: Situation,
): Promise<boolean> {
  return git && git.root === sourcesGit?.root
    ? includesOwnSave(git.root, changes)
    : changes.length > 0;
}

/** Whether anything was saved after git put files back. Once the watcher has seen that, any later change counts, a pull too. */
async function savedSince(
  at: number,
  unwritten: readonly Save[],
  before: Memory,
  situation: Situation,
): Promise<boolean> {
  const later = unwritten.filter((save) => save.at >= at);
  return before.putBackAt === at ? later.length > 0 : wasSaved(later, situation);
}
