import { initProject } from "../../project/setup/init.js";
import { displayPath } from "../../support/paths.js";
import type { Options } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

export async function init(terminal: Terminal, options: Options): Promise<number> {
  const { written, notes } = await initProject(process.cwd(), options);
  return report(terminal, options, {
    notes,
    changes: written.map((file) => ({ checkout: ".", path: displayPath(file), kind: "created" })),
    summary: "Next: `whip hooks install`, then `whip watch --serve`.",
  });
}
