import {
  type Stats,
  closeSync,
  lstatSync,
  openSync,
  readFileSync,
  readSync,
  readdirSync,
  statSync,
} from "node:fs";
import { join } from "node:path";
import { failure } from "../../diagnostics/failure.js";
import type { Listing, ReadOptions, Tree, TreeFile } from "../../git/tree.js";
import { whenFree } from "../../support/busy-files.js";
import { ifPresent, isSettled, kindOf, realPath } from "../../support/file-system.js";
import { displayPath } from "../../support/paths.js";

function readStart(path: string, length: number): Buffer {
  const [buffer, handle] = [Buffer.alloc(length), openSync(path, "r")];
  try {
    return buffer.subarray(0, readSync(handle, buffer));
  } finally {
    closeSync(handle);
  }
}

/** The plain file system. With `remembers`, a file is read again only when its size or times have changed. */
export class Disk implements Tree {
  private known = new Map<string, { readonly stats: Stats; readonly file: TreeFile }>();
  private older: Disk["known"] = new Map();
  private trustsMemory = false;

  constructor(private readonly remembers = false) {}

  /**
   * Forgets the files that were not read since the last call. With `trustsMemory`, the rest count as
   * unchanged without a look, so the caller must `forget` each one that changes.
   */
  startRound(trustsMemory: boolean): void {
    this.older = this.known;
    this.known = new Map();
    this.trustsMemory = trustsMemory;
  }

  /** Without a path, it forgets every file. */
  forget(path?: string): void {
    for (const memory of [this.known, this.older]) {
      if (path === undefined) memory.clear();
      else memory.delete(path);
    }
  }

  read(
    paths: readonly string[],
    { limit = Infinity }: ReadOptions = {},
  ): Promise<(TreeFile | undefined)[]> {
    return new Promise((done) => done(paths.map((path) => this.readNow(path, limit))));
  }

  readNow(path: string, limit = Infinity): TreeFile | undefined {
    const known = this.trustsMemory && (this.known.get(path) ?? this.older.get(path));
    if (known && !known.file.isLink) {
      this.known.set(path, known);
      return known.file;
    }
    return ifPresent(() => whenFree("read", () => this.readFile(path, limit)));
  }

  list(folder: string): Promise<Listing> {
    return new Promise((done) => {
      const listing = new Map<string, "file" | "folder">();
      for (const entry of ifPresent(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
        const kind = entry.isSymbolicLink()
          ? kindOf(join(folder, entry.name))
          : entry.isDirectory()
            ? "folder"
            : "file";
        if (kind) listing.set(entry.name, kind);
      }
      done(listing);
    });
  }

  resolve(path: string): Promise<string> {
    return new Promise((done) => done(realPath(path)));
  }

  private readFile(path: string, limit: number): TreeFile | undefined {
    const known = this.known.get(path) ?? this.older.get(path);
    if (known) this.forget(path);
    const own = lstatSync(path, { throwIfNoEntry: false });
    if (!own) return undefined;
    const isLink = own.isSymbolicLink();
    const stats = isLink ? statSync(path, { throwIfNoEntry: false }) : own;
    if (!stats) return { content: Buffer.alloc(0), executable: false, isLink };
    if (!stats.isFile())
      throw failure(
        "file-system",
        `Cannot use ${displayPath(path)}: it is ${stats.isDirectory() ? "a folder" : "not a plain file"}.`,
        "Move it away, or name a file.",
      );

    const same =
      known?.stats.ino === stats.ino &&
      known.stats.size === stats.size &&
      known.stats.ctimeMs === stats.ctimeMs &&
      known.stats.mtimeMs === stats.mtimeMs;
    const isWorthKeeping = this.remembers && stats.size <= limit && isSettled(stats);
    const file = same
      ? known.file
      : {
          content: stats.size > limit ? readStart(path, limit + 1) : readFileSync(path),
          executable: (stats.mode & 0o100) !== 0,
          isLink,
        };
    if (isWorthKeeping) this.known.set(path, same ? known : { stats, file });
    return file;
  }
}
