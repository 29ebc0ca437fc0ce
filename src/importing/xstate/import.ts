// The two ways in which an XState machine comes: as its source, or as JSON.
import { error, startOf, warning } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import type { Decoded } from "../../syntax/decode.js";
import { tooDeep } from "../../syntax/limits.js";
import type { Imported } from "../finish.js";
import { importMachine } from "./family.js";
import { fieldOf, readJson } from "./json.js";
import { Constants } from "./script/constants.js";
import { pickMachine } from "./script/machines.js";
import { type FindImport, Modules } from "./script/scope.js";
import type { Version } from "./versions.js";

export interface XStateOptions {
  /** Which of a file's machines. */
  readonly machine?: string;
  readonly version?: Version;
  /** The one that the app depends on, for a machine that either could have. */
  readonly installedVersion?: Version;
  /** Each invoked machine becomes a chart of its own. */
  readonly hasChildren?: boolean;
  readonly findImport?: FindImport;
}

const LOST_CODE =
  "JSON has none of a machine's functions, so a guard, an assign or an input that was written in place may be lost without a sign.";

export function importXStateJson(
  source: Decoded,
  stem: string,
  options: XStateOptions,
): Promise<Imported> {
  const config = readJson(source);
  if (fieldOf(config, "order") && fieldOf(config, "transitions"))
    throw new Failure([
      error(
        "cannot-import",
        startOf(source),
        "This is JSON.stringify(machine), which gives XState's inner form of a machine and not its config.",
        "Import the machine's .ts or .js file. Failing that, export machine.config.",
      ),
    ]);
  const code = { kind: "machine", config, options: [], maker: "", typeArguments: [] } as const;
  const warnings = [
    warning(
      "left-to-do",
      startOf(source),
      LOST_CODE,
      "Compare it with its source, or import that.",
    ),
  ];
  return importMachine(
    { span: config.span, code },
    {
      ...options,
      constants: new Constants(),
      isFromJson: true,
      stem,
      hasChildren: false,
      warnings,
    },
  );
}

export async function importXStateScript(
  source: Decoded,
  stem: string,
  options: XStateOptions,
): Promise<Imported> {
  const [modules, constants] = [
    new Modules(options.findImport ?? (() => undefined)),
    new Constants(),
  ];
  try {
    const machine = pickMachine(modules.add(source), constants, options.machine);
    const hasChildren = options.hasChildren ?? false;
    return await importMachine(machine, {
      ...options,
      constants,
      isFromJson: false,
      stem,
      hasChildren,
      warnings: modules.warnings,
    });
  } catch (thrown) {
    // A script can nest in more ways than are worth counting one by one.
    if (thrown instanceof RangeError) throw new Failure([tooDeep(startOf(source))]);
    // What cannot be read is the likeliest cause of what cannot be worked out.
    throw thrown instanceof Failure
      ? new Failure([...new Set([...thrown.diagnostics, ...modules.warnings])])
      : thrown;
  }
}
