import { INDENT, ascii, escape, javaString } from "../../../emit/languages/java.js";
import { OBJECT_METHODS } from "../../../emit/naming/jvm.js";
import { enumConstant, wordSet } from "../../../emit/naming/names.js";
import type { Lines } from "../../../emit/printing/lines.js";
import { itemAt } from "../../../support/group.js";
import type { Chart, ChartEvent } from "../../model/chart.js";
import { eventTypeOf } from "../../model/child-api.js";
import type { EachOperator, Term, Type } from "../../program/program.js";
import { declarersOf, exceptionNameOf, qualifierOf } from "../api.js";
import {
  BREAK,
  COMMON_OPERATORS,
  FIXED_MEMBERS,
  NO_SUCH_OPERATOR,
  asReturn,
  bare,
  block,
  branch,
  closure,
  docComment,
  failureOf,
  fieldNameOf,
  ifElse,
  inBraces,
  longBlock,
  shortBlock,
  spellWithCapitalConstants,
} from "../braces.js";
import {
  CHOICE,
  COMPARISON,
  type Template,
  UNARY,
  atom,
  bracketed,
  commaList,
  grouped,
  infix,
  isCode,
  linesIn,
  linesOf,
  numberCode,
  rowsOf,
} from "../code.js";
import type { ChartDialect, Operation, PrintedField } from "../dialect.js";
import { jvmDouble } from "../jvm.js";
import type { PrivateTypes } from "../private-types.js";
import { boxedType, eventClassesOf, getter, isPrimitive, javaType, sourceTypeOf } from "./names.js";

const RESERVED = wordSet(`
  ${FIXED_MEMBERS} concat failWith filter java listOf map rethrow runIfPresent settledStatus sortedBy sourceOf tell
  upTo var waiting yield`);

/** A number or a flag out of a list or an optional is unboxed at once, as `==` would compare the boxes. */
function unboxed(text: string): (term: Operation) => Template {
  return ({ type }) => (isPrimitive(type) ? [UNARY, `(${javaType(type)}) ${text}`] : text);
}

function hasIdentity({ operands: [first] }: Operation): boolean {
  return first !== undefined && (isPrimitive(first.type) || first.type.kind === "enum");
}

/** A lambda's parameter and an unwrapped optional are boxes, which `==` would compare. */
function mayBeBoxed(term: Term): boolean {
  if (term.kind === "operation" && term.operator === "choose")
    return term.operands.slice(1).every(mayBeBoxed);
  return term.kind === "local" && isPrimitive(term.type);
}

function comparison(sign: "==" | "!=", term: Operation): Template {
  if (!hasIdentity(term))
    return sign === "==" ? "Objects.equals({0}, {1})" : [UNARY, "!Objects.equals({0}, {1})"];
  const isCharts = term.operator === "equal" || term.operator === "notEqual";
  return isCharts && term.operands.every(mayBeBoxed)
    ? [COMPARISON, `(${javaType(itemAt(term.operands, 0).type)}) {0} ${sign} {1!}`]
    : infix(COMPARISON, sign);
}

const EQUAL = (term: Operation): Template => comparison("==", term);
const NOT_EQUAL = (term: Operation): Template => comparison("!=", term);

/** Beside a plain number, the other branch would be unboxed, even where it is null. */
function conditional(term: Operation): Template {
  const { type } = term;
  const side = (index: 1 | 2, mark: string): string => {
    const text = branch(term, index, mark, "null");
    const needsBox = type.kind === "optional" && isPrimitive(type.of) && text !== "null";
    return needsBox ? `(${boxedType(type)}) {${index}}` : text;
  };
  return [CHOICE, `{0!} ? ${side(1, "!")} : ${side(2, "<")}`];
}

const EACH: Readonly<Record<EachOperator, string>> = {
  map: "#map({0}, ",
  filter: "#filter({0}, ",
  any: "{0}.stream().anyMatch(",
  all: "{0}.stream().allMatch(",
  find: "#findItem({0}, ",
  sortedBy: "#sortedBy({0}, ",
  sortedByNumber: "#sortedByNumber({0}, ",
  unique: "#uniqueBy({0}, ",
  ifPresent: "#ifPresent({0}, ",
};

