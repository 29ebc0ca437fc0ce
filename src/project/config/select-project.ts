// For the commands that work on one project or app: the nearest that `discover` finds on disk.
import { dirname } from "node:path";
import { type Failure, failure } from "../../diagnostics/failure.js";
import { listOf } from "../../diagnostics/wording.js";
import { findRepository } from "../../git/repository.js";
import { displayPath } from "../../support/paths.js";
import { View } from "../files/view.js";
import { WorkingTree } from "../files/working-tree.js";
import { type Origin, readManifest } from "../manifest/manifest.js";
import { CONFIG_NAME, configAbove } from "./config-file.js";
import { type Found, type Request, discover } from "./discover.js";
import type { Selection } from "./project.js";

export function noProject(cwd: string, inApp = false): Failure {
  return inApp
    ? failure(
        "no-project",
        "This is an app's checkout, and its sources are elsewhere.",
        "Run the command beside whip.yml, or name that with --config.",
      )
    : failure(
        "no-project",
        `There is no ${CONFIG_NAME} in ${displayPath(cwd) === "." ? "this folder" : displayPath(cwd)} or above it.`,
        "Run `whip init`, or name one with --config.",
      );
}

/** The project of an app's manifest, for that app alone. */
export function appSelection(
  configPath: string,
  manifestFile: string,
  { checkout }: Origin,
): Selection {
  return { configPath, only: checkout, overrides: new Map([[checkout, dirname(manifestFile)]]) };
}

/** The first that `suits`. Of several that only a search finds, none is the nearest. */
async function nearestThat(
  request: Request,
  suits: (found: Found) => boolean,
): Promise<{ readonly found?: Found; readonly sawApp: boolean }> {
  const view = new View("working", findRepository(request.cwd));
  const searched = new Map<string | undefined, Found>();
  let [sawApp, isSearching] = [false, false];
  for await (const found of discover({ view }, request)) {
    sawApp ||= found.kind === "app";
    isSearching ||= found.foundBy === "search";
    if (!suits(found)) continue;
    if (!isSearching) return { found, sawApp };
    if (!searched.has(found.configPath)) searched.set(found.configPath, found);
  }
  const configs = [...searched.keys()].filter((path) => path !== undefined);
  if (configs.length > 1)
    throw failure(
      "no-project",
      `This repository has several projects: ${listOf(configs.map(displayPath), "and")}.`,
      "Name one with --config.",
    );
  return { found: searched.get(configs[0]), sawApp };
}

export async function nearestProjectOrApp(request: Request): Promise<Found> {
  const { found } = await nearestThat(request, () => true);
  if (!found) throw noProject(request.cwd);
  return found;
}

/** For a command that needs the sources. In an app that has them as a submodule, it covers that app alone. */
export async function selectProject(request: Request): Promise<Selection> {
  const { cwd, overrides, only } = request;
  const { found, sawApp } = await nearestThat(
    request,
    ({ configPath }) => configPath !== undefined,
  );
  // An app's repository inside the project's folder has the sources above it.
  const configPath = found?.configPath ?? configAbove(cwd);
  if (configPath === undefined) throw noProject(cwd, sawApp);
  if (found?.kind !== "app" || !found.submodule) return { configPath, overrides, only };
  const manifest = await readManifest(new WorkingTree(), found.manifestFile);
  if (!manifest) throw noProject(cwd, true);
  return appSelection(configPath, found.manifestFile, manifest);
}
