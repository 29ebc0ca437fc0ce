// Going back to an earlier moment of a settled chart, to try another way.

import { reachableFrom } from "../../support/group.js";
import type { Datum, Instance } from "./operators.js";

function instancesIn(datum: Datum): Instance[] {
  const items = Array.isArray(datum) && datum[0] instanceof Map ? datum : [datum];
  return items.filter((item): item is Instance => item instanceof Map);
}

/** Gives what refills each struct in place, as running tasks hold on to theirs. */
export function markInstances(root: Instance): () => void {
  const kept = reachableFrom([root], (instance) => [...instance.values()].flatMap(instancesIn)).map(
    (instance) => [instance, [...instance]] as const,
  );
  // Only a buffer changes in place, and those of a settled chart are empty.
  const buffers = new Set(
    kept
      .flatMap(([, entries]) => entries.map(([, value]) => value))
      .filter((value) => Array.isArray(value) && value.length === 0),
  );
  return () => {
    for (const [instance, entries] of kept) {
      instance.clear();
      for (const [field, value] of entries) instance.set(field, buffers.has(value) ? [] : value);
    }
  };
}
