// The declarations that an app sees.
import { INDENT, KEEP_LAYOUT, escape } from "../../../emit/languages/typescript.js";
import { freeName } from "../../../emit/naming/names.js";
import { type Lines, spaced } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import type { Chart, ChartState, FailureType, HostMember } from "../../model/chart.js";
import { apiEventsOf, typeIn } from "../../model/child-api.js";
import { funcReadsChart } from "../../model/code.js";
import { secretsOf } from "../../model/secrets.js";
import { type Lane, lanesOf, publicEventsOf } from "../../model/structure.js";
import { failureTypesOf } from "../../model/tasks.js";
import { type DeclaredType, type Typed, hasSecretField } from "../../model/types.js";
import type { ChartProgram, Term } from "../../program/program.js";
import {
  addedMembersOf,
  childFilesOf,
  exceptionComment,
  exceptionNameOf,
  isMember,
  laneComment,
  laneMember,
  laneType,
  statusMemoryName,
  statusValuesOf,
} from "../api.js";
import { block, docComment, docCommentFor } from "../braces.js";
import { linesOf } from "../code.js";
import type { PrintedProgram } from "../dialect.js";
import type { PrivateTypes } from "../private-types.js";
import { objectLiteral } from "./dialect.js";
import { declaredParameters, eventField, exportedName, hasMethod, tsType } from "./names.js";

function union(chart: Chart, name: string, options: readonly string[]): Lines {
  const head = `export type ${exportedName(chart, name)} =`;
  const line = `${head} ${options.join(" | ") || "never"};`;
  return [
    KEEP_LAYOUT,
    ...(line.length <= 100
      ? [line]
      : [
          head,
          options.map((each, index) => `| ${each}${index === options.length - 1 ? ";" : ""}`),
        ]),
  ];
}

function shape(
  chart: Chart,
  name: string,
  members: readonly string[],
  inherited: readonly string[] = [],
): Lines {
  const bases = inherited.length > 0 ? ` extends ${inherited.join(", ")}` : "";
  return [KEEP_LAYOUT, ...block(`export interface ${exportedName(chart, name)}${bases}`, members)];
}

function printType(chart: Chart, type: DeclaredType): Lines {
  if (type.kind === "host") return [];
  const declaration =
    type.kind === "enum"
      ? union(
          chart,
          type.name,
          type.values.map(({ name }) => quote(name)),
        )
      : shape(
          chart,
          type.name,
          type.fields.flatMap((field) => [
            ...docCommentFor(field),
            `readonly ${field.name}: ${tsType(field.type, chart)};`,
          ]),
        );
  return [...docCommentFor(type), ...declaration];
}

function exceptionClass(chart: Chart, type: FailureType): Lines {
  const [name, value] = [
    exportedName(chart, exceptionNameOf(chart, type, "ts")),
    tsType(type, chart),
  ];
  return [
    ...docComment(exceptionComment(type)),
    KEEP_LAYOUT,
    ...block(`export class ${name} extends globalThis.Error`, [
      `readonly value: ${value};`,
      `constructor(value: ${value}) { super(${quote(name)}); this.value = value; }`,
    ]),
  ];
}

/** A task's last parameter tells it that it is cancelled. */
export function hostSignature(
  chart: Chart,
  { kind, name, parameters, result, item }: HostMember,
): string {
  const type = item
    ? `AsyncIterable<${tsType(item, chart)}>`
    : result
      ? tsType(result, chart)
      : "void";
  const signal = freeName("signal", (each) =>
    parameters.some((parameter) => parameter.name === each),
  );
  const list = [
    ...declaredParameters(parameters, chart),
    ...(kind === "task" ? [`${signal}: AbortSignal`] : []),
  ];
  return `${name}(${list.join(", ")}): ${kind === "task" ? `Promise<${type}>` : type}`;
}

export function printDeclaredTypes(chart: Chart): Lines[] {
  return [
    ...chart.types.map((type) => printType(chart, type)),
    ...failureTypesOf(chart).map((type) => exceptionClass(chart, type)),
  ];
}

export function printTypes(chart: Chart): Lines {
  const lanes = lanesOf(chart);
  const events = apiEventsOf(chart).map(({ name, parameters }) => {
    const fields = parameters.map(
      (each) => `; readonly ${eventField(each.name)}: ${tsType(each.type, chart)}`,
    );
    return `{ readonly type: ${quote(name)}${fields.join("")} }`;
  });
  const status = [
    ...lanes.map(
      (lane) =>
        `readonly ${laneMember(lane)}: ${exportedName(chart, laneType(lane))}${lane.owner.parent ? " | null" : ""};`,
    ),
    ...chart.states.flatMap((state) => [
      ...docCommentFor(state),
      `readonly ${isMember(state)}: boolean;`,
    ]),
    ...statusValuesOf(chart).flatMap((variable) => [
      ...docCommentFor(variable),
      `readonly ${variable.name}: ${tsType(variable.type, chart)};`,
    ]),
    "readonly finished: boolean;",
  ];
  return spaced([
    ...printDeclaredTypes(chart),
    ...lanes.map((lane) => [
      ...docComment(laneComment(lane)),
      ...union(
        chart,
        laneType(lane),
        lane.states.map(({ name }) => quote(name)),
      ),
    ]),
    union(chart, "Event", events),
    shape(
      chart,
      "Host",
      addedMembersOf(chart).flatMap((member) => [
        ...docCommentFor(member),
        `${hostSignature(chart, member)};`,
      ]),
      childFilesOf(chart).map((file) => tsType(typeIn(file, "Host"), chart)),
    ),
    shape(chart, "Status", status),
  ]);
}

