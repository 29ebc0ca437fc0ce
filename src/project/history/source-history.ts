// What the sources generated at earlier commits.
import { resolve } from "node:path";
import { Failure } from "../../diagnostics/failure.js";
import { GitTree } from "../../git/git-tree.js";
import { commitsChanging, introduces } from "../../git/history.js";
import { findRepository } from "../../git/repository.js";
import { relativePathInside } from "../../support/paths.js";
import { type PresentCheckout, type Project, loadProject } from "../config/project.js";
import { hashOf } from "../files/hash.js";
import { View } from "../files/view.js";
import { templateFolder } from "../plan/formats.js";
import { Planner } from "../plan/planner.js";
import { MOST_VERSIONS } from "./app-history.js";
import { BEFORE_CREATION, type Version, withoutRepeatedVersions } from "./versions.js";

/** Generated files by their paths in a checkout, each with every source that it has had. */
export type Origins = ReadonlyMap<string, readonly string[]>;

export class SourceHistory {
  constructor(
    private readonly root: string,
    private readonly project: Project,
    private readonly checkout: PresentCheckout,
  ) {}

  /**
   * The hash of each file at a commit, or undefined if the commit makes no such file. A file is left
   * out if its source is broken there, or if the commit has no project with this checkout.
   */
  async madeBy(commit: string, origins: Origins): Promise<Map<string, string | undefined>> {
    const { root, checkout } = this;
    try {
      const tree = await GitTree.ofCommit(root, commit);
      const { sources } = new View("working", findRepository(root), tree);
      const project = await loadProject(sources, {
        configPath: this.project.configPath,
        only: checkout.name,
        overrides: new Map([[checkout.name, checkout.folder]]),
      });
      const only = new Set([...origins.values()].flat());
      const { files, broken } = await new Planner(sources).plan(project, { only });
      const hashes = new Map(files.map(({ path, output }) => [path, hashOf(output)]));
      const sound = [...origins].filter(([, from]) => !from.some((name) => broken.has(name)));
      return new Map(sound.map(([path]) => [path, hashes.get(path)]));
    } catch (thrown) {
      if (thrown instanceof Failure) return new Map();
      throw thrown;
    }
  }

  /** The versions of each file, newest first. Older ones are not looked for once `isEnough` says so. */
  async versionsOf(
    tips: readonly string[],
    origins: Origins,
    isEnough: (path: string, versions: readonly Version[]) => boolean,
  ): Promise<Map<string, Version[]>> {
    const open = new Map([...origins].map(([path, from]) => [path, this.inputsOf(from)]));
    const found = new Map([...origins.keys()].map((path): [string, Version[]] => [path, []]));
    const inputs = [...new Set([...open.values()].flat())];
    for (const commit of await commitsChanging(this.root, tips, inputs)) {
      const touched = [...open].filter(([, own]) => introduces(commit, own));
      if (touched.length === 0) continue;
      const asked = new Map(touched.map(([path]) => [path, origins.get(path) ?? []]));
      for (const [path, hash] of await this.madeBy(commit.id, asked)) {
        const versions = found.get(path) ?? [];
        versions.push({ hash, time: commit.time });
        if (versions.length >= MOST_VERSIONS || isEnough(path, versions)) open.delete(path);
      }
    }
    return new Map(
      [...found].map(([path, versions]) => [
        path,
        withoutRepeatedVersions([...versions, BEFORE_CREATION]),
      ]),
    );
  }

  /** The paths in the repository of everything that a file is made from. */
  private inputsOf(from: readonly string[]): string[] {
    const { configPath, outputs, root } = this.project;
    const templates = outputs.flatMap(({ format }) => templateFolder(format.name, root) ?? []);
    return [configPath, ...templates, ...from.map((name) => resolve(root, name))].flatMap(
      (file) => {
        // A file in a submodule changes here by the submodule's pin.
        const around = findRepository(file)?.root ?? this.root;
        return relativePathInside(this.root, around === this.root ? file : around) || [];
      },
    );
  }
}
