// What a simulation needs to know of a snapshot that it is given, beyond whether it restores.
import { SNAPSHOT_VERSION } from "../lowering/support-code/snapshot-text.js";
import type { Chart } from "../model/chart.js";
import { checksum } from "./text.js";

/** Undefined if no timer is pending. */
export function earliestDeadlineIn(snapshot: string): number | undefined {
  const deadlines = [...snapshot.matchAll(/ [\w.]*\/\d+=(-?\d{1,16})(?=[ #])/g)].map(([, digits]) =>
    Number(digits),
  );
  return deadlines.length > 0 ? deadlines.reduce((a, b) => Math.min(a, b)) : undefined;
}

/** The innermost states that it names. Undefined unless it is a whole snapshot of some version of this chart. */
export function statesIn(snapshot: string, { name }: Chart): string[] | undefined {
  const [body = "", sum] = snapshot.split("#");
  const [version, owner, states] = body.split(" ");
  const isWhole = sum === String(checksum(body)) && version === SNAPSHOT_VERSION && owner === name;
  return isWhole ? states?.split(",") : undefined;
}
