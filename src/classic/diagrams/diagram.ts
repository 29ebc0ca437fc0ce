import {
  type Arrow,
  type Box,
  type Cluster,
  type Diagram,
  wrap,
} from "../../emit/diagrams/diagram.js";
import { uniqueNames } from "../../emit/naming/names.js";
import {
  describeAction,
  describeEvent,
  describeExpression,
  describeNext,
} from "../model/describe.js";
import type { Machine, StateKey, StateMap, Transition } from "../model/machine.js";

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
