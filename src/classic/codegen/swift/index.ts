import {
  type Diagnostic,
  error,
  startOf,
  warning,
  withoutRepeats,
} from "../../../diagnostics/diagnostic.js";
import {
  INDENT,
  OPT_OUTS,
  declaredLabel,
  enumCase,
  escape,
  forPublicUse,
  local,
} from "../../../emit/languages/swift.js";
import { baseName } from "../../../emit/naming/names.js";
import { banner } from "../../../emit/printing/banner.js";
import { type Lines, braces, toText } from "../../../emit/printing/lines.js";
import type { Target } from "../../../emit/target.js";
import { type Machine, type MachineEvent, isPublic, stateAt } from "../../model/machine.js";
import { isBuiltIn, typeName } from "../../model/types.js";
import type { Needs } from "../dialect.js";
import { type EnumUses, enumFiles, valuesOf } from "../enums.js";
import { checkEnumValues, checkNames, declaredTypes } from "../name-check.js";
import { className } from "../names.js";
import { WITH_ENTER_STATE, printProgram } from "../print-program.js";
import { eventValue, swiftDialect, swiftString } from "./dialect.js";
import { NAME_RULES, RUNTIME, importLines, stateCase, swiftType } from "./names.js";
import { swiftStub } from "./stub.js";

function hasPlainEvents({ events }: Machine): boolean {
  return [...events.values()].every(({ parameters }) =>
    parameters.every(({ type }) => isBuiltIn(type.kind)),
  );
}

function eventEnum(machine: Machine, access: string): Lines {
  const events = [...machine.events.values()];
  // What the host's own types conform to is unknown here.
  const plain = hasPlainEvents(machine);
  const declare = ({ name, parameters }: MachineEvent): string =>
    `case ${escape(name)}${parameters.length > 0 ? `(${parameters.map((parameter) => `${declaredLabel(parameter.name)}: ${swiftType(parameter.type)}`).join(", ")})` : ""}`;
  // Swift warns of all code that handles a value of an empty enum.
  const listed =
    events.length > 0
      ? events
      : [{ name: "Default", span: machine.span, parameters: [], catchesAll: true }];
  return braces(
    `${access}enum ${machine.name}Event: ${plain ? "Swift.Hashable, Swift.Sendable, " : ""}Swift.CustomStringConvertible`,
    [
      ...listed.map(declare),
      "",
      ...braces(`${access}var description: Swift.String`, [
        "switch self {",
        ...listed.map(({ name }) => `case .${escape(name)}: return ${swiftString(name)}`),
        "}",
      ]),
    ],
  );
}

function eventMethod(machine: Machine, { name, parameters }: MachineEvent, access: string): Lines {
  const declared = parameters.map((parameter) => {
    const [outer, inner] = [declaredLabel(parameter.name), local(parameter.name)];
    return `${outer === inner ? outer : `${outer} ${inner}`}: ${swiftType(parameter.type)}`;
  });
  const value = eventValue(
    machine,
    name,
    parameters.map((parameter) => local(parameter.name)),
  );
  return [`${access}func ${escape(name)}(${declared.join(", ")}) { _engine.send(${value}) }`, ""];
}

function printMachine(machine: Machine): string {
  const access = isPublic(machine) ? "public " : "";
  const needs: Needs = {};
  const dialect = swiftDialect(machine, needs);
  const program = printProgram(machine, dialect, WITH_ENTER_STATE);
  return RUNTIME.fill({
    words: {
      XyzMachine: escape(className(machine)),
      Xyz: machine.name,
      "public import": "public import",
      "public ": access,
      "@MainActor ": machine.onMainActor ? "@MainActor " : "",
    },
    flags: {
      ...needs,
      impl: machine.origin === "sm",
      locked: !machine.onMainActor,
      startNeedsImpl: stateAt(machine, machine.initial).entry.length > 0,
    },
    slots: {
      banner: [`// ${banner(machine)}`, ...OPT_OUTS],
      imports:
        isPublic(machine) && !hasPlainEvents(machine)
          ? forPublicUse(importLines(machine))
          : importLines(machine),
      states: [...machine.states.values()].map(
        (state) => `case ${stateCase(state)} = ${swiftString(state.key)}`,
      ),
      events: eventEnum(machine, access),
      initial: [
        `${access}static let initialState: ${machine.name}State = ${dialect.state(machine.initial)}`,
      ],
      eventMethods: [...machine.events.values()].flatMap((event) =>
        eventMethod(machine, event, access),
      ),
      ...program,
    },
  });
}

function printEnum(uses: EnumUses): string {
  const access = uses.some(({ machine }) => isPublic(machine)) ? "public " : "";
  const cases = valuesOf(uses, enumCase).map((name) => `case ${name}`);
  return toText(
    [
      `// ${banner(...uses.map(({ machine }) => machine))}`,
      ...OPT_OUTS,
      "",
      ...braces(
        `${access}enum ${escape(uses[0].enumeration.name)}: Swift.Hashable, Swift.Sendable`,
        cases,
      ),
    ],
    INDENT,
  );
}

/** The event enum and the error enum hold each other, so neither can be a parameter of an event. */
function checkRecursion({ name, events }: Machine): Diagnostic[] {
  return [...events.values()]
    .flatMap(({ parameters }) => parameters)
    .flatMap(({ type, span }) => {
      const held = typeName(type).replace(/\?+$/, "");
      if (held !== `${name}Error` && held !== `${name}Event`) return [];
      const message = `Whip declares ${held} in Swift, so the app cannot have a type of that name.`;
      return error("name-clash", span, message, "Rename that type or the machine.");
    });
}

function checkFileName(machine: Machine): Diagnostic[] {
  if (baseName(machine) !== "main") return [];
  const message = "This source makes main.swift, which Swift takes as the start of a program.";
  return [warning("reserved-name", startOf(machine.span.source), message, "Rename the source.")];
}

export const swift: Target<Machine> = {
  // The error of `checkRecursion` takes the place of the same words as a warning.
  check: (machine) =>
    withoutRepeats([
      ...checkNames(machine, NAME_RULES),
      ...checkRecursion(machine),
      ...checkFileName(machine),
    ]),
  render: (machine) => [
    {
      path: `${baseName(machine)}.swift`,
      content: printMachine(machine),
      declares: {
        scope: "swift",
        types: declaredTypes(machine, NAME_RULES).map((name) => ({ name, span: machine.span })),
      },
    },
  ],
  stub: swiftStub,
};

export const swiftEnum: Target<Machine> = {
  check: (machine) => checkEnumValues(machine, NAME_RULES),
  render: (machine) => enumFiles(machine, ({ name }) => `${name}.swift`, "swift", printEnum),
};
