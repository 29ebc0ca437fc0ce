import { plantUml, text, uml } from "../../emit/diagrams/asciidoc.js";
import type { Box } from "../../emit/diagrams/diagram.js";
import { banner } from "../../emit/printing/banner.js";
import { type Lines, braces, spaced, toText } from "../../emit/printing/lines.js";
import { className, stateConstant } from "../codegen/names.js";
import {
  describeAction,
  describeEvent,
  describeExpression,
  describeNext,
} from "../model/describe.js";
import { type Machine, type Transition, eventsWithMethods } from "../model/machine.js";
import { diagramOf } from "./diagram.js";

function classDiagram(machine: Machine): Lines {
  const events = eventsWithMethods(machine);
  const [name, state] = [className(machine), `${machine.name}State`];
  return plantUml(`${machine.name}-class`, [
    ...braces(`class "${uml(name)}" as machine`, [
      `+state: ${uml(state)}`,
      ...events.map(
        (event) => `+${uml(describeEvent(event))}${event.parameters.length > 0 ? "" : "()"}`,
      ),
    ]),
    ...braces(
      `enum "${uml(state)}" as states`,
      [...machine.states.values()].map((each) => uml(stateConstant(each))),
    ),
    "machine --> states",
  ]);
}

function stateDiagram(machine: Machine): Lines {
  const { clusters, edges, initial } = diagramOf(machine);
  const box = ({ id, title, notes }: Box): Lines => [
    `state "${uml(title)}" as ${id}`,
    ...notes.map((note) => `${id} : ${uml(note)}`),
  ];
  return plantUml(`${machine.name}-states`, [
    ...clusters.flatMap(({ id, name, nodes }) =>
      name === ""
        ? nodes.flatMap(box)
        : braces(`state "${uml(name)}" as ${id}`, nodes.flatMap(box)),
    ),
    `[*] --> ${initial}`,
    ...edges.map(
      ({ from, to, kind, label }) =>
        `${from} ${kind === "go" || kind === "stay" ? "-->" : "-[dashed]->"} ${to} : ${label.map(uml).join("\\n")}`,
    ),
  ]);
}

function table(machine: Machine): Lines {
  const full = machine.origin === "sm";
  const cells = (all: readonly string[]): string =>
    all
      .filter((_, index) => full || index < 3)
      .map((cell) => `| ${cell}`.trimEnd())
      .join(" ");
  const row = (from: string, { event, guard, next, action }: Transition): string => {
    const declared = machine.events.get(event);
    const to = next.kind === "stay" && !full ? from : describeNext(next);
    return cells(
      [
        from,
        declared ? describeEvent(declared) : event,
        to,
        guard ? describeExpression(guard) : "",
        describeAction(action),
      ].map(text),
    );
  };
  const rows = machine.maps.flatMap(({ name, states, defaults }) => [
    ...states.flatMap(({ key, transitions }) =>
      transitions.map((transition) => row(key, transition)),
    ),
    ...defaults.map((transition) => row(`${name}::Default`, transition)),
  ]);
  return [
    '[options="header"]',
    "|===",
    cells(["From", "Event", "To", "Guard", "Action"]),
    ...rows,
    "|===",
  ];
}

export function printAsciiDoc(machine: Machine): string {
  const head = [`// ${banner(machine)}`, `= ${text(className(machine))}`];
  return toText(
    spaced([
      head,
      ["== Class"],
      classDiagram(machine),
      ["== States"],
      stateDiagram(machine),
      ["== Transitions"],
      table(machine),
    ]),
    "  ",
  );
}
