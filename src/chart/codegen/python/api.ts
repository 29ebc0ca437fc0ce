// The declarations that an app sees.
import { INDENT } from "../../../emit/languages/python.js";
import { enumConstant } from "../../../emit/naming/names.js";
import { type Lines, spaced } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import type { Named } from "../../../model/names.js";
import type { Chart, FailureType, HostMember } from "../../model/chart.js";
import { apiEventsOf } from "../../model/child-api.js";
import { hostMembersOf } from "../../model/children.js";
import { secretsOf } from "../../model/secrets.js";
import { type Lane, lanesOf } from "../../model/structure.js";
import { failureTypesOf } from "../../model/tasks.js";
import type { DeclaredType, Typed } from "../../model/types.js";
import type { ChartProgram, Term } from "../../program/program.js";
import {
  documentationOf,
  exceptionComment,
  exceptionNameOf,
  isMember,
  laneComment,
  laneMember,
  laneType,
  printedVariables,
  statusTermsOf,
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

/** The comment above a declaration in the source, as a docstring. */
export function docstringFor(named: Named): string[] {
  const lines = documentationOf(named).map((line) => line.replace(/["\\]/g, "\\$&"));
  return lines.length <= 1
    ? lines.map((line) => `"""${line}"""`)
    : [`"""${lines[0] ?? ""}`, ...lines.slice(1), '"""'];
}

function printEnum(
  chart: Chart,
  name: string,
  values: readonly { readonly name: string }[],
  docstring: readonly string[],
): Lines {
  const members = values.map((value) => `${enumConstant(value.name)} = ${quote(value.name)}`);
  return suite(`class ${exportedName(chart, name)}(_enum.Enum)`, [
    ...(docstring.length > 0 ? [...docstring, ""] : []),
    ...members,
  ]);
}

function dataClass(
  chart: Chart,
  name: string,
  fields: readonly Typed[],
  docstring: readonly string[] = [],
): Lines {
  const hiding = (field: Typed): string =>
    secretsOf(chart)(field) ? " = _dataclasses.field(repr=False)" : "";
  return [
    "@_dataclasses.dataclass(frozen=True)",
    ...suite(`class ${name}`, [
      ...docstring,
      ...fields.map(
        (field) => `${attribute(field.name)}: ${pythonType(field.type, chart)}${hiding(field)}`,
      ),
    ]),
  ];
}

function printType(chart: Chart, type: DeclaredType): Lines {
  if (type.kind === "host") return [];
  return type.kind === "enum"
    ? printEnum(chart, type.name, type.values, docstringFor(type))
    : dataClass(chart, exportedName(chart, type.name), type.fields, docstringFor(type));
}

function exceptionClass(chart: Chart, type: FailureType): Lines {
  return suite(`class ${exportedName(chart, exceptionNameOf(chart, type, "python"))}(Exception)`, [
    `"""${exceptionComment(type).replace("Throw", "Raise")}"""`,
    "",
    ...suite(`def __init__(self, value: ${pythonType(type, chart)}) -> None`, [
      "self.value = value",
    ]),
  ]);
}

/** The chart passes arguments by position, so a host may name them as it likes. */
export function hostSignature(
  chart: Chart,
  { kind, name, parameters, result, item }: HostMember,
  isProtocol: boolean,
): string {
  const list =
    declaredParameters(parameters, chart) + (isProtocol && parameters.length > 0 ? ", /" : "");
  const type = item
    ? `_typing.AsyncIterator[${pythonType(item, chart)}]`
    : result
      ? pythonType(result, chart)
      : "None";
  return `${kind === "task" ? "async " : ""}def ${attribute(name)}(${list}) -> ${type}`;
}

/** With two empty lines between them. */
export function topLevel(blocks: readonly Lines[]): Lines {
  return blocks
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index > 0 ? ["", "", ...block] : block));
}

export function printDeclaredTypes(chart: Chart): Lines[] {
  return [
    ...chart.types.map((type) => printType(chart, type)),
    ...failureTypesOf(chart).map((type) => exceptionClass(chart, type)),
  ];
}

export function printTypes(chart: Chart): Lines {
  const events = apiEventsOf(chart);
  const base = exportedName(chart, "Event");
  return topLevel([
    ...printDeclaredTypes(chart),
    ...lanesOf(chart).map((lane) =>
      printEnum(chart, laneType(lane), lane.states, [`"""${laneComment(lane)}"""`]),
    ),
    suite(`class ${base}`, []),
    ...events.map((event) =>
      dataClass(chart, `${eventClass(chart, event)}(${base})`, event.parameters),
    ),
    suite(
      `class ${exportedName(chart, "Host")}(_typing.Protocol)`,
      // A protocol goes by its methods, so this one is also that of each child.
      hostMembersOf(chart).flatMap((member) => {
        const [head, docstring] = [hostSignature(chart, member, true), docstringFor(member)];
        return docstring.length > 0 ? suite(head, [...docstring, "..."]) : `${head}: ...`;
      }),
    ),
  ]);
}

export function printEventMethods(chart: Chart): Lines {
  return apiEventsOf(chart)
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

export function printStatus(program: ChartProgram, printed: PrintedProgram): Lines {
  const { chart, status } = program;
  const property = (name: string, type: string, body: Lines): Lines => [
    "@property",
    ...suite(`def ${attribute(name)}(self) -> ${type}`, body),
  ];
  const returning = (term: Term): string => `return ${printed.ofStatus(term, "self._memory")}`;
  const laneProperty = (lane: Lane): Lines => {
    const type = exportedName(chart, laneType(lane));
    const flags = commaList(
      "[",
      lane.states.map((state) => `self.${attribute(isMember(state))}`),
      "]",
      INDENT,
    );
    const found = `(each for each, is_active in zip(${type}, ${flags}) if is_active)`;
    return lane.owner.parent
      ? property(laneMember(lane), `${type} | None`, linesOf(`return next(${found}, None)`))
      : property("state", type, linesOf(`return next${found}`));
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
    ...[...status.isActive].map(([state, term]) =>
      property(isMember(state), "bool", [...docstringFor(state), returning(term)]),
    ),
    ...statusTermsOf(program).map(([variable, term]) =>
      property(variable.name, pythonType(variable.type, chart), [
        ...docstringFor(variable),
        returning(term),
      ]),
    ),
    property("finished", "bool", [returning(status.finished)]),
  ]);
}
