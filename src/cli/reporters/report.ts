import { type Diagnostic, hasErrors } from "../../diagnostics/diagnostic.js";
import { fails } from "../../proving/results.js";
import type { Options } from "../options.js";
import type { Terminal } from "../terminal.js";
import type { Report, Reporter } from "./reporter.js";

const LOADERS: Readonly<Record<NonNullable<Options["reporter"]>, () => Promise<Reporter>>> = {
  text: async () => (await import("./text.js")).reportText,
  json: async () => (await import("./json.js")).reportJson,
  github: async () => (await import("./github.js")).reportGithub,
  xcode: async () => (await import("./xcode.js")).reportXcode,
};

/** Prints a report, and gives the exit code: 0 when all is well, 1 for drift, a hook that is off, a chart that fails or a source that is not formatted, 2 for anything else that is wrong. */
export async function report(terminal: Terminal, options: Options, given: Report): Promise<number> {
  const {
    drift = [],
    changes = [],
    hooks = [],
    charts = [],
    areChartsPrinted = false,
    unformatted = [],
    notes = [],
    summary = "",
  } = given;
  const diagnostics = (given.diagnostics ?? []).map((diagnostic): Diagnostic =>
    options.strict ? { ...diagnostic, severity: "error" } : diagnostic,
  );
  const isFailing =
    drift.some((each) => each.fails) ||
    unformatted.length > 0 ||
    hooks.some(({ checked }) => !checked) ||
    charts.some(({ results }) => results.some((result) => fails(result, options.strict)));
  const exitCode = hasErrors(diagnostics) ? 2 : isFailing ? 1 : 0;
  const reporter = await LOADERS[options.reporter ?? "text"]();
  await reporter(
    terminal,
    {
      diagnostics,
      drift,
      changes,
      hooks,
      charts,
      areChartsPrinted,
      unformatted,
      notes,
      summary: exitCode === 0 ? summary : "",
    },
    exitCode,
    options,
  );
  return exitCode;
}
