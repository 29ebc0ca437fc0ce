import { escape, kotlinString } from "../../../emit/languages/kotlin.js";
import { camelCase, enumConstant } from "../../../emit/naming/names.js";
import { type Lines, braces } from "../../../emit/printing/lines.js";
import { isOrdering } from "../../model/expression.js";
import { type Machine, type Parameter, stateAt } from "../../model/machine.js";
import { isCallTerm } from "../../program/walk.js";
import { C_WORDS, cWhen } from "../c-family.js";
import type { Dialect, ListSyntax, Needs } from "../dialect.js";
import { callEqual } from "../print-term.js";
import { kotlinType, local, stateObject } from "./names.js";

/** Android before 15 lacks the `removeLast` that Kotlin may compile a call to. */
const LIST: ListSyntax = {
  isEmpty: (list) => `${list}.isEmpty()`,
  last: (list) => `${list}[${list}.size - 1]`,
  appended: (list, item) => `${list} + ${item}`,
  append: (list, item) => `${list}.add(${item})`,
  removeLast: (list) => `${list}.removeAt(${list}.size - 1)`,
  clear: (list) => `${list}.clear()`,
};

function bind(parameter: Parameter | undefined, index: number): string[] {
  if (!parameter) return [];
  // A `pop` may pass on any number of the impl's where a Double is declared.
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

export function kotlinDialect(machine: Machine, needs: Needs = {}): Dialect {
  const stateType = `${machine.name}State`;
  const types = {
    state: stateType,
    optionalState: stateType,
    states: `kotlin.collections.MutableList<${stateType}>`,
    flag: "Boolean",
    text: "String",
  };
  const noState = `${stateType}Invalid`;
  const firstValues = {
    optionalState: noState,
    states: "kotlin.collections.mutableListOf()",
    flag: "false",
  };
  return {
    words: { ...C_WORDS, noState },
    self: "",
    end: "",
    impl: "delegate",
    list: LIST,
    memberName: camelCase,
    string: kotlinString,
    parameter: local,
    implMember: escape,
    enumValue: (type, value) => `${escape(type)}.${enumConstant(value)}`,
    state: (key) => stateObject(machine, stateAt(machine, key)),
    compare({ operator, domain, isUniform }, left, right) {
      if (isOrdering(operator)) {
        if (domain !== "string" && domain !== "unknown") return undefined;
        needs.codePoints = true;
        return `_engine.byCodePoint(${left.text}) ${operator} _engine.byCodePoint(${right.text})`;
      }
      // Kotlin's `==` refuses to mix Int, Long and Double.
      if (domain !== "unknown" && (domain !== "number" || isUniform)) return undefined;
      needs.equal = true;
      return callEqual("_engine", operator, left, right);
    },
    toDouble: ({ tight }, isInt) => (isInt ? `${tight}.toDouble()` : tight),
    discard: (term, text) => (isCallTerm(term) ? text : `_engine.ignore(${text})`),
    event: (name, args) => [kotlinString(name), ...args].join(", "),
    when: cWhen,
    // For each comparison of two states, the compiler would look through every state's class.
    select({ slot, cases, otherwise }) {
      const branches: (string | Lines)[] = [];
      for (const { key, bound, body } of cases) {
        const lines = bound.some(Boolean) ? [...bound.flatMap(bind), ...body] : body;
        branches.push(...branch(kotlinString(key), lines));
      }
      branches.push(...branch("else", otherwise));
      return braces(`when (${slot ? `${slot}.key` : "_engine.event"})`, branches);
    },
    field: (name, type) => `private var ${name}: ${types[type]} = ${firstValues[type]}`,
    method(name, { parameters = [], result, isAtomic }, body) {
      const declared = parameters.map((each) => `${each.name}: ${types[each.type]}`).join(", ");
      return braces(
        `private fun ${name}(${declared})${result ? `: ${types[result]}` : ""}`,
        isAtomic ? braces("kotlin.synchronized(_engine.access)", body) : body,
      );
    },
  };
}
