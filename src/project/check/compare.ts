import { basename, join, resolve } from "node:path";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { readOne } from "../../git/tree.js";
import { relativePathInside } from "../../support/paths.js";
import { linkGuard } from "../files/confine.js";
import { hashOf } from "../files/hash.js";
import {
  type Manifest,
  type ManifestEntry,
  type Origin,
  manifestPath,
  othersFiles,
  parseManifest,
  printEntry,
  printManifest,
  readManifest,
  refuseLaterRevision,
} from "../manifest/manifest.js";
import type { PlannedFile } from "../plan/outputs.js";
import type { CheckResult, Context } from "./context.js";
import type { Drift } from "./drift.js";

/** What one checkout should hold, by the sources or by its manifest alone. */
export interface Expectation {
  readonly project: string;
  readonly folder: string;
  readonly origin: Origin;
  readonly files: readonly (ManifestEntry & { readonly planned?: PlannedFile })[];
  /** Absent where the sources are not at hand. */
  readonly sources?: { readonly root: string; readonly configPath: string };
  /** The folders of the project's templates. */
  readonly templates: readonly string[];
  readonly mend: string;
}

/** A manifest that a check can go by. */
export function requireSound(manifest: Manifest | undefined): void {
  refuseLaterRevision(manifest);
  if (!manifest?.conflict) return;
  const hint =
    "Run `whip generate`. Without the sources, take one side's manifest and generated files together.";
  throw new Failure([
    error("merge-conflict", manifest.conflict, "This manifest has a merge conflict.", hint),
  ]);
}

/** The manifest as it was at the base, if the change touched it. */
export async function manifestAtBase(
  { changes }: Context,
  path: string,
): Promise<Manifest | undefined> {
  const file = changes?.paths.has(path) ? await readOne(await changes.base(), path) : undefined;
  try {
    return file && parseManifest(path, file.content);
  } catch {
    // The change may be the one that mends it.
    return undefined;
  }
}

function byPath<Entry extends ManifestEntry>(entries: readonly Entry[] = []): Map<string, Entry> {
  return new Map(entries.map((entry) => [entry.path, entry]));
}

function sameEntry(a: ManifestEntry | undefined, b: ManifestEntry | undefined): boolean {
  return (a && printEntry(a)) === (b && printEntry(b));
}

export async function compareCheckout(
  context: Context,
  expectation: Expectation,
): Promise<CheckResult> {
  const { project, folder, origin, sources, mend } = expectation;
  const { changes, view } = context;
  const files = view.outputs;
  const manifestFile = manifestPath(folder, project);
  const manifest = await readManifest(files, manifestFile);
  requireSound(manifest);
  const manifestChanged = changes?.paths.has(manifestFile) === true;
  const [wanted, listed, before] = [
    byPath(expectation.files),
    byPath(manifest?.entries),
    byPath((await manifestAtBase(context, manifestFile))?.entries),
  ];
  const paths = [...new Set([...wanted.keys(), ...listed.keys(), ...before.keys()])].sort();
  const found = await files.read(paths.map((path) => join(folder, path)));
  const others = paths.length > wanted.size ? await othersFiles(files, folder, project) : undefined;
  const guard = linkGuard(files, folder);

  const sourcesOf = (path: string): string[] =>
    sources
      ? [...new Set([wanted, listed].flatMap((entries) => entries.get(path)?.from ?? []))].map(
          (name) => resolve(sources.root, name),
        )
      : [];
  const answersFor = async (path: string): Promise<boolean> => {
    // An orphan may come from any template's deleted file, which no plan names any more.
    const templates = expectation.templates.filter(
      (template) => !wanted.has(path) || wanted.get(path)?.planned?.template === template,
    );
    const inTemplate = (changed: string): boolean =>
      templates.some((template) => relativePathInside(template, changed) !== undefined);
    return (
      (manifestChanged && !sameEntry(listed.get(path), before.get(path))) ||
      (await context.touches(files, [join(folder, path)])) ||
      (await context.touches(view.sources, [
        ...sourcesOf(path),
        ...(sources ? [sources.configPath] : []),
        ...templates,
      ])) ||
      [...(changes?.paths ?? [])].some(inTemplate)
    );
  };
  const describe = (path: string): Pick<Drift, "checkout" | "path" | "file" | "shownFile"> => ({
    checkout: origin.checkout,
    path,
    file: join(folder, path),
    shownFile: files.show(join(folder, path)),
  });

  const drift: Drift[] = [];
  const diagnostics: Diagnostic[] = [];
  const misrecorded: string[] = [];
  for (const [index, path] of paths.entries()) {
    const [actual, expected, entry] = [found[index], wanted.get(path), listed.get(path)];
    const escapes = await guard(join(folder, path), actual);
    const hash = actual && hashOf(actual);
    let kind: Drift["kind"] | undefined;
    if (escapes) diagnostics.push(escapes);
    else if (expected && hash !== expected.sha256)
      kind = !actual ? "missing" : hash === entry?.sha256 ? "stale" : "edited";
    else if (
      !expected &&
      actual &&
      (entry ?? hash === before.get(path)?.sha256) &&
      !others?.has(path.toLowerCase())
    )
      kind = "orphaned";
    else if (!sameEntry(expected, entry)) misrecorded.push(path);
    if (!kind) continue;
    drift.push({
      ...describe(path),
      kind,
      sources: sourcesOf(path).map((source) => view.sources.show(source)),
      fails: await answersFor(path),
      actual: actual?.content,
      expected: expected?.planned?.output.content,
      mend:
        kind === "edited" && !entry && sources ? mend.replace("whip generate", "$& --force") : mend,
    });
  }

  const misaddressed =
    manifest !== undefined &&
    (manifest.repo !== origin.repo ||
      manifest.checkout !== origin.checkout ||
      manifest.config !== origin.config);
  if (misrecorded.length > 0 || misaddressed) {
    const answers = await Promise.all(misrecorded.map(answersFor));
    const fails =
      answers.includes(true) ||
      (misaddressed && (await context.touches(view.sources, sources ? [sources.configPath] : [])));
    const expected = wanted.size > 0 ? printManifest(origin, expectation.files) : undefined;
    drift.push({
      ...describe(basename(manifestFile)),
      kind: manifest ? "stale" : "missing",
      sources: [],
      fails,
      actual: (await readOne(files, manifestFile))?.content,
      expected,
      mend,
    });
  }
  return { drift, diagnostics, notes: [], checked: wanted.size };
}
