import { escape, local } from "../../../emit/languages/python.js";
import { enumConstant } from "../../../emit/naming/names.js";
import { banner } from "../../../emit/printing/banner.js";
import { type Lines, spaced } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import type { Target } from "../../../emit/target.js";
import { hostNamesOf } from "../../model/host-names.js";
import { type Machine, type MachineEvent, eventsWithMethods } from "../../model/machine.js";
import { checkImports } from "../imports.js";
import { checkNames } from "../name-check.js";
import { className, stateConstant } from "../names.js";
import { WITH_CHANGE_STATE, printProgram } from "../print-program.js";
import { checkSignatures } from "../signatures.js";
import { eventArguments, pythonDialect, suite } from "./dialect.js";
import { implProtocol, pythonStub } from "./impl.js";
import {
  RUNTIME,
  type Types,
  eventName,
  importLines,
  isEnumProperty,
  nameRules,
  typesAmong,
} from "./names.js";

function enumClass(name: string, values: readonly string[]): Lines {
  return suite(
    `class ${name}(_enum.Enum)`,
    values.map(
      (value) =>
        `${escape(value)} = ${quote(value)}${isEnumProperty(value) ? "  # pyright: ignore" : ""}`,
    ),
  );
}

function eventMethod(machine: Machine, { name, parameters }: MachineEvent, types: Types): Lines {
  const declared =
    parameters
      .map((parameter) => `${local(parameter.name)}: ${types.of(parameter.type)}`)
      .join(", ") || `data: ${types.builtIn("object")} = None`;
  const args =
    parameters.length > 0 ? parameters.map((parameter) => local(parameter.name)) : ["data"];
  return suite(`def ${eventName(machine, name)}(self, ${declared}) -> ${machine.name}State`, [
    `return self._engine.send(${eventArguments(name, args)})`,
  ]);
}

function print(machine: Machine): string {
  const events = eventsWithMethods(machine);
  const types = typesAmong(events.map(({ name }) => eventName(machine, name)));
  const dialect = pythonDialect(machine, types);
  const { fields, methods } = printProgram(machine, dialect, WITH_CHANGE_STATE);
  const states = [...machine.states.values()];
  const impl = machine.origin === "sm" ? implProtocol(machine) : undefined;
  return RUNTIME.fill({
    words: { XyzMachine: escape(className(machine)), Xyz: machine.name },
    flags: {
      impl: impl !== undefined,
      builtins: types.qualified || impl?.types.qualified === true,
    },
    slots: {
      banner: [`# ${banner(machine)}`],
      types: [
        enumClass(`${machine.name}State`, states.map(stateConstant)),
        ...machine.enums.map(({ name, values }) =>
          enumClass(
            escape(name),
            values.map((value) => enumConstant(value.name)),
          ),
        ),
        ...(impl ? [impl.lines] : []),
      ].flatMap((block, index) => (index === 0 ? block : ["", "", ...block])),
      imports: importLines(machine, hostNamesOf(machine).types, hostNamesOf(machine).values),
      olderNames: impl
        ? []
        : [
            "",
            "#: The names that state-machine-generator gave these.",
            "ChangeStateEventListener = _StateCallback",
            `EventListenerRegistration = ${machine.name}ListenerRegistration`,
          ],
      keys: states.map(({ key }) => `${dialect.state(key)}: ${quote(key)},`),
      events: events
        .filter(({ name }) => eventName(machine, name) !== name)
        .map(({ name }) => `${quote(eventName(machine, name))}: ${quote(name)},`),
      initial: [
        `initial = ${dialect.state(machine.initial)} if initial_state is None else ${machine.name}State(initial_state)`,
      ],
      fields,
      members: spaced([...events.map((event) => eventMethod(machine, event, types)), methods]),
    },
  });
}

export const python: Target<Machine> = {
  check: (machine) => [
    ...checkNames(machine, nameRules(machine)),
    ...checkSignatures(machine, "Python"),
    ...checkImports(machine, nameRules(machine)),
  ],
  render: (machine) => [{ path: `${escape(className(machine))}.py`, content: print(machine) }],
  stub: pythonStub,
};
