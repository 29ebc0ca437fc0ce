import { basename, join } from "node:path";
import { type Failure, failure } from "../../diagnostics/failure.js";
import { isLfsPointer } from "../../git/lfs.js";
import { kindOf } from "../../support/file-system.js";
import { displayPath, foldCase } from "../../support/paths.js";
import { type Write, remove, temporaryOf, writeAll } from "../files/atomic.js";
import { Disk } from "../files/disk.js";
import { manifestPath } from "../manifest/manifest.js";
import { backUp } from "./backups.js";
import type { CheckoutUpdate, Run } from "./checkout-update.js";

export interface FileChange {
  readonly checkout: string;
  readonly path: string;
  readonly kind: "created" | "updated" | "removed";
  /** Where the content that Whip did not write was saved. */
  readonly backup?: string;
}

/** The code of the error for a checkout that git or a person changed after Whip had looked at it. */
export const CHANGED_MEANWHILE = "changed-meanwhile";

function changedMeanwhile(path: string): Failure {
  return failure(
    CHANGED_MEANWHILE,
    `${displayPath(path)} changed while Whip was writing, so its checkout was left as it is.`,
    "Run this again.",
  );
}

/** Throws a `Failure` unless each file is still what the decision about it was based on. */
function requireUnchanged({ actions, manifest }: CheckoutUpdate): void {
  const disk = new Disk();
  const removed = new Set(
    actions.filter(({ kind }) => kind === "removed").map(({ target }) => foldCase(target.file)),
  );
  for (const { file, actual } of [
    ...actions.map(({ target }) => target),
    ...(manifest ? [manifest] : []),
  ]) {
    const now = disk.readNow(file)?.content;
    // On a disk that ignores case, a new name leads to the file that it replaces.
    if (
      !now ||
      isLfsPointer(now) ||
      (actual ? now.equals(actual.content) : removed.has(foldCase(file)))
    )
      continue;
    throw changedMeanwhile(file);
  }
}

function removeLeftovers({ project, journal }: Run, folder: string): void {
  const unfinished = journal.unfinished(folder);
  if (!unfinished) return;
  for (const file of [
    manifestPath(folder, project.name),
    ...unfinished.map(({ path }) => join(folder, path)),
  ])
    remove(temporaryOf(file));
}

/** The manifest goes without saying where files change with it, unless it is backed up. */
function listChanges(
  { checkout, actions, manifest }: CheckoutUpdate,
  backups: ReadonlyMap<string, string>,
): FileChange[] {
  const changes = actions.map(({ kind, target }) => ({ kind, path: target.path }));
  if (manifest && (manifest.backsUp || actions.length === 0)) {
    const kind =
      manifest.content === undefined ? "removed" : manifest.actual ? "updated" : "created";
    changes.push({ kind, path: basename(manifest.file) });
  }
  return changes.map(({ kind, path }) => ({
    checkout: checkout.name,
    path,
    kind,
    backup: backups.get(path),
  }));
}

/** The manifest moves in last, and the journal covers the time until then. Gives the backups, by path. */
function write(
  { project, journal }: Run,
  update: CheckoutUpdate,
  mayGoOn?: () => void,
): Map<string, string> {
  const { checkout, actions, manifest } = update;
  const writes = actions.flatMap(({ target: { file, expected } }): Write[] =>
    expected?.planned ? [{ ...expected.planned.output, file }] : [],
  );
  if (manifest?.content !== undefined)
    writes.push({ file: manifest.file, content: manifest.content });
  const precious = [
    ...actions.filter(({ backsUp }) => backsUp).map(({ target }) => target),
    ...(manifest?.backsUp ? [{ path: basename(manifest.file), actual: manifest.actual }] : []),
  ];
  // Writing makes folders, and must not make a checkout again that has just been moved away.
  if (kindOf(checkout.folder) !== "folder") throw changedMeanwhile(checkout.folder);
  let backups = new Map<string, string>();
  journal.begin(
    checkout.folder,
    actions.flatMap(({ target }) => target.expected ?? []),
  );
  writeAll(writes, () => {
    mayGoOn?.();
    requireUnchanged(update);
    backups = backUp(
      project.root,
      checkout.name,
      precious.flatMap(({ path, actual }) => (actual ? [[path, actual.content] as const] : [])),
    );
    for (const { kind, target } of actions) if (kind === "removed") remove(target.file);
  });
  if (manifest && manifest.content === undefined) remove(manifest.file);
  return backups;
}

/** Does what `prepareUpdate` decided. `mayGoOn` runs at the last moment, and throws to leave the checkout as it is. */
export function applyUpdate(run: Run, update: CheckoutUpdate, mayGoOn?: () => void): FileChange[] {
  const { checkout, actions, manifest, entries } = update;
  removeLeftovers(run, checkout.folder);
  const backups =
    actions.length > 0 || manifest ? write(run, update, mayGoOn) : new Map<string, string>();
  run.log.record(checkout, entries);
  run.journal.end(checkout.folder);
  return listChanges(update, backups);
}
