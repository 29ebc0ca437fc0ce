import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Drift } from "../../project/check/drift.js";
import type { HookStatus } from "../../project/setup/hooks/status.js";
import type { FileChange } from "../../project/write/apply.js";
import type { ChartResults } from "../../proving/results.js";
import type { Options } from "../options.js";
import type { Terminal } from "../terminal.js";

/** What a command has to say. */
export interface Report {
  readonly diagnostics?: readonly Diagnostic[];
  readonly drift?: readonly Drift[];
  readonly changes?: readonly FileChange[];
  /** For `whip hooks status`. The notes say the same in words. */
  readonly hooks?: readonly HookStatus[];
  /** For `whip test` and `whip verify`. */
  readonly charts?: readonly ChartResults[];
  /** The text of each chart's results was printed as that chart ended. */
  readonly areChartsPrinted?: boolean;
  /** For `whip fmt --check`: the paths of sources. */
  readonly unformatted?: readonly string[];
  readonly notes?: readonly string[];
  /** The last line, when all is well. */
  readonly summary?: string;
}

export type Reporter = (
  terminal: Terminal,
  report: Required<Report>,
  exitCode: number,
  options: Options,
) => Promise<void>;
