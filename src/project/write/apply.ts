import { basename, join } from "node:path";
import type { Project } from "../config/project.js";
import { type Write, remove, temporaryOf, writeAll } from "../files/atomic.js";
import type { Journal } from "../manifest/journal.js";
import { manifestPath } from "../manifest/manifest.js";
import { entryOf } from "../manifest/origin.js";
import type { Survey } from "../status/checkout-status.js";
import { backUp } from "./backups.js";

export interface FileChange {
  readonly checkout: string;
  readonly path: string;
  readonly kind: "created" | "updated" | "removed";
  /** Where the content that Whip did not write was saved. */
  readonly backup?: string;
}

/** Does what a survey decided. The manifest moves in last, and the journal covers the time until then. */
export function carryOut(
  project: Project,
  { checkout, actions, manifest }: Survey,
  journal: Journal,
): FileChange[] {
  const { name, folder } = checkout;
  const unfinished = journal.unfinished(folder);
  if (unfinished)
    for (const file of [
      manifestPath(folder, project.name),
      ...unfinished.map(({ path }) => join(folder, path)),
    ])
      remove(temporaryOf(file));
  if (actions.length === 0 && !manifest) {
    journal.end(folder);
    return [];
  }

  const replaced = manifest?.foreign
    ? [{ kind: "updated", path: basename(manifest.file), foreign: manifest.foreign } as const]
    : [];
  const writes = actions.flatMap(({ file, planned }): Write[] =>
    planned ? [{ ...planned.output, file }] : [],
  );
  let backups = new Map<string, string>();
  journal.begin(
    folder,
    actions.flatMap(({ planned }) => (planned ? entryOf(planned) : [])),
  );
  writeAll(
    manifest?.content === undefined
      ? writes
      : [...writes, { file: manifest.file, content: manifest.content }],
    () => {
      backups = backUp(
        project.root,
        name,
        [...actions, ...replaced].flatMap(({ path, foreign }) =>
          foreign ? [[path, foreign.content] as const] : [],
        ),
      );
      for (const { kind, file } of actions) if (kind === "removed") remove(file);
    },
  );
  if (manifest && manifest.content === undefined) remove(manifest.file);
  journal.end(folder);
  return [...actions, ...replaced].map(({ kind, path }) => ({
    checkout: name,
    path,
    kind,
    backup: backups.get(path),
  }));
}
