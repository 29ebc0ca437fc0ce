// Whether one event can fire several transitions. Most charts need no code for that, even with regions.
import { groupBy } from "../../support/group.js";
import type { Chart, ChartState } from "./chart.js";
import { transitionsOf, triggerKeyOf } from "./structure.js";

/** Whether the searches outwards from two active innermost states can end at different ones of these. */
function canAnswerTogether(sources: ReadonlySet<ChartState>): boolean {
  const regionWithSource = new Map<ChartState, ChartState>();
  for (const source of sources) {
    let isInRegion = false;
    for (let inner = source; inner.parent; inner = inner.parent) {
      const outer = inner.parent;
      if (outer.kind === "parallel") {
        if ((regionWithSource.get(outer) ?? inner) !== inner) return true;
        regionWithSource.set(outer, inner);
        isInRegion = true;
      }
      if (isInRegion && sources.has(outer)) return true;
    }
  }
  return false;
}

export function hasRivalTransitions(chart: Chart): boolean {
  if (!chart.states.some(({ kind }) => kind === "parallel")) return false;
  // A timer or a task's end is offered to its own state alone.
  const offered = transitionsOf(chart).filter(
    ({ trigger }) => !("timer" in trigger || "run" in trigger),
  );
  const defaults = offered.filter(({ trigger }) => trigger.kind === "default");
  return [...groupBy(offered, triggerKeyOf).values()].some((own) => {
    const all = own[0].trigger.kind === "event" ? [...own, ...defaults] : own;
    return canAnswerTogether(new Set(all.map(({ source }) => source)));
  });
}
