// The data of a running chart: a slot for each state with children, the histories' records, and the variables.
import { capitalize } from "../../emit/naming/names.js";
import type { Named } from "../../model/names.js";
import type { Chart, ChartState, Variable } from "../model/chart.js";
import { hasSlot, isRegion, watchedStatesOf } from "../model/resolved.js";
import { statesEntered, statesWithRoot } from "../model/structure.js";
import { type Typed, containsType } from "../model/types.js";
import {
  FALSE,
  INTS,
  NO_STATE,
  STRINGS,
  TRUE,
  choose,
  get,
  is,
  list,
  long,
  mutableField,
  node,
  only,
  text,
} from "../program/build.js";
import type { Features, Field, Struct, Term } from "../program/program.js";
import { valueTerm } from "./data.js";
import { longList } from "./splitting.js";

export interface MemoryLayout {
  readonly struct: Struct;
  /** By the state whose active child it holds. */
  readonly slots: ReadonlyMap<ChartState, Field>;
  /** A region is active whenever its parent is, except during a transition. So only one that code asks about then has a flag. */
  readonly regionFlags: ReadonlyMap<ChartState, Field>;
  /** By history: the states that it stands for, or none if its state was never left. */
  readonly records: ReadonlyMap<ChartState, Field>;
  readonly variables: ReadonlyMap<Typed, Field>;
  /** For each saved variable that can be long, its text in a snapshot. */
  readonly entries: ReadonlyMap<Typed, Field>;
  readonly finished: Field;
  readonly revision: Field;
  readonly work: Field;
}

export function canBeLong({ isSaved, type }: Variable): boolean {
  return isSaved && containsType(type, "list", "String");
}

function fieldsFor<Key>(keys: readonly Key[], fieldOf: (key: Key) => Field): Map<Key, Field> {
  return new Map(keys.map((key) => [key, fieldOf(key)]));
}

/** It begins with the initial states, which a status shows before the start. */
export function memoryLayoutOf(chart: Chart, features: Features): MemoryLayout {
  const initial = new Set(statesEntered(chart.root, []));
  const slots = fieldsFor(statesWithRoot(chart).filter(hasSlot), (state) => {
    const child = state.children.find((each) => initial.has(each));
    return state.parent
      ? mutableField(state.name, child ? node(child) : NO_STATE)
      : mutableField(
          "root",
          child ? node(child) : NO_STATE,
          "The active child of the chart, and below of each state that has children.",
        );
  });
  const regionFlags = fieldsFor([...watchedStatesOf(chart)].filter(isRegion), (region) =>
    mutableField(`in${capitalize(region.name)}`, initial.has(region) ? TRUE : FALSE),
  );
  const records = fieldsFor(chart.histories, ({ name }) =>
    mutableField(`${name}Record`, list(INTS)),
  );
  const variables = fieldsFor<Variable>(chart.variables, ({ name, initial: value, type }) =>
    mutableField(name, valueTerm(value, type)),
  );
  const entries = fieldsFor(chart.variables.filter(canBeLong), ({ name }) =>
    mutableField(`${name}InSnapshot`, text("")),
  );
  const finished = mutableField("finished", FALSE);
  const revision = mutableField(
    "revision",
    long(0),
    "Counts the assignments of values that cannot be compared.",
  );
  const work = mutableField("workInSnapshot", list(STRINGS));
  const fields = [
    ...slots.values(),
    ...regionFlags.values(),
    ...records.values(),
    ...only(features.finishing, finished),
    ...variables.values(),
    ...only(
      chart.variables.some(({ type }) => containsType(type, "host")),
      revision,
    ),
    ...entries.values(),
    ...only(features.work, work),
  ];
  const struct: Struct = {
    kind: "struct",
    name: "Memory",
    comment: "All that a status and a snapshot are made from.",
    fields,
  };
  return { struct, slots, regionFlags, records, variables, entries, finished, revision, work };
}

/** One of a layout's fields, in the memory `view`. */
export function fieldIn<Key extends Named>(
  fields: ReadonlyMap<Key, Field>,
  key: Key,
  view: Term,
): Term {
  const field = fields.get(key);
  if (!field) throw new Error(`The memory has no field for ${key.name}.`);
  return get(field, view);
}

export function isActive(memory: MemoryLayout, state: ChartState, view: Term): Term {
  if (!state.parent) return TRUE;
  if (!isRegion(state)) return is(fieldIn(memory.slots, state.parent, view), node(state));
  return memory.regionFlags.has(state)
    ? fieldIn(memory.regionFlags, state, view)
    : isActive(memory, state.parent, view);
}

/** Nodes among which are the active innermost states inside `outer`, in written order. */
export function candidatesForInnermost(memory: MemoryLayout, outer: ChartState, view: Term): Term {
  const isInnermost = ({ children }: ChartState): boolean => children.length === 0;
  const candidatesIn = (state: ChartState): Term[] => [
    ...only(hasSlot(state) && state.children.some(isInnermost), state).map((each) =>
      fieldIn(memory.slots, each, view),
    ),
    ...state.children.flatMap((child) =>
      isRegion(child) && isInnermost(child)
        ? choose(isActive(memory, child, view), node(child), NO_STATE)
        : candidatesIn(child),
    ),
  ];
  return longList({ name: "slots" }, INTS, candidatesIn(outer));
}
