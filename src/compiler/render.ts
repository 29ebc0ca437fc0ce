import type { Chart } from "../chart/model/chart.js";
import type { Machine } from "../classic/model/machine.js";
import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import type { CodeOptions, OutputFile, Target } from "../emit/target.js";
import { type FormatTargets, LANGUAGES, targetFor } from "./registry.js";

export interface Rendering {
  /** Empty if there is any error. */
  readonly files: readonly OutputFile[];
  readonly diagnostics: readonly Diagnostic[];
}

/** A format, for one machine or chart. */
export interface Printer {
  check(): Diagnostic[];
  render(): ReturnType<Target<unknown>["render"]>;
  stub(): string | undefined;
}

function printerOf<Subject>(
  subject: Subject,
  target: Target<Subject> | undefined,
  options: CodeOptions,
): Printer {
  return {
    check: () => target?.check?.(subject, options) ?? [],
    render: () => target?.render(subject, options) ?? [],
    stub: () => target?.stub?.(subject),
  };
}

export async function printerFor(
  machine: Machine | Chart,
  target: FormatTargets,
  options: CodeOptions = {},
): Promise<Printer> {
  return machine.origin === "chart"
    ? printerOf(machine, await (machine.isTypes ? target.types : target.chart)?.(), options)
    : printerOf(machine, await target.classic?.(), options);
}

/** What keeps it from compiling in any of the five. */
export async function checkForEveryLanguage(machine: Machine | Chart): Promise<Diagnostic[]> {
  const printers = await Promise.all(
    LANGUAGES.map((language) => printerFor(machine, targetFor(language))),
  );
  return printers.flatMap((printer) => printer.check());
}

export async function renderMachine(
  machine: Machine | Chart,
  target: FormatTargets,
  options: CodeOptions = {},
): Promise<Rendering> {
  const printer = await printerFor(machine, target, options);
  const diagnostics = printer.check();
  try {
    return { files: hasErrors(diagnostics) ? [] : await printer.render(), diagnostics };
  } catch (thrown) {
    if (thrown instanceof Failure)
      return { files: [], diagnostics: [...diagnostics, ...thrown.diagnostics] };
    throw thrown;
  }
}
