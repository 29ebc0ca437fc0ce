import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix, resolve } from "node:path";
import type { Chart } from "../../chart/model/chart.js";
import { enumUseOf } from "../../classic/codegen/enums.js";
import type { Machine } from "../../classic/model/machine.js";
import { renderMachine } from "../../compiler/render.js";
import {
  type Diagnostic,
  error,
  hasErrors,
  sortAndLimit,
  warning,
  withoutRepeats,
} from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { CodeOptions } from "../../emit/target.js";
import type { TreeFile } from "../../git/tree.js";
import { kindOf } from "../../support/file-system.js";
import { groupBy } from "../../support/group.js";
import { CONFIG_NAME, configAbove } from "../config/config-file.js";
import { type Write, writeAll } from "../files/atomic.js";
import { findEscapes } from "../files/confine.js";
import { hashOf } from "../files/hash.js";
import { hasLocalFolder } from "../files/local-folder.js";
import type { Files } from "../files/working-tree.js";
import { entryOf } from "../manifest/origin.js";
import { WriteLog } from "../manifest/write-log.js";
import { loadFormat } from "../plan/formats.js";
import { expandWildcards, readNamedSource } from "../plan/named-sources.js";
import { type Placed, type PlannedFile, folderFor, mergeOutputs } from "../plan/outputs.js";
import { checkUsedOutputs } from "../plan/uses.js";
import { type FileStatus, fileStatus } from "../status/file-status.js";
import type { FileChange } from "./apply.js";
import { backUp } from "./backups.js";

/** Sources named on the command line, without a project or a manifest. */
export interface OneShot extends CodeOptions {
  readonly paths: readonly string[];
  readonly format: string;
  /** The one enum to print. */
  readonly param?: string;
  readonly dir: string;
}

export interface Difference {
  readonly planned: PlannedFile;
  readonly actual: TreeFile | undefined;
  readonly status: FileStatus;
}

export interface OneShotPlan {
  readonly files: readonly PlannedFile[];
  readonly differences: readonly Difference[];
  readonly diagnostics: readonly Diagnostic[];
}

