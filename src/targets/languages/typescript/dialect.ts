import { isCall, isOrdering } from "../../../model/expression.js";
import { type Machine, type Parameter, stateAt } from "../../../model/machine.js";
import { C_WORDS, cSwitch, cWhen } from "../../codegen/c-family.js";
import type { Dialect } from "../../codegen/dialect.js";
import { callEqual } from "../../codegen/print-term.js";
import { braces } from "../../printing/lines.js";
import { quote } from "../../printing/literals.js";
import { camelCase, enumConstant, stateConstant } from "../../naming/names.js";
import { escape, tsType } from "./names.js";

/** An event's name and data: its one argument, or an array of several. */
export function eventArguments(name: string, args: readonly string[]): string {
  return `${quote(name)}, ${args.length > 1 ? `[${args.join(", ")}]` : (args[0] ?? "undefined")}`;
}

function bind(parameter: Parameter | undefined, index: number, all: readonly unknown[]): string[] {
  return parameter
    ? [
        `const ${escape(parameter.name)}: ${tsType(parameter.type)} = this._engine.data${all.length > 1 ? `[${index}]` : ""};`,
      ]
    : [];
}

export function tsDialect(machine: Machine): Dialect {
  const state = (key: string): string =>
    `${machine.name}State.${stateConstant(stateAt(machine, key))}`;
  return {
    words: C_WORDS,
    impl: "this._impl",
    self: "this.",
    end: ";",
    string: (value) => quote(value),
    parameter: escape,
    implMember: (name) => name,
    enumValue: (type, value) => `${escape(type)}.${enumConstant(value)}`,
    compare(operator, left, right) {
      if (isOrdering(operator)) return undefined;
      const sides = [left.expression, right.expression];
      // The compiler narrows no call. An impl may answer undefined for nil.
      const plain =
        sides.some(isCall) && sides.every(({ kind }) => kind !== "nil" && kind !== "parameter");
      return plain
        ? `${left.tight} ${operator}= ${right.tight}`
        : callEqual("this._engine", operator, left, right);
    },
    methodName: camelCase,
    state,
    statement: (expression, text) => (isCall(expression) ? text : `this._engine.ignore(${text})`),
    event: (name, args) =>
      eventArguments(
        name,
        args.map(({ text }) => text),
      ),
    when: cWhen,
    // A machine without an Exit never calls `_exit`, and the compiler may refuse an unused private method.
    method: (name, returnsBool, body) =>
      braces(
        `${name === "_exit" ? "protected" : "private"} ${name}(): ${returnsBool ? "boolean" : "void"}`,
        body,
      ),
    select: (selection) =>
      cSwitch(
        `this._engine.${selection.subject}`,
        selection,
        ({ key }) => (selection.subject === "event" ? quote(key) : state(key)),
        ({ bound }) => bound.flatMap(bind),
      ),
  };
}
