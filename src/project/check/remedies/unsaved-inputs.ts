// `whip generate` reads the working tree. Where that differs from the index or the commit that is
// being checked, generating again cannot help until the two agree.
import { join } from "node:path";
import { count, listOf } from "../../../diagnostics/wording.js";
import { findRepository } from "../../../git/repository.js";
import { readOne } from "../../../git/tree.js";
import { MAX_BYTES } from "../../../syntax/limits.js";
import { realPath } from "../../../support/file-system.js";
import { groupBy } from "../../../support/group.js";
import { displayPath, foldCase } from "../../../support/paths.js";
import { shellPath } from "../../../support/shell.js";
import { sameContent } from "../../files/content.js";
import { WorkingTree } from "../../files/working-tree.js";
import { type Inputs, readInputs, readSources } from "../../plan/inputs.js";
import type { Sources } from "../blame.js";
import type { Context } from "../context.js";
import { addWords, fewPaths, gitCommand } from "./git-commands.js";

function contentsOf({ sources, formats }: Inputs): Map<string, Uint8Array> {
  const templates = [...formats.values()].flatMap(
    ({ template }) =>
      template?.files.map(({ path, content }) => [join(template.folder, path), content] as const) ??
      [],
  );
  return new Map([...sources.map(({ file, read }) => [file, read.content] as const), ...templates]);
}

/** The config, sources and templates that the working tree has otherwise, by absolute path. */
async function differingInputs({ project, inputs }: Sources): Promise<string[]> {
  const disk = new WorkingTree();
  const config = await readOne(disk, project.configPath, MAX_BYTES);
  // A template folder that is gone from the disk differs in every file.
  const onDisk = await readInputs(disk, project).catch(async (): Promise<Inputs> => ({
    ...(await readSources(disk, project)),
    formats: new Map(),
  }));
  const [checked, working] = [contentsOf(inputs), contentsOf(onDisk)];
  const differs = (file: string): boolean => {
    const [a, b] = [checked.get(file), working.get(file)];
    return !a || !b || !sameContent(a, b);
  };
  const sameConfig =
    config !== undefined &&
    sameContent(config.content.toString().replace(/^\uFEFF/, ""), project.configText);
  return [
    ...(sameConfig ? [] : [project.configPath]),
    ...[...new Set([...checked.keys(), ...working.keys()])].filter(differs),
  ];
}

function subjectOf(files: readonly string[]): string {
  const names =
    files.length > 3
      ? [...files.slice(0, 2).map(displayPath), count(files.length - 2, "more file")]
      : files.map(displayPath);
  return `${listOf(names, "and")} ${files.length === 1 ? "has" : "have"}`;
}

/** What to do before generating, or undefined where the working tree has the inputs that were checked. */
export async function unsavedInputsRemedy(
  { view }: Context,
  sources: Sources,
): Promise<string | undefined> {
  if (view.form === "working" || view.cloneAround(sources.project.root)) return undefined;
  const differing = await differingInputs(sources);
  const [first] = differing;
  if (first === undefined) return undefined;

  const [stored, onDisk] =
    [...groupBy(differing, foldCase).values()].find((group) => group.length === 2) ?? [];
  if (stored !== undefined && onDisk !== undefined)
    return `Git has ${displayPath(onDisk)} in another letter case: run ${gitCommand("mv", [stored, onDisk])}.`;

  const root = findRepository(realPath(first))?.root;
  if (
    root !== undefined &&
    root !== view.home?.root &&
    (await view.atHome())?.pinOf(root) !== undefined
  ) {
    return `The submodule ${displayPath(root)} is not as it is pinned. Commit any changes in it, and pin it anew with \`git add ${shellPath(root)}\`; or go back to the pin with \`git submodule update ${shellPath(root)}\`.`;
  }
  const files = differing.map(realPath).filter((file) => findRepository(file)?.root === root);
  const add = gitCommand(await addWords(files), fewPaths(files));
  const stash = gitCommand(
    `stash push${view.form === "staged" ? " --keep-index" : ""} --include-untracked --`,
    fewPaths(files),
  );
  return view.form === "staged"
    ? `${subjectOf(files)} unstaged changes. Stage them with ${add}, or stash them with ${stash}.`
    : `${subjectOf(files)} uncommitted changes. Commit them after ${add}, or stash them with ${stash}.`;
}
