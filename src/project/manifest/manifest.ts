import { basename, join } from "node:path";
import { type Span, error, startOf } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import type { Changes } from "../../git/changes.js";
import { type Tree, type TreeFile, readOne } from "../../git/tree.js";
import { decode } from "../../syntax/decode.js";
import { isRecord, parseJson } from "../../support/json.js";
import { memoize } from "../../support/memoize.js";
import { foldCase } from "../../support/paths.js";
import { OUTPUT_REVISION } from "../../compiler/registry.js";
import { staysInside } from "../files/confine.js";
import type { Files } from "../files/working-tree.js";

const VERSION = 1;
const SUFFIX = ".whip.lock";

export interface ManifestEntry {
  /** Inside the checkout, with `/`. */
  readonly path: string;
  readonly sha256: string;
  /** The sources that it is made from, relative to `whip.yml`. */
  readonly from: readonly string[];
}

/** A manifest's head: the way back to the sources, and which Whip's output it lists. */
export interface Origin {
  readonly revision: number;
  readonly repo?: string;
  /** The path of `whip.yml` in that repository. */
  readonly config: string;
  readonly checkout: string;
}

export interface Manifest extends Origin {
  /** After a merge, a path may have an entry from each side. */
  readonly entries: readonly ManifestEntry[];
  /** The first conflict marker, if any. */
  readonly conflict?: Span;
  readonly span: Span;
}

export function manifestPath(folder: string, project: string): string {
  return join(folder, project + SUFFIX);
}

/** The project that a manifest belongs to, or undefined for any other file. */
export function projectOfManifest(path: string): string | undefined {
  return path.endsWith(SUFFIX) && !basename(path).startsWith(".")
    ? basename(path, SUFFIX)
    : undefined;
}

const printEntry = memoize(
  ({ path, sha256, from }: ManifestEntry): string =>
    `\n- {"path": ${JSON.stringify(path)}, "sha256": "${sha256}", "from": ${JSON.stringify(from)}}\n`,
);

export function sameEntry(a: ManifestEntry | undefined, b: ManifestEntry | undefined): boolean {
  if (!a || !b) return a === b;
  const sameSources =
    a.from.length === b.from.length && a.from.every((name, index) => name === b.from[index]);
  return a.path === b.path && a.sha256 === b.sha256 && sameSources;
}

export function sameOrigin(a: Origin, b: Origin): boolean {
  return (
    a.revision === b.revision &&
    a.repo === b.repo &&
    a.config === b.config &&
    a.checkout === b.checkout
  );
}

export function byPath<Entry extends ManifestEntry>(
  entries: readonly Entry[] = [],
): Map<string, Entry> {
  const found = new Map<string, Entry>();
  for (const entry of entries) found.set(entry.path, entry);
  return found;
}

/** One line for each file, with an empty one between, so that git merges changes to different files. */
export function printManifest(
  { revision, repo, config, checkout }: Origin,
  entries: readonly ManifestEntry[],
): string {
  const header = Object.entries({
    version: VERSION,
    revision,
    repo,
    config,
    checkout,
  }).filter(([, value]) => value !== undefined);
  const sorted = [...entries].sort((a, b) => (a.path < b.path ? -1 : 1));
  return [
    "# The files that Whip generates here. Commit this with them. After a merge conflict, run `whip generate`.",
    ...header.map(([key, value]) => `${key}: ${JSON.stringify(value)}`),
    "files:",
    sorted.map(printEntry).join(""),
  ].join("\n");
}

function isEntry(value: unknown): value is ManifestEntry {
  return (
    isRecord(value) &&
    typeof value.path === "string" &&
    typeof value.sha256 === "string" &&
    Array.isArray(value.from) &&
    value.from.every((from) => typeof from === "string")
  );
}

function corrupt(span: Span, message: string): Failure {
  return new Failure([
    error(
      "corrupt-manifest",
      span,
      message,
      "Restore it from git, or run `whip generate --force`.",
    ),
  ]);
}

/** The entries of the manifest that was last read at each path, by their lines. A save changes few of them. */
const lastEntries = new Map<string, ReadonlyMap<string, ManifestEntry>>();

