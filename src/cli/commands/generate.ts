import { count } from "../../diagnostics/wording.js";
import { skippedNotes } from "../../project/config/missing-checkouts.js";
import { loadProject } from "../../project/config/project.js";
import { selectProject } from "../../project/config/select-project.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { generate as generateProject } from "../../project/write/generate.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

export async function generate(terminal: Terminal, options: Options): Promise<number> {
  const files = new WorkingTree();
  const project = await loadProject(files, await selectProject(requestOf(options)));
  const { plan, changes, diagnostics, notes = [] } = await generateProject(files, project, options);
  const summary = `${count(plan.files.length, "file")} from ${count(plan.sources.length, "machine")}: ${changes.length === 0 ? "all" : "now"} up to date.`;
  return report(terminal, options, {
    diagnostics,
    changes,
    notes: [...skippedNotes(project), ...notes],
    summary,
  });
}
