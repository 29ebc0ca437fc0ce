import { dirname, join } from "node:path";
import { failure } from "../../diagnostics/failure.js";
import { GitTree } from "../../git/git-tree.js";
import { findCommit, findRepository, repositoryAt } from "../../git/repository.js";
import { type Submodule, sameRemote, submodulesOf } from "../../git/submodules.js";
import { displayPath } from "../../support/paths.js";
import { submoduleConfig } from "../config/discover.js";
import { onDisk } from "../files/view.js";
import type { Manifest } from "../manifest/manifest.js";
import type { Context } from "./context.js";

/** The submodule that holds an app's sources, whether or not it is checked out. */
export async function sourcesSubmodule(
  manifestFile: string,
  manifest: Manifest,
): Promise<Submodule | undefined> {
  const root = findRepository(manifestFile)?.root;
  const submodules = root === undefined ? [] : submodulesOf(root);
  const configPath =
    submodules.length > 0 ? await submoduleConfig(onDisk(), manifestFile, manifest) : undefined;
  return submodules.find(({ folder, url }) =>
    configPath === undefined
      ? sameRemote(url, manifest.repo ?? "")
      : join(folder, manifest.config) === configPath,
  );
}

/** Makes the sources at a pinned commit readable through the view, and gives the path of their `whip.yml`. */
export async function pinnedConfig(
  context: Context,
  { folder, url }: Submodule,
  pin: string,
  manifest: Manifest,
): Promise<string | undefined> {
  if (repositoryAt(folder) && (await findCommit(folder, pin)) !== undefined) {
    context.view.pin(await GitTree.ofCommit(folder, pin));
    return join(folder, manifest.config);
  }
  if (!context.request.fetch) return undefined;
  return join(
    (await context.fetch(manifest.repo ?? url, dirname(folder), { commit: pin })).tree.root,
    manifest.config,
  );
}

/** The `whip.yml` to hold an app against, if its submodule or `--fetch` gives one. */
export async function appConfig(
  context: Context,
  manifestFile: string,
  manifest: Manifest,
  submodule: Submodule | undefined,
): Promise<string | undefined> {
  const { view, request } = context;
  const home =
    submodule && view.home && ((await view.atHome()) ?? (await GitTree.ofIndex(view.home.root)));
  // In a working tree, the pin is what `git add` would record.
  const checkedOut =
    submodule && view.form === "working" && repositoryAt(submodule.folder)
      ? await findCommit(submodule.folder, "HEAD")
      : undefined;
  const pin = checkedOut ?? (submodule && home?.pinOf(submodule.folder));
  if (submodule && pin !== undefined) {
    const configPath = await pinnedConfig(context, submodule, pin, manifest);
    // A hook never depends on the state of someone's clone, but CI must not pass by checking less.
    if (configPath !== undefined || view.form !== "committed") return configPath;
    throw failure(
      "missing-submodule",
      `The submodule ${displayPath(submodule.folder)} does not have its pinned commit.`,
      "Run `git submodule update --init`, or add --fetch.",
    );
  }
  if (!request.fetch) return undefined;
  if (manifest.repo === undefined) {
    throw failure(
      "no-remote",
      `${displayPath(manifestFile)} does not say where its sources are.`,
      "Set `repo` in whip.yml, run `whip generate`, and commit the manifest.",
    );
  }
  return join(
    (await context.fetch(manifest.repo, dirname(manifestFile))).tree.root,
    manifest.config,
  );
}
