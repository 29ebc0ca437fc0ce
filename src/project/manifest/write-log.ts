import { appendFileSync, statSync } from "node:fs";
import { digestOf } from "../../support/digest.js";
import { ifPresent, textAt } from "../../support/file-system.js";
import { isRecord, parseJson } from "../../support/json.js";
import type { PresentCheckout } from "../config/project.js";
import { writeAll } from "../files/atomic.js";
import { ensureLocalFolder, localPath, refuseLaterVersion } from "../files/local-folder.js";
import { type ManifestEntry, byPath } from "./manifest.js";

const VERSION = 1;
/** Some thousands of saves. Past this, the older half is forgotten. */
const MOST_BYTES = 2 * 1024 * 1024;

/** The hash of each generated file, by its path. */
type Hashes = ReadonlyMap<string, string>;

/** One line of the log. */
interface LogLine {
  readonly checkout: string;
  readonly folder?: string;
  /** The digest of the whole manifest. */
  readonly manifest?: string;
  /** The hashes that differ from the checkout's line before. Null stands for a file that is gone. */
  readonly files: Readonly<Record<string, string | null>>;
  /** `files` is the whole manifest, and owes nothing to earlier lines. */
  readonly whole?: boolean;
}

interface Latest {
  folder?: string;
  manifest?: string;
  readonly hashes: Map<string, string>;
}

function isLogLine(value: unknown): value is LogLine {
  return isRecord(value) && typeof value.checkout === "string" && isRecord(value.files);
}

function digestOfEntries(entries: readonly ManifestEntry[]): string {
  return digestOf(
    "sha256",
    entries
      .map(({ path, sha256 }) => `${path} ${sha256}`)
      .sort()
      .join("\n"),
  );
}

/**
 * The manifests that Whip has written on this computer, in `.whip/written.jsonl`. They tell an
 * older output, which git may put back, from a hand edit. Without the log Whip is only more careful, so a damaged line
 * is passed over.
 */
export class WriteLog {
  private readonly path: string;
  private readonly latest = new Map<string, Latest>();
  private readonly manifests = new Set<string>();
  private readonly contents = new Set<string>();
  /** The file's size when this process last read or wrote it. */
  private size = 0;

  constructor(private readonly root: string) {
    this.path = localPath(root, "written.jsonl");
  }

  /** Whether Whip once wrote a manifest with exactly these files. */
  hasManifest(entries: readonly ManifestEntry[]): boolean {
    this.catchUp();
    return this.manifests.has(digestOfEntries(entries));
  }

  /** Whether Whip once wrote a file with this hash. */
  hasContent(hash: string): boolean {
    this.catchUp();
    return this.contents.has(hash);
  }

  /** Where each checkout was when Whip last wrote there. */
  folders(): string[] {
    this.catchUp();
    return [...this.latest.values()].flatMap(({ folder }) => folder ?? []);
  }

  /** Notes that a checkout now holds these files. */
  record({ name, folder }: PresentCheckout, entries: readonly ManifestEntry[]): void {
    this.catchUp();
    const latest = this.size > 0 ? this.latest.get(name) : undefined;
    const before = latest?.hashes;
    const now = byPath(entries);
    const changed = entries.filter(({ path, sha256 }) => before?.get(path) !== sha256);
    const gone = [...(before?.keys() ?? [])].filter((path) => !now.has(path));
    if (latest?.folder === folder && changed.length === 0 && gone.length === 0) return;
    const files = Object.fromEntries<string | null>([
      ...changed.map(({ path, sha256 }) => [path, sha256] as const),
      ...gone.map((path) => [path, null] as const),
    ]);
    this.append({
      checkout: name,
      folder,
      manifest: digestOfEntries(entries),
      files,
      whole: before ? undefined : true,
    });
  }

  /** Notes files that were written without a project. */
  recordLoose(hashes: Hashes): void {
    this.catchUp();
    this.append({ checkout: "", files: Object.fromEntries(hashes), whole: true });
  }

  private append(line: LogLine): void {
    ensureLocalFolder(this.root);
    // Each line begins with its line break, so one that a kill cut short spoils no other.
    const text = `${this.size === 0 ? JSON.stringify({ version: VERSION }) : ""}\n${JSON.stringify(line)}`;
    appendFileSync(this.path, text);
    this.size += Buffer.byteLength(text);
    this.take(line);
    if (this.size > MOST_BYTES) this.forgetOlderHalf();
  }

  private take({ checkout, folder, manifest, files, whole }: LogLine): void {
    const hashes =
      (whole ? undefined : this.latest.get(checkout)?.hashes) ?? new Map<string, string>();
    for (const [path, hash] of Object.entries(files)) {
      if (hash === null) hashes.delete(path);
      else {
        hashes.set(path, hash);
        this.contents.add(hash);
      }
    }
    if (manifest !== undefined) this.manifests.add(manifest);
    this.latest.set(checkout, { folder, manifest, hashes });
  }

  /** Reads the file again if another process has written to it. If it is gone, what is in memory still holds. */
  private catchUp(): void {
    const size = ifPresent(() => statSync(this.path, { throwIfNoEntry: false }))?.size ?? 0;
    if (size === this.size) return;
    const [head, ...lines] = (textAt(this.path) ?? "").split("\n").map(parseJson);
    refuseLaterVersion(this.path, head, VERSION);
    for (const line of lines) if (isLogLine(line)) this.take(line);
    this.size = size;
  }

  private forgetOlderHalf(): void {
    const lines = (textAt(this.path) ?? "").split("\n").slice(1);
    const current = [...this.latest].map(([checkout, { hashes, ...rest }]) =>
      JSON.stringify({
        checkout,
        ...rest,
        files: Object.fromEntries(hashes),
        whole: true,
      } satisfies LogLine),
    );
    const kept = [
      JSON.stringify({ version: VERSION }),
      ...lines.slice(Math.ceil(lines.length / 2)),
      ...current,
    ];
    writeAll([{ file: this.path, content: kept.join("\n") }]);
    for (const known of [this.manifests, this.contents]) known.clear();
    this.size = 0;
  }
}
