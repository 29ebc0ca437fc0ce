import { KEEP_LAYOUT, escape } from "../../../emit/languages/typescript.js";
import { enumConstant } from "../../../emit/naming/names.js";
import { banner } from "../../../emit/printing/banner.js";
import { type Lines, braces, spaced } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import type { Target } from "../../../emit/target.js";
import { hostNamesOf } from "../../model/host-names.js";
import { type Machine, type MachineEvent, eventsWithMethods } from "../../model/machine.js";
import type { Needs } from "../dialect.js";
import { checkImports } from "../imports.js";
import { checkNames } from "../name-check.js";
import { className, stateConstant } from "../names.js";
import { WITH_CHANGE_STATE, printProgram } from "../print-program.js";
import { checkSignatures } from "../signatures.js";
import { eventArguments, tsDialect } from "./dialect.js";
import { implInterface, tsStub } from "./impl.js";
import { NAME_RULES, RUNTIME, importLines, tsType } from "./names.js";
import { checkProperties, propertyFields } from "./properties.js";

/** A value and a type of one name. Unlike an `enum`, it also runs where types are only stripped. */
function constants(name: string, values: readonly string[]): Lines {
  // A plain `__proto__:` would set the prototype.
  const members = values.map(
    (value) => `${value === "__proto__" ? `[${quote(value)}]` : value}: ${quote(value)},`,
  );
  return [
    KEEP_LAYOUT,
    `export const ${name} = {`,
    members,
    "} as const;",
    KEEP_LAYOUT,
    `export type ${name} = keyof typeof ${name};`,
  ];
}

/** The names that `state-machine-generator` exported. Only its sources get them, as they are the same in every file. */
function olderTypes({ name }: Machine): Lines {
  return [
    `export type CallbackRegistration = ${name}ListenerRegistration;`,
    `export type TransitionCallback = (event: ${name}StateChangeEvent) => any;`,
    `export type DataEvent<T = any> = ${name}DataEvent<T>;`,
    "export type DataCallback<T = any> = (event: DataEvent<T>) => any;",
    "export type RoutingType<T = any> = WhipDataType<T>;",
  ].flatMap((line) => [KEEP_LAYOUT, line]);
}

function eventMethod(machine: Machine, { name, parameters }: MachineEvent): Lines {
  const declared =
    parameters
      .map((parameter) => `${escape(parameter.name)}: ${tsType(parameter.type)}`)
      .join(", ") || "data?: unknown";
  const args =
    parameters.length > 0 ? parameters.map((parameter) => escape(parameter.name)) : ["data"];
  return [
    ...braces(`${name}(${declared}): ${machine.name}State | null`, [
      `return this._engine.send(${eventArguments(name, args)});`,
    ]),
    "",
  ];
}

function print(machine: Machine): string {
  const needs: Needs = {};
  const dialect = tsDialect(machine, needs);
  const program = printProgram(machine, dialect, WITH_CHANGE_STATE);
  const hasImpl = machine.origin === "sm";
  const { values, types } = hostNamesOf(machine);
  const imports = importLines(machine, types, values);
  const states = [...machine.states.values()];
  return RUNTIME.fill({
    words: { XyzMachine: escape(className(machine)), Xyz: machine.name },
    flags: { ...needs, impl: hasImpl },
    slots: {
      banner: [`// ${banner(machine)}`],
      imports: imports.length > 0 ? [...imports.flatMap((line) => [KEEP_LAYOUT, line]), ""] : [],
      properties: propertyFields(machine),
      types: spaced([
        constants(`${machine.name}State`, states.map(stateConstant)),
        ...machine.enums.map(({ name, values }) =>
          constants(
            escape(name),
            values.map((value) => enumConstant(value.name)),
          ),
        ),
        hasImpl ? implInterface(machine) : olderTypes(machine),
      ]),
      constructor: [
        `constructor(${hasImpl ? `impl: ${machine.name}Impl, ` : ""}initialState?: ${machine.name}State | null | undefined) {`,
        [`const initial = initialState ?? ${dialect.state(machine.initial)};`],
      ],
      eventMethods: eventsWithMethods(machine).flatMap((event) => eventMethod(machine, event)),
      ...program,
      keys: states.map(({ key }) => `[${dialect.state(key)}, ${quote(key)}],`),
    },
  });
}

export const typescript: Target<Machine> = {
  check: (machine) => [
    ...checkNames(machine, NAME_RULES),
    ...checkSignatures(machine, "TypeScript"),
    ...checkImports(machine, NAME_RULES),
    ...checkProperties(machine),
  ],
  render: (machine) => [{ path: `${escape(className(machine))}.ts`, content: print(machine) }],
  stub: tsStub,
};
