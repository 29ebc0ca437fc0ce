import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Failure, failure } from "../../diagnostics/failure.js";
import { findRepository } from "../../git/repository.js";
import { submodulesOf } from "../../git/submodules.js";
import { kindOf, realPath } from "../../support/file-system.js";
import { displayPath, upward } from "../../support/paths.js";
import type { Files } from "../files/view.js";
import { type Manifest, projectOfManifest, readManifest } from "../manifest/manifest.js";
import type { Selection } from "./project.js";

export const CONFIG_NAME = "whip.yml";

/** How a command was told which project to work on. */
export interface Request {
  readonly cwd: string;
  readonly config?: string;
  readonly overrides?: ReadonlyMap<string, string>;
  readonly only?: string;
}

export interface Surroundings {
  /** The nearest `whip.yml`, here or above. */
  readonly configPath?: string;
  /** The nearest manifests, if this is an app's own repository: one that has no `whip.yml` above them. */
  readonly manifests: readonly string[];
}

export function surroundingsOf(cwd: string): Surroundings {
  const top = findRepository(cwd)?.root;
  let [manifests, leftRepository] = [[] as string[], false];
  for (const folder of upward(cwd)) {
    const configPath = join(folder, CONFIG_NAME);
    if (kindOf(configPath) === "file" && basename(folder) !== "workflows")
      return { configPath, manifests: leftRepository ? manifests : [] };
    if (manifests.length === 0 && !leftRepository) {
      manifests = namesIn(folder)
        .filter((name) => projectOfManifest(name) !== undefined)
        .sort()
        .map((name) => join(folder, name));
    }
    leftRepository ||= folder === top;
  }
  return { manifests };
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A folder above may be closed to this user.
    return [];
  }
}

export function givenConfig({ cwd, config }: Request): string | undefined {
  if (config === undefined) return undefined;
  const path = resolve(cwd, config);
  return kindOf(path) === "folder"
    ? join(realPath(path), CONFIG_NAME)
    : join(realPath(dirname(path)), basename(path));
}

/** `--config` settles it. Without that, it is what lies around the current folder. */
export function surroundingsFor(request: Request): Surroundings {
  const configPath = givenConfig(request);
  return configPath === undefined ? surroundingsOf(request.cwd) : { configPath, manifests: [] };
}

/** The `whip.yml` of a manifest's project, if that is a checked-out submodule of the same repository. */
export async function submoduleConfig(
  files: Files,
  manifestFile: string,
  manifest: Manifest,
): Promise<string | undefined> {
  const root = findRepository(manifestFile)?.root;
  for (const { folder } of root === undefined ? [] : submodulesOf(root)) {
    const configPath = join(folder, manifest.config);
    if (kindOf(configPath) !== "file") continue;
    // A broken one may well be ours, and is then reported.
    const config = await (
      await import("./project.js")
    )
      .loadConfig(files, configPath)
      .catch(() => undefined);
    if (!config || config.values.name === projectOfManifest(manifestFile)) return configPath;
  }
  return undefined;
}

export function appSelection(
  configPath: string,
  manifestFile: string,
  { checkout }: Manifest,
): Selection {
  return { configPath, only: checkout, overrides: new Map([[checkout, dirname(manifestFile)]]) };
}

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

/** The project for a command that needs the sources. In an app that has them as a submodule, it covers that app alone. */
export async function locateProject(files: Files, request: Request): Promise<Selection> {
  const { cwd, overrides, only } = request;
  const { configPath, manifests } = surroundingsFor(request);
  for (const manifestFile of manifests) {
    const manifest = await readManifest(files, manifestFile);
    const inSubmodule = manifest && (await submoduleConfig(files, manifestFile, manifest));
    if (manifest && inSubmodule !== undefined)
      return appSelection(inSubmodule, manifestFile, manifest);
  }
  if (configPath === undefined) throw noProject(cwd, manifests.length > 0);
  return { configPath, overrides, only };
}
