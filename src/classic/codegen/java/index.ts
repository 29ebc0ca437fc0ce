import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { INDENT, ascii, escape, head, javaString } from "../../../emit/languages/java.js";
import { enumConstant, packageName } from "../../../emit/naming/names.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import { type Lines, braces, toText } from "../../../emit/printing/lines.js";
import type { OutputFile, Target } from "../../../emit/target.js";
import { hostNamesOf } from "../../model/host-names.js";
import { type Machine, type MachineEvent, eventsWithMethods } from "../../model/machine.js";
import type { Needs } from "../dialect.js";
import { type EnumUses, enumFiles, valuesOf } from "../enums.js";
import { checkImports } from "../imports.js";
import { checkExpressionSizes, checkStringSizes } from "../jvm-limits.js";
import { checkNames } from "../name-check.js";
import { className } from "../names.js";
import { WITH_CHANGE_STATE, printProgram } from "../print-program.js";
import { eventArguments, javaDialect } from "./dialect.js";
import { listenerMethods } from "./listeners.js";
import { NAME_RULES, RUNTIME, importLines, javaType, stateName } from "./names.js";
import { accessors, checkProperties, propertyField } from "./properties.js";
import { javaStub } from "./stub.js";
import dataEvent from "./DataEvent.java";
import registration from "./Registration.java";
import stateCode from "./State.java";
import stateChangeEvent from "./StateChangeEvent.java";
import stateException from "./StateException.java";

/** An enum makes all its constants in one method, and the JVM allows 64 KB in a method. */
const MOST_STATES = 2000;
const STATE = fixedCode(stateCode, INDENT);
const SUPPORT = Object.entries({
  DataEvent: dataEvent,
  DataListenerRegistration: registration,
  StateChangeEvent: stateChangeEvent,
  StateException: stateException,
  StateListenerRegistration: registration,
}).map(([suffix, code]) => ({ suffix, code: fixedCode(code, INDENT) }));

function eventMethods(machine: Machine, { name, parameters }: MachineEvent): Lines {
  const method = (declared: readonly string[], args: readonly string[]): Lines => [
    ...braces(`public ${machine.name}State ${escape(name)}(${declared.join(", ")})`, [
      `return _engine.send(${eventArguments(name, args)});`,
    ]),
    "",
  ];
  if (parameters.length === 0) return [...method([], []), ...method(["Object data"], ["data"])];
  return method(
    parameters.map((parameter) => `${javaType(parameter.type)} ${escape(parameter.name)}`),
    parameters.map((parameter) => escape(parameter.name)),
  );
}

function printEnum(uses: EnumUses): string {
  const [{ machine, enumeration }] = uses;
  const values = valuesOf(uses, enumConstant).map((name) => `${name},`);
  return ascii(
    toText(
      [
        ...head(
          uses.map((use) => use.machine),
          packageName(machine, escape),
        ),
        ...braces(`public enum ${escape(enumeration.name)}`, values),
      ],
      INDENT,
    ),
  );
}

/** A wildcard gives way to a `Set` or a `Map` of the host's own. */
function needsCollections(machine: Machine): boolean {
  const { types } = hostNamesOf(machine);
  return machine.properties.length > 0 || types.has("Set") || types.has("Map");
}

function render(machine: Machine): OutputFile[] {
  const [name, home] = [escape(className(machine)), packageName(machine, escape)];
  const words = { XyzMachine: name, Xyz: machine.name };
  const hasImpl = machine.origin === "sm";
  const needs: Needs = {};
  const dialect = javaDialect(machine, needs);
  const program = printProgram(machine, dialect, WITH_CHANGE_STATE);
  const states = [...machine.states.values()];
  const main = RUNTIME.fill({
    words,
    flags: { ...needs, impl: hasImpl },
    slots: {
      head: head([machine], home),
      imports: [
        ...(needsCollections(machine) ? ["import java.util.*;"] : []),
        ...importLines(machine),
        ...(home === ""
          ? []
          : SUPPORT.map(({ suffix }) => `import ${home}.impl.${machine.name}${suffix};`)),
      ],
      properties: machine.properties.map(propertyField),
      defaultConstructor: braces(`public ${name}(${hasImpl ? `${machine.name}Impl impl` : ""})`, [
        `this(${hasImpl ? "impl, " : ""}${dialect.state(machine.initial)});`,
      ]),
      members: [
        ...eventsWithMethods(machine).flatMap((event) => eventMethods(machine, event)),
        ...machine.properties.flatMap(accessors),
      ],
      listeners: listenerMethods(machine.name),
      ...program,
    },
  });
  const stateLines = states.map(
    (state, index) =>
      `${stateName(state)}(${javaString(state.key)})${index < states.length - 1 ? "," : ";"}`,
  );
  const support = SUPPORT.map(({ suffix, code }) => ({
    path: `${home === "" ? "" : "impl/"}${machine.name}${suffix}.java`,
    content: code.fill({
      words: { XyzRegistration: machine.name + suffix, ...words },
      slots: {
        head: head([machine], home && `${home}.impl`),
        importState: home === "" ? [] : [`import ${home}.${machine.name}State;`, ""],
      },
    }),
  }));
  return [
    ...[
      { path: `${name}.java`, content: main },
      {
        path: `${machine.name}State.java`,
        content: STATE.fill({ words, slots: { head: head([machine], home), states: stateLines } }),
      },
      ...support,
    ].map(({ path, content }) => ({ path, content: ascii(content) })),
    ...enumFiles(
      machine,
      (enumeration) => `${escape(enumeration.name)}.java`,
      `java ${home}`,
      printEnum,
    ),
  ];
}

function checkSize({ states, span }: Machine): Diagnostic[] {
  if (states.size <= MOST_STATES) return [];
  return [
    warning(
      "too-many-states",
      span,
      `Past ${MOST_STATES} states, Java may refuse the state enum.`,
      "Split the machine.",
    ),
  ];
}

export const java: Target<Machine> = {
  check: (machine) => [
    ...checkNames(machine, NAME_RULES),
    ...checkProperties(machine),
    ...checkImports(machine, NAME_RULES),
    ...checkSize(machine),
    ...checkStringSizes(machine),
    ...checkExpressionSizes(machine),
  ],
  render,
  stub: javaStub,
};
