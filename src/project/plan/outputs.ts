import { posix } from "node:path";
import {
  type Diagnostic,
  error,
  hasErrors,
  warning,
  withoutRepeats,
} from "../../diagnostics/diagnostic.js";
import { packageName } from "../../emit/naming/names.js";
import type { OutputFile } from "../../emit/target.js";
import type { Provenance } from "../../model/names.js";
import { groupBy } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import { foldCase } from "../../support/paths.js";
import { sameContent } from "../files/content.js";
import { type ModuleFile, findTypeClashes } from "./type-clashes.js";

/** A rendered file with its place. */
export interface Placed extends ModuleFile {
  readonly checkout: string;
  /** Inside the checkout, with `/`. */
  readonly path: string;
  /** The sources that its own uses, however deep. */
  readonly used: readonly string[];
  /** The folder of the user's template that made it. */
  readonly template?: string;
}

/** One line of the plan. */
export interface PlannedFile extends Omit<Placed, "module" | "machine" | "source" | "used"> {
  readonly from: readonly string[];
}

export interface Merged {
  readonly files: readonly PlannedFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** The sources whose outputs collide, or cannot be written on this system. */
  readonly rejected: readonly string[];
  /** The pairs of sources that declare one type. */
  readonly clashes: readonly (readonly string[])[];
}

export function folderFor(
  dir: string,
  machine: Pick<Provenance, "package">,
  file?: OutputFile,
): string {
  const inPackage = file?.support?.package ?? packageName(machine);
  return posix.normalize(
    dir.replace(/^\{package\}/, "./$&").replaceAll("{package}", inPackage.replaceAll(".", "/")),
  );
}

/** The folders of an output's `dir` that come before its placeholder. */
export function fixedPartOf(dir: string): string {
  return dir.replace(/\/?[^/]*\{.*/, "");
}

/** One file for a group on one path: a shared enum, or what a template makes alike for every machine. */
function join([first, ...rest]: readonly [Placed, ...Placed[]]): OutputFile | undefined {
  if (rest.length === 0) return first.output;
  if (rest.some(({ file, checkout }) => file !== first.file || checkout !== first.checkout))
    return undefined;
  const { shared } = first.output;
  if (!shared)
    return rest.every(
      ({ template, output }) =>
        template !== undefined && sameContent(output.content, first.output.content),
    )
      ? first.output
      : undefined;
  const others = rest.flatMap(({ output }) =>
    output.shared?.identity === shared.identity ? output.shared : [],
  );
  return others.length === rest.length
    ? { ...first.output, content: shared.print([shared, ...others]) }
    : undefined;
}

/** Of the charts that make one support file, only the one that decides its text. */
function withOneSupportFile(group: readonly [Placed, ...Placed[]]): readonly [Placed, ...Placed[]] {
  const [first] = group;
  if (!group.every(({ output, file }) => output.support && file === first.file)) return group;
  return [group.find(({ output }) => output.support?.isPreferred) ?? first];
}

function collision(again: Placed, first: Placed): Diagnostic {
  const owner =
    first.machine === again.machine ? "another of its outputs" : first.machine.span.source.path;
  const where =
    first.file === again.file ? "too" : `as ${first.path}, and many disks ignore letter case`;
  return error(
    "output-clash",
    again.machine.span,
    `This machine makes ${again.path}, which ${owner} makes ${where}.`,
    "Rename one, or give them different folders.",
  );
}

/** Names that Windows keeps for devices, with any ending; signs that it forbids; and a last dot or blank, which it drops. */
const UNFIT_FOR_WINDOWS =
  /(?:^|\/)(?:con|prn|aux|nul|(?:com|lpt)[1-9]) *(?:[./]|$)|[<>:"|?*]|[^./][. ](?:\/|$)/i;

/** Elsewhere the file works, but no teammate on Windows could check the repository out. */
function unfitName({ path, machine }: Placed): Diagnostic[] {
  if (!UNFIT_FOR_WINDOWS.test(path.replace(/^[a-z]:/i, ""))) return [];
  const report = process.platform === "win32" ? error : warning;
  return [
    report(
      "windows-name",
      machine.span,
      `This machine makes ${path}, and Windows cannot hold a file of that name.`,
      "Rename the source, the machine or its package.",
    ),
  ];
}

/** The watcher merges on every save, and nearly every rendered file is the one that it was before. */
const examine = memoize((placed: Placed) => {
  const { checkout, path, file, template, output, source, used } = placed;
  const from = output.support ? [source] : [source, ...used];
  const alone: PlannedFile = { checkout, path, file, template, output, from };
  return { key: foldCase(file), alone, problems: unfitName(placed) };
});

/** Makes one file for each path. Paths that differ only in letter case or accents' form count as one. */
export function mergeOutputs(placed: readonly Placed[]): Merged {
  const files: PlannedFile[] = [];
  const { diagnostics, pairs } = findTypeClashes(placed);
  const rejected = pairs.flat();
  for (const all of groupBy(placed, (each) => examine(each).key).values()) {
    const group = withOneSupportFile(all);
    const { alone, problems } = examine(group[0]);
    const output = join(group);
    const from =
      group.length === 1
        ? alone.from
        : [...new Set(group.flatMap((each) => examine(each).alone.from))];
    diagnostics.push(...problems);
    if (!output) diagnostics.push(collision(group.at(-1) ?? group[0], group[0]));
    if (!output || hasErrors(problems)) rejected.push(...group.map(({ source }) => source));
    else files.push(group.length === 1 ? alone : { ...alone, output, from });
  }
  // The Swift and the Kotlin of two machines may clash alike.
  return { files, diagnostics: withoutRepeats(diagnostics), rejected, clashes: pairs };
}
