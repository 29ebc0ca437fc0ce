import { INDENT, escape } from "../../../emit/languages/python.js";
import { constantCase, enumConstant, snakeCase, wordsOf } from "../../../emit/naming/names.js";
import type { Lines } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import type { Chart } from "../../model/chart.js";
import { describeDouble } from "../../model/describe.js";
import type { EachOperator, Type } from "../../program/program.js";
import { exceptionNameOf } from "../api.js";
import {
  COMMON_OPERATORS,
  FIXED_MEMBERS,
  asReturn,
  chainedIf,
  changedFields,
  failureOf,
  fieldNameOf,
} from "../braces.js";
import {
  AND,
  type Block,
  CHOICE,
  COMPARISON,
  OR,
  PRODUCT,
  atom,
  commaList,
  grouped,
  infix,
  isCode,
  linesIn,
  linesOf,
  numberCode,
} from "../code.js";
import type { ChartDialect, PrintedField, PrintedLocal } from "../dialect.js";
import type { PrivateTypes } from "../private-types.js";
import { BUILT_INS, attribute, eventClass, exportedName, pythonType } from "./names.js";

const FIXED =
  `${FIXED_MEMBERS} findLoop indexOf isExit logger loop orElse over runIfPresent running settledStatus tell`
    .trim()
    .split(/\s+/)
    .map((name) => snakeCase(wordsOf(name)));
/** The fixed code's members, its functions, and the modules that it imports. */
const RESERVED = new Set([
  ...FIXED,
  ...[
    ...FIXED,
    ..."asyncio builtins collections dataclasses enum logging math re struct threading time typing".split(
      " ",
    ),
  ].map((name) => `_${name}`),
]);

/** `not` binds looser than a comparison. */
const NOT = COMPARISON + 0.5;

const OPERATORS: Omit<ChartDialect["operators"], "reasonOf" | "forced" | "statusOf"> = {
  ...COMMON_OPERATORS,
  not: [NOT, "not {0}"],
  and: infix(AND, "and"),
  or: infix(OR, "or"),
  choose: [CHOICE, "{1!} if {0!} else {2<}"],
  equal: infix(COMPARISON, "=="),
  notEqual: infix(COMPARISON, "!="),
  over: "#over({0}, {1})",
  copy: "{0}.copy()",
  max: "max({0}, {1})",
  quotient: infix(PRODUCT, "//"),
  add: "#clamp({0} + {1})",
  subtract: "#clamp({0} - {1})",
  multiply: "#clamp({0} * {1})",
  multiplyLong: "#clampLong({0} * {1})",
  remainderLong: COMMON_OPERATORS.remainder,
  admitDouble: "float({0})",
  min: "min({0}, {1})",
  absDouble: "_math.fabs({0})",
  minDouble: "#minDouble({0}, {1})",
  maxDouble: "#maxDouble({0}, {1})",
  with: (term) =>
    `_dataclasses.replace({0}, ${changedFields(term, (name) => `${attribute(name)}=`)})`,
  fieldIfPresent: (term) => `#ifPresent({0}, lambda it: it.${attribute(fieldNameOf(term))})`,
  firstItem: "#itemAt({0}, 0)",
  lastItem: "#itemAt({0}[-1:], 0)",
  takeItems: "{0}[:{1!}]",
  dropItems: "{0}[{1!}:]",
  reverseItems: "{0}[::-1]",
  joinItems: "#joinItems({0}, {1})",
  countText: "len({0})",
  isEmptyText: [NOT, "not {0}"],
  takeText: "{0}[:{1!}]",
  dropText: "{0}[{1!}:]",
  containsText: [COMPARISON, "{0}.find({1}) >= 0"],
  startsWith: "{0}.startswith({1})",
  endsWith: "{0}.endswith({1})",
  toDouble: "float({0})",
  toLong: "{0}",
  isNaN: "_math.isnan({0})",
  isNil: [COMPARISON, "{0!} is None"],
  isPresent: [COMPARISON, "{0!} is not None"],
  orElse: "#orElse({0}, lambda: {1*})",
  present: "{0}",
  runIfPresent: "#runIfPresent({0})",
  count: "len({0})",
  isEmpty: [NOT, "not {0}"],
  at: "{0}[{1}]",
  contains: [COMPARISON, "{1!} in {0!}"],
  isSameList: infix(COMPARISON, "is"),
  concat: "(*{0}, *{1})",
  indexOf: "#indexOf({0}, {1})",
  upTo: "range({0})",
  append: "{0}.append({1})",
  removeFirst: "{0}.pop(0)",
  length: "len({0})",
  split: "{0}.split({1})",
  join: "{1}.join({0})",
  toText: "str({0})",
  lookUp: "{0}.get({1})",
  store: "{0}[{1}] = {2*}",
  size: "len({0})",
  readInt: "#readInt({0})",
  readLong: "#readLong({0})",
};

