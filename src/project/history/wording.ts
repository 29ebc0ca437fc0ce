import { listOf } from "../../diagnostics/wording.js";
import type { WorkAhead } from "./work-ahead.js";

/** Such as "a, b and c", or with `most` 2, "a, b and 1 more". */
export function nameFiles(paths: readonly string[], most = Infinity): string {
  const rest = paths.length - most;
  return listOf(rest > 0 ? [...paths.slice(0, most), `${rest} more`] : paths, "and");
}

/** Such as " (1a2b3c4, by dev)", for the newest of the commits. */
export function nameCommit(work: readonly WorkAhead[]): string {
  const [newest] = work.flatMap(({ commit }) => commit ?? []).sort((a, b) => b.time - a.time);
  return newest ? ` (${newest.id.slice(0, 7)}, by ${newest.author})` : "";
}

/** Why Whip cannot tell whether an app is ahead of the sources. */
export const DOUBTS: Readonly<Record<NonNullable<WorkAhead["doubt"]>, string>> = {
  "earlier Whip": "an earlier Whip generated its files",
  "no history": "the history of the sources is missing or cut short here",
};
