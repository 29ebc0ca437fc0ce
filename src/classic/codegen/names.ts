// How a classic machine's names are spelled in every language.
import { constantCase, wordsOf } from "../../emit/naming/names.js";
import { memoize, memoizeLast } from "../../support/memoize.js";
import type { Machine, State } from "../model/machine.js";

/** The names of the private members of a machine's class. */
export const PRIVATE_MEMBER = /^_(engine|impl|whip)/;

const wordsOfMap = memoizeLast((map: string) => wordsOf(map));

export const stateWords = memoize(({ map, name }: State): readonly string[] =>
  map === "" ? wordsOf(name, true) : wordsOfMap(map).concat(wordsOf(name)),
);

/** A state's name in Java, TypeScript, Python and templates. */
export const stateConstant = memoize((state: State) =>
  state.map === "" ? state.name : constantCase(stateWords(state)),
);

export function className({ name, origin }: Machine): string {
  return origin === "yaml" ? `${name}StateMachine` : name;
}
