import { type Machine, type MachineEvent, eventsWithMethods } from "../../../model/machine.js";
import { banner } from "../../printing/banner.js";
import { type Lines, braces, spaced } from "../../printing/lines.js";
import { quote } from "../../printing/literals.js";
import { checkNames } from "../../naming/name-check.js";
import { className, enumConstant, stateConstant } from "../../naming/names.js";
import { checkSignatures } from "../../codegen/signatures.js";
import type { Target } from "../../target.js";
import type { Needs } from "../../codegen/dialect.js";
import { WITH_CHANGE_STATE, printProgram } from "../../codegen/print-program.js";
import { eventArguments, tsDialect } from "./dialect.js";
import { implInterface, tsStub } from "./impl.js";
import { NAME_RULES, RUNTIME, escape, tsType } from "./names.js";

/** A value and a type of one name. Unlike an `enum`, it also runs where types are only stripped. */
function constants(name: string, values: readonly string[]): Lines {
  // A plain `__proto__:` would set the prototype.
  const members = values.map(
    (value) => `${value === "__proto__" ? `[${quote(value)}]` : value}: ${quote(value)},`,
  );
  return [
    `export const ${name} = {`,
    members,
    "} as const;",
    `export type ${name} = keyof typeof ${name};`,
  ];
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
  const states = [...machine.states.values()];
  return RUNTIME.fill({
    words: { XyzMachine: escape(className(machine)), Xyz: machine.name },
    flags: { ...needs, impl: hasImpl },
    slots: {
      banner: [`// ${banner(machine)}`],
      types: spaced([
        constants(`${machine.name}State`, states.map(stateConstant)),
        ...machine.enums.map(({ name, values }) =>
          constants(
            escape(name),
            values.map((value) => enumConstant(value.name)),
          ),
        ),
        hasImpl ? implInterface(machine) : [],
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

export const typescript: Target = {
  check: (machine) => [
    ...checkNames(machine, NAME_RULES),
    ...checkSignatures(machine, "TypeScript"),
  ],
  render: (machine) => [{ path: `${escape(className(machine))}.ts`, content: print(machine) }],
  stub: tsStub,
};
