// The declarations that an app sees.
import { INDENT, enumCase, escape, label, local } from "../../../emit/languages/swift.js";
import { type Lines, spacedIfLong } from "../../../emit/printing/lines.js";
import type { CodeOptions } from "../../../emit/target.js";
import type { Named } from "../../../model/names.js";
import { itemAt } from "../../../support/group.js";
import { memoize } from "../../../support/memoize.js";
import type { Chart, ChartEvent, HostMember } from "../../model/chart.js";
import { apiEventsOf, typeIn } from "../../model/child-api.js";
import { shownAmong } from "../../model/secrets.js";
import { type Lane, lanesOf } from "../../model/structure.js";
import { failureTypesOf } from "../../model/tasks.js";
import {
  type DataType,
  type EnumType,
  type RecordType,
  type Typed,
  containsType,
  shownFieldsOf,
} from "../../model/types.js";
import { only } from "../../program/build.js";
import type { ChartProgram } from "../../program/program.js";
import {
  addedMembersOf,
  childFilesOf,
  documentationOf,
  hasSecretEvents,
  isMember,
  laneComment,
  laneMember,
  laneType,
  printedVariables,
  statusTermsOf,
} from "../api.js";
import { block } from "../braces.js";
import { commaList, linesOf, rowsOf } from "../code.js";
import type { PrintedProgram } from "../dialect.js";
import { declaredParameters, hasMethod, labelled, swiftType } from "./names.js";

export function docCommentOf(named: Named): string[] {
  return documentationOf(named).map((line) => `/// ${line}`.trimEnd());
}

function enumOf(head: string, values: readonly Named[], isDocumented: boolean): Lines {
  if (isDocumented && values.some((value) => documentationOf(value).length > 0))
    return block(
      head,
      values.flatMap((value) => [...docCommentOf(value), `case ${enumCase(value.name)}`]),
    );
  const rows = rowsOf(values.map(({ name }) => enumCase(name))).map((row) => `case ${row}`);
  return rows.length === 1 ? [`${head} { ${rows.join("")} }`] : block(head, rows);
}

/** What the API's declarations have in front, and the protocol that keeps its values off the main actor. */
export interface Style {
  readonly access: string;
  readonly valueProtocol: string;
  readonly isHashable?: boolean;
}

/** A chart's own records are not. */
function canHash(type: DataType): boolean {
  if ("of" in type) return canHash(type.of);
  return type.kind !== "record" || hasHashableFields(type);
}

const hasHashableFields = memoize(
  ({ home, fields }: RecordType): boolean =>
    home?.isTypes !== false && fields.every(({ type }) => canHash(type)),
);

function conformances({ valueProtocol, isHashable }: Style, members: readonly Typed[]): string {
  const hasHostValue = members.some(({ type }) => containsType(type, "host"));
  return `${hasHostValue ? "@unchecked" : isHashable ? "Hashable," : "Equatable,"} Sendable, ${valueProtocol}`;
}

function printEnum(
  { access, valueProtocol }: Style,
  name: string,
  values: readonly Named[],
  isDocumented = false,
): Lines {
  return enumOf(
    `${access}enum ${escape(name)}: CaseIterable, Sendable, ${valueProtocol}`,
    values,
    isDocumented,
  );
}

/** The children of a mirror. `valueOf` gives the code for each. */
function mirrored(shown: readonly Typed[], valueOf: (name: string) => string): string {
  const pairs = shown.map(
    ({ name, type }) => `"${name}": ${valueOf(name)}${type.kind === "optional" ? " as Any" : ""}`,
  );
  return `[${pairs.join(", ") || ":"}]`;
}

function reflecting(style: Style, hasSecrets: boolean): Style {
  return hasSecrets
    ? { ...style, valueProtocol: `CustomReflectable, ${style.valueProtocol}` }
    : style;
}

/** Swift has no way back to the mirror that it would have made, so this has every case. */
function eventMirror(chart: Chart, { access, fields }: Style & { fields: string }): Lines {
  const events = apiEventsOf(chart);
  const cases = events.flatMap(({ name, parameters, isForChild }) => {
    if (parameters.length === 0) return [];
    const shown = shownAmong(chart, parameters);
    const valueOf = (own: string): string =>
      `value${parameters.findIndex((each) => each.name === own)}`;
    const pattern = parameters.map((each) =>
      shown.includes(each) ? `let ${valueOf(each.name)}` : "_",
    );
    const payload = isForChild ? "value0" : `${fields}(all: ${mirrored(shown, valueOf)})`;
    return `case .${escape(name)}(${pattern.join(", ")}): Mirror(self, children: ["${name}": ${payload}], displayStyle: .enum)`;
  });
  return block(`${access}var customMirror: Mirror`, [
    "switch self {",
    ...cases,
    ...only(
      cases.length < events.length,
      "default: Mirror(self, children: [:], displayStyle: .enum)",
    ),
    "}",
  ]);
}

function printType(plain: Style, type: EnumType | RecordType, isFailure: boolean): Lines {
  const style = isFailure
    ? { ...plain, valueProtocol: `Swift.Error, ${plain.valueProtocol}` }
    : plain;
  const { access } = style;
  if (type.kind === "enum") return printEnum(style, type.name, type.values, true);
  const { name, fields } = type;
  const assignments = fields.map((field) => `self.${escape(field.name)} = ${local(field.name)}`);
  const shown = shownFieldsOf(type);
  const hasSecrets = shown.length < fields.length;
  const mirror = `Mirror(self, children: ${mirrored(shown, (own) => `self.${escape(own)}`)}, displayStyle: .struct)`;
  return block(
    `${access}struct ${escape(name)}: ${conformances(reflecting(style, hasSecrets), fields)}`,
    [
      ...fields.flatMap((field) => [
        ...docCommentOf(field),
        `${access}let ${escape(field.name)}: ${swiftType(field.type)}`,
      ]),
      ...only(hasSecrets, `${access}var customMirror: Mirror { ${mirror} }`),
      // The one that Swift writes is never public.
      ...(access === ""
        ? []
        : ["", ...block(`${access}init(${declaredParameters(fields)})`, assignments)]),
    ],
  );
}

