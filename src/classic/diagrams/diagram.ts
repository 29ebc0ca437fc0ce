import { printable } from "../../diagnostics/problem.js";
import {
  describeAction,
  describeEvent,
  describeExpression,
  describeNext,
} from "../model/describe.js";
import type { Machine, StateKey, StateMap, Transition } from "../model/machine.js";
import { uniqueNames } from "../../emit/naming/names.js";

/** What every kind of diagram draws. */
export interface Diagram {
  readonly clusters: readonly Cluster[];
  readonly edges: readonly Arrow[];
  readonly initial: string;
}

/** A map, or a chart's state with the states inside it. With neither a name nor a heading, it has no frame. */
export interface Cluster {
  readonly id: string;
  readonly name: string;
  readonly heading?: Box;
  readonly isRegion?: boolean;
  readonly isParallel?: boolean;
  readonly nodes: readonly Box[];
  readonly clusters?: readonly Cluster[];
}

export interface Box {
  /** Safe as a bare word in every diagram language. */
  readonly id: string;
  /** `any` stands for a map's `Default` state or a whole chart, and `return` for whichever state pushed. */
  readonly kind: "state" | "any" | "return" | "heading" | "final" | "history" | "label";
  /** Of a label: the box whose arrow it is on. */
  readonly owner?: string;
  readonly key?: StateKey;
  readonly title: string;
  readonly notes: readonly string[];
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  /** `resume` leads to where `B/push(X)` will return, or to a history's default. */
  readonly kind: "go" | "stay" | "push" | "pop" | "resume" | "initial" | "region";
  readonly label: readonly string[];
  /** Of half an arrow, to or from its label: the box that the whole leaves. */
  readonly owner?: string;
  readonly endsAtLabel?: boolean;
  readonly leadsUp?: boolean;
}

const LINE_WIDTH = 36;
const MOST_LINES = 12;

/** One line if the parts fit, else a part a line, with long ones broken at blanks. */
export function wrap(parts: readonly string[]): string[] {
  const whole = printable(parts.join(" "));
  if (whole.length <= LINE_WIDTH) return [whole];
  const pattern = new RegExp(`\\S.{0,${LINE_WIDTH + 10}}(?= |$)|\\S{1,${LINE_WIDTH * 2}}`, "gsu");
  const lines = parts.flatMap((part) => printable(part).match(pattern) ?? []);
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), "…"] : lines;
}

/** `event [guard] / action`, in parts. */
function labelParts(machine: Machine, { event, guard, action }: Transition): string[] {
  const declared = machine.events.get(event);
  return [
    declared ? describeEvent(declared) : event,
    ...(guard ? [`[${describeExpression(guard)}]`] : []),
    ...(action.length > 0 ? [`/ ${describeAction(action)}`] : []),
  ];
}

export function diagramOf(machine: Machine): Diagram {
  const unique = uniqueNames();
  const idOf = (prefix: string, name: string): string =>
    unique(`${prefix}_${name.replace(/\W+/g, "_")}`);
  const ids = new Map([...machine.states.keys()].map((key) => [key, idOf("s", key)]));
  const at = (key: StateKey): string => ids.get(key) ?? key;
  const edges: Arrow[] = [];

  const cluster = (map: StateMap): Cluster => {
    const any: Box = {
      id: idOf("any", map.name),
      kind: "any",
      title: "Default",
      notes: ["in any state"],
    };
    const back: Box = { id: idOf("return", map.name), kind: "return", title: "return", notes: [] };
    const local = (key: StateKey): string =>
      key.startsWith(`${map.name}::`) ? key.slice(map.name.length + 2) : key;
    const draw = (from: string, transition: Transition): void => {
      const { next } = transition;
      const label = wrap(labelParts(machine, transition));
      if (next.kind === "go") edges.push({ from, to: at(next.state), kind: "go", label });
      else if (next.kind === "stay") edges.push({ from, to: from, kind: "stay", label });
      else
        edges.push({
          from,
          to: next.kind === "pop" ? back.id : at(next.state),
          kind: next.kind,
          label: [...label, ...wrap([describeNext(next, local)])],
        });
      if (next.kind === "push" && next.via !== undefined)
        edges.push({
          from,
          to: at(next.via),
          kind: "resume",
          label: [`after ${transition.event}`],
        });
    };
    const before = edges.length;
    for (const state of map.states)
      for (const transition of state.transitions) draw(at(state.key), transition);
    for (const transition of map.defaults) draw(any.id, transition);
    const states = map.states.map(({ key, name, entry, exit }): Box => ({
      id: at(key),
      kind: "state",
      key,
      title: name,
      notes: [
        ...(entry.length > 0 ? wrap([`Entry / ${describeAction(entry)}`]) : []),
        ...(exit.length > 0 ? wrap([`Exit / ${describeAction(exit)}`]) : []),
      ],
    }));
    const returns = edges.slice(before).some(({ kind }) => kind === "pop");
    return {
      id: idOf("map", map.name),
      name: map.name,
      nodes: [...states, ...(map.defaults.length > 0 ? [any] : []), ...(returns ? [back] : [])],
    };
  };

  return {
    clusters: machine.maps.map(cluster).filter(({ nodes }) => nodes.length > 0),
    edges,
    initial: at(machine.initial),
  };
}
