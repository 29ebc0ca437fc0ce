import { isatty } from "node:tty";
import type { Ask } from "../../project/setup/init/homes.js";
import { initProject } from "../../project/setup/init/index.js";
import { displayPath } from "../../support/paths.js";
import { ask } from "../ask.js";
import type { Options } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

export async function init(terminal: Terminal, options: Options): Promise<number> {
  const isForPerson = (options.reporter ?? "text") === "text" && !process.env.CI;
  const mayAsk = isatty(0) && isatty(1) && isForPerson && !options.yes;
  const asking: Ask = (question, choices) => ask(terminal, question, choices);
  const { written, notes, diagnostics } = await initProject(
    process.cwd(),
    options,
    mayAsk ? asking : undefined,
  );
  return report(terminal, options, {
    notes,
    diagnostics,
    changes: written.map((file) => ({ checkout: ".", path: displayPath(file), kind: "created" })),
    summary: "Next: `whip hooks install`, then `whip watch --serve`.",
  });
}
