// The declarations that an app sees.
import { INDENT, enumCase, escape, label, local } from "../../../emit/languages/swift.js";
import { type Lines, spaced } from "../../../emit/printing/lines.js";
import type { Chart, ChartEvent, HostMember } from "../../model/chart.js";
import { type Lane, lanesOf, publicEventsOf } from "../../model/structure.js";
import { type DeclaredType, type Typed, holds } from "../../model/types.js";
import type { ChartProgram } from "../../program/program.js";
import {
  type PrivateTypes,
  isMember,
  laneComment,
  laneMember,
  laneType,
  printedVariables,
} from "../api.js";
import { block, shortBlock } from "../braces.js";
import { commaList, linesOf, wrapped } from "../code.js";
import type { PrintedProgram } from "../dialect.js";
import { declaredParameters, hasMethod, labelled, swiftType, valueProtocolOf } from "./names.js";

export function enumOf(head: string, names: readonly string[]): Lines {
  return shortBlock(
    head,
    wrapped(names).map((row) => `case ${row.replace(/,$/, "")}`),
    (line) => `{ ${line} }`,
  );
}

function conformances(chart: Chart, members: readonly Typed[]): string {
  const hasHostValue = members.some(({ type }) => holds(type, "host"));
  return `${hasHostValue ? "@unchecked" : "Equatable,"} Sendable, ${valueProtocolOf(chart)}`;
}

function printEnum(
  chart: Chart,
  access: string,
  name: string,
  values: readonly { readonly name: string }[],
): Lines {
  return enumOf(
    `${access}enum ${escape(name)}: CaseIterable, Sendable, ${valueProtocolOf(chart)}`,
    values.map((value) => enumCase(value.name)),
  );
}

function printType(chart: Chart, access: string, type: DeclaredType): Lines {
  if (type.kind !== "record")
    return type.kind === "enum" ? printEnum(chart, access, type.name, type.values) : [];
  const { name, fields } = type;
  const assignments = fields.map((field) => `self.${escape(field.name)} = ${local(field.name)}`);
  return block(`${access}struct ${escape(name)}: ${conformances(chart, fields)}`, [
    ...fields.map((field) => `${access}let ${escape(field.name)}: ${swiftType(field.type)}`),
    // The one that Swift writes is never public.
    ...(access === ""
      ? []
      : ["", ...block(`${access}init(${declaredParameters(fields)})`, assignments)]),
  ]);
}

function eventCase({ name, parameters }: ChartEvent): string {
  const list = parameters.map(
    (each) =>
      `${each.name === "let" || each.name === "var" ? escape(each.name) : label(each.name)}: ${swiftType(each.type)}`,
  );
  return `case ${escape(name)}${list.length > 0 ? `(${list.join(", ")})` : ""}`;
}

/** `prefix` comes before the chart's types. */
export function hostSignature({ kind, name, parameters, result }: HostMember, prefix = ""): string {
  const ending =
    (kind === "task" ? " async throws" : "") +
    (result ? ` -> ${swiftType(result, undefined, prefix)}` : "");
  return `func ${escape(name)}(${declaredParameters(parameters, prefix)})${ending}`;
}

export function printTypes(chart: Chart, access: string): Lines {
  const events = publicEventsOf(chart);
  return spaced([
    ...chart.types.map((type) => printType(chart, access, type)),
    ...lanesOf(chart).map((lane) => [
      `/// ${laneComment(lane)}`,
      ...printEnum(chart, access, laneType(lane), lane.states),
    ]),
    // Swift warns about all code that is given an enum without cases.
    events.length === 0
      ? [
          `/// This chart takes no events.`,
          `${access}struct Event: ${conformances(chart, [])} { private init() {} }`,
        ]
      : block(
          `${access}enum Event: ${conformances(
            chart,
            events.flatMap(({ parameters }) => parameters),
          )}`,
          events.map(eventCase),
        ),
    block(
      `@MainActor ${access}protocol Host`,
      chart.members.map((member) => hostSignature(member)),
    ),
  ]);
}

export function printEventMethods(chart: Chart, access: string): Lines {
  return publicEventsOf(chart)
    .filter(hasMethod(chart))
    .map(({ name, parameters }) => {
      const values =
        parameters.length > 0
          ? `(${labelled(
              parameters,
              parameters.map((each) => local(each.name)),
            ).join(", ")})`
          : "";
      const send = parameters.some((each) => each.name === "send") ? "self.send" : "send";
      return `${access}func ${escape(name)}(${declaredParameters(parameters)}) { ${send}(.${escape(name)}${values}) }`;
    });
}

/** `memory` is the name of the status's one stored property. */
export function printStatus(
  { chart, features, fields }: ChartProgram,
  printed: PrintedProgram,
  types: PrivateTypes,
  access: string,
  memory: string,
): Lines {
  const property = (name: string, type: string, value: string): Lines =>
    value.includes("\n")
      ? block(`${access}var ${escape(name)}: ${type}`, linesOf(value))
      : [`${access}var ${escape(name)}: ${type} { ${value} }`];
  const laneValue = (lane: Lane): string => {
    const nodes = commaList(
      "([",
      lane.states.map((state) => `.${printed.nodes.get(state) ?? ""}`),
      `] as [${types.Node}])`,
      INDENT,
    );
    const index = `${nodes}.firstIndex(where: ${memory}.active.contains)`;
    return lane.owner.parent
      ? `${index}.map { ${laneType(lane)}.allCases[$0] }`
      : `State.allCases[${index}!]`;
  };
  const shown = [
    ...lanesOf(chart).map(laneMember),
    ...printedVariables(chart).map(({ name }) => name),
    "finished",
  ];
  const optionals = new Set([
    ...lanesOf(chart).slice(1).map(laneMember),
    ...chart.variables.filter(({ type }) => type.kind === "optional").map(({ name }) => name),
  ]);
  const children = commaList(
    "Mirror(self, children: [",
    shown.map((name) => `"${name}": ${escape(name)}${optionals.has(name) ? " as Any" : ""}`),
    "], displayStyle: .struct)",
    INDENT,
  );
  return [
    ...lanesOf(chart).flatMap((lane) =>
      property(laneMember(lane), laneType(lane) + (lane.owner.parent ? "?" : ""), laneValue(lane)),
    ),
    ...chart.states.flatMap((state) =>
      property(
        isMember(state),
        "Bool",
        `${memory}.active.contains(.${printed.nodes.get(state) ?? ""})`,
      ),
    ),
    ...[...fields.variables].flatMap(([{ name, type }, field]) =>
      property(name, swiftType(type), `${memory}.${printed.nameOf(field)}`),
    ),
    ...property("finished", "Bool", features.finishing ? `${memory}.finished` : "false"),
    ...property("customMirror", "Mirror", children),
  ];
}
