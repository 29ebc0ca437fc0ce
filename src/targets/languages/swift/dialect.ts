import { type Expression, flatten, typeOf } from "../../../model/expression.js";
import type { ValueType } from "../../../model/types.js";
import { type Machine, parametersOf, stateAt } from "../../../model/machine.js";
import { C_WORDS } from "../../codegen/c-family.js";
import type { Case, Dialect, Subject } from "../../codegen/dialect.js";
import type { Operand } from "../../codegen/print-term.js";
import { type Lines, braces } from "../../printing/lines.js";
import { quote } from "../../printing/literals.js";
import { camelCase } from "../../naming/names.js";
import { enumCase, escape, label, local, stateCase } from "./names.js";

export function swiftString(value: string): string {
  return quote(value, (hex) => `\\u{${hex}}`);
}

/** Swift turns only a literal from `Int` into `Double` by itself. */
function widened(expression: Expression, text: string, wanted: ValueType | undefined): string {
  return expression.kind === "parameter" &&
    expression.type.kind === "Int" &&
    wanted?.kind === "Double"
    ? `Swift.Double(${text})`
    : text;
}

/** Between two literals of different kinds, Swift cannot choose among Foundation's number types. */
function side({ expression, tight }: Operand, other: Operand): string {
  const mixesLiterals =
    expression.kind === "number" &&
    other.expression.kind === "number" &&
    typeOf(expression)?.kind === "Int" &&
    typeOf(other.expression)?.kind === "Double";
  return mixesLiterals
    ? `Swift.Double(${tight})`
    : widened(expression, tight, typeOf(other.expression));
}

function isConstant(expression: Expression): boolean {
  return flatten([expression]).every(({ kind }) => kind !== "reference" && kind !== "parameter");
}

/** An event with its arguments, as a case of the event enum. */
export function eventValue(machine: Machine, name: string, args: readonly string[]): string {
  const labelled = parametersOf(machine, name).map(
    (parameter, index) => `${label(parameter.name)}: ${args[index] ?? ""}`,
  );
  return `.${escape(name)}${labelled.length > 0 ? `(${labelled.join(", ")})` : ""}`;
}

export function swiftDialect(machine: Machine): Dialect {
  const state = (key: string): string => `.${stateCase(stateAt(machine, key))}`;
  const pattern = (subject: Subject, { key, bound }: Case): string => {
    if (subject !== "event") return state(key);
    const locals = bound.map((parameter) => (parameter ? local(parameter.name) : "_"));
    return bound.some(Boolean) ? `let .${escape(key)}(${locals.join(", ")})` : `.${escape(key)}`;
  };
  return {
    words: { ...C_WORDS, nil: "nil" },
    impl: "_impl",
    self: "",
    end: "",
    string: swiftString,
    parameter: local,
    implMember: escape,
    enumValue: (type, value) => `${escape(type)}.${enumCase(value)}`,
    compare: (operator, left, right) => `${side(left, right)} ${operator} ${side(right, left)}`,
    condition: (expression, text) => (isConstant(expression) ? `_engine.constant(${text})` : text),
    methodName: camelCase,
    state,
    statement: (_, text) => `_engine.run(${text})`,
    event: (name, args) =>
      eventValue(
        machine,
        name,
        args.map(({ expression, text }, index) =>
          widened(expression, text, parametersOf(machine, name)[index]?.type),
        ),
      ),
    when: (condition, body) => braces(`if ${condition}`, body),
    method: (name, returnsBool, body) =>
      braces(
        `${/^_(dispatch|entry|exit)$/.test(name) ? "fileprivate" : "private"} func ${name}()${returnsBool ? " -> Bool" : ""}`,
        body,
      ),
    select({ subject, cases, otherwise }) {
      const lines: (string | Lines)[] = [`switch _engine.${subject} {`];
      for (const item of cases) lines.push(`case ${pattern(subject, item)}:`, item.body);
      if (subject !== "event" || cases.length !== machine.events.size)
        lines.push("default:", otherwise.length > 0 ? otherwise : ["break"]);
      lines.push("}");
      return lines;
    },
  };
}
