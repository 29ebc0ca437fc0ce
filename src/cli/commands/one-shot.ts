import { optionsWithoutEffect } from "../../compiler/registry.js";
import { failure } from "../../diagnostics/failure.js";
import { count } from "../../diagnostics/wording.js";
import { MODULE_NAME } from "../../emit/target.js";
import type { Drift } from "../../project/check/drift.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { type OneShotPlan, planOneShot, writeOneShot } from "../../project/write/one-shot.js";
import { displayPath } from "../../support/paths.js";
import type { Options } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

const PROJECT_FLAGS = [
  "config",
  "checkout",
  "only",
  "staged",
  "committed",
  "base",
  "fetch",
  "branch",
] as const;

function driftOf({ differences }: OneShotPlan): Drift[] {
  return differences.map(({ planned: { path, file, from, output }, actual }) => ({
    kind: actual ? "stale" : "missing",
    checkout: ".",
    path,
    file,
    shownFile: displayPath(file),
    sources: from,
    fails: true,
    actual: actual?.content,
    expected: output.content,
    mend: "Run the same command without --check.",
  }));
}

/** `initFiles` is the older YAML tool's habit of making the folder a Python package. */
export async function oneShot(
  terminal: Terminal,
  options: Options,
  paths: readonly string[],
  initFiles = false,
): Promise<number> {
  const misplaced = PROJECT_FLAGS.find((flag) => options[flag] !== undefined);
  if (misplaced)
    throw failure(
      "usage",
      `--${misplaced} is for a project, and does not go with files.`,
      "Leave out the files, or the flag.",
    );
  const format = options.format ?? "swift";
  const [idle] = optionsWithoutEffect(format, options);
  if (idle) throw failure("usage", `--${idle.key} ${idle.reason}.`, "Leave it out.");
  if (options.module !== undefined && !MODULE_NAME.test(options.module))
    throw failure(
      "usage",
      "--module takes the name of a Swift module.",
      "As in: --module=LoginFlow",
    );
  const plan = await planOneShot(new WorkingTree(), {
    paths,
    format,
    param: options.param,
    dir: options.dir ?? ".",
    support: options.support,
    observe: options.observe,
    module: options.module,
  });
  const { diagnostics, files } = plan;
  if (options.check)
    return report(terminal, options, {
      diagnostics,
      drift: driftOf(plan),
      summary: `No drift in ${count(files.length, "file")}.`,
    });
  if (options.strict && diagnostics.length > 0) return report(terminal, options, { diagnostics });
  return report(terminal, options, { diagnostics, changes: writeOneShot(plan, initFiles) });
}
