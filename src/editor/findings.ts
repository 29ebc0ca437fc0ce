// What is shown in a file: its problems, and its failing tests and properties. It is plain data, as some comes from another thread.
import type { Diagnostic as ShownDiagnostic } from "vscode-languageserver";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Document } from "./document.js";
import type { Extent } from "./symbols/symbols.js";

export interface Finding extends Extent {
  readonly severity: "error" | "warning" | "note";
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  /** A `test` block that shows it. */
  readonly test?: string;
}

const SEVERITIES = { error: 1, warning: 2, note: 3 } as const;

export function findingOf({ span, ...rest }: Diagnostic): Finding {
  return { ...rest, start: span?.start ?? 0, end: span?.end ?? 0 };
}

export function toDiagnostic(document: Document, finding: Finding): ShownDiagnostic {
  const { severity, code, message, hint } = finding;
  return {
    source: "whip",
    code,
    severity: SEVERITIES[severity],
    range: document.rangeOf(finding),
    message: hint === undefined ? message : `${message} ${hint}`,
  };
}
