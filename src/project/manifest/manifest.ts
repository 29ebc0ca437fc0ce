import { basename, join } from "node:path";
import { type Span, error, startOf } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { type TreeFile, readOne } from "../../git/tree.js";
import { decode } from "../../sources/decode.js";
import { isRecord, parseJson } from "../../support/json.js";
import { OUTPUT_REVISION } from "../../targets/registry.js";
import { staysInside } from "../files/confine.js";
import type { Files } from "../files/view.js";

const VERSION = 1;
const SUFFIX = ".whip.lock";

export interface ManifestEntry {
  /** Inside the checkout, with `/`. */
  readonly path: string;
  readonly sha256: string;
  /** The sources that it is made from, relative to `whip.yml`. */
  readonly from: readonly string[];
}

/** The way back to the sources. */
export interface Origin {
  readonly repo?: string;
  /** The path of `whip.yml` in that repository. */
  readonly config: string;
  readonly checkout: string;
}

export interface Manifest extends Origin {
  readonly revision: number;
  /** After a merge conflict, a path may have an entry from each side. */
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

export function printEntry({ path, sha256, from }: ManifestEntry): string {
  return `- {"path": ${JSON.stringify(path)}, "sha256": "${sha256}", "from": ${JSON.stringify(from)}}`;
}

/** One line for each file, with an empty one between, so that git merges changes to different files. */
export function printManifest(
  { repo, config, checkout }: Origin,
  entries: readonly ManifestEntry[],
): string {
  const header = Object.entries({
    version: VERSION,
    revision: OUTPUT_REVISION,
    repo,
    config,
    checkout,
  }).filter(([, value]) => value !== undefined);
  const sorted = [...entries].sort((a, b) => (a.path < b.path ? -1 : 1));
  return [
    "# The files that Whip generates here. Commit this with them. After a merge conflict, run `whip generate`.",
    ...header.map(([key, value]) => `${key}: ${JSON.stringify(value)}`),
    "files:",
    ...sorted.flatMap((entry) => ["", printEntry(entry)]),
    "",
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

/** Throws a `Failure` for a manifest that is damaged or of a later format. Conflict markers are only noted. */
export function parseManifest(path: string, content: Uint8Array): Manifest {
  const source = decode(path, content, { allowsConflicts: true });
  const header = new Map<string, unknown>();
  const entries: ManifestEntry[] = [];
  let [start, conflict] = [0, undefined as Span | undefined];
  for (const line of source.text.split("\n")) {
    const span = { source, start, end: start + line.length };
    start = span.end + 1;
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
    else entries.push(parsed);
  }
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

/** Stops a Whip that would undo a later one's work. */
export function refuseLaterRevision(manifest: Manifest | undefined): void {
  if (!manifest || manifest.revision <= OUTPUT_REVISION) return;
  const message = `A later Whip generated these files: they have output revision ${manifest.revision}, and this Whip writes ${OUTPUT_REVISION}.`;
  throw new Failure([
    error(
      "upgrade",
      manifest.span,
      message,
      "Upgrade Whip: `npm install --global whip-sm@latest`.",
    ),
  ]);
}

/** The files that other projects generate in a checkout, by path in lower case, each with its manifest's name. */
export async function othersFiles(
  files: Files,
  folder: string,
  project: string,
): Promise<Map<string, string>> {
  const owners = new Map<string, string>();
  for (const [name, kind] of await files.list(folder)) {
    if (kind !== "file" || (projectOfManifest(name) ?? project) === project) continue;
    // Its own project reports a damaged one. What it listed is still safe, as files that are someone's own.
    const other = await readManifest(files, join(folder, name)).catch(() => undefined);
    for (const { path } of other?.entries ?? []) owners.set(path.toLowerCase(), name);
  }
  return owners;
}
