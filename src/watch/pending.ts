// The saves that have not reached a checkout yet, by their subjects. The watcher writes only what they call for.
import type { Plan } from "../project/plan/planner.js";
import type { InspectedFile } from "../project/status/checkout-status.js";
import type { CheckoutUpdate } from "../project/write/checkout-update.js";
import { type ChangedInput, EVERYTHING } from "./changed-inputs.js";

export type Pending = ReadonlySet<string>;

/** When git moves a source, an earlier save of it is gone, and so is the call to generate everything. */
export function withChanges(
  pending: Pending,
  saves: readonly ChangedInput[],
  moves: readonly ChangedInput[],
): Pending {
  const subjects = new Set(pending);
  if (moves.length > 0) subjects.delete(EVERYTHING);
  for (const { subject } of moves) subjects.delete(subject);
  for (const { subject } of saves) subjects.add(subject);
  return subjects;
}

/** What a file is made from, or was. The manifest does not say which template made an orphan, so any may have. */
function subjectsOf({ expected, written }: InspectedFile, plan: Plan): string[] {
  const sources = [...(expected?.from ?? []), ...written.flatMap(({ from }) => from)];
  if (expected)
    return [...sources, ...(expected.planned?.template ? [expected.planned.template] : [])];
  const hasItsSources = sources.every((from) => plan.sources.some(({ name }) => name === from));
  const formats = hasItsSources ? [...plan.inputs.formats.values()] : [];
  return [...sources, ...formats.flatMap(({ template }) => template?.folder ?? [])];
}

export function callsFor(pending: Pending, file: InspectedFile, plan: Plan): boolean {
  return pending.has(EVERYTHING) || subjectsOf(file, plan).some((subject) => pending.has(subject));
}

/** What is still pending once an update is written: what an error or a slow format has kept back. */
export function leftAfter(pending: Pending, { blocked }: CheckoutUpdate, plan: Plan): Pending {
  if (plan.postponed) return pending;
  const waiting = [...plan.broken, ...blocked.flatMap((file) => subjectsOf(file, plan))];
  return new Set(waiting.filter((subject) => pending.has(subject) || pending.has(EVERYTHING)));
}
