import { escape, javaString } from "../../../emit/languages/java.js";
import { camelCase, enumConstant } from "../../../emit/naming/names.js";
import { braces } from "../../../emit/printing/lines.js";
import { isOrdering } from "../../model/expression.js";
import { type Machine, type Parameter, stateAt } from "../../model/machine.js";
import { isWide } from "../../model/numbers.js";
import { isNumeric } from "../../model/types.js";
import type { Compare } from "../../program/program.js";
import { isCallTerm } from "../../program/walk.js";
import { C_WORDS, cSwitch, cWhen } from "../c-family.js";
import type { Dialect, ListSyntax, Needs } from "../dialect.js";
import { callEqual } from "../print-term.js";
import { javaType, stateName } from "./names.js";

const LIST: ListSyntax = {
  isEmpty: (list) => `${list}.isEmpty()`,
  last: (list) => `${list}.get(${list}.size() - 1)`,
  appended: (list, item) => `_engine.appended(${list}, ${item})`,
  append: (list, item) => `${list}.add(${item})`,
  removeLast: (list) => `${list}.remove(${list}.size() - 1)`,
  clear: (list) => `${list}.clear()`,
};

/** Java's operators order only numbers, and take two objects as equal only if they are one. */
function hasOperator({ operator, domain, isUniform }: Compare): boolean {
  if (isOrdering(operator)) return domain === "number";
  return domain === "nil" || domain === "enum" || (isUniform && domain !== "string");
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

export function javaDialect(machine: Machine, needs: Needs = {}): Dialect {
  const constant = (key: string): string => stateName(stateAt(machine, key));
  const stateType = `${machine.name}State`;
  const types = {
    state: stateType,
    optionalState: stateType,
    states: `List<${stateType}>`,
    flag: "boolean",
    text: "String",
  };
  return {
    words: C_WORDS,
    self: "",
    end: ";",
    impl: "_impl",
    list: LIST,
    memberName: camelCase,
    string: javaString,
    number: (text) => (isWide(text) ? `${text}L` : text),
    parameter: escape,
    implMember: escape,
    enumValue: (type, value) => `${escape(type)}.${enumConstant(value)}`,
    state: (key) => `${stateType}.${constant(key)}`,
    compare(comparison, left, right) {
      if (hasOperator(comparison)) return undefined;
      needs.compare = true;
      return isOrdering(comparison.operator)
        ? `_engine.compare(${left.tight}, ${right.tight}) ${comparison.operator} 0`
        : callEqual("_engine", comparison.operator, left, right);
    },
    // Any other number is converted where the event's parameter is bound.
    toDouble: ({ tight }, isInt) => (isInt ? `((double) ${tight})` : tight),
    discard: (term, text) => (isCallTerm(term) ? text : `_engine.ignore(${text})`),
    event: eventArguments,
    when: cWhen,
    select: (selection) =>
      cSwitch(
        selection.slot ?? "_engine.event",
        selection,
        ({ key }) => (selection.slot ? constant(key) : javaString(key)),
        ({ bound }) => bound.flatMap(bind),
      ),
    field: (name, type) =>
      `private ${types[type]} ${name}${type === "states" ? " = new ArrayList<>()" : ""};`,
    method(name, { parameters = [], result, isAtomic }, body) {
      const declared = parameters.map((each) => `${types[each.type]} ${each.name}`).join(", ");
      return braces(
        `private ${result ? types[result] : "void"} ${name}(${declared})`,
        isAtomic ? braces("synchronized (_engine.access)", body) : body,
      );
    },
  };
}
