import { integrate as integrateInto } from "../../project/setup/apps/integrate.js";
import type { Build } from "../../project/setup/apps/candidate.js";
import { displayPath } from "../../support/paths.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

export async function integrate(
  terminal: Terminal,
  options: Options,
  build: Build,
): Promise<number> {
  const { file, isWritten, backup, steps } = await integrateInto(
    build,
    requestOf(options),
    options.force === true,
  );
  return report(terminal, options, {
    notes: [
      isWritten
        ? `Wrote ${displayPath(file)}. Commit it.`
        : `Nothing to change in ${displayPath(file)}.`,
      ...(backup === undefined ? [] : [`The earlier one is now ${displayPath(backup)}.`]),
      ...steps,
    ],
  });
}
