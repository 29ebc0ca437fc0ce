import { lstatSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { type TreeFile, readOne } from "../git/tree.js";
import { groupBy } from "../model/group.js";
import { linkGuard } from "./confine.js";
import { sameContent } from "./content.js";
import { hashOf } from "./hash.js";
import {
  type Manifest,
  type ManifestEntry,
  type Origin,
  laterRevision,
  manifestPath,
  othersFiles,
  printManifest,
  readManifest,
} from "./manifest.js";
import { entryOf, originOf } from "./origin.js";
import type { PlannedFile } from "./outputs.js";
import type { Plan } from "./plan.js";
import type { PresentCheckout, Project } from "./project.js";
import type { Files } from "./view.js";

export interface Action {
  readonly kind: "created" | "updated" | "removed";
  readonly path: string;
  readonly file: string;
  readonly planned?: PlannedFile;
  /** Content that Whip did not write, to be saved first. */
  readonly foreign?: TreeFile;
}

/** What it takes to bring one checkout in step, decided before anything is touched. */
export interface Survey {
  readonly checkout: PresentCheckout;
  readonly actions: readonly Action[];
  /** Present if the manifest changes. Without content it is removed. */
  readonly manifest?: {
    readonly file: string;
    readonly content?: string;
    readonly foreign?: TreeFile;
  };
  /** Files edited by hand that stay as they are. */
  readonly spared: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Policy {
  readonly force?: boolean;
  /** Whether to leave a hand edit of a file that would otherwise not change. */
  readonly spares?: (planned: PlannedFile) => boolean;
  /** What a run that was cut short may have written. */
  readonly unfinished?: readonly ManifestEntry[];
}

/** Two projects of one name would prune each other's files. */
function belongsElsewhere(manifest: Manifest, origin: Origin, plan: Plan): boolean {
  if (
    manifest.repo === origin.repo &&
    manifest.config === origin.config &&
    manifest.checkout === origin.checkout
  )
    return false;
  const names = new Set(plan.sources.map(({ name }) => name));
  return (
    manifest.entries.length > 0 &&
    !manifest.entries.some(({ from }) => from.some((name) => names.has(name)))
  );
}

async function ownManifest(
  files: Files,
  path: string,
  origin: Origin,
  plan: Plan,
  force: boolean,
): Promise<Manifest | "replaced" | undefined> {
  try {
    const manifest = await readManifest(files, path);
    if (laterRevision(manifest).length > 0) throw new Failure(laterRevision(manifest));
    if (!manifest || !belongsElsewhere(manifest, origin, plan)) return manifest;
    throw new Failure([
      error(
        "foreign-manifest",
        manifest.span,
        "This manifest belongs to another project of the same name.",
        "Change `name` in whip.yml, or replace it with `whip generate --force`.",
      ),
    ]);
  } catch (thrown) {
    if (
      force &&
      thrown instanceof Failure &&
      thrown.diagnostics.every(({ code }) => code !== "upgrade")
    )
      return "replaced";
    throw thrown;
  }
}

/** On a disk that ignores letter case, a renamed output is its own orphan. */
function isOneFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map(
    (path) => lstatSync(path, { bigint: true, throwIfNoEntry: false })?.ino,
  );
  return first !== undefined && first === second;
}

/** Throws a `Failure` if nothing in the checkout may be touched. */
export async function survey(
  files: Files,
  project: Project,
  checkout: PresentCheckout,
  plan: Plan,
  policy: Policy,
): Promise<Survey> {
  const { force = false, unfinished = [] } = policy;
  const manifestFile = manifestPath(checkout.folder, project.name);
  const origin = originOf(project, checkout.name);
  const manifest = await ownManifest(files, manifestFile, origin, plan, force);
  const recorded = typeof manifest === "object" ? manifest.entries : [];
  const listed = new Set(recorded.map(({ path }) => path));
  const known = groupBy([...recorded, ...unfinished], ({ path }) => path);
  const others = await othersFiles(files, checkout.folder, project.name);
  const guard = linkGuard(files, checkout.folder);

  const planned = plan.files.filter((file) => file.checkout === checkout.name);
  const plannedPaths = new Set(planned.map(({ path }) => path));
  const unplanned = [...known.keys()].filter((path) => !plannedPaths.has(path));
  const found = await files.read([
    ...planned.map(({ file }) => file),
    ...unplanned.map((path) => join(checkout.folder, path)),
  ]);

  const [actions, entries, spared, diagnostics] = [[], [], [], []] as [
    Action[],
    ManifestEntry[],
    string[],
    Diagnostic[],
  ];
  const written = (path: string, file: TreeFile | undefined): ManifestEntry | undefined =>
    file && known.get(path)?.find(({ sha256 }) => sha256 === hashOf(file));
  const isHeld = (path: string): boolean =>
    plan.broken.size > 0 &&
    known.get(path)?.some(({ from }) => from.some((name) => plan.broken.has(name))) === true;
  const leave = (path: string, file: TreeFile | undefined, problem?: Diagnostic): void => {
    const entry = written(path, file) ?? (listed.has(path) ? known.get(path)?.[0] : undefined);
    if (entry) entries.push(entry);
    if (problem) diagnostics.push(problem);
  };

  // A broken source that is new here may be an old one under a new name.
  const unsure =
    plan.incomplete ||
    [...plan.broken].some((name) => !recorded.some(({ from }) => from.includes(name)));
  const removed = new Map<string, string>();
  for (const [index, path] of unplanned.entries()) {
    const [file, actual] = [join(checkout.folder, path), found[planned.length + index]];
    const escapes = await guard(file, actual);
    const isOurs = written(path, actual) !== undefined;
    const isLive =
      others.has(path.toLowerCase()) ||
      plan.files.some((other) => other.file === file) ||
      plan.sources.some((source) => source.file === file);
    if (escapes ?? (unsure || isHeld(path))) leave(path, actual, escapes);
    else if (actual && !isLive && (isOurs || listed.has(path))) {
      actions.push({ kind: "removed", path, file, foreign: isOurs ? undefined : actual });
      removed.set(path.toLowerCase(), file);
    }
  }

  for (const [index, each] of planned.entries()) {
    const { path, file, output } = each;
    const renamed = removed.get(path.toLowerCase());
    const actual = renamed !== undefined && isOneFile(renamed, file) ? undefined : found[index];
    const [escapes, owner] = [await guard(file, actual), others.get(path.toLowerCase())];
    const same = actual !== undefined && hashOf(actual) === hashOf(output);
    const isOurs = same || written(path, actual) !== undefined;
    if (escapes ?? isHeld(path)) leave(path, actual, escapes);
    else if (owner !== undefined && !force && !(same && listed.has(path))) {
      leave(
        path,
        actual,
        error(
          "foreign-file",
          undefined,
          `${files.show(file)} belongs to another project: ${owner} lists it.`,
          "Give one of them another dir. If this project was renamed, rename that manifest too.",
        ),
      );
    } else if (actual && !isOurs && !listed.has(path) && !force) {
      leave(
        path,
        actual,
        error(
          "foreign-file",
          undefined,
          `${files.show(file)} is someone's own file: Whip did not write it.`,
          "Move it away, or run `whip generate --force`, which keeps a backup.",
        ),
      );
    } else {
      entries.push(entryOf(each));
      if (
        actual &&
        !isOurs &&
        known.get(path)?.[0].sha256 === hashOf(output) &&
        policy.spares?.(each)
      )
        spared.push(path);
      else if (
        !same ||
        (output.executable === true && !actual.executable && process.platform !== "win32")
      ) {
        actions.push({
          kind: actual ? "updated" : "created",
          path,
          file,
          planned: each,
          foreign: isOurs ? undefined : actual,
        });
      }
    }
  }

  const before = await readOne(files, manifestFile);
  const content = entries.length > 0 ? printManifest(origin, entries) : undefined;
  const unchanged =
    before && content !== undefined
      ? sameContent(before.content, content)
      : !before && content === undefined;
  return {
    checkout,
    actions,
    spared,
    diagnostics,
    manifest: unchanged
      ? undefined
      : { file: manifestFile, content, foreign: manifest === "replaced" ? before : undefined },
  };
}