/** Throws a `Failure` for a manifest that is damaged or of a later format. Conflict markers are only noted. */
function parseManifest(path: string, content: Uint8Array): Manifest {
  const source = decode(path, content, { allowsConflicts: true });
  const header = new Map<string, unknown>();
  const entries: ManifestEntry[] = [];
  let [start, conflict] = [0, undefined as Span | undefined];
  const [known, byLine] = [lastEntries.get(path), new Map<string, ManifestEntry>()];
  const add = (line: string, entry: ManifestEntry): void => {
    entries.push(entry);
    byLine.set(line, entry);
  };
  for (const line of source.text.split("\n")) {
    const span = { source, start, end: start + line.length };
    start = span.end + 1;
    const entry = known?.get(line);
    if (entry) add(line, entry);
    if (entry || line === "") continue;
    if (/^(#|\s*$)/.test(line)) continue;
    const [, key, value = ""] = /^(?:(\w+):|-) ?(.*)$/.exec(line) ?? [];
    const parsed = parseJson(value);
    if (/^(<{7}|={7}|>{7}|\|{7})( |$)/.test(line)) conflict ??= span;
    else if (key === "version" && Number(parsed) > VERSION)
      throw new Failure([
        error("upgrade", span, "A later Whip wrote this manifest.", "Upgrade Whip."),
      ]);
    else if (key === "revision" && typeof parsed === "number")
      header.set(key, Math.max(parsed, Number(header.get(key) ?? 0)));
    else if (key !== undefined) header.set(key, parsed);
    else if (!isEntry(parsed)) throw corrupt(span, "This line of the manifest is damaged.");
    else if (!staysInside(parsed.path))
      throw corrupt(span, `${parsed.path} is not a path inside the checkout.`);
    else add(line, parsed);
  }
  lastEntries.set(path, byLine);
  const [revision, repo, config, checkout] = ["revision", "repo", "config", "checkout"].map((key) =>
    header.get(key),
  );
  const whole =
    header.get("version") === VERSION &&
    header.has("files") &&
    typeof revision === "number" &&
    typeof checkout === "string";
  if (!whole || typeof config !== "string" || !staysInside(config))
    throw corrupt(startOf(source), "The head of this manifest is damaged.");
  return {
    revision,
    repo: typeof repo === "string" ? repo : undefined,
    config,
    checkout,
    entries,
    conflict,
    span: startOf(source),
  };
}

const parsed = new WeakMap<TreeFile, Manifest>();

export async function readManifest(files: Files, path: string): Promise<Manifest | undefined> {
  const file = await readOne(files, path);
  if (!file) return undefined;
  if (!parsed.has(file)) parsed.set(file, parseManifest(files.show(path), file.content));
  return parsed.get(file);
}

/** Undefined for a damaged manifest too. Whoever works on that checkout reports it. */
export async function manifestIfSound(tree: Tree, path: string): Promise<Manifest | undefined> {
  const file = await readOne(tree, path).catch((thrown: unknown) => {
    // A manifest that the index holds unmerged is a damaged one, but git's refusals are not hidden.
    if (thrown instanceof Failure && thrown.diagnostics.every(({ code }) => code !== "git"))
      return undefined;
    throw thrown;
  });
  try {
    return file && (parsed.get(file) ?? parseManifest(path, file.content));
  } catch (thrown) {
    if (thrown instanceof Failure) return undefined;
    throw thrown;
  }
}

/** The manifest as it was at the base, if the change touched it. The change may be the one that mends it. */
export async function manifestAtBase(
  changes: Changes | undefined,
  path: string,
): Promise<Manifest | undefined> {
  return changes?.has(path) ? manifestIfSound(await changes.base(), path) : undefined;
}

export async function readableEntries(tree: Tree, path: string): Promise<ManifestEntry[]> {
  return entriesIn((await readOne(tree, path))?.content.toString() ?? "");
}

/** The entries that can still be read from a manifest's text, however damaged the rest is. */
export function entriesIn(text: string): ManifestEntry[] {
  return text
    .split("\n")
    .flatMap((line) => (line.startsWith("-") ? [parseJson(line.slice(1))] : []))
    .filter(isEntry);
}

/** Stops a Whip that would undo a later one's work. */
export function refuseLaterRevision(manifest: Manifest | undefined): void {
  if (!manifest || manifest.revision <= OUTPUT_REVISION) return;
  const message = `A later Whip generated these files: they have output revision ${manifest.revision}, and this Whip writes ${OUTPUT_REVISION}.`;
  throw new Failure([error("upgrade", manifest.span, message, "Upgrade Whip.")]);
}

/** The files that other projects generate in a checkout, by path with the case folded, each with its manifest's name. */
export async function othersFiles(
  files: Files,
  folder: string,
  project: string,
): Promise<Map<string, string>> {
  const owners = new Map<string, string>();
  for (const [name, kind] of await files.list(folder)) {
    if (kind !== "file" || foldCase(projectOfManifest(name) ?? project) === foldCase(project))
      continue;
    for (const { path } of await readableEntries(files, join(folder, name)))
      owners.set(foldCase(path), name);
  }
  return owners;
}