const OPERATORS: Omit<ChartDialect["operators"], "reasonOf"> = {
  ...COMMON_OPERATORS,
  choose: conditional,
  equal: EQUAL,
  notEqual: NOT_EQUAL,
  is: EQUAL,
  isNot: NOT_EQUAL,
  copy: "{0}.copy()",
  max: "java.lang.Math.max({0}, {1})",
  min: "java.lang.Math.min({0}, {1})",
  absDouble: "java.lang.Math.abs({0})",
  minDouble: "java.lang.Math.min({0}, {1})",
  maxDouble: "java.lang.Math.max({0}, {1})",
  with: NO_SUCH_OPERATOR,
  fieldIfPresent(term) {
    const record = itemAt(term.operands, 0).type;
    return `#ifPresent({0}, ${boxedType(record)}::${getter(fieldNameOf(term))})`;
  },
  firstItem: "#itemAt({0}, 0)",
  lastItem: "#lastItem({0})",
  takeItems: "#takeItems({0}, {1})",
  dropItems: "#dropItems({0}, {1})",
  reverseItems: "#reverseItems({0})",
  joinItems: "#joinItems({0}, {1})",
  isEmptyText: "{0}.isEmpty()",
  containsText: "{0}.contains({1})",
  startsWith: "{0}.startsWith({1})",
  endsWith: "{0}.endsWith({1})",
  toDouble: [UNARY, "(double) {0}"],
  toLong: [UNARY, "(long) {0}"],
  isNaN: "Double.isNaN({0})",
  isNil: [COMPARISON, "{0!} == null"],
  isPresent: [COMPARISON, "{0!} != null"],
  orElse(term) {
    // A lambda cannot use a local that changes.
    const isSimple = /^(local|literal)$/.test(term.operands[1]?.kind ?? "");
    return unboxed(
      `java.util.Optional.ofNullable({0}).${isSimple ? "orElse({1})" : "orElseGet(() -> {1*})"}`,
    )(term);
  },
  present: unboxed("{0}"),
  forced: "{0}",
  statusOf: ({ type }) => `new ${boxedType(type)}({0})`,
  runIfPresent: "#runIfPresent({0})",
  count: "{0}.size()",
  isEmpty: "{0}.isEmpty()",
  at: unboxed("{0}.get({1})"),
  contains: "{0}.contains({1})",
  isSameList: infix(COMPARISON, "=="),
  concat: "#concat({0}, {1})",
  indexOf: "java.lang.Math.max({0}.indexOf({1}), 0)",
  upTo: "#upTo({0})",
  append: "{0}.add({1})",
  removeFirst: "{0}.remove(0)",
  length: "{0}.length()",
  // Java takes the separator as a pattern.
  split: ({ operands: [, mark] }) =>
    `#listOf({0}.split(${mark?.kind === "literal" && mark.value === "." ? '"[.]"' : "{1}"}, -1))`,
  join: "String.join({1}, {0})",
  toText: "String.valueOf({0})",
  lookUp: "{0}.get({1})",
  store: "{0}.put({1}, {2})",
  size: "{0}.size()",
  readInt: "#readInt({0})",
  readLong: "#readLong({0})",
};