export function printEventMethods(chart: Chart): Lines {
  return apiEventsOf(chart)
    .filter(hasMethod)
    .flatMap(({ name, parameters }) => {
      const event = objectLiteral([
        ["type", quote(name)],
        ...parameters.map((each) => [eventField(each.name), escape(each.name)] as const),
      ]);
      return linesOf(
        `${name}(${declaredParameters(parameters, chart).join(", ")}): void { this.send(${event}); }`,
      );
    });
}

function hidesSomething(chart: Chart, parameter: Typed): boolean {
  return secretsOf(chart)(parameter) || hasSecretField(parameter.type);
}

/** By event, the parameters that are secret, or that the host may have put a secret into. */
function hiddenParametersOf(chart: Chart): (readonly [event: string, fields: string[]])[] {
  const ofEvents = publicEventsOf(chart).map(({ name, parameters }) => {
    const hidden = parameters.filter((each) => hidesSomething(chart, each));
    return [name, hidden.map((each) => eventField(each.name))] as const;
  });
  const ofChildren = chart.children
    .filter(({ file }) => hiddenParametersOf(file).length > 0)
    .map(({ name }): [string, string[]] => [name, ["event"]]);
  return [...ofEvents.filter(([, fields]) => fields.length > 0), ...ofChildren];
}

/** Whoever made an event, `onUnhandled` gets one that prints no secret. Empty if no event has one. */
export function printUnhandled(chart: Chart): Lines {
  const cases = hiddenParametersOf(chart).map(
    ([name, fields]) =>
      `if (event.type === ${quote(name)}) return super.unhandled(withHidden(event, [${fields.map((each) => quote(each)).join(", ")}]));`,
  );
  return cases.length === 0
    ? []
    : block(`override unhandled(event: ${exportedName(chart, "Event")}): void`, [
        ...cases,
        "super.unhandled(event);",
      ]);
}

/** A func is worked out when it is first read, and then stays the same object, which a UI library may go by. */
function printFuncsClass(
  { chart, status }: ChartProgram,
  printed: PrintedProgram,
  types: PrivateTypes,
): Lines {
  const memory = `#${statusMemoryName(chart)}`;
  const getters = [...status.funcs].flatMap(([{ name, result }, term]) => {
    const [type, value] = [tsType(result, chart), printed.ofStatus(term, `this.${memory}`)];
    return [
      `#${name}: ${type} | undefined;`,
      `get ${name}(): ${type} { return (this.#${name} ??= ${result.kind === "list" ? `Object.freeze(${value})` : value}); }`,
    ];
  });
  const readsMemory = [...status.funcs.keys()].some(funcReadsChart);
  const opening = readsMemory
    ? [
        `readonly ${memory}: ${types.Memory};`,
        `constructor(view: ${types.Memory}) { this.${memory} = view; }`,
      ]
    : [`constructor(_view: ${types.Memory}) {}`];
  return [KEEP_LAYOUT, ...block(`class ${types.Funcs}`, [...opening, ...getters])];
}

/** The function that makes a status. A secret variable is not enumerable, so it is never printed. */
export function printStatusMaker(
  program: ChartProgram,
  printed: PrintedProgram,
  types: PrivateTypes,
): Lines {
  const { chart, status: terms } = program;
  const isActive = (state: ChartState): string =>
    printed.ofStatus(terms.isActive.get(state) as Term, "view");
  const innermost = ({ owner, states }: Lane): string => {
    // One of the chart's own states is always active, so its last needs no test.
    const [tested, otherwise] = owner.parent
      ? [states, "null"]
      : [states.slice(0, -1), quote(states.at(-1)?.name ?? "")];
    const choices = tested.map((state) => `(${isActive(state)} && ${quote(state.name)})`);
    return [...choices, otherwise].join(choices.length > 2 ? ` ||\n${INDENT}` : " || ");
  };
  const values = chart.variables.map((variable) => {
    const value = printed.ofStatus(terms.variables.get(variable) as Term, "view");
    return {
      ...variable,
      isSecret: secretsOf(chart)(variable),
      value: variable.type.kind === "list" ? `Object.freeze(${value})` : value,
    };
  });
  const status = objectLiteral([
    ...lanesOf(chart).map((lane) => [laneMember(lane), innermost(lane)] as const),
    ...chart.states.map((state) => [isMember(state), isActive(state)] as const),
    ...values.filter(({ isSecret }) => !isSecret).map(({ name, value }) => [name, value] as const),
    ...[...terms.children].map(
      ([{ name }, term]) => [name, printed.ofStatus(term, "view")] as const,
    ),
    ["finished", printed.ofStatus(terms.finished, "view")],
  ]);
  const hidden = values.filter(({ isSecret }) => isSecret);
  const type = exportedName(chart, "Status");
  const hasFuncs = terms.funcs.size > 0;
  const whole = hasFuncs ? `Object.assign(new ${types.Funcs}(view), ${status})` : status;
  return [
    ...(hasFuncs ? [...printFuncsClass(program, printed, types), ""] : []),
    KEEP_LAYOUT,
    ...block(`function statusOf(view: ${types.Memory}): ${type}`, [
      ...(hidden.length === 0 && !hasFuncs
        ? linesOf(`return ${status};`)
        : [
            ...linesOf(`const status = ${whole};`),
            ...hidden.map(
              ({ name, value }) =>
                `Object.defineProperty(status, ${quote(name)}, { value: ${value} });`,
            ),
            `return status as ${hasFuncs ? "unknown as " : ""}${type};`,
          ]),
    ]),
  ];
}
