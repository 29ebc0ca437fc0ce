import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { INDENT, escape, kotlinString, packageLines } from "../../../emit/languages/kotlin.js";
import { baseName, enumConstant, packageName } from "../../../emit/naming/names.js";
import { banner } from "../../../emit/printing/banner.js";
import { type Lines, braces, spaced, toText } from "../../../emit/printing/lines.js";
import type { Declarations, Target } from "../../../emit/target.js";
import type { Machine, MachineEvent } from "../../model/machine.js";
import type { Needs } from "../dialect.js";
import { type EnumUses, enumFiles, valuesOf } from "../enums.js";
import { checkImports } from "../imports.js";
import { checkExpressionSizes } from "../jvm-limits.js";
import { checkEnumValues, checkNames, declaredTypes } from "../name-check.js";
import { className } from "../names.js";
import { WITH_ENTER_STATE, printProgram } from "../print-program.js";
import { kotlinDialect } from "./dialect.js";
import { RUNTIME, importLines, kotlinType, nameRules, stateName, stateObject } from "./names.js";
import { kotlinStub } from "./stub.js";

/** The JVM allows 64 KB in a method. */
const IDS_IN_A_METHOD = 2000;

function valueOf(machine: Machine): Lines {
  const states = [...machine.states.values()].sort((a, b) => a.id - b.id);
  const methods: Lines[] = [];
  for (let first = 0; first < states.length; first += IDS_IN_A_METHOD) {
    const next = first + IDS_IN_A_METHOD;
    const head = first === 0 ? "public fun valueOf" : `private fun valueFrom${first}`;
    methods.push([
      ...(first === 0 ? ["@kotlin.jvm.JvmStatic"] : []),
      ...braces(`${head}(id: kotlin.Int): ${machine.name}State = when (id)`, [
        ...states
          .slice(first, next)
          .map((state) => `${state.id} -> ${stateObject(machine, state)}`),
        `else -> ${next < states.length ? `valueFrom${next}(id)` : `${machine.name}StateInvalid`}`,
      ]),
    ]);
  }
  return spaced(methods);
}

function eventMethod({ name, parameters }: MachineEvent): Lines {
  const declared = parameters.map(
    (parameter) => `${escape(parameter.name)}: ${kotlinType(parameter.type)}`,
  );
  const args = [kotlinString(name), ...parameters.map((parameter) => escape(parameter.name))];
  return [
    `public fun ${escape(name)}(${declared.join(", ")}): kotlin.Unit = _engine.send(${args.join(", ")})`,
    "",
  ];
}

function printMachine(machine: Machine): string {
  const needs: Needs = {};
  const dialect = kotlinDialect(machine, needs);
  const program = printProgram(machine, dialect, WITH_ENTER_STATE);
  return RUNTIME.fill({
    words: { XyzMachine: escape(className(machine)), Xyz: machine.name },
    flags: { ...needs, impl: machine.origin === "sm" },
    slots: {
      banner: [`// ${banner(machine)}`],
      package: packageLines(machine),
      imports: importLines(machine),
      valueOf: valueOf(machine),
      states: [...machine.states.values()].map(
        (state) =>
          `public object ${stateObject(machine, state)} : ${machine.name}State(${kotlinString(stateName(state))}, ${state.id}, ${kotlinString(state.key)})`,
      ),
      start: [
        `public fun enterInitialState(): kotlin.Unit = _engine.start { _whipStart(${dialect.state(machine.initial)}) }`,
      ],
      eventMethods: [...machine.events.values()].flatMap(eventMethod),
      ...program,
    },
  });
}

function printEnum(uses: EnumUses): string {
  const [{ machine, enumeration }] = uses;
  const values = valuesOf(uses, enumConstant).map((name) => `${name},`);
  // An enum of that name hides the annotation, and ktlint does not heed `kotlin.Suppress`.
  const hidesSuppress = machine.enums.some(({ name }) => name === "Suppress");
  return toText(
    [
      `// ${banner(...uses.map((use) => use.machine))}`,
      ...(hidesSuppress ? [] : ['@file:Suppress("ktlint", "detekt:all")']),
      "",
      ...packageLines(machine),
      ...braces(`public enum class ${escape(enumeration.name)}`, values),
    ],
    INDENT,
  );
}

/** Hosts in other modules may rely on the class, which earlier releases made public. */
function checkAccess({ access }: Machine): Diagnostic[] {
  if (access?.name !== "internal") return [];
  const message = "%access internal has no effect in Kotlin, where the code is public.";
  return [warning("no-effect", access.span, message, "Remove it: Swift is internal without it.")];
}

function scopeOf(machine: Machine): string {
  return `kotlin ${packageName(machine)}`;
}

function declarationsOf(machine: Machine): Declarations {
  const types = declaredTypes(machine, nameRules(machine)).map((name) => ({
    name,
    span: machine.span,
  }));
  for (const state of machine.states.values())
    types.push({ name: stateObject(machine, state), span: state.span });
  return { scope: scopeOf(machine), types };
}

export const kotlin: Target<Machine> = {
  check: (machine) => [
    ...checkNames(machine, nameRules(machine)),
    ...checkImports(machine, nameRules(machine)),
    ...checkAccess(machine),
    ...checkExpressionSizes(machine),
  ],
  render: (machine) => [
    {
      path: `${baseName(machine)}.kt`,
      content: printMachine(machine),
      declares: declarationsOf(machine),
    },
  ],
  stub: kotlinStub,
};

export const kotlinEnum: Target<Machine> = {
  check: (machine) => checkEnumValues(machine, nameRules(machine)),
  render: (machine) => enumFiles(machine, ({ name }) => `${name}.kt`, scopeOf(machine), printEnum),
};
