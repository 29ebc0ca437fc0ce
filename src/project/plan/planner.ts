import { join, posix } from "node:path";
import type { Chart } from "../../chart/model/chart.js";
import type { Machine } from "../../classic/model/machine.js";
import { type Reading, SourceReader } from "../../compiler/read.js";
import type { FormatTargets } from "../../compiler/registry.js";
import { renderMachine } from "../../compiler/render.js";
import {
  type Diagnostic,
  error,
  hasErrors,
  sortAndLimit,
  withoutRepeats,
} from "../../diagnostics/diagnostic.js";
import { lazily } from "../../support/memoize.js";
import { type Glob, matchesAny } from "../config/glob.js";
import type { Output, Project } from "../config/project.js";
import { staysInside } from "../files/confine.js";
import type { Files } from "../files/working-tree.js";
import { projectOfManifest } from "../manifest/manifest.js";
import { type Inputs, type SourceFile, readInputs } from "./inputs.js";
import { type Merged, type Placed, type PlannedFile, folderFor, mergeOutputs } from "./outputs.js";
import { SourceIndex, checkUsedOutputs } from "./uses.js";

export interface Source extends Reading {
  readonly file: string;
  /** Relative to `whip.yml`, with `/`. */
  readonly name: string;
  readonly content: Buffer;
}

/** What the checkouts should hold. Writing and checking both start from it, so they cannot disagree. */
export interface Plan {
  readonly files: readonly PlannedFile[];
  readonly sources: readonly Source[];
  /** The sources with errors. What they made before stays as it is. */
  readonly broken: ReadonlySet<string>;
  readonly clashes: Merged["clashes"];
  /** Files that a broken source has a share in. They stay as they are too. */
  readonly withheld: ReadonlySet<string>;
  /** A glob matched nothing, so sources may be missing and nothing is known to be an orphan. */
  readonly incomplete: boolean;
  /** A slow format's files are those of an earlier plan. */
  readonly postponed: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly inputs: Inputs;
}

export interface PlanOptions {
  /** A slow format keeps the files of the plan before, and is left for a later one. */
  readonly skipSlowFormats?: boolean;
  /** The inputs, where the caller has read them already. */
  readonly given?: Inputs;
  /** Plans these sources alone, by name. */
  readonly only?: ReadonlySet<string>;
}

interface Rendered {
  readonly diagnostics: readonly Diagnostic[];
  readonly machine: Machine | Chart;
  readonly target: FormatTargets;
  readonly output: Output;
  readonly folder: string;
  readonly placed: readonly Placed[];
}

export function unmatchedGlobs(
  globs: readonly Glob[],
  sources: readonly SourceFile[],
): Diagnostic[] {
  const including = globs.filter(({ excludes }) => !excludes);
  const empty =
    including.length === 0
      ? globs
      : including.filter(
          (glob) => !sources.some(({ file }) => glob.matches(file) && matchesAny(globs, file)),
        );
  return empty.map(({ name, span }) =>
    error(
      "no-sources",
      span,
      `${name} matches no source.`,
      "Mend the glob, letter case included, or add a .sm or YAML file there.",
    ),
  );
}

/** Makes plans, and parses and renders again only what has changed since the last one. */
export class Planner {
  private sources = new Map<string, Source>();
  private sourceFiles: ReadonlySet<string> = new Set();
  /** Of the last parse. It is made only where a source uses another. */
  private index: (() => SourceIndex) | undefined;
  private inputs: Inputs | undefined;
  private rendered = new Map<string, (Rendered | undefined)[]>();

  constructor(private readonly files: Files) {}

  /** The sources, as machines or with their errors. `all` are those that they may use. */
  async parse(found: readonly SourceFile[], all = found): Promise<readonly Source[]> {
    const [sources, before] = [new Map<string, Source>(), this.index];
    const index = lazily(() => new SourceIndex(this.files, all));
    const reader = new SourceReader((from, written) => index().find(from, written));
    const isAsItWas = (path: string): boolean => {
      const [was, now] = [before?.().at(path), index().at(path)];
      return was && now ? was.read.content.equals(now.read.content) : was === now;
    };
    for (const {
      file,
      name,
      read: { content },
    } of found) {
      const known = this.sources.get(file);
      sources.set(
        file,
        known?.content.equals(content) && (known.used ?? []).every(isAsItWas)
          ? known
          : { file, name, content, ...(await reader.read(this.files.show(file), content)) },
      );
    }
    [this.sources, this.index] = [sources, index];
    return [...sources.values()];
  }

