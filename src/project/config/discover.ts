// The one way to find a project. The check covers everything that `discover` finds, and every other
// command takes the nearest of them.
import { dirname, join, resolve } from "node:path";
import type { Changes } from "../../git/changes.js";
import type { GitTree } from "../../git/git-tree.js";
import { findRepository, mayBeSparse } from "../../git/repository.js";
import { unlessGitIsMissing } from "../../git/run.js";
import { localValuesOf } from "../../git/settings.js";
import { type Submodule, sameRemote, submodulesOf } from "../../git/submodules.js";
import { readOne } from "../../git/tree.js";
import { MAX_BYTES } from "../../syntax/limits.js";
import { inRealFolder, kindOf, namesIn, realPath } from "../../support/file-system.js";
import { relativePathInside, upward } from "../../support/paths.js";
import type { View } from "../files/view.js";
import { type Files, WorkingTree } from "../files/working-tree.js";
import { manifestAtBase, manifestIfSound, projectOfManifest } from "../manifest/manifest.js";
import { CONFIG_NAME, configAbove } from "./config-file.js";
import { outlineOf } from "./read-config.js";

/** The git setting in which `whip hooks install --config` notes a config, for the hook to find. */
export const CONFIG_SETTING = "whip.config";

/** How a command was told which project to work on. */
export interface Request {
  readonly cwd: string;
  readonly config?: string;
  readonly overrides?: ReadonlyMap<string, string>;
  readonly only?: string;
  /** The git hook that is running. A hook covers its whole repository. */
  readonly hook?: string;
  /** The configs that the hook's script names, by their paths in the repository. */
  readonly hookConfigs?: readonly string[];
}

export interface FoundProject {
  readonly kind: "project";
  readonly configPath: string;
  /** `--config`; the current folder or one above; a manifest; or a search of the files that git has. */
  readonly foundBy: "flag" | "folder" | "manifest" | "search";
  /** The manifest that led here. A project is found once for each of them. */
  readonly manifestFile?: string;
}

/** A checkout whose sources are in another repository. */
export interface FoundApp {
  readonly kind: "app";
  readonly manifestFile: string;
  readonly foundBy: "flag" | "folder" | "search";
  /** The submodule that holds the sources, whether or not it is checked out. */
  readonly submodule?: Submodule;
  /** Where `whip.yml` is on disk, if the flag or the submodule says. */
  readonly configPath?: string;
}

export type Found = FoundProject | FoundApp;

/** Where to look: the files as a command sees them, and what a change under way has touched. */
export interface Place {
  readonly view: View;
  readonly changes?: Changes;
}

export function givenConfig({ cwd, config }: Request): string | undefined {
  if (config === undefined) return undefined;
  const path = resolve(cwd, config);
  return kindOf(path) === "folder" ? join(realPath(path), CONFIG_NAME) : inRealFolder(path);
}

/** The manifests in a folder, or in the nearest one above that has any. The search ends at `last`. */
function manifestsAbove(cwd: string, last: readonly (string | undefined)[]): string[] {
  for (const folder of upward(cwd)) {
    const names = namesIn(folder).filter((name) => projectOfManifest(name) !== undefined);
    if (names.length > 0 || last.includes(folder))
      return names.sort().map((name) => join(folder, name));
  }
  return [];
}

/** Whether a file is the config of the project `name`. A broken one may well be, and is then reported. */
async function isConfigOf(
  files: Files,
  configPath: string,
  name: string | undefined,
): Promise<boolean> {
  const file = await readOne(files, configPath, MAX_BYTES);
  const outline = file && outlineOf(file.content);
  return outline !== undefined && (outline.name ?? name) === name;
}

/** Follows a manifest back to its sources: in the same repository, in a submodule, or elsewhere. */
async function followManifest(
  { view, changes }: Place,
  manifestFile: string,
  foundBy: "folder" | "search",
): Promise<Found> {
  const app: FoundApp = { kind: "app", manifestFile, foundBy };
  const root = findRepository(manifestFile)?.root;
  // A change that damages or deletes the manifest must not hide its project.
  const origin =
    (await manifestIfSound(view.outputs, manifestFile)) ??
    (await manifestAtBase(changes, manifestFile));
  if (!origin) return app;
  const name = projectOfManifest(manifestFile);
  // Outside a repository, only a config beside the manifest can be found.
  const configPath = join(root ?? dirname(manifestFile), origin.config);
  if (await isConfigOf(view.sources, configPath, name))
    return { kind: "project", configPath, foundBy: "manifest", manifestFile };

  if (root === undefined) return app;
  const submodules = (await unlessGitIsMissing(submodulesOf(root))) ?? [];
  for (const submodule of submodules) {
    const inside = join(submodule.folder, origin.config);
    if (await isConfigOf(new WorkingTree(), inside, name))
      return { ...app, submodule, configPath: inside };
  }
  return { ...app, submodule: submodules.find(({ url }) => sameRemote(url, origin.repo ?? "")) };
}

