import { remove, temporaryOf, writeAll } from "../files/atomic.js";
import { localPath, printEntries, readEntries } from "../files/local-folder.js";
import type { ManifestEntry } from "./manifest.js";

/**
 * What a run is about to write in each checkout, by the checkout's folder. It is written first and
 * removed last, so after a kill the next run knows Whip's own files though the manifest does not.
 */
export class Journal {
  private readonly path: string;
  private readonly pending: Map<string, ManifestEntry[]>;

  constructor(root: string) {
    this.path = localPath(root, "journal.json");
    remove(temporaryOf(this.path));
    this.pending = readEntries(this.path, "pending", (value): value is ManifestEntry[] =>
      Array.isArray(value),
    );
  }

  /** Undefined unless a run was cut short in this checkout. */
  unfinished(folder: string): readonly ManifestEntry[] | undefined {
    return this.pending.get(folder);
  }

  begin(folder: string, entries: readonly ManifestEntry[]): void {
    const all = [...(this.pending.get(folder) ?? []), ...entries];
    this.pending.set(folder, [
      ...new Map(
        all.map(({ path, sha256, from }) => [`${sha256} ${path}`, { path, sha256, from }]),
      ).values(),
    ]);
    this.save();
  }

  end(folder: string): void {
    if (this.pending.delete(folder)) this.save();
  }

  private save(): void {
    if (this.pending.size === 0) remove(this.path);
    else writeAll([{ file: this.path, content: printEntries("pending", this.pending) }]);
  }
}
