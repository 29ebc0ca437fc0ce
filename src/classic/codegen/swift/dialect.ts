import { enumCase, escape, label, local } from "../../../emit/languages/swift.js";
import { camelCase } from "../../../emit/naming/names.js";
import { type Lines, braces } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import { isOrdering } from "../../model/expression.js";
import { type Machine, parametersOf, stateAt } from "../../model/machine.js";
import { numberType } from "../../model/numbers.js";
import type { Compare, Term } from "../../program/program.js";
import { isLiteralTerm, operandsOf } from "../../program/walk.js";
import { C_WORDS } from "../c-family.js";
import type { Dialect, ListSyntax, Needs, PrintedCase } from "../dialect.js";
import { stateCase } from "./names.js";

const WORDS = { ...C_WORDS, nil: "nil", noState: ".invalid" };
const FIRST_VALUES = { optionalState: ".invalid", states: "[]", flag: "false" };
const LIST: ListSyntax = {
  isEmpty: (list) => `${list}.isEmpty`,
  last: (list) => `${list}[${list}.count - 1]`,
  appended: (list, item) => `${list} + [${item}]`,
  append: (list, item) => `${list}.append(${item})`,
  removeLast: (list) => `${list}.removeLast()`,
  clear: (list) => `${list}.removeAll()`,
};

export function swiftString(value: string): string {
  return quote(value, (hex) => `\\u{${hex}}`);
}

function isConstant(term: Term): boolean {
  const isOperator = term.kind === "not" || term.kind === "logic" || term.kind === "compare";
  return isOperator ? operandsOf(term).every(isConstant) : isLiteralTerm(term);
}

/** Whether Unicode has no other spelling of this literal. Of ASCII, it has one for K, ; and the backtick. */
function hasOneSpelling(term: Term): boolean {
  return term.kind === "string" && !/[K;`\u0080-\uFFFF]/.test(term.value);
}

/** Swift's own operators take "é" and "e" with an accent as one string. */
function needsCodePoints({ domain, operator, left, right }: Compare): boolean {
  if (domain !== "string" && domain !== "unknown") return false;
  return isOrdering(operator) || !(hasOneSpelling(left) || hasOneSpelling(right));
}

function isFraction(term: Term): boolean {
  return term.kind === "number" && numberType(term.text)?.kind === "Double";
}

/** Whether one side may be a whole number and the other not. A literal without a fraction fits both. */
function mayMixNumbers({ domain, isUniform, left, right }: Compare): boolean {
  const isWhole = (term: Term): boolean => term.kind === "number" && /^-?\d+$/.test(term.text);
  return (
    (domain === "number" || domain === "unknown") && !isUniform && !isWhole(left) && !isWhole(right)
  );
}

/** An event with its arguments, as a case of the event enum. */
export function eventValue(machine: Machine, name: string, args: readonly string[]): string {
  const labelled = parametersOf(machine, name).map(
    (parameter, index) => `${label(parameter.name)}: ${args[index] ?? ""}`,
  );
  return `.${escape(name)}${labelled.length > 0 ? `(${labelled.join(", ")})` : ""}`;
}

function eventPattern({ key, bound }: PrintedCase): string {
  const locals = bound.map((parameter) => (parameter ? local(parameter.name) : "_"));
  return bound.some(Boolean) ? `let .${escape(key)}(${locals.join(", ")})` : `.${escape(key)}`;
}

export function swiftDialect(machine: Machine, needs: Needs = {}): Dialect {
  const state = (key: string): string => `.${stateCase(stateAt(machine, key))}`;
  const stateType = `${machine.name}State`;
  const types = {
    state: stateType,
    optionalState: stateType,
    states: `[${stateType}]`,
    flag: "Bool",
    text: "String",
  };
  const locking = machine.onMainActor
    ? []
    : ["_engine.access.lock()", "defer { _engine.access.unlock() }"];
  return {
    words: WORDS,
    self: "",
    end: "",
    impl: "_impl",
    list: LIST,
    memberName: camelCase,
    string: swiftString,
    parameter: local,
    implMember: escape,
    enumValue: (type, value) => `${escape(type)}.${enumCase(value)}`,
    state,
    compare(comparison, left, right) {
      if (mayMixNumbers(comparison)) needs.mixedNumbers = true;
      // Between two literals with a fraction, Swift cannot choose among Foundation's number types.
      if (isFraction(left.term) && isFraction(right.term))
        return `Swift.Double(${left.text}) ${comparison.operator} ${right.text}`;
      if (!needsCodePoints(comparison)) return undefined;
      needs.codePoints = true;
      return `_engine.exact(${left.text}) ${comparison.operator} _engine.exact(${right.text})`;
    },
    toDouble: ({ text }) => `Swift.Double(${text})`,
    condition: (term, text) => (isConstant(term) ? `_engine.constant(${text})` : text),
    discard: ({ kind }, text) =>
      kind === "call" || kind === "runtime" ? text : `_engine.run(${text})`,
    event: (name, args) => eventValue(machine, name, args),
    when: (condition, body) => braces(`if ${condition}`, body),
    select({ slot, cases, otherwise }) {
      const lines: (string | Lines)[] = [`switch ${slot ?? "_engine.event"} {`];
      for (const item of cases)
        lines.push(`case ${slot ? state(item.key) : eventPattern(item)}:`, item.body);
      if (slot || cases.length !== machine.events.size)
        lines.push("default:", otherwise.length > 0 ? otherwise : ["break"]);
      lines.push("}");
      return lines;
    },
    field: (name, type) => `private var ${name}: ${types[type]} = ${FIRST_VALUES[type]}`,
    method(name, { parameters = [], result, isAtomic }, body, isEntryPoint) {
      const declared = parameters.map((each) => `_ ${each.name}: ${types[each.type]}`).join(", ");
      return braces(
        `${isEntryPoint ? "fileprivate" : "private"} func ${name}(${declared})${result ? ` -> ${types[result]}` : ""}`,
        isAtomic ? [...locking, ...body] : body,
      );
    },
  };
}
