import { write } from "../../build/proving/stepping/layout.js";

/** Gives a test of whether a search has a situation with the states and the data of the interpreter's status. */
export function coverageOf(exploration) {
  const { stepper, situations, lens } = exploration;
  const { chart, layout, words, variables } = stepper;
  const nodes = layout.nodes.filter(({ state }) => !lens.ignored.has(state));
  const keyOf = () =>
    [...nodes, ...variables].map(({ slot }) => words[slot.word] & slot.mask).join();
  const known = new Set(
    Array.from({ length: situations.size }, (_, id) => (exploration.load(id), keyOf())),
  );
  return (status) => {
    words.fill(0);
    for (const { slot, value } of [chart.root, ...status.active].map(layout.nodeOf))
      write(words, slot, value);
    const values = new Map([
      ...variables.map(({ variable }) => [variable, variable.initial]),
      ...status.variables,
    ]);
    for (const each of variables) each.set(words, values.get(each.variable));
    return known.has(keyOf());
  };
}
