// Where an app's sources are read from: its submodule at some commit, or a temporary clone.
import { dirname, join } from "node:path";
import { failure } from "../../diagnostics/failure.js";
import { GitTree } from "../../git/git-tree.js";
import { repositoryAt } from "../../git/repository.js";
import { findCommit } from "../../git/revisions.js";
import type { Submodule } from "../../git/submodules.js";
import { displayPath } from "../../support/paths.js";
import type { FoundApp } from "../config/discover.js";
import type { Manifest } from "../manifest/manifest.js";
import type { Context } from "./context.js";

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

/** The `whip.yml` to hold an app against, if `--config`, its submodule or `--fetch` gives one. */
export async function appConfig(
  context: Context,
  { manifestFile, submodule, configPath }: FoundApp,
  manifest: Manifest,
): Promise<string | undefined> {
  const { view, request } = context;
  // A working tree is held against what `whip generate` would read.
  if (configPath !== undefined && (!submodule || view.form === "working")) return configPath;
  const pin = submodule && (await view.tracked())?.pinOf(submodule.folder);
  if (submodule && pin !== undefined) {
    const pinned = await pinnedConfig(context, submodule, pin, manifest);
    // A hook never depends on the state of someone's clone, but CI must not pass by checking less.
    if (pinned !== undefined || view.form !== "committed") return pinned;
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
