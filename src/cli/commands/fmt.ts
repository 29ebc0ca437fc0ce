import { count } from "../../diagnostics/wording.js";
import { loadProject } from "../../project/config/project.js";
import { selectProject } from "../../project/config/select-project.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { readSources } from "../../project/plan/inputs.js";
import { expandWildcards } from "../../project/plan/named-sources.js";
import { formatSources } from "../../project/write/format-sources.js";
import { displayPath } from "../../support/paths.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

async function sourcesOfProject(files: WorkingTree, options: Options): Promise<string[]> {
  const project = await loadProject(files, await selectProject(requestOf(options)));
  return (await readSources(files, project)).sources.map(({ file }) => displayPath(file));
}

export async function fmt(
  terminal: Terminal,
  options: Options,
  patterns: readonly string[],
): Promise<number> {
  const files = new WorkingTree();
  const paths = await (patterns.length > 0
    ? expandWildcards(files, patterns)
    : sourcesOfProject(files, options));
  const { sources, unformatted, diagnostics } = await formatSources(files, paths, !options.check);
  return report(terminal, options, {
    diagnostics,
    unformatted: options.check ? unformatted : [],
    notes: options.check ? [] : unformatted.map((path) => `formatted ${path}`),
    summary: unformatted.length === 0 ? `Nothing to format in ${count(sources, "source")}.` : "",
  });
}
