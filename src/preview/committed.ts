import { GitTree } from "../git/git-tree.js";
import { findRepository } from "../git/repository.js";
import { readOne } from "../git/tree.js";
import { decode } from "../syntax/decode.js";
import { MAX_BYTES } from "../syntax/limits.js";

/** A source as HEAD has it. Undefined where git has none or cannot say, and the page then compares nothing. */
export async function committedTextOf(file: string): Promise<string | undefined> {
  try {
    const repository = findRepository(file);
    const found =
      repository && (await readOne(await GitTree.ofHead(repository.root), file, MAX_BYTES));
    return found && decode(file, found.content).text;
  } catch {
    return undefined;
  }
}
