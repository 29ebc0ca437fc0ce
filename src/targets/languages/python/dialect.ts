import { isCall, isLiteral, isOrdering } from "../../../model/expression.js";
import { type Machine, type Parameter, stateAt } from "../../../model/machine.js";
import type { Dialect } from "../../codegen/dialect.js";
import type { Lines } from "../../printing/lines.js";
import { quote } from "../../printing/literals.js";
import { enumConstant, snakeCase } from "../../naming/names.js";
import { type Types, escape, isEnumProperty, local, member, stateName } from "./names.js";

export function suite(head: string, body: Lines): Lines {
  return [`${head}:`, body.length > 0 ? body : ["pass"]];
}

/** An event's name and data: its one argument, or a list of several. */
export function eventArguments(name: string, args: readonly string[]): string {
  return `${quote(name)}, ${args.length > 1 ? `[${args.join(", ")}]` : (args[0] ?? "None")}`;
}

function bind(parameter: Parameter | undefined, index: number, all: readonly unknown[]): string[] {
  return parameter
    ? [`${local(parameter.name)} = self._engine.data${all.length > 1 ? `[${index}]` : ""}`]
    : [];
}

export function pythonDialect(machine: Machine, types: Types): Dialect {
  const state = (key: string): string => {
    const name = stateName(stateAt(machine, key));
    return `${machine.name}State${isEnumProperty(name) ? `[${quote(name)}]` : `.${name}`}`;
  };
  return {
    words: { true: "True", false: "False", nil: "None", not: "not ", "&&": "and", "||": "or" },
    impl: "self._impl",
    self: "self.",
    end: "",
    string: (value) => quote(value),
    parameter: local,
    implMember: member,
    enumValue: (type, value) => `${escape(type)}.${enumConstant(value)}`,
    compare(operator, left, right) {
      const sides = [left.expression, right.expression];
      const byIdentity =
        !isOrdering(operator) &&
        sides.some(({ kind }) => kind === "nil") &&
        !sides.every(isLiteral);
      return byIdentity
        ? `${left.tight} ${operator === "==" ? "is" : "is not"} ${right.tight}`
        : undefined;
    },
    methodName: snakeCase,
    state,
    statement: (expression, text) => (isCall(expression) ? text : `self._engine.ignore(${text})`),
    event: (name, args) =>
      eventArguments(
        name,
        args.map(({ text }) => text),
      ),
    when: (condition, body) => suite(`if ${condition}`, body),
    method: (name, returnsBool, body) =>
      suite(`def ${name}(self) -> ${returnsBool ? types.builtIn("bool") : "None"}`, body),
    select({ subject, cases, otherwise, returns }) {
      // No parameter's name starts with an underscore and a letter.
      const variable = `_${subject}`;
      const test = (key: string): string =>
        subject === "event" ? `${variable} == ${quote(key)}` : `${variable} is ${state(key)}`;
      return [
        `${variable} = self._engine.${subject}`,
        ...cases.flatMap(({ key, bound, body }, index) =>
          suite(`${returns || index === 0 ? "if" : "elif"} ${test(key)}`, [
            ...bound.flatMap(bind),
            ...body,
          ]),
        ),
        ...(returns || otherwise.length === 0 ? otherwise : suite("else", otherwise)),
      ];
    },
  };
}
