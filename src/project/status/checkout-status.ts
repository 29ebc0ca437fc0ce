import { lstatSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { type TreeFile, readOne } from "../../git/tree.js";
import { groupBy } from "../../support/group.js";
import type { PresentCheckout, Project } from "../config/project.js";
import { linkGuard } from "../files/confine.js";
import { sameContent } from "../files/content.js";
import type { Files } from "../files/view.js";
import {
  type Manifest,
  type ManifestEntry,
  type Origin,
  manifestPath,
  othersFiles,
  printManifest,
  readManifest,
  refuseLaterRevision,
} from "../manifest/manifest.js";
import { entryOf, originOf } from "../manifest/origin.js";
import type { PlannedFile } from "../plan/outputs.js";
import type { Plan } from "../plan/planner.js";
import {
  type Facts,
  type Policy,
  type Verdict,
  judgeOrphan,
  judgePlanned,
  matchingEntry,
} from "./file-status.js";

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
    refuseLaterRevision(manifest);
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

async function manifestChange(
  files: Files,
  file: string,
  content: string | undefined,
  isForeign: boolean,
): Promise<Survey["manifest"]> {
  const before = await readOne(files, file);
  const unchanged =
    before && content !== undefined
      ? sameContent(before.content, content)
      : !before && content === undefined;
  return unchanged ? undefined : { file, content, foreign: isForeign ? before : undefined };
}

/** `unfinished` is what a run that was cut short may have written. Throws a `Failure` if nothing may be touched. */
export async function survey(
  files: Files,
  project: Project,
  checkout: PresentCheckout,
  plan: Plan,
  policy: Policy,
  unfinished: readonly ManifestEntry[] = [],
): Promise<Survey> {
  const manifestFile = manifestPath(checkout.folder, project.name);
  const origin = originOf(project, checkout.name);
  const manifest = await ownManifest(files, manifestFile, origin, plan, policy.force === true);
  const recorded = typeof manifest === "object" ? manifest.entries : [];
  const listed = new Set(recorded.map(({ path }) => path));
  const known = groupBy([...recorded, ...unfinished], ({ path }) => path);
  const others = await othersFiles(files, checkout.folder, project.name);
  const guard = linkGuard(files, checkout.folder);

  const planned = new Map(
    plan.files.filter((file) => file.checkout === checkout.name).map((file) => [file.path, file]),
  );
  const paths = [...[...known.keys()].filter((path) => !planned.has(path)), ...planned.keys()];
  const places = paths.map((path) => ({
    path,
    file: planned.get(path)?.file ?? join(checkout.folder, path),
  }));
  const found = await files.read(places.map(({ file }) => file));
  // A broken source that is new here may be an old one under a new name.
  const unsure =
    plan.incomplete ||
    [...plan.broken].some((name) => !recorded.some(({ from }) => from.includes(name)));

  const judge = (file: string, wanted: PlannedFile | undefined, facts: Facts): Verdict => {
    const isHeld =
      plan.withheld.has(file) ||
      facts.written.some(({ from }) => from.some((name) => plan.broken.has(name)));
    if (isHeld || (!wanted && unsure)) return { kind: "left" };
    if (wanted) return judgePlanned(wanted, facts, policy);
    // With one checkout inside another, an output may have moved between them.
    return [...plan.files, ...plan.sources].some((live) => live.file === file)
      ? { kind: "fine" }
      : judgeOrphan(facts);
  };

  const actions: Action[] = [];
  const entries: ManifestEntry[] = [];
  const spared: string[] = [];
  const diagnostics: Diagnostic[] = [];
  const removed = new Map<string, string>();
  for (const [index, { path, file }] of places.entries()) {
    const [wanted, renamed] = [planned.get(path), removed.get(path.toLowerCase())];
    const actual = renamed !== undefined && isOneFile(renamed, file) ? undefined : found[index];
    const facts = {
      actual,
      written: known.get(path) ?? [],
      isListed: listed.has(path),
      otherOwner: others.get(path.toLowerCase()),
    };
    const problem = await guard(file, actual);
    const verdict: Verdict = problem ? { kind: "left", problem } : judge(file, wanted, facts);

    const entry =
      verdict.kind === "left"
        ? (matchingEntry(facts) ?? (facts.isListed ? facts.written[0] : undefined))
        : wanted && entryOf(wanted);
    if (entry) entries.push(entry);
    if (verdict.kind === "left" && verdict.problem) diagnostics.push(verdict.problem);
    if (verdict.kind === "spared") spared.push(path);
    if (verdict.kind === "removed") removed.set(path.toLowerCase(), file);
    if (verdict.kind === "created" || verdict.kind === "updated" || verdict.kind === "removed")
      actions.push({ ...verdict, path, file, planned: wanted });
  }
  const content = entries.length > 0 ? printManifest(origin, entries) : undefined;
  return {
    checkout,
    actions,
    spared,
    diagnostics,
    manifest: await manifestChange(files, manifestFile, content, manifest === "replaced"),
  };
}
