import { INDENT, escape, kotlinString } from "../../../emit/languages/kotlin.js";
import { OBJECT_METHODS } from "../../../emit/naming/jvm.js";
import { enumConstant, wordSet } from "../../../emit/naming/names.js";
import type { Lines } from "../../../emit/printing/lines.js";
import type { Chart } from "../../model/chart.js";
import { eventTypeOf } from "../../model/child-api.js";
import { LEAST_INT } from "../../model/values.js";
import type { EachOperator, Type } from "../../program/program.js";
import { exceptionNameOf, qualifierOf } from "../api.js";
import {
  COMMON_OPERATORS,
  FIXED_MEMBERS,
  type Inline,
  NO_SUCH_OPERATOR,
  bare,
  block,
  branch,
  callWithTrailingClosure,
  changedFields,
  closure,
  docComment,
  failureOf,
  fieldNameOf,
  ifElse,
  shortBlock,
  spellWithCapitalConstants,
  withSemicolons,
} from "../braces.js";
import {
  type Block,
  CHOICE,
  COMPARISON,
  SUM,
  atom,
  bracketed,
  commaList,
  grouped,
  infix,
  isCode,
  linesOf,
  numberCode,
  rowsOf,
} from "../code.js";
import type { ChartDialect, PrintedField } from "../dialect.js";
import { jvmDouble } from "../jvm.js";
import type { PrivateTypes } from "../private-types.js";
import { eventClass, kotlinType } from "./names.js";

const RESERVED = wordSet(
  `${FIXED_MEMBERS} awaitTime constructor field get heldHost init it kotlin kotlinx listOf maxOf minOf mutableListOf runJob scope scopeJob scopeWatch set settledStatus shown statuses told waiting watchScope`,
);

const OPERATORS: Omit<ChartDialect["operators"], "reasonOf"> = {
  ...COMMON_OPERATORS,
  choose: (term) => [
    CHOICE,
    `if ({0}) ${branch(term, 1, "!", "null")} else ${branch(term, 2, "<", "null")}`,
  ],
  equal: infix(COMPARISON, "=="),
  notEqual: infix(COMPARISON, "!="),
  copy: "{0}.copy()",
  max: "maxOf({0}, {1})",
  min: "minOf({0}, {1})",
  absDouble: "kotlin.math.abs({0})",
  minDouble: "minOf({0}, {1})",
  maxDouble: "maxOf({0}, {1})",
  with: (term) => `{0}.copy(${changedFields(term, (name) => `${escape(name)} = `)})`,
  fieldIfPresent: (term) => `{0}?.${escape(fieldNameOf(term))}`,
  firstItem: "{0}.firstOrNull()",
  lastItem: "{0}.lastOrNull()",
  itemAt: "{0}.getOrNull({1})",
  takeItems: "{0}.take({1})",
  dropItems: "{0}.drop({1})",
  reverseItems: "{0}.reversed()",
  joinItems: "{0}.joinToString({1})",
  isEmptyText: "{0}.isEmpty()",
  containsText: "{0}.contains({1})",
  startsWith: "{0}.startsWith({1})",
  endsWith: "{0}.endsWith({1})",
  toDouble: "{0}.toDouble()",
  toLong: "{0}.toLong()",
  isNaN: "{0}.isNaN()",
  isNil: [COMPARISON, "{0!} == null"],
  isPresent: [COMPARISON, "{0!} != null"],
  orElse: [CHOICE, "{0} ?: {1}"],
  // The compiler has seen the test for null.
  present: "{0}",
  forced: "{0}!!",
  statusOf: ({ type }) => `${kotlinType(type)}({0})`,
  runIfPresent: "{0}?.invoke()",
  count: "{0}.size",
  isEmpty: "{0}.isEmpty()",
  at: "{0}[{1}]",
  contains: [COMPARISON, "{1} in {0}"],
  isSameList: infix(COMPARISON, "==="),
  concat: infix(SUM, "+"),
  indexOf: "maxOf({0}.indexOf({1}), 0)",
  upTo: "(0 until {0})",
  append: "{0}.add({1})",
  removeFirst: "{0}.removeAt(0)",
  length: "{0}.length",
  split: "{0}.split({1})",
  join: "{0}.joinToString({1})",
  toText: "{0}.toString()",
  lookUp: "{0}[{1}]",
  store: "{0}[{1}] = {2*}",
  size: "{0}.size",
  readInt: "{0}.toIntOrNull()",
  readLong: "{0}.toLongOrNull()",
};

