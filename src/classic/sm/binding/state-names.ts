import { MAX_DIAGNOSTICS, error } from "../../../diagnostics/diagnostic.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import type { Named } from "../../../model/names.js";
import type { StateKey } from "../../model/machine.js";
import type { Context } from "./context.js";

/** The key that a name means inside `map`, whether or not such a state exists. */
function keyOf(name: string, map: string): StateKey {
  return name.includes("::") ? name : `${map}::${name}`;
}

/** The same, reporting a state or a map that does not exist. */
export function resolveState(
  { name, span }: Named,
  within: string,
  { states: declared, unreadWords, problems }: Context,
): StateKey {
  const key = keyOf(name, within);
  const map = key.slice(0, key.indexOf("::"));
  const state = key.slice(map.length + 2);
  const states = declared.get(map);
  if (unreadWords.has(states ? state : map)) return key;
  // Looking for a near name is slow, so it stops with the report.
  const suggest = (find: () => string | undefined): string | undefined =>
    problems.length < MAX_DIAGNOSTICS ? find() : undefined;
  if (!states) {
    problems.push(
      error(
        "unknown-map",
        { ...span, end: span.start + map.length },
        `There is no map ${map}.`,
        suggest(() => didYouMean(map, declared.keys())),
      ),
    );
  } else if (!states.has(state)) {
    const hint = suggest(() => {
      const owner = [...declared].find(([, others]) => others.has(state));
      return owner ? `Did you mean ${owner[0]}::${state}?` : didYouMean(state, states);
    });
    problems.push(
      error(
        "unknown-state",
        { ...span, start: span.end - state.length },
        `${map} has no state ${state}.`,
        hint,
      ),
    );
  }
  return key;
}

/** The key of `%start`. Without `Map::` it is a state of the first map that has one of that name. */
export function resolveStart(start: Named, context: Context): StateKey {
  const maps = [...context.states.keys()];
  const map = maps.find((name) => context.states.get(name)?.has(start.name)) ?? maps[0];
  if (map !== undefined || start.name.includes("::"))
    return resolveState(start, map ?? "", context);
  const message = `There is no state ${start.name}, and no map.`;
  if (!context.unreadWords.has(start.name))
    context.problems.push(error("unknown-state", start.span, message, "Add a %map."));
  return start.name;
}