export function eventCase({ name, parameters, isForChild }: ChartEvent, prefix = ""): string {
  if (isForChild) return `case ${escape(name)}(${swiftType(itemAt(parameters, 0).type)})`;
  const list = parameters.map(
    (each) =>
      `${each.name === "let" || each.name === "var" ? escape(each.name) : label(each.name)}: ${swiftType(each.type, undefined, prefix)}`,
  );
  return `case ${escape(name)}${list.length > 0 ? `(${list.join(", ")})` : ""}`;
}

/** `prefix` comes before the chart's types. */
export function hostSignature(
  { kind, name, parameters, result, item }: HostMember,
  prefix = "",
): string {
  const ending =
    (kind === "task" ? " async throws" : "") +
    (result ? ` -> ${swiftType(result, undefined, prefix)}` : "") +
    (item
      ? ` -> _Concurrency.AsyncThrowingStream<${swiftType(item, undefined, prefix)}, any Swift.Error>`
      : "");
  return `func ${escape(name)}(${declaredParameters(parameters, prefix)})${ending}`;
}

export function printDeclaredTypes(chart: Chart, style: Style): Lines[] {
  const failures = new Set(failureTypesOf(chart));
  return chart.types.map((type) =>
    type.kind === "host"
      ? []
      : [
          ...docCommentOf(type),
          ...printType(
            { ...style, isHashable: chart.isTypes && canHash(type) },
            type,
            failures.has(type),
          ),
        ],
  );
}

export function printTypes(chart: Chart, style: Style & { readonly fields: string }): Lines {
  const { access } = style;
  const events = apiEventsOf(chart);
  const hasSecrets = hasSecretEvents(chart);
  const inherited = childFilesOf(chart).map((file) => swiftType(typeIn(file, "Host")));
  return spacedIfLong([
    ...printDeclaredTypes(chart, style),
    ...lanesOf(chart).map((lane) => [
      `/// ${laneComment(lane)}`,
      ...printEnum(style, laneType(lane), lane.states),
    ]),
    // Swift warns about all code that is given an enum without cases.
    events.length === 0
      ? [
          `/// This chart takes no events.`,
          `${access}struct Event: ${conformances(style, [])} { private init() {} }`,
        ]
      : block(
          `${access}enum Event: ${conformances(
            reflecting(style, hasSecrets),
            events.flatMap(({ parameters }) => parameters),
          )}`,
          [
            ...events.map((event) => eventCase(event)),
            ...(hasSecrets ? eventMirror(chart, style) : []),
          ],
        ),
    block(
      `@MainActor ${access}protocol Host${inherited.length > 0 ? `: ${inherited.join(", ")}` : ""}`,
      addedMembersOf(chart).flatMap((member) => [...docCommentOf(member), hostSignature(member)]),
    ),
  ]);
}

export function printEventMethods(chart: Chart, access: string, options: CodeOptions): Lines {
  return apiEventsOf(chart)
    .filter(hasMethod(chart, options))
    .map(({ name, parameters, isForChild }) => {
      if (isForChild)
        return `${access}func ${escape(name)}(_ ${declaredParameters(parameters)}) { send(.${escape(name)}(event)) }`;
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
  program: ChartProgram,
  printed: PrintedProgram,
  access: string,
  memory: string,
): Lines {
  const { chart, status } = program;
  const property = (name: string, type: string, value: string): Lines =>
    value.includes("\n")
      ? block(`${access}var ${escape(name)}: ${type}`, linesOf(value))
      : [`${access}var ${escape(name)}: ${type} { ${value} }`];
  const laneValue = ({ owner, states }: Lane): string => {
    // One of the chart's own states is always active, so its last needs no test.
    const [tested, last] = owner.parent
      ? [states, undefined]
      : [states.slice(0, -1), states.at(-1)];
    const tests = tested.map(
      (state) => `if ${escape(isMember(state))} { return .${enumCase(state.name)} }`,
    );
    return rowsOf([...tests, `return ${last ? `.${enumCase(last.name)}` : "nil"}`], "; ").join(
      "\n",
    );
  };
  const shown = [
    ...lanesOf(chart).map(laneMember),
    ...printedVariables(chart).map(({ name }) => name),
    "finished",
  ];
  const optionals = new Set([
    ...lanesOf(chart).slice(1).map(laneMember),
    ...printedVariables(chart)
      .filter(({ type }) => type.kind === "optional")
      .map(({ name }) => name),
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
    ...[...status.isActive].flatMap(([state, term]) => [
      ...docCommentOf(state),
      ...property(isMember(state), "Bool", printed.ofStatus(term, memory)),
    ]),
    ...statusTermsOf(program).flatMap(([variable, term]) => [
      ...docCommentOf(variable),
      ...property(variable.name, swiftType(variable.type), printed.ofStatus(term, memory)),
    ]),
    ...property("finished", "Bool", printed.ofStatus(status.finished, memory)),
    ...property("customMirror", "Mirror", children),
  ];
}
