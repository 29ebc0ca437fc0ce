import { type Diagnostic, sortAndLimit } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/wording.js";
import { locateProject } from "../../project/config/discover.js";
import { loadProject } from "../../project/config/project.js";
import { onDisk } from "../../project/files/view.js";
import { loadFormat } from "../../project/plan/formats.js";
import { Planner } from "../../project/plan/planner.js";
import { readNamedSource } from "../../project/write/one-shot.js";
import { LANGUAGES } from "../../targets/registry.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

type Linted = readonly [diagnostics: readonly Diagnostic[], sources: number];

async function lintProject(options: Options): Promise<Linted> {
  const files = onDisk();
  const { diagnostics, sources } = await new Planner(files).plan(
    await loadProject(files, await locateProject(files, requestOf(options))),
  );
  return [diagnostics, sources.length];
}

/** Without --format, a name has to work in every language. */
async function lintFiles({ format }: Options, paths: readonly string[]): Promise<Linted> {
  const files = onDisk();
  const formats = await Promise.all(
    (format === undefined ? LANGUAGES : [format]).map((name) =>
      loadFormat(files, process.cwd(), { name }),
    ),
  );
  const diagnostics: Diagnostic[] = [];
  for (const path of paths) {
    const { machine, diagnostics: read } = await readNamedSource(files, path);
    diagnostics.push(
      ...sortAndLimit([
        ...read,
        ...formats.flatMap(({ target }) => (machine && target.check?.(machine)) ?? []),
      ]),
    );
  }
  return [diagnostics, paths.length];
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
