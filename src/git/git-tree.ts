import { join, posix } from "node:path";
import { failure } from "../diagnostics/failure.js";
import { relativePathInside } from "../support/paths.js";
import { findCommit } from "./repository.js";
import { type RunOptions, fieldsOf, gitOutput } from "./run.js";
import type { Listing, Tree, TreeFile } from "./tree.js";

interface Entry {
  readonly mode: string;
  readonly id: string;
  readonly unmerged: boolean;
}

const [EXECUTABLE, LINK, SUBMODULE] = ["100755", "120000", "160000"];
const MOST_LINKS = 40;

async function readBlobs(root: string, ids: readonly string[]): Promise<Buffer[]> {
  if (ids.length === 0) return [];
  const output = await gitOutput(root, ["cat-file", "--batch"], { input: `${ids.join("\n")}\n` });
  let at = 0;
  return ids.map((id) => {
    const start = output.indexOf(10, at) + 1;
    const size = / blob (\d+)\n$/.exec(output.toString("latin1", at, start))?.[1];
    if (size === undefined)
      throw failure(
        "git",
        `The repository ${root} lacks the object ${id}.`,
        "Run `git fetch`, or `git fsck`.",
      );
    at = start + Number(size) + 1;
    return output.subarray(start, at - 1);
  });
}

/** An index or a commit. It lists its files in one process, and reads any number of them in one more. */
export class GitTree implements Tree {
  private folders: Map<string, Map<string, "file" | "folder">> | undefined;
  private readonly links: Map<string, string | undefined>;

  private constructor(
    readonly root: string,
    private readonly entries: ReadonlyMap<string, Entry>,
    private readonly index?: RunOptions,
  ) {
    this.links = new Map();
    for (const [path, { mode }] of entries) if (mode === LINK) this.links.set(path, undefined);
  }

  private static parse(output: Buffer, isIndex: boolean): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    for (const field of fieldsOf(output)) {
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

  /** The index that the commit under way will be made from. */
  static async ofIndex(root: string): Promise<GitTree> {
    const options = { committing: true };
    return new GitTree(
      root,
      GitTree.parse(await gitOutput(root, ["ls-files", "--stage", "-z"], options), true),
      options,
    );
  }

  /** With no commit, the tree is empty. */
  static async ofCommit(root: string, commit: string | undefined): Promise<GitTree> {
    return new GitTree(
      root,
      commit === undefined
        ? new Map()
        : GitTree.parse(await gitOutput(root, ["ls-tree", "-r", "-z", commit]), false),
    );
  }

  /** Empty before the first commit. */
  static async ofHead(root: string): Promise<GitTree> {
    return GitTree.ofCommit(root, await findCommit(root, "HEAD"));
  }

  /** The absolute paths of the files whose path in the repository matches. */
  find(pattern: RegExp): string[] {
    return [...this.entries.keys()]
      .filter((path) => pattern.test(path))
      .map((path) => join(this.root, path));
  }

  /** The commit that a submodule is pinned at. */
  pinOf(folder: string): string | undefined {
    const entry = this.entries.get(relativePathInside(this.root, folder) ?? "");
    return entry?.mode === SUBMODULE ? entry.id : undefined;
  }

  async resolve(path: string): Promise<string> {
    const below = relativePathInside(this.root, path);
    return below === undefined || this.links.size === 0
      ? path
      : join(this.root, await this.follow(below));
  }

  async list(folder: string): Promise<Listing> {
    const below = await this.follow(relativePathInside(this.root, folder) ?? "..");
    const listing = new Map((this.folders ??= this.groupByFolder()).get(below));
    for (const name of this.links.size > 0 ? listing.keys() : []) {
      const target = await this.follow(posix.join(below, name));
      if (this.folders.has(target)) listing.set(name, "folder");
    }
    return listing;
  }

  async read(paths: readonly string[]): Promise<(TreeFile | undefined)[]> {
    const found: (readonly [path: string, entry: Entry | undefined])[] = [];
    for (const path of paths) {
      const below = await this.follow(relativePathInside(this.root, path) ?? "..");
      const entry = this.entries.get(below);
      if (entry?.unmerged)
        throw failure(
          "merge-conflict",
          `${below} has a merge conflict.`,
          "Resolve it, and `git add` it.",
        );
      found.push([below, entry?.mode === SUBMODULE || entry?.mode === LINK ? undefined : entry]);
    }
    const blobs = await readBlobs(
      this.root,
      found.flatMap(([, entry]) => entry?.id ?? []),
    );
    const announced = blobs.some((blob) => blob.length === 0)
      ? await this.intendedToAdd()
      : undefined;
    let next = 0;
    return found.map(([path, entry]) => {
      const content = entry && blobs[next++];
      return content && !announced?.has(path)
        ? { content, executable: entry.mode === EXECUTABLE }
        : undefined;
    });
  }

  /** `git add -N` lists an empty file that the commit will not hold. */
  private async intendedToAdd(): Promise<Set<string>> {
    const args = ["diff-files", "--name-only", "-z", "--diff-filter=A", "--ita-invisible-in-index"];
    return new Set(this.index ? fieldsOf(await gitOutput(this.root, args, this.index)) : []);
  }

  private async follow(path: string): Promise<string> {
    let parts = path.split("/");
    for (
      let length = 1, followed = 0;
      this.links.size > 0 && length <= parts.length && followed < MOST_LINKS;
      length++
    ) {
      const link = parts.slice(0, length).join("/");
      if (!this.links.has(link)) continue;
      if (this.links.get(link) === undefined) await this.readLinks();
      const target = this.links.get(link) ?? "";
      const inside = posix.isAbsolute(target)
        ? (relativePathInside(this.root, target) ?? "..")
        : posix.join(posix.dirname(link), target);
      parts = posix
        .join(inside, ...parts.slice(length))
        .replace(/^\.$|\/$/, "")
        .split("/");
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

  private groupByFolder(): Map<string, Map<string, "file" | "folder">> {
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
    for (const [path, { mode }] of this.entries) add(path, mode === SUBMODULE ? "folder" : "file");
    return folders;
  }
}
