// The declarations that an app sees.
import { INDENT } from "../../../emit/languages/python.js";
import { enumConstant } from "../../../emit/naming/names.js";
import { type Lines, spaced } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import type { Chart, HostMember } from "../../model/chart.js";
import { type Lane, lanesOf, publicEventsOf } from "../../model/structure.js";
import type { DeclaredType, Typed } from "../../model/types.js";
import type { ChartProgram } from "../../program/program.js";
import {
  type PrivateTypes,
  isMember,
  laneComment,
  laneMember,
  laneType,
  printedVariables,
} from "../api.js";
import { commaList, linesOf } from "../code.js";
import type { PrintedProgram } from "../dialect.js";
import { suite } from "./dialect.js";
import {
  attribute,
  declaredParameters,
  eventClass,
  exportedName,
  hasMethod,
  pythonType,
} from "./names.js";

function printEnum(
  chart: Chart,
  name: string,
  values: readonly { readonly name: string }[],
  comment?: string,
): Lines {
  const members = values.map((value) => `${enumConstant(value.name)} = ${quote(value.name)}`);
  return suite(`class ${exportedName(chart, name)}(_enum.Enum)`, [
    ...(comment === undefined ? [] : [`"""${comment}"""`, ""]),
    ...members,
  ]);
}

function dataClass(chart: Chart, name: string, fields: readonly Typed[]): Lines {
  return [
    "@_dataclasses.dataclass(frozen=True)",
    ...suite(
      `class ${name}`,
      fields.map((field) => `${attribute(field.name)}: ${pythonType(field.type, chart)}`),
    ),
  ];
}

function printType(chart: Chart, type: DeclaredType): Lines {
  if (type.kind === "host") return [];
  return type.kind === "enum"
    ? printEnum(chart, type.name, type.values)
    : dataClass(chart, exportedName(chart, type.name), type.fields);
}

/** The chart passes arguments by position, so a host may name them as it likes. */
export function hostSignature(
  chart: Chart,
  { kind, name, parameters, result }: HostMember,
  isProtocol: boolean,
): string {
  const list =
    declaredParameters(parameters, chart) + (isProtocol && parameters.length > 0 ? ", /" : "");
  return `${kind === "task" ? "async " : ""}def ${attribute(name)}(${list}) -> ${result ? pythonType(result, chart) : "None"}`;
}

/** With two empty lines between them. */
export function topLevel(blocks: readonly Lines[]): Lines {
  return blocks
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index > 0 ? ["", "", ...block] : block));
}

export function printTypes(chart: Chart): Lines {
  const events = publicEventsOf(chart);
  const base = exportedName(chart, "Event");
  return topLevel([
    ...chart.types.map((type) => printType(chart, type)),
    ...lanesOf(chart).map((lane) =>
      printEnum(chart, laneType(lane), lane.states, laneComment(lane)),
    ),
    suite(`class ${base}`, []),
    ...events.map((event) =>
      dataClass(chart, `${eventClass(chart, event)}(${base})`, event.parameters),
    ),
    suite(
      `class ${exportedName(chart, "Host")}(_typing.Protocol)`,
      chart.members.map((member) => `${hostSignature(chart, member, true)}: ...`),
    ),
  ]);
}

export function printEventMethods(chart: Chart): Lines {
  return publicEventsOf(chart)
    .filter(hasMethod)
    .flatMap((event) => [
      "",
      ...suite(
        `def ${attribute(event.name)}(${declaredParameters(event.parameters, chart)}) -> None`,
        [
          `self.send(${eventClass(chart, event)}(${event.parameters.map(({ name }) => attribute(name)).join(", ")}))`,
        ],
      ),
    ]);
}

export function printStatus(
  { chart, features, fields }: ChartProgram,
  printed: PrintedProgram,
  types: PrivateTypes,
): Lines {
  const property = (name: string, type: string, value: string): Lines => [
    "@property",
    ...suite(`def ${attribute(name)}(self) -> ${type}`, linesOf(`return ${value}`)),
  ];
  const node = (state: Chart["root"]): string => `${types.Node}.${printed.nodes.get(state) ?? ""}`;
  const laneProperty = (lane: Lane): Lines => {
    const type = exportedName(chart, laneType(lane));
    const nodes = commaList("[", lane.states.map(node), "]", INDENT);
    const found = `(each for each, node in zip(${type}, ${nodes}) if node in self._memory.active)`;
    return lane.owner.parent
      ? property(laneMember(lane), `${type} | None`, `next(${found}, None)`)
      : property("state", type, `next${found}`);
  };
  const shown = [
    ...lanesOf(chart).map(laneMember),
    ...printedVariables(chart).map(({ name }) => name),
    "finished",
  ].map(attribute);
  return spaced([
    suite("def __repr__(self) -> str", [
      `return f"${exportedName(chart, "Status")}(${shown.map((name) => `${name}={self.${name}!r}`).join(", ")})"`,
    ]),
    ...lanesOf(chart).map(laneProperty),
    ...chart.states.map((state) =>
      property(isMember(state), "bool", `${node(state)} in self._memory.active`),
    ),
    ...[...fields.variables].map(([{ name, type }, field]) =>
      property(name, pythonType(type, chart), `self._memory.${printed.nameOf(field)}`),
    ),
    property("finished", "bool", features.finishing ? "self._memory.finished" : "False"),
  ]);
}
