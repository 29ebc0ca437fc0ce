import { count } from "../../diagnostics/wording.js";
import { locateProject } from "../../project/config/discover.js";
import { skippedNotes } from "../../project/config/missing-checkouts.js";
import { loadProject } from "../../project/config/project.js";
import { onDisk } from "../../project/files/view.js";
import { generate as generateProject } from "../../project/write/generate.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

export async function generate(terminal: Terminal, options: Options): Promise<number> {
  const files = onDisk();
  const project = await loadProject(files, await locateProject(files, requestOf(options)));
  const { plan, changes, diagnostics } = await generateProject(files, project, options);
  const summary = `${count(plan.files.length, "file")} from ${count(plan.sources.length, "machine")}: ${changes.length === 0 ? "all" : "now"} up to date.`;
  return report(terminal, options, { diagnostics, changes, notes: skippedNotes(project), summary });
}
