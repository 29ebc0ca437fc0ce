export interface TreeFile {
  readonly content: Buffer;
  /** What the reader expected, where git has confirmed it by its id. */
  readonly knownAs?: string | Uint8Array;
  readonly executable: boolean;
  /** The path is a symbolic link on disk. */
  readonly isLink?: boolean;
  /** The file's real path, where that differs in letter case from the one that was asked for. */
  readonly storedAt?: string;
  /** A sparse checkout leaves it out of the working tree, so this is the index's content. */
  readonly isLeftOut?: boolean;
}

export interface ReadOptions {
  /** A longer file may come back cut, but still longer than this. */
  readonly limit?: number;
  /** What each file most likely holds. Git can confirm that from an id, without reading the file. */
  readonly expected?: readonly (string | Uint8Array | undefined)[];
}

export type Listing = ReadonlyMap<string, "file" | "folder">;

/** Files in one of three forms: a working tree, an index or a commit. Paths are absolute. */
export interface Tree {
  /** Undefined for a file that is not there. */
  read(paths: readonly string[], options?: ReadOptions): Promise<(TreeFile | undefined)[]>;
  /** Empty for a folder that is not there. */
  list(folder: string): Promise<Listing>;
  /** The path with its symbolic links followed, as far as they exist. */
  resolve(path: string): Promise<string>;
}

export async function readOne(
  tree: Tree,
  path: string,
  limit?: number,
): Promise<TreeFile | undefined> {
  return (await tree.read([path], { limit }))[0];
}
