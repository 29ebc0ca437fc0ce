// The names of the types that are no part of a chart's API.
import { capitalize, freeName } from "../../emit/naming/names.js";
import { SUPPORT_FILE } from "../../emit/printing/banner.js";
import type { CodeOptions } from "../../emit/target.js";
import type { Language } from "../../model/names.js";
import type { Chart } from "../model/chart.js";
import { apiEventsOf } from "../model/child-api.js";
import {
  API_TYPES,
  declaredTypeNames,
  homeNamesOf,
  hostNamesIn,
  hostTypesOf,
  sharedMemoryName,
  statusValuesOf,
} from "./api.js";

/** As the support code names its types, and as a shared support file declares them. */
export const SUPPORT_TYPES = {
  Support: SUPPORT_FILE,
  Clock: "WhipClock",
  SystemClock: "WhipSystemClock",
  Work: "WhipWork",
  Tree: "WhipTree",
  Choices: "WhipChoices",
  Value: "WhipValue",
  Source: "WhipSource",
  Fields: "WhipFields",
} as const;

const OWN_TYPES = ["Node", "Memory", "Engine", "Funcs"] as const;

/** `Event` is the chart's type of events, or in the support code the parameter that stands for it. */
export type PrivateTypes = Readonly<
  Record<keyof typeof SUPPORT_TYPES | (typeof OWN_TYPES)[number] | "Event", string>
>;

/** For printing the support code, which knows no node and no memory. */
export const TYPES_IN_SUPPORT: PrivateTypes = {
  ...SUPPORT_TYPES,
  Engine: SUPPORT_TYPES.Support,
  Event: "Event",
  Node: "",
  Memory: "",
  Funcs: "",
};

export interface TypeNaming {
  /** What a type of the chart's own has in front. */
  readonly ownPrefix: string;
  /** The same for a type of the support code, where that is in the chart's file. */
  readonly supportPrefix: string;
  /** Its own types are inside the chart's class, where a parent's code names the memory. */
  readonly isNested?: boolean;
  readonly event: string;
  readonly clock: string;
}

/** They give way to the chart's types and the host's. */
export function privateTypesOf(
  chart: Chart,
  language: Language,
  naming: TypeNaming,
  { support }: CodeOptions,
): PrivateTypes {
  const taken = new Set([
    chart.name,
    ...homeNamesOf(chart),
    ...declaredTypeNames(chart),
    ...hostNamesIn(hostTypesOf(chart), language),
    ...API_TYPES.concat(declaredTypeNames(chart)).map((name) => chart.name + name),
    ...apiEventsOf(chart).flatMap(({ name, parameters }) => [
      capitalize(name),
      ...parameters.map((each) => each.name),
    ]),
    ...statusValuesOf(chart).map(({ name }) => name),
  ]);
  const free = (name: string): string => freeName(name, (each) => taken.has(each));
  const embedded = Object.entries(SUPPORT_TYPES).map(([key, name]) => [
    key,
    key === "Clock" ? naming.clock : free(naming.supportPrefix + name),
  ]);
  return {
    ...(support ? SUPPORT_TYPES : Object.fromEntries(embedded)),
    ...Object.fromEntries(OWN_TYPES.map((name) => [name, free(naming.ownPrefix + name)])),
    ...(naming.isNested && { Memory: sharedMemoryName(chart, language) }),
    Event: naming.event,
  } as PrivateTypes;
}

/** What a chart's fixed code has in place of the chart's name and of the private types. */
export function wordsForFixedCode(chart: Chart, types: PrivateTypes): Record<string, string> {
  const { Support, Clock, Value, Memory, Engine } = types;
  return {
    WhipSupport: Support,
    WhipClock: Clock,
    WhipValue: Value,
    WhipMemory: Memory,
    WhipEngine: Engine,
    Xyz: chart.name,
  };
}

/** `types` is absent where only the API's types are printed. */
export function privateType(types: PrivateTypes | undefined, name: keyof PrivateTypes): string {
  if (!types) throw new Error(`${name} is no part of the API.`);
  return types[name];
}