function checkEnums(
  param: string | undefined,
  sources: readonly (Machine | Chart)[],
): Diagnostic[] {
  // A chart's enums are in its own file.
  const machines = sources.filter((each) => each.origin !== "chart");
  if (param === undefined && machines.length < sources.length) return [];
  const names = machines.flatMap(({ enums }) => enums.map(({ name }) => name));
  const [span, declare] = [sources[0]?.span, `Declare it with %enum ${param ?? "Name"}.`];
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

/** Where `.whip` is for a run without a project: that of the project around, or else in the current folder. */
function localRoot(): string {
  return dirname(configAbove(process.cwd()) ?? join(process.cwd(), CONFIG_NAME));
}

async function compareWithDisk(
  files: Files,
  planned: readonly PlannedFile[],
  sources: readonly string[],
): Promise<{ readonly differences: Difference[]; readonly refusals: Diagnostic[] }> {
  const found = await files.read(planned.map(({ file }) => file));
  const log = new WriteLog(localRoot());
  const compared = planned.map((each, index) => {
    const actual = found[index];
    // Hashing costs start-up time, and a file that is not there needs none.
    const status = actual
      ? fileStatus({
          expected: entryOf(each),
          actual,
          isListed: false,
          wasWritten: (hash) => log.hasContent(hash),
        })
      : "missing";
    return { planned: each, file: each.file, actual, status };
  });
  const sourceFiles = new Set(sources.map((source) => resolve(source)));
  const refusals = planned
    .filter(({ file }) => sourceFiles.has(file))
    .map(({ path }) =>
      error(
        "output-clash",
        undefined,
        `The output ${path} would replace a source.`,
        "Give another --dir.",
      ),
    );
  for (const [folder, group] of groupBy(compared, (each) => each.planned.checkout))
    refusals.push(...(await findEscapes(files, folder, group)).values());
  return { differences: compared.filter(({ status }) => status !== "current"), refusals };
}

export async function planOneShot(files: Files, request: OneShot): Promise<OneShotPlan> {
  const { target, template } = await loadFormat(files, process.cwd(), { name: request.format });
  const isEnumFormat = !template && request.format.endsWith("enum");
  const placed: Placed[] = [];
  const diagnostics: Diagnostic[] = [];
  const machines: (Machine | Chart)[] = [];
  const paths = await expandWildcards(files, request.paths);
  const sources = new Map(paths.map((path) => [resolve(path), path]));
  for (const source of sources.values()) {
    const { machine, diagnostics: read, used = [] } = await readNamedSource(files, source);
    const rendering = machine && (await renderMachine(machine, target, request));
    const unreached = rendering ? checkUsedOutputs(machine, rendering.files, request.dir) : [];
    diagnostics.push(...sortAndLimit([...read, ...(rendering?.diagnostics ?? []), ...unreached]));
    if (!machine || !rendering || unreached.length > 0) continue;
    // Code needs that of the files that it uses. They get their turn in this loop.
    for (const path of target.types ? used : [])
      if (!sources.has(resolve(path))) sources.set(resolve(path), path);
    machines.push(machine);
    for (const output of rendering.files) {
      const folder = folderFor(request.dir, machine, output);
      const enumName = enumUseOf(output)?.enumeration.name;
      if (isEnumFormat && (request.param ?? enumName) !== enumName) continue;
      placed.push({
        module: request.dir,
        checkout: resolve(folder),
        path: posix.join(folder, output.path),
        file: resolve(folder, output.path),
        output,
        machine,
        source,
        used,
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
      !(failed && output.shared) && !from.some((source) => merged.rejected.includes(source)),
  );

  const { differences, refusals } = await compareWithDisk(files, planned, [...sources.values()]);
  return {
    files: planned,
    differences: refusals.length > 0 ? [] : differences,
    diagnostics: withoutRepeats([...diagnostics, ...refusals]),
  };
}

/** Where the current folder is closed for writing, as in a build's sandbox, the temporary folder has to do. */
function backUpLoose(root: string, differences: readonly Difference[]): Map<string, string> {
  const copies = differences.flatMap(({ planned, actual }) =>
    actual ? [[backupPathOf(planned), actual.content] as const] : [],
  );
  try {
    return backUp(root, ".", copies);
  } catch {
    return backUp(mkdtempSync(join(tmpdir(), "whip-")), ".", copies);
  }
}

/** A file's path inside a backup. `--dir` may lead anywhere. */
function backupPathOf({ path }: PlannedFile): string {
  return path.replace(/^([a-z]:|\.\.\/|\/)+/i, "");
}

/**
 * A one-shot run overwrites, as the older tools did, but first backs up a file that may be someone's
 * work. With `initFiles`, each folder also gets an empty `__init__.py` where it has none.
 */
export function writeOneShot(
  { files, differences, diagnostics }: OneShotPlan,
  initFiles: boolean,
): FileChange[] {
  const inits =
    initFiles && !hasErrors(diagnostics)
      ? [...new Set(files.map(({ checkout }) => join(checkout, "__init__.py")))].filter(
          (file) => !kindOf(file),
        )
      : [];
  const root = localRoot();
  // Without a log, only the first line tells a generated file, and a hand edit below it goes unseen.
  const isPrecious = ({ status }: Difference): boolean =>
    status === "foreign" || (status === "unlisted" && hasLocalFolder(root));
  let backups = new Map<string, string>();
  writeAll(
    [
      ...differences.map(({ planned }): Write => ({ ...planned.output, file: planned.file })),
      ...inits.map((file) => ({ file, content: "" })),
    ],
    () => (backups = backUpLoose(root, differences.filter(isPrecious))),
  );
  if (differences.length > 0 && hasLocalFolder(root))
    new WriteLog(root).recordLoose(
      new Map(files.map(({ path, output }) => [path, hashOf(output)])),
    );
  return differences.map(({ planned, actual }) => ({
    checkout: ".",
    path: planned.path,
    kind: actual ? "updated" : "created",
    backup: backups.get(backupPathOf(planned)),
  }));
}
