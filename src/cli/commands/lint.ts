import { LANGUAGES } from "../../compiler/registry.js";
import { printerFor } from "../../compiler/render.js";
import { type Diagnostic, sortAndLimit, withoutRepeats } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/wording.js";
import { loadProject } from "../../project/config/project.js";
import { selectProject } from "../../project/config/select-project.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { loadFormat } from "../../project/plan/formats.js";
import { expandWildcards, readNamedSource } from "../../project/plan/named-sources.js";
import { Planner } from "../../project/plan/planner.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

type Linted = readonly [diagnostics: readonly Diagnostic[], sources: number];

async function lintProject(options: Options): Promise<Linted> {
  const files = new WorkingTree();
  const { diagnostics, sources } = await new Planner(files).plan(
    await loadProject(files, await selectProject(requestOf(options))),
  );
  return [diagnostics, sources.length];
}

/** Without --format, a name has to work in every language. */
async function lintFiles({ format }: Options, patterns: readonly string[]): Promise<Linted> {
  const files = new WorkingTree();
  const paths = await expandWildcards(files, patterns);
  const formats = await Promise.all(
    (format === undefined ? LANGUAGES : [format]).map((name) =>
      loadFormat(files, process.cwd(), { name }),
    ),
  );
  const diagnostics: Diagnostic[] = [];
  for (const path of paths) {
    const { machine, diagnostics: read } = await readNamedSource(files, path);
    const printers = machine
      ? await Promise.all(formats.map(({ target }) => printerFor(machine, target)))
      : [];
    diagnostics.push(...sortAndLimit([...read, ...printers.flatMap((printer) => printer.check())]));
  }
  return [withoutRepeats(diagnostics), paths.length];
}

export async function lint(
  terminal: Terminal,
  options: Options,
  paths: readonly string[],
): Promise<number> {
  const [diagnostics, sources] = await (paths.length > 0
    ? lintFiles(options, paths)
    : lintProject(options));
  return report(terminal, options, {
    diagnostics,
    summary: `${diagnostics.length === 0 ? "No problems" : count(diagnostics.length, "warning")} in ${count(sources, "source")}.`,
  });
}
