import {
  chmodSync,
  lstatSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  symlinkSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { Failure, diagnosticsOf } from "../../../diagnostics/failure.js";
import { ifPresent, kindOf, namesIn, realPath } from "../../../support/file-system.js";
import { displayPath, upward } from "../../../support/paths.js";
import { remove, temporaryOf, writeAll } from "../../files/atomic.js";

/** What a path holds. A new file has no `mode` yet, and gets the usual one. */
type Entry =
  | { readonly content: Buffer; readonly executable: boolean; readonly mode?: number }
  | { readonly link: string }
  | undefined;

/** A change to something other than a file, such as a setting of git's. */
export interface Step {
  run(): Promise<void> | void;
  undo(): Promise<void> | void;
}

/** Windows has no execute bit, and git there runs any script. */
const HAS_EXECUTE_BIT = process.platform !== "win32";

function entryOnDisk(path: string): Entry {
  try {
    const stats = ifPresent(() => lstatSync(path));
    if (!stats) return undefined;
    if (stats.isSymbolicLink()) return { link: readlinkSync(path) };
    return {
      content: stats.isFile() || stats.isDirectory() ? readFileSync(path) : Buffer.alloc(0),
      executable: (stats.mode & 0o100) !== 0,
      mode: stats.mode & 0o7777,
    };
  } catch (thrown) {
    throw new Failure(diagnosticsOf(thrown, displayPath(path)));
  }
}

function putOnDisk(path: string, entry: Entry): void {
  if (!entry) remove(path);
  else if ("link" in entry) {
    remove(temporaryOf(path));
    symlinkSync(entry.link, temporaryOf(path));
    renameSync(temporaryOf(path), path);
  } else
    writeAll([{ file: path, ...entry }], () => {
      if (entry.mode !== undefined) chmodSync(temporaryOf(path), entry.mode);
    });
}

function areSame(a: Entry, b: Entry): boolean {
  if (!a || !b) return a === b;
  if ("link" in a || "link" in b) return "link" in a && "link" in b && a.link === b.link;
  return a.content.equals(b.content) && (a.executable === b.executable || !HAS_EXECUTE_BIT);
}

/** Bytes that are not UTF-8 are read one by one, so that they are written back as they were. */
function encodingOf(content: Buffer): "utf8" | "latin1" {
  return Buffer.from(content.toString()).equals(content) ? "utf8" : "latin1";
}

function removeIfEmpty(folder: string): void {
  if (kindOf(folder) === "folder" && realPath(folder) === folder && namesIn(folder).length === 0)
    rmdirSync(folder);
}

/** Changes to a user's files that are worked out in memory, and then made all together or not at all. */
export class Draft {
  /** These run before the files change, and these after. */
  readonly firstSteps: Step[] = [];
  readonly lastSteps: Step[] = [];
  /** These go too, if the changes leave them empty. */
  readonly spareFolders: string[] = [];
  private readonly originals = new Map<string, Entry>();
  private readonly drafted = new Map<string, Entry>();

  /** Every path that was looked at. */
  get seenPaths(): string[] {
    return [...this.originals.keys()];
  }

  get changedPaths(): string[] {
    return [...this.drafted.keys()].filter((path) => !areSame(this.at(path), this.original(path)));
  }

  has(path: string): boolean {
    return this.at(path) !== undefined;
  }

  isLink(path: string): boolean {
    return "link" in (this.at(path) ?? {});
  }

  areAlike(path: string, other: string): boolean {
    return areSame(this.at(path), this.at(other));
  }

  /** Whether git would run the file as a hook. */
  isRunnable(path: string): boolean {
    const file = this.fileAt(path);
    return file !== undefined && (file.executable || !HAS_EXECUTE_BIT);
  }

  isNewExecutable(path: string): boolean {
    return !this.original(path) && this.fileAt(path)?.executable === true;
  }

  bytes(path: string): Buffer | undefined {
    return this.fileAt(path)?.content;
  }

  text(path: string): string | undefined {
    const content = this.bytes(path);
    return content?.toString(encodingOf(content));
  }

  /** Writes through a link. The file keeps its mode, unless `executable` adds to it. */
  write(path: string, content: string | Buffer, executable = false): void {
    const old = this.fileAt(path);
    const keepsMode = old && (old.executable || !executable);
    this.drafted.set(this.behindLink(path), {
      ...(keepsMode ? old : { executable }),
      content:
        typeof content === "string"
          ? Buffer.from(content, old && encodingOf(old.content))
          : content,
    });
  }

  remove(path: string): void {
    this.drafted.set(path, undefined);
  }

  /** Within one folder, so that a relative link still holds. */
  move(from: string, to: string): void {
    const entry = this.at(from);
    // The new name is written first, so that a run that is killed loses nothing.
    for (const path of [to, from]) this.drafted.delete(path);
    this.drafted.set(to, entry).set(from, undefined);
  }

  /** Makes every change. If one fails, those before it are undone. */
  async apply(): Promise<void> {
    const done: Step[] = [];
    const files = this.changedPaths.map((path) => this.stepFor(path));
    try {
      for (const step of [...this.firstSteps, ...files, ...this.lastSteps]) {
        done.unshift(step);
        await step.run();
      }
    } catch (thrown) {
      for (const step of done) {
        try {
          await step.undo();
        } catch {
          // The first error says what is wrong, and the other steps can still be undone.
        }
      }
      throw thrown;
    }
    for (const folder of this.spareFolders) removeIfEmpty(folder);
  }

  private stepFor(path: string): Step {
    const newFolders = [...upward(dirname(path))].filter((folder) => !kindOf(folder));
    return {
      run: () => putOnDisk(path, this.at(path)),
      undo: () => {
        if (!areSame(entryOnDisk(path), this.original(path))) putOnDisk(path, this.original(path));
        newFolders.forEach(removeIfEmpty);
      },
    };
  }

  private original(path: string): Entry {
    if (!this.originals.has(path)) this.originals.set(path, entryOnDisk(path));
    return this.originals.get(path);
  }

  private at(path: string): Entry {
    return this.drafted.has(path) ? this.drafted.get(path) : this.original(path);
  }

  /** Where a link leads in the end, or the path itself. */
  private behindLink(path: string): string {
    const entry = this.at(path);
    return entry && "link" in entry ? realPath(resolve(dirname(path), entry.link)) : path;
  }

  private fileAt(path: string): Extract<Entry, { content: Buffer }> | undefined {
    const entry = this.at(this.behindLink(path));
    return entry && "content" in entry ? entry : undefined;
  }
}
