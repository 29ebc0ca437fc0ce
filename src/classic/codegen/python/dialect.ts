import { escape, local, member } from "../../../emit/languages/python.js";
import { enumConstant, snakeCase } from "../../../emit/naming/names.js";
import type { Lines } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import { isOrdering } from "../../model/expression.js";
import { type Machine, type Parameter, stateAt } from "../../model/machine.js";
import { isCallTerm, isLiteralTerm } from "../../program/walk.js";
import type { Dialect, ListSyntax } from "../dialect.js";
import { type Types, isEnumProperty, stateName } from "./names.js";

const WORDS = {
  true: "True",
  false: "False",
  nil: "None",
  noState: "None",
  not: "not ",
  "&&": "and",
  "||": "or",
};
const FIRST_VALUES = { optionalState: "None", states: "[]", flag: "False" };
const LIST: ListSyntax = {
  isEmpty: (list) => `${list} == []`,
  last: (list) => `${list}[-1]`,
  appended: (list, item) => `[*${list}, ${item}]`,
  append: (list, item) => `${list}.append(${item})`,
  removeLast: (list) => `${list}.pop()`,
  clear: (list) => `${list}.clear()`,
};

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
  const stateType = `${machine.name}State`;
  const own = {
    state: stateType,
    optionalState: `${stateType} | None`,
    states: `_typing.List[${stateType}]`,
    flag: types.builtIn("bool"),
    text: types.builtIn("str"),
  };
  return {
    words: WORDS,
    self: "self.",
    end: "",
    impl: "self._impl",
    list: LIST,
    memberName: snakeCase,
    string: (value) => quote(value),
    parameter: local,
    implMember: member,
    enumValue: (type, value) => `${escape(type)}.${enumConstant(value)}`,
    state,
    compare({ operator, domain }, left, right) {
      const byIdentity =
        (domain === "nil" || domain === "state") &&
        !isOrdering(operator) &&
        !(isLiteralTerm(left.term) && isLiteralTerm(right.term));
      return byIdentity
        ? `${left.tight} ${operator === "==" ? "is" : "is not"} ${right.tight}`
        : undefined;
    },
    present: (optional) => `_typing.cast(${stateType}, ${optional})`,
    discard: (term, text) => (isCallTerm(term) ? text : `self._engine.ignore(${text})`),
    event: eventArguments,
    when: (condition, body) => suite(`if ${condition}`, body),
    select({ slot, cases, otherwise, returns }) {
      // No parameter's name starts with an underscore and a letter.
      const test = (key: string): string =>
        slot ? `_state is ${state(key)}` : `_event == ${quote(key)}`;
      return [
        slot ? `_state = ${slot}` : "_event = self._engine.event",
        ...cases.flatMap(({ key, bound, body }, index) =>
          suite(`${returns || index === 0 ? "if" : "elif"} ${test(key)}`, [
            ...bound.flatMap(bind),
            ...body,
          ]),
        ),
        ...(returns || otherwise.length === 0 ? otherwise : suite("else", otherwise)),
      ];
    },
    field: (name, type) => `self.${name}: ${own[type]} = ${FIRST_VALUES[type]}`,
    method(name, { parameters = [], result, isAtomic }, body) {
      const declared = parameters.map((each) => `, ${each.name}: ${own[each.type]}`).join("");
      return suite(
        `def ${name}(self${declared}) -> ${result ? own[result] : "None"}`,
        isAtomic ? suite("with self._engine.access", body) : body,
      );
    },
  };
}
