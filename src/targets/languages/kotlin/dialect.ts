import { isCall, isOrdering, typeOf } from "../../../model/expression.js";
import { isNumeric } from "../../../model/types.js";
import { type Machine, type Parameter, stateAt } from "../../../model/machine.js";
import { C_WORDS, cWhen } from "../../codegen/c-family.js";
import type { Dialect } from "../../codegen/dialect.js";
import { callEqual } from "../../codegen/print-term.js";
import { type Lines, braces } from "../../printing/lines.js";
import { quote } from "../../printing/literals.js";
import { camelCase, enumConstant } from "../../naming/names.js";
import { escape, kotlinType, local, stateObject } from "./names.js";

export function kotlinString(value: string): string {
  return quote(value).replaceAll("$", "\\$");
}

function bind(parameter: Parameter | undefined, index: number): string[] {
  if (!parameter) return [];
  // A `pop` may pass a whole number where a Double is declared.
  const value =
    parameter.type.kind === "Double"
      ? `(_engine.args[${index}] as kotlin.Number).toDouble()`
      : `_engine.args[${index}] as ${kotlinType(parameter.type)}`;
  return [`val ${local(parameter.name)} = ${value}`];
}

function branch(label: string, body: Lines): Lines {
  const [only] = body;
  return body.length === 1 && typeof only === "string"
    ? [`${label} -> ${only}`]
    : braces(`${label} ->`, body);
}

export function kotlinDialect(machine: Machine): Dialect {
  const state = (key: string): string => stateObject(machine, stateAt(machine, key));
  return {
    words: C_WORDS,
    impl: "delegate",
    self: "",
    end: "",
    string: kotlinString,
    parameter: local,
    implMember: escape,
    enumValue: (type, value) => `${escape(type)}.${enumConstant(value)}`,
    compare(operator, left, right) {
      // Kotlin's `==` refuses to mix Int, Long and Double.
      const [a, b] = [typeOf(left.expression), typeOf(right.expression)];
      const mixes = (isNumeric(a) || isNumeric(b)) && a?.kind !== b?.kind;
      return mixes && !isOrdering(operator)
        ? callEqual("_engine", operator, left, right)
        : undefined;
    },
    methodName: camelCase,
    state,
    statement: (expression, text) => (isCall(expression) ? text : `_engine.ignore(${text})`),
    event: (name, args) => [kotlinString(name), ...args.map(({ text }) => text)].join(", "),
    when: cWhen,
    method: (name, returnsBool, body) =>
      braces(`private fun ${name}()${returnsBool ? ": Boolean" : ""}`, body),
    // For each comparison of two states, the compiler would look through every state's class.
    select: ({ subject, cases, otherwise }) =>
      braces(`when (_engine.${subject === "event" ? subject : `${subject}.key`})`, [
        ...cases.flatMap(({ key, bound, body }) =>
          branch(kotlinString(key), [...bound.flatMap(bind), ...body]),
        ),
        ...branch("else", otherwise),
      ]),
  };
}
