// Sources as HEAD has them. Where git has none or cannot say, the page compares nothing.
import { bundleOf, bundleOfText } from "../compiler/bundle.js";
import { readSource } from "../compiler/read.js";
import { GitTree } from "../git/git-tree.js";
import { findRepository } from "../git/repository.js";
import { readOne } from "../git/tree.js";
import { findAmong } from "../project/plan/named-sources.js";
import { displayPath } from "../support/paths.js";
import { decode } from "../syntax/decode.js";
import { MAX_BYTES } from "../syntax/limits.js";

async function committed(
  file: string,
): Promise<{ readonly tree: GitTree; readonly text: string } | undefined> {
  const repository = findRepository(file);
  const tree = repository && (await GitTree.ofHead(repository.root));
  const found = tree && (await readOne(tree, file, MAX_BYTES));
  return found && { tree, text: decode(file, found.content).text };
}

export async function committedTextOf(file: string): Promise<string | undefined> {
  return (await committed(file))?.text;
}

/** As JSON. It runs on the watcher's thread at each save, so it compiles only to follow a `%use`, and then gives nothing for errors. */
export async function committedBundleOf(file: string): Promise<string | undefined> {
  const found = await committed(file);
  if (!found) return undefined;
  const [path, { text, tree }] = [displayPath(file), found];
  if (!text.includes("%use")) return JSON.stringify(bundleOfText(path, text));
  const { machine } = await readSource(path, text, findAmong(tree));
  return machine && JSON.stringify(bundleOf(machine));
}
