// A manifest whose config is not in this repository is usually an app's. But if its sources are
// here, the config has been deleted or renamed, and the manifest alone would let their drift pass.
import { dirname, join, resolve } from "node:path";
import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { findRepository } from "../../git/repository.js";
import { readOne } from "../../git/tree.js";
import { displayPath } from "../../support/paths.js";
import { manifestIfSound } from "../manifest/manifest.js";
import type { Context } from "./context.js";

/** An error for the change that takes the config away, and a warning afterwards. */
export async function findLostConfig(
  { view, changes }: Context,
  manifestFile: string,
): Promise<Diagnostic | undefined> {
  const root = findRepository(manifestFile)?.root;
  const manifest = await manifestIfSound(view.outputs, manifestFile);
  if (root === undefined || !manifest) return undefined;
  const configPath = join(root, manifest.config);
  const [name] = manifest.entries[0]?.from ?? [];
  const source = name === undefined ? undefined : resolve(dirname(configPath), name);
  if (source === undefined || findRepository(source)?.root !== root) return undefined;
  if (!(await readOne(view.sources, source, 0)) || (await readOne(view.sources, configPath, 0)))
    return undefined;
  return (changes?.has(configPath) ? error : warning)(
    "lost-config",
    undefined,
    `${displayPath(manifestFile)} leads to ${displayPath(configPath)}, which is gone, so nothing holds ${displayPath(source)} against its outputs.`,
    "Bring it back, or run `whip generate --config` with its new place. If Whip is no longer used, delete the manifest and its files.",
  );
}