const EACH: Readonly<Record<EachOperator, string>> = {
  map: "tuple({2*} for {1} in {0})",
  filter: "tuple({1} for {1} in {0} if {2})",
  any: "any({2*} for {1} in {0})",
  all: "all({2*} for {1} in {0})",
  sortedBy: "sorted({0}, key=lambda {1}: {2*})",
  find: "next(({1} for {1} in {0} if {2}), None)",
  sortedByNumber: "#sortedByNumber({0}, lambda {1}: {2*})",
  unique: "#uniqueBy({0}, lambda {1}: {2*})",
  ifPresent: "#ifPresent({0}, lambda {1}: {2*})",
};

export function suite(head: string, body: Lines): Lines {
  return [...linesOf(`${head}:`), body.length > 0 ? body : ["pass"]];
}

function codeSuite(head: string, body: Block): Lines {
  return suite(head, [
    ...linesIn(body),
    ...(body.length > 0 && body.every(({ kind }) => kind === "comment") ? ["pass"] : []),
  ]);
}

function ifElse(condition: string, body: Block, otherwise: Block): Lines {
  const [next, ...rest] = chainedIf(otherwise) ?? [];
  const ending =
    typeof next === "string"
      ? [`el${next}`, ...rest]
      : otherwise.length > 0
        ? codeSuite("else", otherwise)
        : [];
  return [...codeSuite(`if ${condition}`, body), ...ending];
}

const spell: ChartDialect["spell"] = (kind, words) =>
  (kind === "static" || kind === "constant" ? "_" : "") +
  (kind === "constant" || kind === "node" ? constantCase(words) : snakeCase(words));

