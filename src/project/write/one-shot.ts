import { join, posix, resolve } from "node:path";
import {
  type Diagnostic,
  error,
  hasErrors,
  sortAndLimit,
  warning,
} from "../../diagnostics/diagnostic.js";
import { Failure, diagnosticsOf } from "../../diagnostics/failure.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { type TreeFile, readOne } from "../../git/tree.js";
import type { Machine } from "../../model/machine.js";
import { MAX_BYTES } from "../../sources/limits.js";
import { type Reading, readSource } from "../../sources/read.js";
import { kindOf } from "../../support/file-system.js";
import { renderMachine } from "../../targets/render.js";
import { type Write, writeAll } from "../files/atomic.js";
import { linkGuard } from "../files/confine.js";
import { sameContent } from "../files/content.js";
import type { Files } from "../files/view.js";
import { loadFormat } from "../plan/formats.js";
import { type Placed, type PlannedFile, folderFor, mergeOutputs } from "../plan/outputs.js";

/** Sources named on the command line, without a project or a manifest. */
export interface OneShot {
  readonly paths: readonly string[];
  readonly format: string;
  /** The one enum to print. */
  readonly param?: string;
  readonly dir: string;
}

export interface Difference {
  readonly planned: PlannedFile;
  readonly actual: TreeFile | undefined;
}

export interface OneShotPlan {
  readonly files: readonly PlannedFile[];
  readonly differences: readonly Difference[];
  readonly diagnostics: readonly Diagnostic[];
}

export async function readNamedSource(files: Files, path: string): Promise<Reading> {
  try {
    const file = await readOne(files, resolve(path), MAX_BYTES);
    return file
      ? await readSource(path, file.content)
      : {
          diagnostics: [
            error("missing-file", undefined, `There is no file ${path}.`, "Check the path."),
          ],
        };
  } catch (thrown) {
    return { diagnostics: diagnosticsOf(thrown, path) };
  }
}

/** Throws a `Failure` if the source has errors. */
export async function requireMachine(files: Files, path: string): Promise<Machine> {
  const { machine, diagnostics } = await readNamedSource(files, path);
  if (!machine) throw new Failure(diagnostics);
  return machine;
}

function checkEnums(param: string | undefined, machines: readonly Machine[]): Diagnostic[] {
  const names = machines.flatMap(({ enums }) => enums.map(({ name }) => name));
  const [span, declare] = [machines[0]?.span, `Declare it with %enum ${param ?? "Name"}.`];
  if (param === undefined)
    return names.length > 0
      ? []
      : [warning("no-effect", span, "There is no enum to print.", declare)];
  return names.includes(param)
    ? []
    : [
        error(
          "unknown-enum",
          span,
          `There is no enum ${param}.`,
          didYouMean(param, names) ?? declare,
        ),
      ];
}

export async function planOneShot(files: Files, request: OneShot): Promise<OneShotPlan> {
  const { target, template } = await loadFormat(files, process.cwd(), { name: request.format });
  const isEnumFormat = !template && request.format.endsWith("enum");
  const placed: Placed[] = [];
  const diagnostics: Diagnostic[] = [];
  const machines: Machine[] = [];
  for (const source of new Map(request.paths.map((path) => [resolve(path), path])).values()) {
    const { machine, diagnostics: read } = await readNamedSource(files, source);
    const rendering = machine && (await renderMachine(machine, target));
    diagnostics.push(...sortAndLimit([...read, ...(rendering?.diagnostics ?? [])]));
    if (!machine || !rendering) continue;
    machines.push(machine);
    const folder = folderFor(request.dir, machine);
    for (const output of rendering.files) {
      if (
        isEnumFormat &&
        (request.param ?? output.shared?.enumeration.name) !== output.shared?.enumeration.name
      )
        continue;
      placed.push({
        checkout: resolve(folder),
        path: posix.join(folder, output.path),
        file: resolve(folder, output.path),
        output,
        machine,
        source,
        template: template?.folder,
      });
    }
  }
  const merged = mergeOutputs(placed);
  const failed = hasErrors(diagnostics);
  diagnostics.push(
    ...merged.diagnostics,
    ...(failed || !isEnumFormat ? [] : checkEnums(request.param, machines)),
  );
  // A shared enum would lose the values of a source that is broken.
  const planned = merged.files.filter(
    ({ from, output }) =>
      !(failed && output.shared) && !from.some((source) => merged.colliding.includes(source)),
  );

  const found = await files.read(planned.map(({ file }) => file));
  const refusals = await Promise.all(
    planned.map(async ({ checkout, file, path }, index) =>
      request.paths.some((source) => resolve(source) === file)
        ? error(
            "output-clash",
            undefined,
            `The output ${path} would replace a source.`,
            "Give another --dir.",
          )
        : linkGuard(files, checkout)(file, found[index]),
    ),
  );
  const refused = refusals.filter((refusal) => refusal !== undefined);
  const differences = planned
    .map((each, index) => ({ planned: each, actual: found[index] }))
    .filter(
      ({ planned: { output }, actual }) =>
        !actual ||
        !sameContent(actual.content, output.content) ||
        (output.executable === true && !actual.executable),
    );
  return {
    files: planned,
    differences: refused.length > 0 ? [] : differences,
    diagnostics: [...diagnostics, ...refused],
  };
}

/** With `initFiles`, each folder also gets an empty `__init__.py` where it has none. */
export function writeOneShot(
  { files, differences, diagnostics }: OneShotPlan,
  initFiles: boolean,
): void {
  const inits =
    initFiles && !hasErrors(diagnostics)
      ? [...new Set(files.map(({ checkout }) => join(checkout, "__init__.py")))].filter(
          (file) => !kindOf(file),
        )
      : [];
  writeAll([
    ...differences.map(({ planned }): Write => ({ ...planned.output, file: planned.file })),
    ...inits.map((file) => ({ file, content: "" })),
  ]);
}
