// What the sources generated at earlier commits.
import { resolve } from "node:path";
import { Failure } from "../../diagnostics/failure.js";
import { idsOfNamed, readNamedBlobs } from "../../git/blobs.js";
import { GitTree } from "../../git/git-tree.js";
import { commitsChanging, introduces } from "../../git/history.js";
import { isLfsPointer } from "../../git/lfs.js";
import { findRepository } from "../../git/repository.js";
import { realPath } from "../../support/file-system.js";
import { relativePathInside } from "../../support/paths.js";
import { matchesAny } from "../config/glob.js";
import { type PresentCheckout, type Project, loadProject } from "../config/project.js";
import { hashOf } from "../files/hash.js";
import { View } from "../files/view.js";
import { templateFolder } from "../plan/formats.js";
import { type Inputs, type SourceFile, readInputs } from "../plan/inputs.js";
import { Planner } from "../plan/planner.js";
import { MOST_VERSIONS } from "./app-history.js";
import { BEFORE_CREATION, type Version, withoutRepeatedVersions } from "./versions.js";

/** Generated files by their paths in a checkout, each with every source that it has had. */
export type Origins = ReadonlyMap<string, readonly string[]>;

/** The hash of each file, or undefined where no such file is made. A file whose source is broken is left out. */
type Hashes = Map<string, string | undefined>;

/** The project as one commit has it. */
interface Past {
  readonly project: Project;
  readonly inputs: Inputs;
  readonly planner: Planner;
}

/** What the files that one commit may have changed are made from there. */
interface Step {
  readonly commit: string;
  readonly time: number;
  readonly origins: Origins;
}

function namesIn(origins: Origins): string[] {
  return [...new Set([...origins.values()].flat())];
}

async function hashesIn(past: Past | undefined, origins: Origins): Promise<Hashes> {
  if (!past) return new Map();
  const { project, inputs, planner } = past;
  const options = { given: inputs, only: new Set(namesIn(origins)) };
  const { files, broken } = await planner.plan(project, options);
  const hashes = new Map(files.map(({ path, output }) => [path, hashOf(output)]));
  const sound = [...origins].filter(([, from]) => !from.some((name) => broken.has(name)));
  return new Map(sound.map(([path]) => [path, hashes.get(path)]));
}

export class SourceHistory {
  /** The paths in the repository of `whip.yml` and the templates. */
  private readonly settings: readonly string[];

  constructor(
    private readonly root: string,
    private readonly project: Project,
    private readonly checkout: PresentCheckout,
  ) {
    const templates = project.outputs.flatMap(
      ({ format }) => templateFolder(format.name, project.root) ?? [],
    );
    this.settings = this.pathsOf([project.configPath, ...templates]);
  }

  async madeBy(commit: string, origins: Origins): Promise<Hashes> {
    return hashesIn(await this.open(commit), origins);
  }

  /** The versions of each file, newest first. Older ones are not looked for once `isEnough` says so. */
  async versionsOf(
    tips: readonly string[],
    origins: Origins,
    isEnough: (path: string, versions: readonly Version[]) => boolean,
  ): Promise<Map<string, Version[]>> {
    const steps = await this.stepsBehind(tips, origins);
    const pastAt = await this.readAhead(steps);
    const found = new Map([...origins.keys()].map((path): [string, Version[]] => [path, []]));
    const open = new Set(origins.keys());
    for (const step of steps) {
      const asked = new Map([...step.origins].filter(([path]) => open.has(path)));
      if (asked.size === 0) continue;
      for (const [path, hash] of await hashesIn(await pastAt(step), asked)) {
        const versions = found.get(path) ?? [];
        versions.push({ hash, time: step.time });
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

  /** Undefined if the commit has no project with this checkout. */
  private async open(commit: string): Promise<Past | undefined> {
    const { root, checkout } = this;
    try {
      const tree = await GitTree.ofCommit(root, commit);
      const { sources } = new View("working", findRepository(root), tree);
      const project = await loadProject(sources, {
        configPath: this.project.configPath,
        only: checkout.name,
        overrides: new Map([[checkout.name, checkout.folder]]),
      });
      return { project, inputs: await readInputs(sources, project), planner: new Planner(sources) };
    } catch (thrown) {
      if (thrown instanceof Failure) return undefined;
      throw thrown;
    }
  }

  private async stepsBehind(tips: readonly string[], origins: Origins): Promise<Step[]> {
    const inputs = [...origins].map(([path, from]) => {
      const sources = this.pathsOf(from.map((name) => resolve(this.project.root, name)));
      return { path, from, paths: [...this.settings, ...sources] };
    });
    const all = [...new Set(inputs.flatMap(({ paths }) => paths))];
    return (await commitsChanging(this.root, tips, all)).map((commit) => {
      const touched = inputs.filter(({ paths }) => introduces(commit, paths));
      const own = new Map(touched.map(({ path, from }) => [path, from]));
      return { commit: commit.id, time: commit.time, origins: own };
    });
  }

  /**
   * Opening a commit takes several processes, and most commits differ only in their sources. So this
   * reads those of all steps at once, and opens one commit for each version of the settings.
   */
  private async readAhead(
    steps: readonly Step[],
  ): Promise<(step: Step) => Promise<Past | undefined>> {
    const { root, project, settings } = this;
    const nameAt = (commit: string, source: string): string =>
      `${commit}:${relativePathInside(root, resolve(project.root, source)) ?? ""}`;
    const names = steps.flatMap(({ commit, origins }) =>
      namesIn(origins).map((source) => nameAt(commit, source)),
    );
    const [contents, ids] = await Promise.all([
      readNamedBlobs(root, names),
      idsOfNamed(
        root,
        steps.flatMap(({ commit }) => settings.map((path) => `${commit}:${path}`)),
      ),
    ]);
    const contentOf = new Map(names.map((name, index) => [name, contents[index]]));
    const settingsOf = new Map(
      steps.map((step, at) => [
        step,
        ids.slice(at * settings.length, (at + 1) * settings.length).join(),
      ]),
    );
    const opened = new Map<string | undefined, Past | undefined>();

    return async (step) => {
      const sources: SourceFile[] = [];
      for (const name of namesIn(step.origins)) {
        const [file, content] = [
          resolve(project.root, name),
          contentOf.get(nameAt(step.commit, name)),
        ];
        const isPlain = realPath(file) === file && findRepository(file)?.root === root;
        if (!isPlain || (content && isLfsPointer(content))) return this.open(step.commit);
        if (content) sources.push({ file, name, read: { content, executable: false } });
      }
      const key = settingsOf.get(step);
      if (!opened.has(key)) opened.set(key, await this.open(step.commit));
      const past = opened.get(key);
      const own = sources.filter(({ file }) => matchesAny(past?.project.sources ?? [], file));
      return past && { ...past, inputs: { ...past.inputs, sources: own } };
    };
  }

  /** The paths in the repository by which these files change. For one in a submodule, that is the submodule's pin. */
  private pathsOf(files: readonly string[]): string[] {
    return files.flatMap((file) => {
      const real = realPath(file);
      const around = findRepository(real)?.root ?? this.root;
      return [...new Set([file, around === this.root ? real : around])].flatMap(
        (path) => relativePathInside(this.root, path) || [],
      );
    });
  }
}
