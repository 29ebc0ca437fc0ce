import { dirname } from "node:path";
import { diagnosticsOf } from "../../diagnostics/failure.js";
import { GitTree } from "../../git/git-tree.js";
import { findRepository } from "../../git/repository.js";
import { relativePathInside } from "../../support/paths.js";
import { givenConfig, noProject, surroundingsOf } from "../config/discover.js";
import type { Project } from "../config/project.js";
import { manifestPath, projectOfManifest } from "../manifest/manifest.js";
import { checkApp } from "./app.js";
import { type CheckRequest, type CheckResult, Context, NOTHING, combine } from "./context.js";

interface Subjects {
  readonly configs: readonly string[];
  readonly manifests: readonly string[];
}

/** Not in a hidden folder, where `.github/workflows/whip.yml` is something else. */
const inOpenFolder = (name: string): RegExp =>
  new RegExp(`^(?:(?!\\.|node_modules/)[^/]+/)*${name}$`);

/** Every project and manifest that git has in this repository, and the manifests that the change deletes. */
async function inRepository({ view, changes }: Context): Promise<Subjects> {
  const tree = view.home && ((await view.atHome()) ?? (await GitTree.ofIndex(view.home.root)));
  const manifests = [
    ...(tree?.find(inOpenFolder("[^/]+\\.whip\\.lock")) ?? []),
    ...(changes?.paths ?? []),
  ];
  return {
    configs: tree?.find(inOpenFolder("whip\\.yml")) ?? [],
    manifests: [...new Set(manifests)].filter((path) => projectOfManifest(path) !== undefined),
  };
}

async function loadProject({ view, request }: Context, configPath: string): Promise<Project> {
  return (await import("../config/project.js")).loadProject(view.sources, {
    configPath,
    overrides: request.overrides,
    only: request.only,
  });
}

async function checkProject(context: Context, project: Project): Promise<CheckResult> {
  return (await import("./project.js")).checkProject(context, project);
}

async function checkGiven(context: Context, configPath: string): Promise<CheckResult> {
  const { view, request } = context;
  const project = await loadProject(context, configPath);
  const elsewhere = view.home
    ? findRepository(configPath)?.root !== view.home.root
    : relativePathInside(project.root, request.cwd) === undefined;
  const chosen = request.only !== undefined || (request.overrides?.size ?? 0) > 0;
  const manifestFile =
    elsewhere && !chosen
      ? surroundingsOf(request.cwd).manifests.find(
          (path) => projectOfManifest(path) === project.name,
        )
      : undefined;
  if (manifestFile !== undefined) return checkApp(context, manifestFile, configPath);
  // An app that has no manifest yet is still known by its folder.
  const here =
    elsewhere && !chosen && view.home
      ? project.checkouts.find(({ folder }) => folder === view.home?.root)
      : undefined;
  return checkProject(
    context,
    here
      ? {
          ...project,
          checkouts: [here],
          skipped: [],
          outputs: project.outputs.filter(({ checkout }) => checkout === here.name),
        }
      : project,
  );
}

async function checkAll(context: Context): Promise<CheckResult> {
  const { request } = context;
  const given = givenConfig(request);
  if (given !== undefined) return checkGiven(context, given);

  const { configPath, manifests } =
    request.hook === undefined
      ? surroundingsOf(request.cwd)
      : { configPath: undefined, manifests: [] };
  const near = {
    configs: configPath === undefined || manifests.length > 0 ? [] : [configPath],
    manifests,
  };
  const subjects =
    near.configs.length + near.manifests.length > 0 ? near : await inRepository(context);
  if (subjects.configs.length + subjects.manifests.length === 0 && request.hook === undefined)
    throw noProject(request.cwd);

  const results: CheckResult[] = [];
  const covered = new Set<string>();
  for (const path of subjects.configs) {
    const project = await loadProject(context, path);
    for (const { folder } of project.checkouts)
      covered.add(manifestPath(folder ?? dirname(path), project.name));
    results.push(await checkProject(context, project));
  }
  for (const path of subjects.manifests)
    if (!covered.has(path)) results.push(await checkApp(context, path, undefined));
  return combine(results);
}

/** Compares generated files with what they should be. It changes nothing, and problems are part of the result. */
export async function check(request: CheckRequest): Promise<CheckResult> {
  let context: Context | undefined;
  let result: CheckResult;
  try {
    context = await Context.open(request);
    result = await checkAll(context);
  } catch (thrown) {
    result = { ...NOTHING, diagnostics: diagnosticsOf(thrown) };
  } finally {
    context?.close();
  }
  return { ...result, notes: [...(context?.fetched ?? []), ...result.notes] };
}
