import { plantUml, text, uml } from "../../emit/diagrams/asciidoc.js";
import { type StateSyntax, nestedStates, titleOf } from "../../emit/diagrams/nested-states.js";
import { banner } from "../../emit/printing/banner.js";
import { braces, spaced, toText } from "../../emit/printing/lines.js";
import type { Chart } from "../model/chart.js";
import { hostMembersOf } from "../model/children.js";
import {
  describeExpression,
  describeMember,
  describeParameters,
  describeStatements,
  describeTarget,
} from "../model/describe.js";
import { publicEventsOf, transitionsOf } from "../model/structure.js";
import { describeType } from "../model/types.js";
import { diagramOfChart, triggerWithParameters } from "./diagram.js";

const PLANT_UML: StateSyntax = {
  box: (box) => [
    `state "${uml(titleOf(box))}" as ${box.id}`,
    ...box.notes.map((note) => `${box.id} : ${uml(note)}`),
  ],
  // PlantUML's own regions allow no arrow into or out of them.
  parent: ({ id, title, notes }, { isRegion }, inside) => [
    ...braces(`state "${uml(title)}" as ${id}${isRegion ? " ##[dashed]" : ""}`, inside.flat()),
    ...notes.map((note) => `${id} : ${uml(note)}`),
  ],
  label: (label) => label.map(uml).join("\\n"),
};

export function printChartAsciiDoc(chart: Chart): string {
  const members = [
    ...chart.variables.map(({ name, type }) => `+${uml(`${name}: ${describeType(type)}`)}`),
    ...chart.children.map(({ name, file }) => `+${uml(`${name}: ${file.name}`)}`),
    ...publicEventsOf(chart).map(
      ({ name, parameters }) => `+${uml(`${name}(${describeParameters(parameters)})`)}`,
    ),
  ];
  const classes = [
    ...braces(`class "${uml(chart.name)}" as chart`, members),
    ...braces(
      'interface "Host" as host',
      hostMembersOf(chart).map((member) => uml(describeMember(member))),
    ),
    "chart --> host",
  ];
  const rows = transitionsOf(chart).map((each) =>
    [
      each.source.name,
      triggerWithParameters(each),
      describeTarget(each),
      each.guard ? describeExpression(each.guard) : "",
      describeStatements(each.action),
    ]
      .map((cell) => `| ${text(cell)}`.trimEnd())
      .join(" "),
  );
  const blocks = [
    [`// ${banner(chart)}`, `= ${text(chart.name)}`],
    ["== Class"],
    plantUml(`${chart.name}-class`, classes),
    ["== States"],
    plantUml(`${chart.name}-states`, nestedStates(diagramOfChart(chart), PLANT_UML)),
    ["== Transitions"],
    ['[options="header"]', "|===", "| From | Event | To | Guard | Action", ...rows, "|==="],
  ];
  return toText(spaced(blocks), "  ");
}
