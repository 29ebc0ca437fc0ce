import { isAbsolute, join, posix, relative, resolve } from "node:path";
import { failure } from "../diagnostics/failure.js";
import { kindOf } from "../support/file-system.js";
import { groupBy } from "../support/group.js";
import { foldCase, relativePathInside, toPosix } from "../support/paths.js";
import { isBlobOf, readBlobs } from "./blobs.js";
import { contentBehind, isLfsPointer } from "./lfs.js";
import { isBeforeFirstCommit } from "./revisions.js";
import { type RunOptions, fieldsOf, gitOutput } from "./run.js";
import type { Listing, ReadOptions, Tree, TreeFile } from "./tree.js";

interface Entry {
  readonly mode: string;
  readonly id: string;
  readonly unmerged: boolean;
}

const [EXECUTABLE, LINK, SUBMODULE] = ["100755", "120000", "160000"];
const MOST_LINKS = 40;

/** A file that is as its reader expected. Its bytes are seldom asked for, so they are not copied until then. */
class ConfirmedFile implements TreeFile {
  constructor(
    readonly knownAs: string | Uint8Array,
    readonly executable: boolean,
  ) {}

  get content(): Buffer {
    return Buffer.from(this.knownAs);
  }
}

/** The fields of `ls-files --stage` or of `ls-tree`, by path. */
function parseEntries(fields: readonly string[], isIndex: boolean): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const field of fields) {
    const tab = field.indexOf("\t");
    const id = isIndex
      ? field.slice(7, tab - 2)
      : field.slice(field.lastIndexOf(" ", tab) + 1, tab);
    entries.set(field.slice(tab + 1), {
      mode: field.slice(0, 6),
      id,
      unmerged: isIndex && field[tab - 1] !== "0",
    });
  }
  return entries;
}

function groupByFolder(entries: ReadonlyMap<string, Entry>): Map<string, Listing> {
  const folders = new Map<string, Map<string, "file" | "folder">>();
  const add = (path: string, kind: "file" | "folder"): void => {
    const slash = path.lastIndexOf("/");
    const parent = path.slice(0, Math.max(0, slash));
    const known = folders.get(parent);
    folders.set(
      parent,
      (known ?? new Map<string, "file" | "folder">()).set(path.slice(slash + 1), kind),
    );
    if (!known && parent !== "") add(parent, "folder");
  };
  for (const [path, { mode }] of entries) add(path, mode === SUBMODULE ? "folder" : "file");
  return folders;
}

/**
 * An index or a commit. It lists its files in one process, and reads any number of them in one more.
 *
 * A path that is not there finds one that differs only in letter case. On a Mac, git keeps the
 * spelling that it saw first, so it may hold `flows/` where the disk also answers to `Flows/`.
 */
export class GitTree implements Tree {
  private folders: Map<string, Listing> | undefined;
  /** Every file and folder, by its path with the case folded. */
  private spellings: Map<string, string[]> | undefined;
  /** The target of each symbolic link, once it has been read. */
  private readonly links = new Map<string, string | undefined>();
  private readonly files = new Map<string, TreeFile | undefined>();

  private constructor(
    readonly root: string,
    private readonly entries: ReadonlyMap<string, Entry>,
    private readonly index?: RunOptions,
  ) {
    for (const [path, { mode }] of entries) if (mode === LINK) this.links.set(path, undefined);
  }

  /** The index that the commit under way will be made from. */
  static async ofIndex(root: string): Promise<GitTree> {
    const options = { committing: true };
    const output = await gitOutput(root, ["ls-files", "--stage", "-z"], options);
    return new GitTree(root, parseEntries(fieldsOf(output), true), options);
  }

  /** The files of the index that git leaves out of the working tree, as in a sparse checkout. */
  static async ofLeftOut(root: string): Promise<GitTree> {
    const fields = fieldsOf(await gitOutput(root, ["ls-files", "-t", "--stage", "-z"]));
    const leftOut = fields.filter((field) => field.startsWith("S ")).map((field) => field.slice(2));
    return new GitTree(root, parseEntries(leftOut, true));
  }

  /** With no commit, the tree is empty. */
  static async ofCommit(root: string, commit: string | undefined): Promise<GitTree> {
    const output =
      commit === undefined
        ? undefined
        : await gitOutput(root, ["ls-tree", "-r", "-z", commit, "--"]);
    return new GitTree(root, parseEntries(fieldsOf(output), false));
  }

  /** Empty before the first commit. */
  static async ofHead(root: string): Promise<GitTree> {
    try {
      return await GitTree.ofCommit(root, "HEAD");
    } catch (thrown) {
      if (await isBeforeFirstCommit(root)) return GitTree.ofCommit(root, undefined);
      throw thrown;
    }
  }

  /** The absolute paths of the files whose path in the repository matches. */
  find(pattern: RegExp): string[] {
    return [...this.entries.keys()]
      .filter((path) => pattern.test(path))
      .map((path) => join(this.root, path));
  }

  has(file: string): boolean {
    return this.entries.has(relativePathInside(this.root, file) ?? "");
  }

