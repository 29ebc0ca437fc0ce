import { escape } from "../../../emit/languages/typescript.js";
import { camelCase, enumConstant } from "../../../emit/naming/names.js";
import { braces } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import { isOrdering } from "../../model/expression.js";
import { type Machine, type Parameter, stateAt } from "../../model/machine.js";
import { isCallTerm } from "../../program/walk.js";
import { C_WORDS, cSwitch, cWhen } from "../c-family.js";
import type { Dialect, ListSyntax, Needs } from "../dialect.js";
import { stateConstant } from "../names.js";
import { callEqual } from "../print-term.js";
import { tsType } from "./names.js";

const FIRST_VALUES = { optionalState: "null", states: "[]", flag: "false" };
const LIST: ListSyntax = {
  isEmpty: (list) => `${list}.length === 0`,
  last: (list) => `${list}[${list}.length - 1]!`,
  appended: (list, item) => `[...${list}, ${item}]`,
  append: (list, item) => `${list}.push(${item})`,
  removeLast: (list) => `${list}.pop()`,
  clear: (list) => `while (${list}.length > 0) ${list}.pop()`,
};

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

export function tsDialect(machine: Machine, needs: Needs = {}): Dialect {
  const stateType = `${machine.name}State`;
  const state = (key: string): string => `${stateType}.${stateConstant(stateAt(machine, key))}`;
  const types = {
    state: stateType,
    optionalState: `${stateType} | null`,
    states: `${stateType}[]`,
    flag: "boolean",
    text: "string",
  };
  return {
    words: C_WORDS,
    self: "this.",
    end: ";",
    impl: "this._impl",
    list: LIST,
    memberName: camelCase,
    string: (value) => quote(value),
    parameter: escape,
    implMember: (name) => name,
    enumValue: (type, value) => `${escape(type)}.${enumConstant(value)}`,
    state,
    compare({ operator, domain }, left, right) {
      if (isOrdering(operator)) {
        if (domain !== "string" && domain !== "unknown") return undefined;
        needs.codePoints = true;
        return `this._engine.byCodePoint(${left.text}) ${operator} this._engine.byCodePoint(${right.text})`;
      }
      const sides = [left.term, right.term];
      // The compiler narrows no call. An impl may answer undefined for nil.
      const isPlain =
        domain === "state" ||
        (sides.some(isCallTerm) &&
          sides.every(({ kind }) => kind !== "nil" && kind !== "parameter"));
      if (isPlain) return `${left.tight} ${operator}= ${right.tight}`;
      needs.equal = true;
      return callEqual("this._engine", operator, left, right);
    },
    present: (optional) => `${optional}!`,
    discard: (term, text) => (isCallTerm(term) ? text : `this._engine.ignore(${text})`),
    event: eventArguments,
    when: cWhen,
    select: (selection) =>
      cSwitch(
        selection.slot ?? "this._engine.event",
        selection,
        ({ key }) => (selection.slot ? state(key) : quote(key)),
        ({ bound }) => bound.flatMap(bind),
      ),
    // The compiler may refuse a private field that is only written, as the destination of a machine without routes is.
    field: (name, type) => `protected ${name}: ${types[type]} = ${FIRST_VALUES[type]};`,
    method(name, { parameters = [], result }, body) {
      const declared = parameters.map((each) => `${each.name}: ${types[each.type]}`).join(", ");
      return braces(`private ${name}(${declared}): ${result ? types[result] : "void"}`, body);
    },
  };
}
