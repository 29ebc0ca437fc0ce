import { INDENT, escape, kotlinString } from "../../../emit/languages/kotlin.js";
import { OBJECT_METHODS } from "../../../emit/naming/jvm.js";
import { enumConstant, wordSet } from "../../../emit/naming/names.js";
import type { Lines } from "../../../emit/printing/lines.js";
import { LEAST_INT } from "../../model/values.js";
import type { Type } from "../../program/program.js";
import type { PrivateTypes } from "../api.js";
import {
  COMMON_OPERATORS,
  FIXED_MEMBERS,
  block,
  closure,
  docComment,
  ifElse,
  isCode,
  shortBlock,
  spellWithCapitalConstants,
  withCommentBehind,
} from "../braces.js";
import {
  CHOICE,
  COMPARISON,
  SUM,
  atom,
  commaList,
  fillTemplate,
  grouped,
  infix,
  linesOf,
  numberCode,
} from "../code.js";
import type { Argument, ChartDialect, PrintedField } from "../dialect.js";
import { jvmDouble } from "../jvm.js";
import { eventClass, kotlinType } from "./names.js";

const RESERVED = wordSet(
  `${FIXED_MEMBERS} awaitTime constructor field get heldHost init it kotlin kotlinx scope scopeWatch set shown statuses told waiting watchScope`,
);

const OPERATORS: ChartDialect["operators"] = {
  ...COMMON_OPERATORS,
  choose: [CHOICE, "if ({0}) {1} else {2}"],
  equal: infix(COMPARISON, "=="),
  notEqual: infix(COMPARISON, "!="),
  max: "maxOf({0}, {1})",
  admit: "{0}",
  toDouble: "{0.}.toDouble()",
  toLong: "{0.}.toLong()",
  isNaN: "{0.}.isNaN()",
  isNil: [COMPARISON, "{0!} == null"],
  isPresent: [COMPARISON, "{0!} != null"],
  orElse: [CHOICE, "{0.} ?: {1.}"],
  // The compiler has seen the test for null.
  present: "{0}",
  runIfPresent: "{0.}?.invoke()",
  count: "{0.}.size",
  isEmpty: "{0.}.isEmpty()",
  at: "{0.}[{1}]",
  last: "{0.}.last()",
  contains: [COMPARISON, "{1.} in {0.}"],
  isSameList: infix(COMPARISON, "==="),
  concat: infix(SUM, "+"),
  toBuffer: "{0.}.toMutableList()",
  indexOf: "maxOf({0.}.indexOf({1}), 0)",
  upTo: "(0 until {0.})",
  append: "{0.}.add({1})",
  insertInOrder: "{0.}.add(-{0.}.binarySearch({1}) - 1, {1})",
  remove: "{0.}.remove({1})",
  removeFirst: "{0.}.removeAt(0)",
  position: "{0.}.ordinal",
  nodeAt: "#WhipNode.entries[{0}]",
  length: "{0.}.length",
  split: "{0.}.split({1})",
  join: "{0.}.joinToString({1})",
  toText: "{0.}.toString()",
  lookUp: "{0.}[{1}]",
  store: "{0.}[{1}] = {2}",
  size: "{0.}.size",
  readInt: "{0.}.toIntOrNull()",
  readLong: "{0.}.toLongOrNull()",
};

function call(callee: string, args: readonly Argument[], labels: readonly string[] = []): string {
  const final = args.at(-1);
  const texts = args
    .slice(0, final?.isLambda ? -1 : undefined)
    .map(({ text }, index) => (labels[index] ?? "") + text);
  if (!final?.isLambda) return `${callee}(${texts.join(", ")})`;
  return `${callee}${texts.length > 0 ? `(${texts.join(", ")})` : ""} ${final.text}`;
}

const bare = (line: string): string => line;

/** The `else` of the next branch would belong to a bare `if`. */
const branchBody = (line: string): string => (line.startsWith("if") ? `{ ${line} }` : line);

function selection(
  subject: string,
  cases: readonly (readonly [string, Lines])[],
  otherwise: Lines | undefined,
): Lines {
  const all = otherwise ? [...cases, ["else", otherwise] as const] : cases;
  return block(
    `when (${subject})`,
    all.flatMap(([head, body]) => shortBlock(`${head} ->`, withCommentBehind(body), branchBody)),
  );
}

