// Which snapshots of an earlier version a chart no longer restores, beside those in a state that it lost.
import type { Chart, ChartState } from "./chart.js";
import { byAllNames, goingBy, predecessorAmong } from "./former-names.js";
import { ancestorsOf, areInDifferentRegions, isInside } from "./structure.js";
import { type DataType, unwrapped, widensTo } from "./types.js";

const MOST_PAIRS = 5;

/** The saved values that no longer fit, each as the end of "snapshots in which …". */
function misfitsOf(path: string, before: DataType, after: DataType): string[] {
  if (before.kind === "optional" || after.kind === "optional")
    return [
      ...(after.kind === "optional" ? [] : [`${path} is nil`]),
      ...misfitsOf(path, unwrapped(before), unwrapped(after)),
    ];
  if (before.kind === "list" && after.kind === "list")
    return misfitsOf(`an item of ${path}`, before.of, after.of);
  if (before.kind === "enum" && after.kind === "enum")
    return before.values
      .filter(({ name }) => !goingBy(after.values, name))
      .map(({ name }) => `${path} is ${before.name}.${name}`);
  if (before.kind === "record" && after.kind === "record")
    return after.fields.flatMap((field) => {
      const [{ name, type }, earlier] = [field, predecessorAmong(before.fields, field)];
      if (earlier) return misfitsOf(`the ${name} of ${path}`, earlier.type, type);
      return type.kind === "optional" ? [] : `${path} lacks ${name}`;
    });
  const fits = before.kind === after.kind || widensTo(before, after);
  return fits ? [] : [`${path} has a value of its old type`];
}

/** Innermost states that could be active together, and no longer can. */
export function partedStates(before: Chart, after: Chart): string[] {
  const now = byAllNames(after.states);
  const leaves = before.states.filter(
    (state) =>
      state.children.length === 0 && ancestorsOf(state).some(({ kind }) => kind === "parallel"),
  );
  const areParted = (a: ChartState | undefined, b: ChartState | undefined): boolean =>
    a !== undefined &&
    b !== undefined &&
    a !== b &&
    !isInside(a, b) &&
    !isInside(b, a) &&
    !areInDifferentRegions(a, b);
  const found: string[] = [];
  for (const [index, a] of leaves.entries())
    for (const b of leaves.slice(index + 1))
      if (
        found.length < MOST_PAIRS &&
        areParted(now.get(a.name), now.get(b.name)) &&
        areInDifferentRegions(a, b)
      )
        found.push(`${a.name} and ${b.name} are active together`);
  return found;
}

export function misfitsBetween(before: Chart, after: Chart): string[] {
  const saved = byAllNames(after.variables.filter(({ isSaved }) => isSaved));
  return before.variables.flatMap(({ name, type, isSaved }) => {
    const now = saved.get(name);
    return isSaved && now ? misfitsOf(name, type, now.type) : [];
  });
}

/** Each completes "snapshots in which …". */
export function lostSnapshotsOf(before: Chart, after: Chart): string[] {
  return [...misfitsBetween(before, after), ...partedStates(before, after)];
}
