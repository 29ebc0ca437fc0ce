// Whether one event can fire several transitions. Most charts need no code for that, even with regions.
import type { ChartState } from "./chart.js";

/** Whether two of these states can both take one event, each for a different region. */
export function areRivals(sources: ReadonlySet<ChartState>): boolean {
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