  /** The commit that a submodule is pinned at. */
  pinOf(folder: string): string | undefined {
    const entry = this.entries.get(relativePathInside(this.root, folder) ?? "");
    return entry?.mode === SUBMODULE ? entry.id : undefined;
  }

  get hasLinks(): boolean {
    return this.links.size > 0;
  }

  async resolve(path: string): Promise<string> {
    const below = relativePathInside(this.root, path);
    return below === undefined || !this.hasLinks
      ? path
      : resolve(this.root, await this.follow(below));
  }

  async list(folder: string): Promise<Listing> {
    const below = await this.follow(relativePathInside(this.root, folder) ?? "..");
    const folders = (this.folders ??= groupByFolder(this.entries));
    const listing = new Map(folders.get(below) ?? folders.get(this.respell(below)));
    for (const name of this.hasLinks ? listing.keys() : []) {
      const target = await this.follow(posix.join(below, name));
      const isOutside = target.startsWith("..") || isAbsolute(target);
      const leadsToFolder = isOutside
        ? kindOf(resolve(this.root, target)) === "folder"
        : folders.has(target);
      if (leadsToFolder) listing.set(name, "folder");
    }
    return listing;
  }

  async read(
    paths: readonly string[],
    { expected }: ReadOptions = {},
  ): Promise<(TreeFile | undefined)[]> {
    const asked: string[] = [];
    for (const path of paths) {
      const below = relativePathInside(this.root, path) ?? "..";
      asked.push(this.hasLinks ? await this.follow(below) : below);
    }
    const stored = asked.map((path) => (this.entries.has(path) ? path : this.respell(path)));
    await this.load(stored, expected);
    return stored.map((path, index) => {
      const file = this.files.get(path);
      return file && path !== asked[index]
        ? { content: file.content, executable: file.executable, storedAt: join(this.root, path) }
        : file;
    });
  }

  /** Puts the files that are not yet in `this.files` there. */
  private async load(paths: readonly string[], expected: ReadOptions["expected"]): Promise<void> {
    const unread = new Map<string, Entry>();
    for (const [index, path] of paths.entries()) {
      const entry = this.entries.get(path);
      if (!entry || entry.mode === SUBMODULE || entry.mode === LINK || this.files.has(path))
        continue;
      if (entry.unmerged)
        throw failure(
          "merge-conflict",
          `${path} has a merge conflict.`,
          "Resolve it, and `git add` it.",
        );
      const content = expected?.[index];
      if (content?.length && isBlobOf(entry.id, content))
        this.files.set(path, new ConfirmedFile(content, entry.mode === EXECUTABLE));
      else unread.set(path, entry);
    }
    const blobs = await readBlobs(
      this.root,
      [...unread.values()].map(({ id }) => id),
    );
    const announced = blobs.some((blob) => blob.length === 0)
      ? await this.intendedToAdd()
      : undefined;
    for (const [index, [path, { mode }]] of [...unread].entries()) {
      const blob = announced?.has(path) ? undefined : blobs[index];
      const content =
        blob && isLfsPointer(blob)
          ? await contentBehind(this.root, join(this.root, path), blob)
          : blob;
      this.files.set(path, content && { content, executable: mode === EXECUTABLE });
    }
  }

  /** The one path in the tree that differs from this one only in letter case, or else this one. */
  private respell(path: string): string {
    this.folders ??= groupByFolder(this.entries);
    this.spellings ??= groupBy([...this.entries.keys(), ...this.folders.keys()], foldCase);
    const [only = path, ...others] = this.spellings.get(foldCase(path)) ?? [];
    return others.length === 0 ? only : path;
  }

  /** `git add -N` lists an empty file that the commit will not hold. */
  private async intendedToAdd(): Promise<Set<string>> {
    const args = ["diff-files", "--name-only", "-z", "--diff-filter=A", "--ita-invisible-in-index"];
    return new Set(this.index ? fieldsOf(await gitOutput(this.root, args, this.index)) : []);
  }

  /** Where the links in a path lead, relative to the top. That may be outside the repository. */
  private async follow(path: string): Promise<string> {
    let parts = path.split("/");
    for (
      let length = 1, followed = 0;
      this.hasLinks && length <= parts.length && followed < MOST_LINKS;
      length++
    ) {
      const link = parts.slice(0, length).join("/");
      if (!this.links.has(link)) continue;
      if (this.links.get(link) === undefined) await this.readLinks();
      const target = resolve(
        this.root,
        posix.dirname(link),
        this.links.get(link) ?? "",
        ...parts.slice(length),
      );
      parts = toPosix(relative(this.root, target)).split("/");
      [length, followed] = [0, followed + 1];
    }
    return parts.join("/");
  }

  private async readLinks(): Promise<void> {
    const paths = [...this.links.keys()];
    const targets = await readBlobs(
      this.root,
      paths.map((path) => this.entries.get(path)?.id ?? ""),
    );
    paths.forEach((path, index) => this.links.set(path, targets[index]?.toString() ?? ""));
  }
}