const EACH: Readonly<Record<EachOperator, string>> = {
  map: "{0}.map",
  filter: "{0}.filter",
  any: "{0}.any",
  all: "{0}.all",
  find: "{0}.find",
  sortedBy: "{0}.sortedBy",
  sortedByNumber: "#sortedByNumber({0})",
  unique: "#uniqueBy({0})",
  ifPresent: "{0}?.let",
};

/** The `else` of the next branch would belong to a bare `if`. */
const branchBody: Inline = (lines, kind) =>
  kind === "if" || lines.length > 1 ? withSemicolons(lines, kind) : bare(lines, kind);

function selection(
  subject: string,
  cases: readonly (readonly [string, Block])[],
  otherwise: Block | undefined,
): Lines {
  const all = otherwise ? [...cases, ["else", otherwise] as const] : cases;
  return block(
    `when (${subject})`,
    all.flatMap(([head, body]) => shortBlock(`${head} ->`, body, branchBody)),
  );
}

/** Without a chart, it is for the support code. */
export function kotlinDialect(types: PrivateTypes, chart?: Chart): ChartDialect {
  const typeOf = (type: Type): string => kotlinType(type, { types });
  const property = ({ field, name, initial }: PrintedField): string =>
    `${field.isShared ? "@kotlin.concurrent.Volatile " : ""}${field.isMutable ? "var" : "val"} ${name}: ${typeOf(field.type)}${initial ? ` = ${initial.text}` : ""}`;
  const documented = (field: PrintedField, end = ""): Lines => [
    ...docComment(field.field.comment),
    ...linesOf(property(field) + end),
  ];
  return {
    types,
    spell: spellWithCapitalConstants,
    isKeyword: (name) => escape(name) !== name,
    isReserved: (name) => RESERVED.has(name) || OBJECT_METHODS.has(name) || escape(name) !== name,
    refer(kind, name, { procedure }) {
      return kind === "static" && !procedure ? `${types.Engine}.${name}` : name;
    },
    operators: {
      ...OPERATORS,
      reasonOf: chart
        ? (term) =>
            `({0} as? ${qualifierOf(failureOf(term), "", escape)}${exceptionNameOf(chart, failureOf(term), "kotlin")})?.value`
        : NO_SUCH_OPERATOR,
    },
    negations: {
      isEmpty: "{0}.isNotEmpty()",
      isEmptyText: "{0}.isNotEmpty()",
      contains: [COMPARISON, "{1} !in {0}"],
    },
    each: ({ operator, item, body }) =>
      operator === "map" && body === item ? "{0}.toList()" : `${EACH[operator]} { {1} -> {2*} }`,
    properties: ["isStopped", "tree", "wantsSnapshots", "wantsSteps"],
    literal(value, type) {
      if (value === null)
        return type.kind === "table"
          ? atom("mutableMapOf()")
          : atom("null", `(null as ${typeOf(type)})`);
      if (typeof value === "number") {
        if (type.kind === "Double") return jvmDouble(value);
        return value === LEAST_INT && type.kind === "Int"
          ? atom("Int.MIN_VALUE")
          : numberCode(grouped(value) + (type.kind === "Long" ? "L" : ""));
      }
      if (type.kind === "enum") return atom(`${kotlinType(type)}.${enumConstant(String(value))}`);
      return atom(typeof value === "string" ? kotlinString(value) : String(value));
    },
    list(type, items) {
      const [name, of] = [
        type.kind === "buffer" ? "mutableListOf" : "listOf",
        "of" in type ? type.of : type,
      ];
      const text = commaList(
        "(",
        items.map((item) => item.text),
        ")",
        INDENT,
      );
      const typed = `${name}<${typeOf(of)}>${text}`;
      return atom(name + text, items.length > 0 && !("of" in of) ? undefined : typed);
    },
    record: (type, values) => atom(commaList(`${kotlinType(type)}(`, values, ")", INDENT)),
    recordField: ({ name }) => escape(name),
    make: (struct, values) =>
      atom(
        commaList(
          `${typeOf(struct)}(`,
          values.flatMap(({ name, given }) => (given ? `${name} = ${given.text}` : [])),
          ")",
          INDENT,
        ),
      ),
    call: callWithTrailingClosure,
    invoke: (callee, _, args) => `${callee}(${args.join(", ")})`,
    host({ kind, name }, args) {
      const text = `host.${escape(name)}(${args.join(", ")})`;
      return kind === "task" ? `{ ${text} }` : text;
    },
    callForFake: (name, args) => `listOf(${[`"${name}"`, ...args].join(", ")})`,
    lambda(parameters, body) {
      const names = parameters.map(({ name, isUsed }) => (isUsed ? name : "_"));
      return closure(names.length > 0 ? `{ ${names.join(", ")} ->` : "{", body, INDENT);
    },

    end: "",
    commentSign: "//",
    declare({ name, type }, value, isMutable) {
      const needsType = value.typed !== undefined || type.kind === "optional";
      return `${isMutable ? "var" : "val"} ${name}${needsType ? `: ${typeOf(type)}` : ""} = ${value.text}`;
    },
    discard: (text) => text,
    when: (condition, body, otherwise) => ifElse(`if (${condition})`, body, otherwise, branchBody),
    whenPresent: ({ name }, value, body, otherwise) => [
      ...linesOf(`val ${name} = ${value.text}`),
      ...ifElse(`if (${name} != null)`, body, otherwise, branchBody),
    ],
    forEach: ({ name }, list, isBackwards, body) =>
      shortBlock(
        `for (${name} in ${isBackwards ? `${bracketed(list)}.asReversed()` : list.text})`,
        body,
        bare,
      ),
    loop: (condition, body) => shortBlock(`while (${condition})`, body, bare),
    checksSwitches: true,
    switchNumber: (subject, cases, otherwise) =>
      selection(
        subject,
        cases.map(({ label, body }) => [label, body]),
        otherwise.length > 0 ? otherwise : undefined,
      ),
    switchEvent: (subject, cases, otherwise, home) =>
      selection(
        subject,
        cases.map(({ event, body }) => [
          `is ${home ? kotlinType(eventTypeOf(home)) : "Event"}.${eventClass(event)}`,
          body,
        ]),
        otherwise,
      ),
    eventField: (subject, _, { name }) => `${subject}.${escape(name)}`,

    procedure(name, { comment, result, isHook, overrides }, parameters, body) {
      const list = parameters.map((each) => `${each.name}: ${typeOf(each.type)}`).join(", ");
      const head = `${isHook ? "open " : overrides ? "override " : ""}fun ${name}(${list})${result.kind === "void" ? "" : `: ${typeOf(result)}`}`;
      if (!isCode(body)) return [...docComment(comment), ...shortBlock(head, body, withSemicolons)];
      return [
        ...docComment(comment),
        ...(head.length + body.text.length > 140
          ? [`${head} =`, linesOf(body.text)]
          : linesOf(`${head} = ${body.text}`)),
      ];
    },
    nodes: (numbers) =>
      block(
        `private object ${types.Node}`,
        rowsOf(
          numbers.map(([name, number]) => `const val ${name} = ${number}`),
          "; ",
        ),
      ),
    struct(struct, fields) {
      const isMemory = struct.name === "Memory";
      const head = `${isMemory ? "internal" : "ACCESS"} class ${typeOf(struct)}`;
      const [given, own] = [
        fields.filter(({ field }) => !field.isMutable),
        fields.filter(({ field }) => field.isMutable),
      ];
      // A data class can have no more than 254 properties.
      const copy = block(
        `fun copy(): ${typeOf(struct)} = ${typeOf(struct)}().also`,
        rowsOf(
          fields.map(({ name }) => `it.${name} = ${name === "it" ? "this.it" : name}`),
          "; ",
        ),
      );
      const body = [...own.flatMap((field) => documented(field)), ...(isMemory ? copy : [])];
      const opening =
        given.length > 0 ? [`${head}(`, given.flatMap((field) => documented(field, ","))] : [];
      return [
        ...docComment(struct.comment),
        ...opening,
        ...(body.length > 0 ? block(given.length > 0 ? ")" : head, body) : [")"]),
      ];
    },
    field: (field) => documented(field),
    constant: (name, type, value) => linesOf(`val ${name}: ${typeOf(type)} = ${value.text}`),
  };
}
