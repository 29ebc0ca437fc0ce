export interface TreeFile {
  readonly content: Buffer;
  readonly executable: boolean;
  /** The path is a symbolic link on disk. */
  readonly isLink?: boolean;
}

export type Listing = ReadonlyMap<string, "file" | "folder">;

/** Files in one of three forms: a working tree, an index or a commit. Paths are absolute. */
export interface Tree {
  /** Undefined for a file that is not there. A file longer than `limit` may come back cut, but still longer. */
  read(paths: readonly string[], limit?: number): Promise<(TreeFile | undefined)[]>;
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
  return (await tree.read([path], limit))[0];
}