  /** Throws a `Failure` for an unknown format. */
  async plan(
    project: Project,
    { skipSlowFormats = false, given, only }: PlanOptions = {},
  ): Promise<Plan> {
    const inputs = (this.inputs = given ?? (await readInputs(this.files, project, this.inputs)));
    this.sourceFiles = new Set(inputs.sources.map(({ file }) => file));
    const sources = await this.parse(
      only ? inputs.sources.filter(({ name }) => only.has(name)) : inputs.sources,
      inputs.sources,
    );
    const gaps = [
      project.sources,
      ...project.outputs.map((output) => output.sources ?? []),
    ].flatMap((globs) => unmatchedGlobs(globs, inputs.sources));

    const rendered = new Map<string, (Rendered | undefined)[]>();
    for (const source of sources)
      rendered.set(source.file, await this.render(project, source, skipSlowFormats));
    this.rendered = rendered;
    const placed: Placed[] = [];
    const problems: Diagnostic[] = [];
    const broken = new Set<string>();
    let postponed = false;
    for (const source of sources) {
      const own = [...source.diagnostics];
      for (const each of rendered.get(source.file) ?? []) {
        if (!each) continue;
        for (const diagnostic of each.diagnostics) own.push(diagnostic);
        placed.push(...each.placed);
        postponed ||= each.machine !== source.machine;
      }
      if (own.length > 0) problems.push(...sortAndLimit(own));
      if (hasErrors(own)) broken.add(source.name);
    }
    const merged = mergeOutputs(placed);
    for (const name of merged.rejected) broken.add(name);
    const withheld = new Set(
      merged.files
        .filter(({ from }) => from.some((name) => broken.has(name)))
        .map(({ file }) => file),
    );
    return {
      files: merged.files.filter(({ file }) => !withheld.has(file)),
      withheld,
      sources,
      broken,
      clashes: merged.clashes,
      incomplete: gaps.length > 0,
      postponed,
      diagnostics: [...gaps, ...withoutRepeats(problems), ...merged.diagnostics],
      inputs,
    };
  }

  private async render(
    project: Project,
    { file, name, machine, used = [] }: Source,
    skipSlowFormats: boolean,
  ): Promise<(Rendered | undefined)[]> {
    const results: (Rendered | undefined)[] = [];
    const sourceAt = (path: string): SourceFile | undefined => this.index?.().at(path);
    for (const [index, output] of project.outputs.entries()) {
      const format = this.inputs?.formats.get(output.format.name);
      if (!machine || !format || (output.sources && !matchesAny(output.sources, file))) {
        results.push(undefined);
        continue;
      }
      const { target, template } = format;
      const known = this.rendered.get(file)?.[index];
      const reusable =
        known?.target === target &&
        (known.machine === machine || (skipSlowFormats && target.isSlow === true))
          ? known
          : undefined;
      // A checkout that is nowhere still gets a plan, so that its errors are found.
      const folder =
        project.checkouts.find((checkout) => checkout.name === output.checkout)?.folder ??
        join(project.root, `<${output.checkout}>`);
      if (reusable?.output === output && reusable.folder === folder) {
        results.push(reusable);
        continue;
      }
      const { files, diagnostics } = await renderMachine(machine, target, output);
      const placed = files.map((made): Placed => {
        const path = posix.join(folderFor(output.dir, machine, made), made.path).normalize("NFC");
        return {
          module: posix.join(output.checkout, output.dir, "."),
          checkout: output.checkout,
          path,
          file: join(folder, path),
          output: made,
          machine,
          source: name,
          used: used.flatMap((each) => sourceAt(each)?.name ?? []),
          template: template?.folder,
        };
      });
      const forbidden = placed
        .filter(
          (each) =>
            !staysInside(each.path) ||
            projectOfManifest(each.path) !== undefined ||
            each.file === project.configPath ||
            this.sourceFiles.has(each.file),
        )
        .map(({ path }) =>
          error(
            "output-clash",
            output.format.span,
            `This output would write ${path}, which is a source or belongs to git or Whip.`,
            "Give it another dir.",
          ),
        );
      const isInOutput = (path: string): boolean =>
        !output.sources || matchesAny(output.sources, sourceAt(path)?.file ?? "");
      const unreached = target.types
        ? checkUsedOutputs(machine, files, output.dir, isInOutput)
        : [];
      results.push({
        machine,
        target,
        output,
        folder,
        placed,
        diagnostics: [...diagnostics, ...forbidden, ...unreached],
      });
    }
    return results;
  }
}

/** The absolute paths of every source and planned file. */
export function filesInUse({ files, inputs }: Plan): string[] {
  return [...files, ...inputs.sources].map(({ file }) => file);
}
