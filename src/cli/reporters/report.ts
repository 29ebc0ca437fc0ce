import { type Diagnostic, hasErrors } from "../../diagnostics/diagnostic.js";
import type { Drift } from "../../project/check/drift.js";
import type { HookStatus } from "../../project/setup/hooks/status.js";
import type { FileChange } from "../../project/write/apply.js";
import type { Options } from "../options.js";
import type { Terminal } from "../terminal.js";

/** What a command has to say. */
export interface Report {
  readonly diagnostics?: readonly Diagnostic[];
  readonly drift?: readonly Drift[];
  readonly changes?: readonly FileChange[];
  /** For `whip hooks status`. The notes say the same in words. */
  readonly hooks?: readonly HookStatus[];
  readonly notes?: readonly string[];
  /** The last line, when all is well. */
  readonly summary?: string;
}

export type Reporter = (
  terminal: Terminal,
  report: Required<Report>,
  exitCode: number,
) => Promise<void>;

const LOADERS: Readonly<Record<NonNullable<Options["reporter"]>, () => Promise<Reporter>>> = {
  text: async () => (await import("./text.js")).reportText,
  json: async () => (await import("./json.js")).reportJson,
  github: async () => (await import("./github.js")).reportGithub,
};

/** Prints a report, and gives the exit code: 0 when all is well, 1 for drift or a hook that is off, 2 for anything else that is wrong. */
export async function report(terminal: Terminal, options: Options, given: Report): Promise<number> {
  const { drift = [], changes = [], hooks = [], notes = [], summary = "" } = given;
  const diagnostics = (given.diagnostics ?? []).map((diagnostic): Diagnostic =>
    options.strict ? { ...diagnostic, severity: "error" } : diagnostic,
  );
  const fails = drift.some((each) => each.fails) || hooks.some(({ checked }) => !checked);
  const exitCode = hasErrors(diagnostics) ? 2 : fails ? 1 : 0;
  const reporter = await LOADERS[options.reporter ?? "text"]();
  await reporter(
    terminal,
    { diagnostics, drift, changes, hooks, notes, summary: exitCode === 0 ? summary : "" },
    exitCode,
  );
  return exitCode;
}