export function kotlinDialect(types: PrivateTypes): ChartDialect {
  const typeOf = (type: Type): string => kotlinType(type, { types });
  const property = ({ field, name, initial }: PrintedField): string =>
    `${field.isShared ? "@kotlin.concurrent.Volatile " : ""}${field.isMutable ? "var" : "val"} ${name}: ${typeOf(field.type)}${initial ? ` = ${initial.text}` : ""}`;
  const documented = (field: PrintedField, end = ""): Lines => [
    ...docComment(field.field.comment),
    ...linesOf(property(field) + end),
  ];
  return {
    unit: INDENT,
    spell: spellWithCapitalConstants,
    isKeyword: (name) => escape(name) !== name,
    isReserved: (name) => RESERVED.has(name) || OBJECT_METHODS.has(name) || escape(name) !== name,
    refer(kind, name, { procedure }) {
      if (name === "WhipNode") return types.Node;
      return kind === "static" && !procedure ? `${types.Engine}.${name}` : name;
    },
    operators: OPERATORS,
    negations: { isEmpty: "{0.}.isNotEmpty()", contains: [COMPARISON, "{1.} !in {0.}"] },
    each: ({ operator, item, body }) =>
      operator === "map" && body === item ? "{0.}.toList()" : `{0.}.${operator} { {1} -> {2} }`,
    properties: ["isStopped", "wantsSnapshots"],
    literal(value, type) {
      if (value === null) return atom(type.kind === "table" ? "mutableMapOf()" : "null");
      if (typeof value === "number") {
        if (type.kind === "Double") return jvmDouble(value);
        return value === LEAST_INT
          ? atom("Int.MIN_VALUE")
          : numberCode(grouped(value) + (type.kind === "Long" ? "L" : ""));
      }
      if (type.kind === "enum") return atom(`${escape(type.name)}.${enumConstant(String(value))}`);
      return atom(typeof value === "string" ? kotlinString(value) : String(value));
    },
    node: (name) => `${types.Node}.${name}`,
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
    record: (type, values) => atom(commaList(`${escape(type.name)}(`, values, ")", INDENT)),
    recordField: ({ name }) => escape(name),
    make(struct, values) {
      const given = values.flatMap(({ name, given: value }) => (value ? { name, value } : []));
      return atom(
        call(
          typeOf(struct),
          given.map(({ value }) => value),
          given.map(({ name }) => `${name} = `),
        ),
      );
    },
    call: (callee, args) => call(callee, args),
    invoke: (callee, _, args) => `${callee}(${args.join(", ")})`,
    host({ kind, name }, args) {
      const text = `host.${escape(name)}(${args.join(", ")})`;
      return kind === "task" ? `{ ${text} }` : text;
    },
    lambda(parameters, body) {
      const names = parameters.map(({ name, isUsed }) => (isUsed ? name : "_"));
      return closure(names.length > 0 ? ` ${names.join(", ")} ->` : "", body, INDENT);
    },

    end: "",
    commentSign: "//",
    declare({ name, type }, value, isMutable) {
      const needsType = value.typed !== undefined || type.kind === "optional";
      return `${isMutable ? "var" : "val"} ${name}${needsType ? `: ${typeOf(type)}` : ""} = ${value.text}`;
    },
    discard: bare,
    when: (condition, body, otherwise, isChained) =>
      ifElse(`if (${condition})`, body, otherwise, isChained, bare),
    whenPresent: ({ name }, value, body, otherwise) => [
      ...linesOf(`val ${name} = ${value.text}`),
      ...ifElse(`if (${name} != null)`, body, otherwise, false, bare),
    ],
    // The body may remove from the list, so it goes through a copy. On new JDKs, `reversed()` gives a view.
    forEach: ({ name }, list, isBackwards, body) =>
      shortBlock(
        `for (${name} in ${fillTemplate(isBackwards ? "{0.}.toList().asReversed()" : "{0}", [list], String).text})`,
        body,
        bare,
      ),
    loop: (condition, body) => shortBlock(`while (${condition})`, body, bare),
    checksSwitches: true,
    switchNode: (subject, cases, otherwise) =>
      selection(
        subject,
        cases.map(({ node, body }) => [`${types.Node}.${node}`, body]),
        otherwise,
      ),
    switchEvent: (subject, cases, otherwise) =>
      selection(
        subject,
        cases.map(({ event, body }) => [`is Event.${eventClass(event)}`, body]),
        otherwise,
      ),
    eventField: (subject, _, { name }) => `${subject}.${escape(name)}`,

    procedure(name, { comment, result }, parameters, body) {
      const list = parameters.map((each) => `${each.name}: ${typeOf(each.type)}`).join(", ");
      const head = `fun ${name}(${list})${result.kind === "void" ? "" : `: ${typeOf(result)}`}`;
      if (!isCode(body)) return [...docComment(comment), ...block(head, body)];
      return [
        ...docComment(comment),
        ...(head.length + body.text.length > 110
          ? [`${head} =`, linesOf(body.text)]
          : linesOf(`${head} = ${body.text}`)),
      ];
    },
    struct(struct, fields) {
      const head = `${struct.name === "Memory" ? "internal" : "private"} class ${typeOf(struct)}`;
      const [given, own] = [
        fields.filter(({ field }) => !field.isMutable),
        fields.filter(({ field }) => field.isMutable),
      ];
      const body = own.flatMap((field) => documented(field));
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
