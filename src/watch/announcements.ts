import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { CheckoutStatus, Round, Status } from "./status.js";

/** What is worth saying after a round. Each problem is said once. */
export interface News {
  readonly problems: readonly Diagnostic[];
  /** The files, or else the messages, whose errors are gone. */
  readonly mended: readonly string[];
  readonly held: readonly CheckoutStatus[];
  readonly resumed: readonly string[];
}

/** A warning that only moved down its file is no news. */
function keyOf({ severity, span, message }: Diagnostic): string {
  return `${span?.source.path ?? ""} ${severity === "error" ? (span?.start ?? "") : ""} ${message}`;
}

export function newAmong(
  diagnostics: readonly Diagnostic[],
  before: Status | undefined,
): Diagnostic[] {
  const known = new Set(before?.diagnostics.map(keyOf));
  return diagnostics.filter((diagnostic) => !known.has(keyOf(diagnostic)));
}

function troubled(status: Status | undefined): Set<string> {
  const errors = status?.diagnostics.filter(({ severity }) => severity === "error") ?? [];
  return new Set(
    errors.map(({ code, span, message }) =>
      span && code !== "missing-checkout" ? span.source.path : `(was: ${message})`,
    ),
  );
}

export function newsOf({ status, causes }: Round, before: Status | undefined): News {
  const earlier = (name: string): CheckoutStatus | undefined =>
    before?.checkouts.find((checkout) => checkout.name === name);
  const still = troubled(status);
  const missedChange = (name: string): boolean => causes.length > 0 && status.paused.includes(name);
  return {
    problems: newAmong(status.diagnostics, before),
    mended: [...troubled(before)].filter((subject) => !still.has(subject)),
    held: status.checkouts.filter(
      ({ name, state, detail }) =>
        state === "held" && (earlier(name)?.detail !== detail || missedChange(name)),
    ),
    resumed: status.checkouts
      .filter(({ name, state }) => state === "in step" && earlier(name)?.state === "held")
      .map(({ name }) => name),
  };
}