/** With `--config` for sources elsewhere, an app that has their manifest stands for itself. */
async function followFlag({ view }: Place, request: Request, configPath: string): Promise<Found> {
  const { cwd } = request;
  const isElsewhere = view.home
    ? findRepository(configPath)?.root !== view.home.root
    : relativePathInside(dirname(configPath), cwd) === undefined;
  for (const manifestFile of isElsewhere && !choosesCheckouts(request)
    ? manifestsAbove(cwd, [view.home?.root])
    : []) {
    if (await isConfigOf(view.sources, configPath, projectOfManifest(manifestFile)))
      return { kind: "app", manifestFile, foundBy: "flag", configPath };
  }
  return { kind: "project", configPath, foundBy: "flag" };
}

export function choosesCheckouts({ only, overrides }: Request): boolean {
  return only !== undefined || (overrides?.size ?? 0) > 0;
}

/** The configs that git has. Hidden folders hold other things of that name, so there the content decides. */
async function trackedConfigs(
  view: View,
  tree: GitTree,
  named: readonly string[],
): Promise<string[]> {
  const noted = named.map((path) => resolve(tree.root, path));
  const configs: string[] = [];
  for (const path of new Set([...tree.find(/(^|\/)whip\.yml$/), ...noted])) {
    const isHidden = /(^|\/)\./.test(relativePathInside(tree.root, path) ?? "");
    const file =
      isHidden || noted.includes(path) ? await readOne(view.sources, path, MAX_BYTES) : undefined;
    if (noted.includes(path) ? file : !isHidden || (file && outlineOf(file.content)))
      configs.push(path);
  }
  return configs;
}

/** The projects and apps that git has below a folder, with those whose manifest the change deletes. */
async function* search(
  place: Place,
  folder: string,
  named: readonly string[],
  seen: ReadonlySet<string | undefined>,
): AsyncGenerator<Found> {
  const tree = await unlessGitIsMissing(place.view.tracked());
  if (!tree) return;
  const isWanted = (path: string): boolean =>
    !seen.has(path) &&
    !/(^|\/)node_modules\//.test(relativePathInside(folder, path) ?? "node_modules/");
  // The index may list what the working tree no longer has.
  const isThere = (path: string): boolean =>
    place.view.form !== "working" ||
    kindOf(path) !== undefined ||
    (place.view.home !== undefined && mayBeSparse(place.view.home));
  for (const configPath of (await trackedConfigs(place.view, tree, named))
    .filter(isWanted)
    .filter(isThere))
    yield { kind: "project", configPath, foundBy: "search" };
  const manifests = new Set([
    ...tree.find(/\.whip\.lock$/).filter(isThere),
    ...(place.changes?.paths ?? []),
  ]);
  for (const path of manifests)
    if (projectOfManifest(path) !== undefined && isWanted(path))
      yield await followManifest(place, path, "search");
}

/** The manifests and configs that git lacks, in the folders above a commit's files. Git may ignore `*.lock`. */
async function* untrackedAbove(place: Place, top: string): AsyncGenerator<Found> {
  const { view, changes } = place;
  const folders = new Set(
    [...(changes?.paths ?? [])].flatMap((path) => [...upward(dirname(path))]),
  );
  for (const folder of folders) {
    const inside = relativePathInside(top, folder);
    if (inside === undefined || /(^|\/)(\.|node_modules(\/|$))/.test(inside)) continue;
    for (const name of namesIn(folder).sort()) {
      const path = join(folder, name);
      const isWhips = name === CONFIG_NAME || projectOfManifest(name) !== undefined;
      if (!isWhips || (await view.tracked())?.has(path)) continue;
      if (name === CONFIG_NAME) yield { kind: "project", configPath: path, foundBy: "search" };
      else if (!changes?.has(path)) yield await followManifest(place, path, "search");
    }
  }
}

/**
 * What a command may work on, nearest first: what `--config` names, and nothing else; or the
 * `whip.yml` and the manifests here or above, and then whatever git has below. With nothing here or
 * above, it is the whole repository. Git is asked only once the caller gets that far.
 */
export async function* discover(place: Place, request: Request): AsyncGenerator<Found> {
  const { cwd, hook } = request;
  const [given, top] = [givenConfig(request), place.view.home?.root];
  if (given !== undefined) {
    yield await followFlag(place, request, given);
    return;
  }

  const configPath = hook === undefined ? configAbove(cwd) : undefined;
  const manifests =
    hook === undefined ? manifestsAbove(cwd, [top, configPath && dirname(configPath)]) : [];
  // An app's repository may lie inside the project's folder, and still stands for itself.
  const isInNestedApp =
    manifests.length > 0 &&
    top !== undefined &&
    relativePathInside(top, configPath ?? top) === undefined;
  if (configPath !== undefined && !isInNestedApp) {
    yield { kind: "project", configPath, foundBy: "folder" };
    if (choosesCheckouts(request)) return;
  }
  for (const path of manifests) yield await followManifest(place, path, "folder");

  const foundAny = configPath !== undefined || manifests.length > 0;
  const { home } = place.view;
  if (!home) return;
  const named = foundAny
    ? []
    : [
        ...((await unlessGitIsMissing(localValuesOf(home, CONFIG_SETTING))) ?? []),
        ...(request.hookConfigs ?? []),
      ];
  yield* search(place, foundAny ? cwd : home.root, named, new Set([configPath, ...manifests]));
  if (hook !== undefined) yield* untrackedAbove(place, home.root);
}
