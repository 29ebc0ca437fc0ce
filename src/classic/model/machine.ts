import type { Span } from "../../diagnostics/diagnostic.js";
import type { Import, Named } from "../../model/names.js";
import { memoizeLast } from "../../support/memoize.js";
import { type Expression, flatten } from "./expression.js";
import { type ValueType, typesWithin } from "./types.js";

/** What every source becomes, and all that a target sees. */
export interface Machine extends Named {
  /** A `.sm` machine calls an impl; a YAML machine has none, and keeps its names as written. */
  readonly origin: "sm" | "yaml";
  /** The source's file name, without folders. */
  readonly fileName: string;
  readonly package: readonly Named[];
  /** What `%access` says, if the source has it. */
  readonly access?: Named;
  readonly imports: readonly Import[];
  readonly onMainActor: boolean;
  readonly initial: StateKey;
  readonly maps: readonly StateMap[];
  /** In written order. */
  readonly states: ReadonlyMap<StateKey, State>;
  /** In order of first use. */
  readonly events: ReadonlyMap<string, MachineEvent>;
  readonly enums: readonly Enum[];
  readonly properties: readonly Property[];
  /** Every key of a YAML source, for templates. */
  readonly document: Readonly<Record<string, unknown>>;
  /** The source has syntax errors, and what they cover is left out. */
  readonly isPartial: boolean;
}

/** A state as snapshots name it: `Map::State`, or the bare name in YAML. */
export type StateKey = string;

export interface StateMap {
  /** Empty for YAML, which has one map. */
  readonly name: string;
  readonly states: readonly State[];
  /** The transitions of the map's `Default` state. */
  readonly defaults: readonly Transition[];
}

export interface State extends Named {
  readonly key: StateKey;
  readonly map: string;
  /** Counts from 0 in order of first mention. Android apps store it. */
  readonly id: number;
  readonly entry: readonly Expression[];
  readonly exit: readonly Expression[];
  readonly transitions: readonly Transition[];
}

export interface Transition {
  readonly event: string;
  /** The `Default` event: takes whatever nothing else took. */
  readonly catchesAll: boolean;
  readonly guard?: Expression;
  readonly next: Next;
  readonly action: readonly Expression[];
  readonly span: Span;
}

export type Next =
  | { readonly kind: "stay" }
  | { readonly kind: "go"; readonly state: StateKey }
  | { readonly kind: "push"; readonly state: StateKey; readonly via?: StateKey }
  | { readonly kind: "pop"; readonly event?: Named; readonly args: readonly Expression[] };

export interface MachineEvent extends Named {
  readonly parameters: readonly Parameter[];
  readonly catchesAll: boolean;
}

export interface Parameter extends Named {
  readonly type: ValueType;
}

export interface Enum extends Named {
  /** As declared, or else in order of first use. */
  readonly values: readonly Named[];
}

/** A field of the generated class, in Java and TypeScript. */
export interface Property extends Named {
  readonly type: Named;
  /** As written; null for YAML's null. */
  readonly default?: string | null;
}

export function isPublic({ access }: Machine): boolean {
  return access?.name === "public";
}

export function stateAt(machine: Machine, key: StateKey): State {
  const state = machine.states.get(key);
  if (!state) throw new Error(`${machine.name} has no state ${key}.`);
  return state;
}

/** Every event but `Default`, which stands for any. */
export function eventsWithMethods(machine: Machine): MachineEvent[] {
  return [...machine.events.values()].filter(({ catchesAll }) => !catchesAll);
}

export function parametersOf(machine: Machine, event: string): readonly Parameter[] {
  return machine.events.get(event)?.parameters ?? [];
}

/** The transitions of each state and of each map's `Default` state, one list for each. */
export function transitionLists(machine: Machine): (readonly Transition[])[] {
  return machine.maps.flatMap((map) => [
    ...map.states.map((state) => state.transitions),
    map.defaults,
  ]);
}

export const allTransitions = memoizeLast((machine: Machine): readonly Transition[] =>
  transitionLists(machine).flat(),
);

/** The states that a transition names, in written order. */
export function statesNamedBy(next: Next): StateKey[] {
  switch (next.kind) {
    case "go":
      return [next.state];
    case "push":
      return next.via === undefined ? [next.state] : [next.via, next.state];
    case "stay":
    case "pop":
      return [];
  }
}

export function expressionsOf({ guard, next, action }: Transition): Expression[] {
  return [...(guard ? [guard] : []), ...(next.kind === "pop" ? next.args : []), ...action];
}

/** Every guard, statement and `pop` argument of the machine. */
export function allExpressions(machine: Machine): Expression[] {
  const blocks = [...machine.states.values()].flatMap(({ entry, exit }) => entry.concat(exit));
  return blocks.concat(allTransitions(machine).flatMap(expressionsOf));
}

/** The same, and everything inside them. */
export const allParts = memoizeLast((machine: Machine): readonly Expression[] =>
  flatten(allExpressions(machine)),
);

interface TypeUse {
  readonly type: ValueType;
  readonly span: Span;
}

/** Every type in the events' parameters, those inside another included, with the place of its parameter. */
export const parameterTypes = memoizeLast((machine: Machine): readonly TypeUse[] => {
  const uses: TypeUse[] = [];
  for (const { parameters } of machine.events.values())
    for (const { type, span } of parameters)
      for (const each of typesWithin(type)) uses.push({ type: each, span });
  return uses;
});
