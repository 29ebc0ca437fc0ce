// From the status of each file to what must be written. Nothing is touched here.
import { dirname } from "node:path";
import type { ProblemCode } from "../../diagnostics/codes.js";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { type TreeFile, readOne } from "../../git/tree.js";
import { displayPath } from "../../support/paths.js";
import { shellPath } from "../../support/shell.js";
import type { PresentCheckout, Project } from "../config/project.js";
import { hashOf } from "../files/hash.js";
import type { Files } from "../files/working-tree.js";
import type { Journal } from "../manifest/journal.js";
import {
  type Manifest,
  type ManifestEntry,
  type Origin,
  byPath,
  manifestPath,
  printManifest,
  readManifest,
  refuseLaterRevision,
  sameEntry,
  sameOrigin,
} from "../manifest/manifest.js";
import { entryOf, originOf } from "../manifest/origin.js";
import { requireOwnManifest } from "../manifest/own-manifest.js";
import type { WriteLog } from "../manifest/write-log.js";
import type { PlannedFile } from "../plan/outputs.js";
import { type Plan, filesInUse } from "../plan/planner.js";
import { type InspectedFile, inspectCheckout } from "../status/checkout-status.js";
import { CLAIMED_REMEDY } from "../status/file-status.js";
import { findUnavailableSources } from "../status/unavailable-sources.js";

export interface Action {
  readonly kind: "created" | "updated" | "removed";
  readonly target: InspectedFile;
  /** Whip did not write what is there, so it is saved first. */
  readonly backsUp: boolean;
}

export interface ManifestChange {
  readonly file: string;
  /** Without content, the manifest is removed. */
  readonly content?: string;
  readonly actual?: TreeFile;
  readonly backsUp: boolean;
}

