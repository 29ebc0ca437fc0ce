import { join } from "node:path";
import { failure } from "../diagnostics/failure.js";
import { digestOf } from "../support/digest.js";
import { namesIn } from "../support/file-system.js";
import { commonFolderOf, repositoryAt } from "./repository.js";
import { gitOutput, linesOf } from "./run.js";

/** Whether git would store this content under this id. The id's length tells its algorithm. */
export function isBlobOf(id: string, content: string | Uint8Array): boolean {
  const head = `blob ${Buffer.byteLength(content)}\0`;
  return digestOf(id.length === 40 ? "sha1" : "sha256", head, content) === id;
}

function isPartialClone(root: string): boolean {
  const repository = repositoryAt(root);
  const packs = repository ? namesIn(join(commonFolderOf(repository), "objects", "pack")) : [];
  return packs.some((name) => name.endsWith(".promisor"));
}

/** Reads any number of blobs in one process. */
export async function readBlobs(root: string, ids: readonly string[]): Promise<Buffer[]> {
  if (ids.length === 0) return [];
  const input = `${ids.join("\n")}\n`;
  // `cat-file` would fetch each missing blob by itself. `pack-objects` fetches them all at once.
  if (ids.length > 1 && isPartialClone(root))
    await gitOutput(root, ["pack-objects", "--stdout", "--quiet", "--window=0"], { input });
  const output = await gitOutput(root, ["cat-file", "--batch", "--buffer"], { input });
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

/** The ids of the objects with names such as `HEAD:whip.yml` or `:0:whip.yml`. Undefined where a name leads to none of that type. */
export async function idsOfNamed(
  root: string,
  names: readonly string[],
  type?: "blob",
): Promise<(string | undefined)[]> {
  if (names.length === 0) return [];
  const input = names.map((name) => `${name.replace(/[\r\n]/g, " ")}\n`).join("");
  const answers = linesOf(await gitOutput(root, ["cat-file", "--batch-check"], { input }));
  const found = new RegExp(`^([\\da-f]{40,64}) ${type ?? "\\w+"} \\d+$`);
  return answers.map((line) => found.exec(line)?.[1]);
}

/** Reads blobs by such names. */
export async function readNamedBlobs(
  root: string,
  names: readonly string[],
): Promise<(Buffer | undefined)[]> {
  const ids = await idsOfNamed(root, names, "blob");
  const found = [...new Set(ids.filter((id) => id !== undefined))];
  const blobs = await readBlobs(root, found);
  const byId = new Map(found.map((id, index) => [id, blobs[index]]));
  return ids.map((id) => (id === undefined ? undefined : byId.get(id)));
}
