// The commands for writing a source. The build gives this file a bundle of its own, so that no other command reads their libraries.
// That bundle has its own class `Failure` too, so each command here reports what it throws.
import { type Action, reportingFailures } from "./run.js";

export const fmt: Action = reportingFailures(async (terminal, options, files) =>
  (await import("./commands/fmt.js")).fmt(terminal, options, files),
);

export const importChart: Action = reportingFailures(async (terminal, options, [file = ""]) =>
  (await import("./commands/import.js")).importChart(terminal, options, file),
);

export const lsp: Action = reportingFailures(async () =>
  (await import("../editor/server.js")).serve(),
);