/** Without a chart, it is for the support code, whose members are public as a chart may be in another package. */
export function javaDialect(types: PrivateTypes, chart?: Chart): ChartDialect {
  const typeOf = (type: Type): string => javaType(type, types);
  const classOf = (event: ChartEvent, home: Chart | undefined): string =>
    `${home ? boxedType(eventTypeOf(home)) : "Event"}.${eventClassesOf(home ?? (chart as Chart)).get(event) as string}`;
  const access = chart ? "" : "public ";
  const property = ({ field, name, initial }: PrintedField, visibility = access): Lines => [
    ...docComment(field.comment),
    ...linesOf(
      `${visibility}${field.isShared ? "volatile " : ""}${field.isMutable ? "" : "final "}${typeOf(field.type)} ${name}${field.isMutable && initial ? ` = ${initial.text}` : ""};`,
    ),
  ];
  return {
    types,
    spell: spellWithCapitalConstants,
    isKeyword: (name) => escape(name) !== name,
    isReserved: (name) => RESERVED.has(name) || OBJECT_METHODS.has(name) || escape(name) !== name,
    refer(kind, name, { procedure }) {
      return kind !== "member" && !procedure ? `${types.Engine}.${name}` : name;
    },
    operators: {
      ...OPERATORS,
      reasonOf(term) {
        const name =
          qualifierOf(failureOf(term), "", escape) +
          exceptionNameOf(chart as Chart, failureOf(term), "java");
        return [CHOICE, `{0} instanceof ${name} ? ((${name}) {0}).getValue() : null`];
      },
    },
    negations: {},
    each: ({ operator }) => `${EACH[operator]}{1} -> {2*})`,
    properties: ["tree"],
    literal(value, type) {
      if (value === null)
        return type.kind === "table"
          ? atom("new java.util.HashMap<>()")
          : atom("null", `((${typeOf(type)}) null)`);
      if (typeof value === "number")
        return type.kind === "Double"
          ? jvmDouble(value)
          : numberCode(grouped(value) + (type.kind === "Long" ? "L" : ""));
      if (type.kind === "enum") return atom(`${boxedType(type)}.${enumConstant(String(value))}`);
      return atom(typeof value === "string" ? ascii(javaString(value)) : String(value));
    },
    list(type, items, helper) {
      const of = "of" in type ? type.of : type;
      const list = commaList(
        "(",
        items.map(({ text, typed = text }) => typed),
        ")",
        INDENT,
      );
      if (type.kind === "buffer")
        return atom(`new ArrayList<>(${items.length > 0 ? helper("listOf") + list : ""})`);
      return atom(
        helper("listOf") + list,
        items.length > 0 && !("of" in of)
          ? undefined
          : `${types.Engine}.<${boxedType(of, types)}>listOf${list}`,
      );
    },
    record: (type, values) => atom(commaList(`new ${boxedType(type)}(`, values, ")", INDENT)),
    recordField: ({ name }) => `${getter(name)}()`,
    make: (struct, values) =>
      atom(
        commaList(
          `new ${typeOf(struct)}(`,
          values.flatMap(({ given, initial }) => (given ?? initial)?.text ?? []),
          ")",
          INDENT,
        ),
      ),
    call: (callee, args) => `${callee}(${args.map(({ text }) => text).join(", ")})`,
    invoke(callee, type, args) {
      const gives = type.kind === "function" && type.result.kind !== "void";
      const name = args.length > 0 ? (gives ? "apply" : "accept") : gives ? "get" : "run";
      return `${callee}.${name}(${args.join(", ")})`;
    },
    host(member, args) {
      const text = `host.${escape(member.name)}(${args.join(", ")})`;
      if (member.kind !== "task") return text;
      if (!chart || !member.item || declarersOf(chart, member).length === 0) return `() -> ${text}`;
      const source = `${sourceTypeOf(chart, member)}<${boxedType(member.item)}>`;
      return `() -> sourceOf(${text}, ${source}::next, ${source}::close)`;
    },
    lambda(parameters, body) {
      const names = parameters.map(({ name }) => name).join(", ");
      const head = `${parameters.length === 1 ? names : `(${names})`} ->`;
      if (isCode(body)) return `${head} ${body.text}`;
      return closure(`${head} {`, body, INDENT);
    },

    end: ";",
    commentSign: "//",
    declare: ({ name, type }, value) => `${typeOf(type)} ${name} = ${value.text}`,
    discard: (text) => text,
    when: (condition, body, otherwise) => ifElse(`if (${condition})`, body, otherwise, bare),
    whenPresent: ({ name, type }, value, body, otherwise) => [
      ...linesOf(`${boxedType(type, types)} ${name} = ${value.text};`),
      ...ifElse(`if (${name} != null)`, body, otherwise, bare),
    ],
    forEach({ name, type }, list, isBackwards, body, newName) {
      const items = bracketed(list);
      if (!isBackwards) return shortBlock(`for (${typeOf(type)} ${name} : ${items})`, body, bare);
      const index = newName("position");
      return block(`for (int ${index} = ${items}.size() - 1; ${index} >= 0; ${index}--)`, [
        `${typeOf(type)} ${name} = ${items}.get(${index});`,
        ...linesIn(body),
      ]);
    },
    loop: (condition, body) => shortBlock(`while (${condition})`, body, bare),
    checksSwitches: false,
    switchNumber: (subject, cases) =>
      block(`switch (${subject})`, [
        ...cases.flatMap(({ label, body, returns }) =>
          longBlock(`case ${label}:`, returns ? body : [...body, BREAK]),
        ),
        "default: break;",
      ]),
    switchEvent: (subject, cases, _, home) =>
      cases.flatMap(({ event, body }) =>
        shortBlock(`if (${subject} instanceof ${classOf(event, home)})`, body, bare),
      ),
    eventField: (subject, event, { name }, home) =>
      `((${classOf(event, home)}) ${subject}).${getter(name)}()`,

    procedure(name, { comment, result, isStatic, overrides }, parameters, body) {
      const head = `${isStatic ? "static " : overrides ? "@Override public " : access}${typeOf(result)} ${name}(${parameters.map((each) => `${typeOf(each.type)} ${each.name}`).join(", ")})`;
      return [
        ...docComment(comment),
        ...shortBlock(head, isCode(body) ? asReturn(body, ";") : body, inBraces),
      ];
    },
    nodes: (numbers) =>
      block(
        `private static final class ${types.Node}`,
        rowsOf(numbers.map(([name, number]) => `${name} = ${number}`)).map(
          (row) => `static final int ${row};`,
        ),
      ),
    struct(struct, fields) {
      const name = typeOf(struct);
      const copy = block(`${name} copy()`, [
        `${name} copy = new ${name}();`,
        ...rowsOf(
          fields.map((each) => `copy.${each.name} = this.${each.name};`),
          " ",
        ),
        "return copy;",
      ]);
      const given = fields.filter(({ field }) => !field.isMutable);
      const head = `${access}${name}(${given.map((each) => `${typeOf(each.field.type)} ${each.name}`).join(", ")})`;
      const constructor =
        given.length > 0
          ? [
              "",
              ...block(
                head,
                given.map((each) => `this.${each.name} = ${each.name};`),
              ),
            ]
          : [];
      return [
        ...docComment(struct.comment),
        // A parent, which fills a child's memory, may be in another package.
        ...block(`public static final class ${name}`, [
          ...fields.flatMap((field) => property(field, "public ")),
          ...constructor,
          ...(struct.name === "Memory" ? ["", ...copy] : []),
        ]),
      ];
    },
    field: (field) => property(field),
    constant: (name, type, value) =>
      linesOf(`static final ${typeOf(type)} ${name} = ${value.text};`),
  };
}
