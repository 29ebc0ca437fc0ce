// The data of a running chart: a slot for each state with children, the histories' records, and the variables.
import { capitalize } from "../../emit/naming/names.js";
import type { Named } from "../../model/names.js";
import type { Chart, ChartState, Variable } from "../model/chart.js";
import { hasSlot, isRegion, watchedStatesOf } from "../model/resolved.js";
import { isTop, statesEntered, statesWithRoot } from "../model/structure.js";
import { type DataType, LONG, type Typed, containsType } from "../model/types.js";
import {
  FALSE,
  INTS,
  NO_STATE,
  STRINGS,
  TRUE,
  assign,
  choose,
  get,
  int,
  is,
  isNot,
  list,
  literal,
  long,
  mutableField,
  node,
  only,
  operate,
  optionalOf,
  text,
} from "../program/build.js";
import type { Features, Field, Statement, Struct, Term } from "../program/program.js";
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
  /** By a child's root: one of `TURNS`. */
  readonly turns: ReadonlyMap<ChartState, Field>;
  readonly finished: Field;
  readonly revision: Field;
  readonly work: Field;
}

/** What is to happen next between a child and its parent. A settled chart has `none` for each. */
export const TURNS = { none: int(0), start: int(1), done: int(2), failed: int(3) } as const;

function needsHostValue(type: DataType): boolean {
  return (
    type.kind === "host" ||
    (type.kind === "record" && type.fields.some((field) => needsHostValue(field.type)))
  );
}

/** Whether nothing can stand in for the variable until the chart has its inputs. Its field is then an optional. */
function beginsEmpty({ role, firstValue, type }: Variable): boolean {
  return (role === "input" || firstValue !== undefined) && needsHostValue(type);
}

export function canBeLong({ isSaved, type }: Variable): boolean {
  return isSaved && containsType(type, "list", "String");
}

function fieldsFor<Key>(keys: readonly Key[], fieldOf: (key: Key) => Field): Map<Key, Field> {
  return new Map(keys.map((key) => [key, fieldOf(key)]));
}

/** It begins with the initial states, which a status shows before the start. */
export function memoryLayoutOf(
  chart: Chart,
  features: Pick<Features, "finishing" | "work">,
): MemoryLayout {
  const initial = new Set(statesEntered(chart.root, []));
  const slots = fieldsFor(statesWithRoot(chart).filter(hasSlot), (state) => {
    const child = state.children.find((each) => initial.has(each));
    return !isTop(state)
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
  const variables = fieldsFor<Variable>(chart.variables, (variable) => {
    const { name, initial: value, type } = variable;
    return mutableField(
      name,
      beginsEmpty(variable) ? literal(null, optionalOf(type)) : valueTerm(value, type),
    );
  });
  const turns = fieldsFor(
    chart.children.map((child) => child.chart.root),
    ({ name }) =>
      mutableField(
        `${name}Turn`,
        TURNS.none,
        "1 if the child is about to start, 2 if it is done, and 3 if it has failed.",
      ),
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
    ...turns.values(),
    ...entries.values(),
    ...only(features.work, work),
  ];
  const struct: Struct = {
    kind: "struct",
    name: "Memory",
    comment: "All that a status and a snapshot are made from.",
    fields,
  };
  return {
    struct,
    slots,
    regionFlags,
    records,
    variables,
    entries,
    turns,
    finished,
    revision,
    work,
  };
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

export function readVariable(memory: MemoryLayout, variable: Variable, view: Term): Term {
  const field = fieldIn(memory.variables, variable, view);
  return beginsEmpty(variable) ? operate("forced", variable.type, field) : field;
}

export function assignVariable(
  memory: MemoryLayout,
  variable: Variable,
  view: Term,
  value: Term,
): readonly Statement[] {
  const [target, revision] = [
    fieldIn(memory.variables, variable, view),
    get(memory.revision, view),
  ];
  const isToItself =
    value.kind === "field" && target.kind === "field" && value.field === target.field;
  return [
    ...only(!isToItself, assign(target, value)),
    ...only(
      containsType(variable.type, "host"),
      assign(revision, operate("plus", LONG, revision, long(1))),
    ),
  ];
}

export function isActive(memory: MemoryLayout, state: ChartState, view: Term): Term {
  if (state.isChild) return isNot(fieldIn(memory.slots, state, view), NO_STATE);
  if (!state.parent) return TRUE;
  if (!isRegion(state)) return is(fieldIn(memory.slots, state.parent, view), node(state));
  return memory.regionFlags.has(state)
    ? fieldIn(memory.regionFlags, state, view)
    : isActive(memory, state.parent, view);
}

/** Nodes among which are the active innermost states inside these, in written order. */
export function candidatesForInnermost(
  memory: MemoryLayout,
  outers: readonly ChartState[],
  view: Term,
): Term {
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
  return longList({ name: "slots" }, INTS, outers.flatMap(candidatesIn));
}