/** What it takes to bring one checkout in step. */
export interface CheckoutUpdate {
  readonly checkout: PresentCheckout;
  readonly files: readonly InspectedFile[];
  readonly actions: readonly Action[];
  /** What the manifest lists afterwards. */
  readonly entries: readonly ManifestEntry[];
  /** Present if the manifest changes. */
  readonly manifest?: ManifestChange;
  /** The absolute paths of the hand edits that stay as they are. */
  readonly spared: readonly string[];
  /** The files that differ from the plan, or whose entries do, and that the policy does not cover. */
  readonly uncovered: readonly InspectedFile[];
  /** The files that are covered, but that an error keeps from being written. */
  readonly blocked: readonly InspectedFile[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Policy {
  readonly force?: boolean;
  /** Whether to leave a hand edit of a file that would otherwise not change. */
  readonly spares?: (planned: PlannedFile) => boolean;
  /** Whether a file may be written. The others and their entries stay as they are. Without this, all may. */
  readonly covers?: (file: InspectedFile) => boolean;
  /** The manifest's head belongs to no one file. With this, it changes only when a file does. */
  readonly keepsOrigin?: boolean;
}

/** What the checkouts of one run share. */
export interface Run {
  readonly files: Files;
  readonly project: Project;
  readonly plan: Plan;
  readonly journal: Journal;
  readonly log: WriteLog;
}

type Decision =
  | Omit<Action, "target">
  | { readonly kind: "fine" | "spared" }
  /** The file and its manifest entry stay as they are. */
  | { readonly kind: "left"; readonly problem?: Diagnostic };

function refuse(code: ProblemCode, message: string, hint: string): Decision {
  return { kind: "left", problem: error(code, undefined, message, hint) };
}

function decideOrphan({ file, actual, status }: InspectedFile): Decision {
  if (!actual?.isLeftOut) return { kind: "removed", backsUp: status === "edited orphan" };
  return refuse(
    "sparse-checkout",
    `No source makes ${displayPath(file)} any more, but a sparse checkout leaves it out, so it cannot be removed.`,
    `Run \`git sparse-checkout add ${shellPath(dirname(file))}\`, and then this again.`,
  );
}

function decide(inspected: InspectedFile, { force, spares }: Policy): Decision {
  const { status, file, expected, listed, actual, otherOwner = "" } = inspected;
  const replace: Decision = { kind: actual ? "updated" : "created", backsUp: actual !== undefined };
  switch (status) {
    case "current":
    case "gone":
      return { kind: "fine" };
    case "missing":
      return { kind: "created", backsUp: false };
    case "stale":
    case "not executable":
      return { kind: "updated", backsUp: false };
    case "unlisted":
      return replace;
    case "edited":
      return expected?.planned && listed?.sha256 === expected.sha256 && spares?.(expected.planned)
        ? { kind: "spared" }
        : replace;
    case "foreign":
      return force
        ? replace
        : refuse(
            "foreign-file",
            `${displayPath(file)} is someone's own file: Whip did not write it.`,
            "Move it away, or run `whip generate --force`, which keeps a backup.",
          );
    case "claimed":
      return force
        ? replace
        : refuse(
            "foreign-file",
            `${displayPath(file)} belongs to another project: ${otherOwner} lists it.`,
            CLAIMED_REMEDY,
          );
    case "orphaned":
    case "edited orphan":
      return decideOrphan(inspected);
  }
}

/** Tells the files that must stay as they are, because a source of theirs has errors or is out of reach. */
function frozenBy(
  plan: Plan,
  listed: readonly ManifestEntry[],
  unavailable: Iterable<string>,
): (file: InspectedFile) => boolean {
  const unusable = new Set([...plan.broken, ...unavailable]);
  // A broken source that is new here may be an old one under a new name.
  const mayBeRenaming =
    plan.incomplete ||
    [...plan.broken].some((name) => !listed.some(({ from }) => from.includes(name)));
  return ({ file, expected, written }) =>
    (mayBeRenaming && !expected) ||
    (unusable.size > 0 &&
      (plan.withheld.has(file) ||
        written.some(({ from }) => from.some((name) => unusable.has(name)))));
}

/** The entry for a file that stays as it is: the one that fits its content, if there is one. */
function keptEntry({ actual, written, listed }: InspectedFile): ManifestEntry | undefined {
  return (actual && written.find(({ sha256 }) => sha256 === hashOf(actual))) ?? listed;
}

/** With `force`, a manifest that is damaged or another project's counts as none. */
async function readOwnManifest(
  { files, project, plan, log }: Run,
  path: string,
  force = false,
): Promise<Manifest | undefined> {
  try {
    const manifest = await readManifest(files, path);
    refuseLaterRevision(manifest);
    await requireOwnManifest(manifest, project, plan.inputs, log);
    return manifest;
  } catch (thrown) {
    const isReplaceable =
      thrown instanceof Failure &&
      thrown.diagnostics.every(({ code }) => code !== "upgrade" && code !== "git");
    if (force && isReplaceable) return undefined;
    throw thrown;
  }
}

function saysTheSame(
  manifest: Manifest,
  origin: Origin,
  entries: readonly ManifestEntry[],
): boolean {
  const listed = byPath(manifest.entries);
  return (
    !manifest.conflict &&
    sameOrigin(manifest, origin) &&
    manifest.entries.length === entries.length &&
    entries.every((entry) => sameEntry(entry, listed.get(entry.path)))
  );
}

async function manifestChange(
  files: Files,
  file: string,
  own: Manifest | undefined,
  origin: Origin,
  entries: readonly ManifestEntry[],
): Promise<ManifestChange | undefined> {
  if (own && entries.length > 0 && saysTheSame(own, origin, entries)) return undefined;
  const actual = await readOne(files, file);
  if (!actual && entries.length === 0) return undefined;
  const content = entries.length > 0 ? printManifest(origin, entries) : undefined;
  return { file, content, actual, backsUp: actual !== undefined && !own };
}

/** Throws a `Failure` if nothing in the checkout may be touched. */
export async function prepareUpdate(
  run: Run,
  checkout: PresentCheckout,
  policy: Policy,
): Promise<CheckoutUpdate> {
  const { files, project, plan, journal, log } = run;
  const { name, folder } = checkout;
  const manifestFile = manifestPath(folder, project.name);
  const manifest = await readOwnManifest(run, manifestFile, policy.force);
  const listed = manifest?.entries ?? [];
  const unavailable = await findUnavailableSources(project, plan.inputs, listed, { onDisk: true });
  const inspected = await inspectCheckout(files, {
    project: project.name,
    folder,
    expected: plan.files.filter((file) => file.checkout === name).map(entryOf),
    listed,
    alsoWritten: journal.unfinished(folder) ?? [],
    inUse: () => filesInUse(plan),
    log,
  });

  const isFrozen = frozenBy(plan, listed, unavailable.keys());
  const actions: Action[] = [];
  const entries: ManifestEntry[] = [];
  const spared: string[] = [];
  const uncovered: InspectedFile[] = [];
  const blocked: InspectedFile[] = [];
  const diagnostics = [...unavailable.values()];
  for (const target of inspected) {
    const decision: Decision =
      target.escape || isFrozen(target)
        ? { kind: "left", problem: target.escape }
        : decide(target, policy);
    const isSettled =
      (decision.kind === "fine" || decision.kind === "spared") &&
      sameEntry(target.expected, target.listed);
    if (!isSettled && policy.covers?.(target) === false) {
      if (target.listed) entries.push(target.listed);
      if (!isFrozen(target)) uncovered.push(target);
      continue;
    }
    if (decision.kind === "left") blocked.push(target);
    const entry = decision.kind === "left" ? keptEntry(target) : target.expected;
    if (entry) entries.push(entry);
    if (decision.kind === "left" && decision.problem) diagnostics.push(decision.problem);
    if (decision.kind === "spared") spared.push(target.file);
    if ("backsUp" in decision) actions.push({ ...decision, target });
  }
  const origin =
    policy.keepsOrigin && manifest && actions.length === 0 ? manifest : originOf(project, name);
  return {
    checkout,
    files: inspected,
    actions,
    entries,
    manifest: await manifestChange(files, manifestFile, manifest, origin, entries),
    spared,
    uncovered,
    blocked,
    diagnostics,
  };
}
