import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import type { Machine } from "../model/machine.js";
import type { OutputFile, Target } from "./target.js";

export interface Rendering {
  /** Empty if there is any error. */
  readonly files: readonly OutputFile[];
  readonly diagnostics: readonly Diagnostic[];
}

export async function renderMachine(machine: Machine, target: Target): Promise<Rendering> {
  const diagnostics = target.check?.(machine) ?? [];
  try {
    return { files: hasErrors(diagnostics) ? [] : await target.render(machine), diagnostics };
  } catch (thrown) {
    if (thrown instanceof Failure)
      return { files: [], diagnostics: [...diagnostics, ...thrown.diagnostics] };
    throw thrown;
  }
}
