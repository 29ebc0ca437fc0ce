import { posix } from "node:path";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import type { Machine } from "../../model/machine.js";
import { groupBy } from "../../support/group.js";
import { packageName } from "../../targets/naming.js";
import type { EnumUse, EnumUses, OutputFile } from "../../targets/target.js";
import { sameContent } from "../files/content.js";

/** A rendered file with its place. */
export interface Placed {
  readonly checkout: string;
  /** Inside the checkout, with `/`. */
  readonly path: string;
  /** Absolute. */
  readonly file: string;
  readonly output: OutputFile;
  readonly machine: Machine;
  /** Relative to `whip.yml`. */
  readonly source: string;
  /** The folder of the user's template that made it. */
  readonly template?: string;
}

/** One line of the plan. */
export interface PlannedFile extends Omit<Placed, "machine" | "source"> {
  readonly from: readonly string[];
}

export interface Merged {
  readonly files: readonly PlannedFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** The sources whose outputs collide. */
  readonly colliding: readonly string[];
}

export function folderFor(dir: string, machine: Machine): string {
  return posix.normalize(
    dir
      .replace(/^\{package\}/, "./$&")
      .replaceAll("{package}", packageName(machine).replaceAll(".", "/")),
  );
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
  const others = rest.flatMap(({ output }): EnumUse[] =>
    output.shared?.identity === shared.identity ? [output.shared] : [],
  );
  const uses: EnumUses = [shared, ...others];
  return others.length === rest.length
    ? { ...first.output, content: shared.print(uses) }
    : undefined;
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

/** Makes one file for each path. Paths that differ only in letter case or accents' form count as one. */
export function mergeOutputs(placed: readonly Placed[]): Merged {
  const files: PlannedFile[] = [];
  const diagnostics: Diagnostic[] = [];
  const colliding: string[] = [];
  for (const group of groupBy(placed, ({ file }) => file.normalize("NFC").toLowerCase()).values()) {
    const [{ checkout, path, file, template }] = group;
    const output = join(group);
    const from = [...new Set(group.map(({ source }) => source))];
    if (output) files.push({ checkout, path, file, template, output, from });
    else {
      diagnostics.push(collision(group.at(-1) ?? group[0], group[0]));
      colliding.push(...from);
    }
  }
  return { files, diagnostics, colliding };
}
