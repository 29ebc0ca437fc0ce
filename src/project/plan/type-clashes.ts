// What goes wrong only when the files of several machines are compiled together.
import { dirname } from "node:path";
import type { Chart } from "../../chart/model/chart.js";
import { enumUseOf } from "../../classic/codegen/enums.js";
import { type Machine, parameterTypes } from "../../classic/model/machine.js";
import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { packageName } from "../../emit/naming/names.js";
import type { OutputFile } from "../../emit/target.js";
import type { Named } from "../../model/names.js";
import { groupBy } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";

/** A rendered file, as far as the compiler of its module cares. */
export interface ModuleFile {
  /** Equal for the files of one output, and of outputs with the same `dir`. */
  readonly module: string;
  /** Absolute. */
  readonly file: string;
  readonly output: OutputFile;
  readonly machine: Machine | Chart;
  /** Relative to `whip.yml`. */
  readonly source: string;
}

export interface Clashes {
  readonly diagnostics: Diagnostic[];
  /** The sources that cannot be compiled together. */
  readonly pairs: (readonly [string, string])[];
}

const pathOf = ({ machine }: ModuleFile): string => machine.span.source.path;

const payloadsOf = memoize((machine: Machine | Chart): Named[] =>
  (machine.origin === "chart" ? [] : parameterTypes(machine)).flatMap(({ type, span }) =>
    type.kind === "host" ? { name: type.name, span } : [],
  ),
);

function declaredTwice(type: Named, again: ModuleFile, first: ModuleFile): Diagnostic {
  // Folders that are made from packages may be modules of their own.
  const report = dirname(again.file) === dirname(first.file) ? error : warning;
  const hint =
    again.machine.name === first.machine.name
      ? "If one is a stray copy, delete it. Otherwise rename one of the machines."
      : "Rename one of them.";
  return report(
    "name-clash",
    type.span,
    `This and ${pathOf(first)} both declare ${type.name}.`,
    hint,
  );
}

/** A parameter whose type is one that another machine has beside its class. */
function checkPayloads(each: ModuleFile, owners: ReadonlyMap<string, ModuleFile>): Diagnostic[] {
  return payloadsOf(each.machine).flatMap(({ name, span }) => {
    const owner = owners.get(name);
    const isCompanion =
      owner && !owner.output.shared && owner.output.declares?.types[0]?.name !== name;
    if (!isCompanion || owner.machine === each.machine) return [];
    const message = `${pathOf(owner)} declares ${name}, so the app cannot have a type of that name.`;
    return warning("name-clash", span, message, "If it has one, rename that type or that machine.");
  });
}

function checkScope(files: readonly ModuleFile[], { diagnostics, pairs }: Clashes): void {
  const owners = new Map<string, ModuleFile>();
  for (const each of files) {
    let isReported = false;
    for (const type of each.output.declares?.types ?? []) {
      const first = owners.get(type.name);
      if (!first) owners.set(type.name, each);
      // Two machines with one file either share an enum, or have an `output-clash`.
      if (!first || isReported || first.machine === each.machine || first.file === each.file)
        continue;
      const problem = declaredTwice(type, each, first);
      diagnostics.push(problem);
      if (problem.severity === "error") pairs.push([first.source, each.source]);
      isReported = true;
    }
  }
  for (const each of files)
    if (!each.output.shared) diagnostics.push(...checkPayloads(each, owners));
}

/** Swift has no packages, so it makes one enum where Kotlin and Java make two. */
function checkEnumPackages(files: readonly ModuleFile[]): Diagnostic[] {
  const uses = files.flatMap(({ output }) => enumUseOf(output) ?? []);
  return [...groupBy(uses, ({ enumeration }) => enumeration.name).values()].flatMap(
    ([first, ...rest]) => {
      const other = rest.find(({ machine }) => packageName(machine) !== packageName(first.machine));
      if (!other) return [];
      const { name, span } = other.enumeration;
      return warning(
        "split-enum",
        span,
        `${first.machine.span.source.path} has an enum ${name} in another package. Swift merges the two, and Kotlin and Java do not.`,
        "Give the machines one package, or the enums two names.",
      );
    },
  );
}

export function findTypeClashes(files: readonly ModuleFile[]): Clashes {
  const declaring = files.filter(({ output }) => output.declares);
  const clashes: Clashes = { diagnostics: checkEnumPackages(declaring), pairs: [] };
  const scopeOf = ({ module, output }: ModuleFile): string =>
    `${module} ${output.declares?.scope ?? ""}`;
  for (const group of groupBy(declaring, scopeOf).values())
    if (group.length > 1) checkScope(group, clashes);
  return clashes;
}
