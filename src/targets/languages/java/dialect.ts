import { isCall, isOrdering, typeOf } from "../../../model/expression.js";
import { numberValue } from "../../../model/numbers.js";
import { isNumeric } from "../../../model/types.js";
import { type Machine, type Parameter, stateAt } from "../../../model/machine.js";
import { C_WORDS, cSwitch, cWhen } from "../../codegen/c-family.js";
import type { Dialect } from "../../codegen/dialect.js";
import { callEqual } from "../../codegen/print-term.js";
import { braces } from "../../printing/lines.js";
import { camelCase, enumConstant } from "../../naming/names.js";
import { escape, javaString, javaType, stateName } from "./names.js";

const LARGEST_INT = 2 ** 31 - 1;

export function javaNumber(text: string): string {
  const value = numberValue(text);
  return /^-?(\d+|0x[\da-f]+|0b[01]+)$/i.test(text) &&
    (value > LARGEST_INT || value < -LARGEST_INT - 1)
    ? `${text}L`
    : text;
}

/** An event's name and data: its one argument, or a list of several. */
export function eventArguments(name: string, args: readonly string[]): string {
  return `${javaString(name)}, ${args.length > 1 ? `_engine.pack(${args.join(", ")})` : (args[0] ?? "null")}`;
}

function bind(parameter: Parameter | undefined, index: number, all: readonly unknown[]): string[] {
  if (!parameter) return [];
  const type = javaType(parameter.type);
  const call = `argument(${all.length > 1 ? index : ""})`;
  return [
    `${type} ${escape(parameter.name)} = ${isNumeric(parameter.type) ? `_engine.<Number>${call}.${type}Value()` : `_engine.${call}`};`,
  ];
}

export function javaDialect(machine: Machine): Dialect {
  const constant = (key: string): string => stateName(stateAt(machine, key));
  return {
    words: C_WORDS,
    impl: "_impl",
    self: "",
    end: ";",
    string: javaString,
    number: javaNumber,
    parameter: escape,
    implMember: escape,
    enumValue: (type, value) => `${escape(type)}.${enumConstant(value)}`,
    compare(operator, left, right) {
      const types = [typeOf(left.expression), typeOf(right.expression)];
      if (isOrdering(operator))
        return types.some(isNumeric)
          ? undefined
          : `_engine.compare(${left.text}, ${right.text}) ${operator} 0`;
      const byIdentity = [left, right].some(
        ({ expression }) => expression.kind === "nil" || expression.kind === "enum",
      );
      const primitive = types.every((type) => isNumeric(type) || type?.kind === "Bool");
      return byIdentity || primitive ? undefined : callEqual("_engine", operator, left, right);
    },
    methodName: camelCase,
    state: (key) => `${machine.name}State.${constant(key)}`,
    statement: (expression, text) => (isCall(expression) ? text : `_engine.ignore(${text})`),
    event: (name, args) =>
      eventArguments(
        name,
        args.map(({ text }) => text),
      ),
    when: cWhen,
    method: (name, returnsBool, body) =>
      braces(`private ${returnsBool ? "boolean" : "void"} ${name}()`, body),
    select: (selection) =>
      cSwitch(
        `_engine.${selection.subject}()`,
        selection,
        ({ key }) => (selection.subject === "event" ? javaString(key) : constant(key)),
        ({ bound }) => bound.flatMap(bind),
      ),
  };
}