export function pythonDialect(chart: Pick<Chart, "name">, types: PrivateTypes): ChartDialect {
  const typeOf = (type: Type): string => pythonType(type, chart, types);
  const typed = ({ name, type }: PrintedLocal): string => `${name}: ${typeOf(type)}`;
  const attributeOf = ({ field, name, initial }: PrintedField): Lines => [
    ...(field.comment === undefined ? [] : [`# ${field.comment}`]),
    ...linesOf(
      field.isMutable
        ? `self.${name}: ${typeOf(field.type)} = ${initial?.text ?? ""}`
        : `self.${name} = ${name}`,
    ),
  ];
  return {
    types,
    spell,
    isKeyword: (name) => escape(name) !== name || name === "copy",
    isReserved: (name) =>
      RESERVED.has(name) || BUILT_INS.has(name) || name === chart.name || escape(name) !== name,
    refer(kind, name) {
      if (kind === "helper") return `_${snakeCase(wordsOf(name))}`;
      return kind === "member" ? `self.${name}` : name;
    },
    operators: {
      ...OPERATORS,
      forced: ({ type }) => `_typing.cast("${typeOf(type)}", {0})`,
      statusOf: ({ type }) => `${typeOf(type)}({0})`,
      reasonOf(term) {
        const name = exportedName(
          failureOf(term).home ?? chart,
          exceptionNameOf(chart as Chart, failureOf(term), "python"),
        );
        return [CHOICE, `{0}.value if isinstance({0}, ${name}) else None`];
      },
    },
    negations: {
      isEmpty: [COMPARISON, "len({0}) > 0"],
      contains: [COMPARISON, "{1!} not in {0!}"],
    },
    each: ({ operator }) => EACH[operator],
    properties: ["isStopped", "tree"],
    literal(value, type) {
      if (value === null) return atom(type.kind === "table" ? "{}" : "None");
      if (typeof value === "boolean") return atom(value ? "True" : "False");
      if (typeof value === "string")
        return atom(type.kind === "enum" ? `${typeOf(type)}.${enumConstant(value)}` : quote(value));
      return numberCode(
        type.kind === "Double"
          ? describeDouble(value).replace("Infinity", "_math.inf").replace("NaN", "_math.nan")
          : grouped(value),
      );
    },
    list(type, items) {
      const texts = items.map(({ text }) => text);
      return atom(
        type.kind === "buffer"
          ? commaList("[", texts, "]", INDENT)
          : commaList("(", texts, items.length === 1 ? ",)" : ")", INDENT),
      );
    },
    record: (type, values) => atom(commaList(`${typeOf(type)}(`, values, ")", INDENT)),
    recordField: ({ name }) => attribute(name),
    make: (struct, values) =>
      atom(
        commaList(
          `${typeOf(struct)}(`,
          values.flatMap(({ name, given }) => (given ? `${name}=${given.text}` : [])),
          ")",
          INDENT,
        ),
      ),
    call: (callee, args) => `${callee}(${args.map(({ text }) => text).join(", ")})`,
    invoke: (callee, _, args) => `${callee}(${args.join(", ")})`,
    host: ({ kind, name }, args) =>
      `${kind === "task" ? "lambda: " : ""}self.host.${attribute(name)}(${args.join(", ")})`,
    lambda(parameters, body, hoist) {
      if (!isCode(body))
        return hoist((name) =>
          codeSuite(`def ${name}(${parameters.map(typed).join(", ")}) -> None`, body),
        );
      return `lambda${parameters.map(({ name }) => ` ${name}`).join(",")}: ${body.text}`;
    },

    end: "",
    commentSign: "#",
    declare: (local, value, isMutable) =>
      `${isMutable || local.type.kind === "buffer" ? typed(local) : local.name} = ${value.text}`,
    discard: (text) => text,
    when: ifElse,
    lacksBlockScope: true,
    // The local never holds None: in a loop, a type checker forgets inside a function what an `if` around it found.
    whenPresent({ name }, value, body, otherwise, newName) {
      const found = newName("found");
      const binding: Block = [{ kind: "simple", lines: [`${name} = ${found}`] }];
      return ifElse(`(${found} := ${value.text}) is not None`, [...binding, ...body], otherwise);
    },
    forEach: ({ name }, list, isBackwards, body) =>
      codeSuite(`for ${name} in ${isBackwards ? `reversed(${list.text})` : list.text}`, body),
    loop: (condition, body) => codeSuite(`while ${condition}`, body),
    checksSwitches: false,
    switchNumber: (subject, cases) =>
      cases.flatMap(({ label, body }) => codeSuite(`if ${subject} == ${label}`, body)),
    switchEvent: (subject, cases, _, home) =>
      cases.flatMap(({ event, body }) =>
        codeSuite(`if isinstance(${subject}, ${eventClass(home ?? chart, event)})`, body),
      ),
    eventField: (subject, _, { name }) => `${subject}.${attribute(name)}`,

    procedure(name, { comment, result, isStatic }, parameters, body) {
      const head = `def ${name}(${[...(isStatic ? [] : ["self"]), ...parameters.map(typed)].join(", ")}) -> ${typeOf(result)}`;
      const docstring: Block =
        comment === undefined ? [] : [{ kind: "simple", lines: [`"""${comment}"""`] }];
      return codeSuite(head, [...docstring, ...(isCode(body) ? asReturn(body) : body)]);
    },
    nodes: (numbers) =>
      suite(
        `class ${types.Node}`,
        numbers.map(([name, number]) => `${name} = ${number}`),
      ),
    struct(struct, fields) {
      const copy = suite(`def copy(self) -> ${typeOf(struct)}`, [
        `copy = object.__new__(${typeOf(struct)})`,
        "copy.__dict__.update(self.__dict__)",
        "return copy",
      ]);
      const given = fields
        .filter(({ field }) => !field.isMutable)
        .map(
          ({ field, name, initial }) =>
            `${name}: ${typeOf(field.type)}${initial ? ` = ${initial.text}` : ""}`,
        );
      const head = `def __init__(${["self", ...(given.length > 0 ? ["*", ...given] : [])].join(", ")}) -> None`;
      return suite(`class ${typeOf(struct)}`, [
        `"""${struct.comment}"""`,
        "",
        ...suite(head, fields.flatMap(attributeOf)),
        ...(struct.name === "Memory" ? ["", ...copy] : []),
      ]);
    },
    field: attributeOf,
    constant: (name, type, value) => linesOf(`${name}: ${typeOf(type)} = ${value.text}`),
  };
}
