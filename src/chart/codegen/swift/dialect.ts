import { INDENT, enumCase, escape, local } from "../../../emit/languages/swift.js";
import { camelCase, wordSet } from "../../../emit/naming/names.js";
import type { Lines } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import { describeDouble } from "../../model/describe.js";
import type { Term, Type } from "../../program/program.js";
import { hasInside } from "../../program/walk.js";
import {
  COMMON_OPERATORS,
  FIXED_MEMBERS,
  NO_SUCH_OPERATOR,
  block,
  branch,
  callWithTrailingClosure,
  closure,
  failureOf,
  fieldNameOf,
  headed,
  ifElse,
  onOneLine,
  shortBlock,
  withSemicolons,
} from "../braces.js";
import {
  type Block,
  CHOICE,
  COMPARISON,
  type Code,
  SUM,
  type Template,
  UNARY,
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
import type { PrivateTypes } from "../private-types.js";
import { labelled, swiftType } from "./names.js";

const RESERVED = wordSet(`${FIXED_MEMBERS} drain heldHost isReleased isSameList sorted split`);
const spell: ChartDialect["spell"] = (_, words) => camelCase(words);

/** Swift has optionals of optionals, which an item of a list of optionals would be. */
function flattened(list: Term | undefined, text: string): Template {
  const isNested = list !== undefined && "of" in list.type && list.type.of.kind === "optional";
  return isNested ? `${text}.flatMap({ $0 })` : text;
}

const OPERATORS: Omit<ChartDialect["operators"], "choose"> = {
  ...COMMON_OPERATORS,
  // Swift's own `==` takes two spellings of an accented letter as equal.
  equal: ({ operands: [first] }) =>
    first?.type.kind === "String" ? "{0}.utf8.elementsEqual({1}.utf8)" : infix(COMPARISON, "=="),
  notEqual: ({ operands: [first] }) =>
    first?.type.kind === "String"
      ? [UNARY, "!{0}.utf8.elementsEqual({1}.utf8)"]
      : infix(COMPARISON, "!="),
  copy: "{0}",
  max: "Swift.max({0}, {1})",
  min: "Swift.min({0}, {1})",
  absDouble: "Swift.abs({0})",
  minDouble: "#minDouble({0}, {1})",
  maxDouble: "#maxDouble({0}, {1})",
  with: NO_SUCH_OPERATOR,
  reasonOf: (term) => [CHOICE, `{0} as? ${swiftType(failureOf(term))}`],
  // A dot after it would go on with the chain, so it gets brackets there.
  fieldIfPresent: (term) => [UNARY, `{0<}?.${escape(fieldNameOf(term))}`],
  firstItem: ({ operands: [list] }) => flattened(list, "{0}.first"),
  lastItem: ({ operands: [list] }) => flattened(list, "{0}.last"),
  itemAt: ({ operands: [list] }) => flattened(list, COMMON_OPERATORS.itemAt),
  takeItems: "Array({0}.prefix({1}))",
  dropItems: "Array({0}.dropFirst({1}))",
  reverseItems: "Array({0}.reversed())",
  joinItems: "{0}.joined(separator: {1*})",
  countText: "{0}.unicodeScalars.count",
  isEmptyText: "{0}.isEmpty",
  containsText: "#containsText({0}, {1})",
  startsWith: "{0}.utf8.starts(with: {1}.utf8)",
  endsWith: "{0}.utf8.reversed().starts(with: {1}.utf8.reversed())",
  toDouble: "Double({0})",
  toLong: "Int64({0})",
  isNaN: "{0}.isNaN",
  isNil: [COMPARISON, "{0!} == nil"],
  isPresent: [COMPARISON, "{0!} != nil"],
  orElse: [CHOICE, "{0!} ?? {1}"],
  present: "{0}!",
  forced: "{0}!",
  statusOf: ({ type }) => `${swiftType(type)}(whip: {0})`,
  runIfPresent: "{0}?()",
  count: "{0}.count",
  isEmpty: "{0}.isEmpty",
  at: "{0}[{1}]",
  contains: "{0}.contains({1})",
  isSameList: "#isSameList({0}, {1})",
  concat: infix(SUM, "+"),
  indexOf: ({ operands: [, item] }) => [
    CHOICE,
    item?.type.kind === "struct"
      ? "{0}.firstIndex(where: { $0 === {1} }) ?? 0"
      : "{0}.firstIndex(of: {1}) ?? 0",
  ],
  upTo: "(0..<{0})",
  append: "{0}.append({1})",
  removeFirst: "{0}.removeFirst()",
  length: "{0}.utf8.count",
  split: "#split({0}, {1})",
  join: "{0}.joined(separator: {1})",
  toText: "String({0})",
  lookUp: "{0}[{1}]",
  store: "{0}[{1}] = {2*}",
  size: "{0}.count",
  readInt: "Int32({0}).map(Int.init)",
  readLong: "Int64({0})",
};

const comment = (text: string | undefined): string[] => (text === undefined ? [] : [`/// ${text}`]);

function swiftNumber(value: number, type: Type): Code {
  if (type.kind !== "Double") return numberCode(grouped(value));
  // The compiler warns of a comparison with `.nan`.
  if (Number.isNaN(value)) return atom("Double(bitPattern: 0x7FF8_0000_0000_0000)");
  // The compiler warns of a literal that is too small for all of a Double's digits.
  if (value !== 0 && Math.abs(value) < 1e-307) return atom(`Double("${value}")!`);
  return numberCode(describeDouble(value).replace("Infinity", "Double.infinity"));
}

function selection(
  subject: string,
  cases: readonly (readonly [string, Block])[],
  otherwise: Block | undefined,
): Lines {
  const all = otherwise ? [...cases, ["default", otherwise] as const] : cases;
  const printed = all.flatMap(([head, body]): Lines => {
    const line = body.length === 0 ? "break" : onOneLine(body);
    return line === undefined ? headed(`${head}:`, body) : [`${head}: ${line}`];
  });
  return [`switch ${subject} {`, ...printed, "}"];
}

export function swiftDialect(types: PrivateTypes, hasHostValues: boolean): ChartDialect {
  const typeOf = (type: Type): string => swiftType(type, types);
  const parameterType = (type: Type): string =>
    (type.kind === "function" ? "@escaping " : "") + typeOf(type);
  const property = ({ field, name, initial }: PrintedField, isMutable: boolean): Lines => {
    const isInferred =
      field.initial?.kind === "make" ||
      field.initial?.kind === "node" ||
      (field.initial?.kind === "literal" && field.type.kind === "Bool");
    const value = initial === undefined || initial.text === "nil" ? "" : ` = ${initial.text}`;
    return [
      ...comment(field.comment),
      ...linesOf(
        `${isMutable ? "var" : "let"} ${name}${isInferred && initial ? "" : `: ${typeOf(field.type)}`}${value}`,
      ),
    ];
  };
  return {
    types,
    spell,
    isKeyword: (name) => escape(name) !== name,
    isReserved: (name) => RESERVED.has(name) || local(name) !== name,
    refer(kind, name, { inLambda }) {
      if (kind === "member") return inLambda ? `self.${name}` : name;
      return `${types.Engine}.${name}`;
    },
    operators: {
      ...OPERATORS,
      choose(term) {
        const text = `{0!} ? ${branch(term, 1, "!", "nil")} : ${branch(term, 2, "<", "nil")}`;
        const needsType = term.type.kind === "optional" || term.type.kind === "Long";
        return [CHOICE, text, needsType ? `(${text}) as ${typeOf(term.type)}` : undefined];
      },
    },
    negations: {},
    each({ operator, list, body }, { inHead }) {
      const plain = "{ {1} in {2*} }";
      const typed = (): string => `{ {1} -> ${typeOf(body.type)} in {2*} }`;
      const trailing = (name: string, closure: string): string =>
        inHead ? `{0}.${name}(${closure})` : `{0}.${name} ${closure}`;
      switch (operator) {
        case "map":
          return trailing("map", typed());
        case "ifPresent":
          return trailing("flatMap", typed());
        case "filter":
          return trailing("filter", plain);
        case "all":
          return trailing("allSatisfy", plain);
        case "any":
          return `{0}.contains(where: ${plain})`;
        case "find":
          return flattened(list, `{0}.first(where: ${plain})`);
        case "sortedBy":
          return `#sorted({0}, by: ${plain})`;
        case "sortedByNumber":
          return `#sortedByNumber({0}, by: ${plain})`;
        case "unique":
          return hasInside(body.type, "String")
            ? `#uniqueByText({0}, ${plain})`
            : `#uniqueBy({0}, ${typed()})`;
      }
    },
    properties: ["isStopped", "tree", "wantsSnapshots", "wantsSteps"],
    literal(value, type) {
      if (value === null)
        return type.kind === "table" ? atom("[:]") : atom("nil", `(nil as ${typeOf(type)})`);
      if (typeof value === "number") return swiftNumber(value, type);
      if (type.kind === "enum") return atom(`${swiftType(type)}.${enumCase(String(value))}`);
      return atom(typeof value === "string" ? quote(value, (hex) => `\\u{${hex}}`) : String(value));
    },
    list(type, items) {
      const text = commaList(
        "[",
        items.map((item) => item.text),
        "]",
        INDENT,
      );
      const isPlain =
        items.length > 0 && "of" in type && !("of" in type.of) && type.of.kind !== "Long";
      return atom(text, isPlain ? undefined : `(${text} as ${typeOf(type)})`);
    },
    record: (type, values) =>
      atom(commaList(`${swiftType(type)}(`, labelled(type.fields, values), ")", INDENT)),
    recordField: ({ name }) => escape(name),
    make: (struct, values) =>
      atom(
        commaList(
          `${typeOf(struct)}(`,
          values.flatMap(({ name, given }) => (given ? `${name}: ${given.text}` : [])),
          ")",
          INDENT,
        ),
      ),
    // In the head of an `if`, a closure after the brackets would be taken for the block.
    call: (callee, args, { inHead }) =>
      callWithTrailingClosure(
        callee,
        inHead ? args.map((each) => ({ ...each, isLambda: false })) : args,
      ),
    invoke: (callee, _, args) => `${callee}(${args.join(", ")})`,
    host({ kind, name, parameters }, args, { inLambda }) {
      const text = `host.${escape(name)}(${labelled(parameters, args).join(", ")})`;
      if (kind === "task") return `{ try await self.${text} }`;
      return inLambda ? `self.${text}` : text;
    },
    callForFake: (name, args) => `[${[`"${name}"`, ...args].join(", ")}]`,
    lambda(parameters, body) {
      const names = parameters.map(({ name, isUsed }) => (isUsed ? name : "_"));
      return closure(names.length > 0 ? `{ ${names.join(", ")} in` : "{", body, INDENT);
    },

    end: "",
    commentSign: "//",
    declare({ name, type }, value, isMutable) {
      const needsType =
        value.typed !== undefined || type.kind === "optional" || type.kind === "Long";
      return `${isMutable || type.kind === "buffer" || (type.kind === "struct" && type.home) ? "var" : "let"} ${name}${needsType ? `: ${typeOf(type)}` : ""} = ${value.text}`;
    },
    discard: (text) => `_ = ${text}`,
    when: (condition, body, otherwise) =>
      ifElse(`if ${condition}`, body, otherwise, withSemicolons),
    whenPresent: ({ name }, value, body, otherwise) =>
      ifElse(`if let ${name} = ${value.text}`, body, otherwise, withSemicolons),
    forEach: ({ name }, list, isBackwards, body) =>
      shortBlock(
        `for ${name} in ${isBackwards ? `${bracketed(list)}.reversed()` : list.text}`,
        body,
        withSemicolons,
      ),
    loop: (condition, body) => shortBlock(`while ${condition}`, body, withSemicolons),
    checksSwitches: true,
    switchNumber: (subject, cases, otherwise) =>
      selection(
        subject,
        cases.map(({ label, body }) => [`case ${label}`, body]),
        otherwise,
      ),
    switchEvent(subject, cases, otherwise) {
      const printed = cases.map(({ event, bound, body }) => {
        const names = bound.some(({ isUsed }) => isUsed)
          ? `(${bound.map(({ name, isUsed }) => (isUsed ? `let ${name}` : "_")).join(", ")})`
          : "";
        return [`case .${escape(event.name)}${names}`, body] as const;
      });
      return selection(subject, printed, otherwise);
    },

    procedure(name, { comment: text, result, isStatic, overrides }, parameters, body) {
      const list = parameters
        .map((each) => `_ ${each.name}: ${parameterType(each.type)}`)
        .join(", ");
      const head = `${isStatic ? "nonisolated static " : overrides ? "override " : ""}func ${name}(${list})${result.kind === "void" ? "" : ` -> ${typeOf(result)}`}`;
      return [
        ...comment(text),
        ...shortBlock(
          head,
          isCode(body) ? [{ kind: "simple", lines: linesOf(body.text) }] : body,
          withSemicolons,
        ),
      ];
    },
    nodes: (numbers) =>
      block(
        `fileprivate enum ${types.Node}: ${types.Value}`,
        rowsOf(numbers.map(([name, number]) => `${name} = ${number}`)).map(
          (row) => `static let ${row}`,
        ),
      ),
    struct(struct, fields) {
      const name = typeOf(struct);
      if (!struct.hasIdentity) {
        const head =
          struct.name === "Memory"
            ? `struct ${name}: ${hasHostValues ? "@unchecked " : ""}Sendable, ${types.Value}`
            : `ACCESS struct ${name}`;
        return [
          ...comment(struct.comment),
          ...block(
            head,
            fields.flatMap((each) => property(each, each.initial !== undefined)),
          ),
        ];
      }
      const given = fields.filter(({ field }) => !field.isMutable);
      const list = given.map(
        (each) =>
          `${each.name}: ${parameterType(each.field.type)}${each.initial ? ` = ${each.initial.text}` : ""}`,
      );
      const properties = fields.flatMap((each) =>
        each.field.isMutable
          ? property(each, true)
          : property({ ...each, initial: undefined }, false),
      );
      const names = given.map((each) => each.name);
      const constructor = block(`init(${list.join(", ")})`, [
        `(${names.map((each) => `self.${each}`).join(", ")}) = (${names.join(", ")})`,
      ]);
      return [
        ...comment(struct.comment),
        ...block(`@MainActor ACCESS final class ${name}`, [
          ...properties,
          ...(given.length > 0 ? ["", ...constructor] : []),
          "deinit {}",
        ]),
      ];
    },
    field: (field) => property(field, true),
    constant(name, type, { text }) {
      const head = `${name}: ${typeOf(type)}`;
      if (type.kind === "struct") return linesOf(`static let ${head} = ${text}`);
      // A status calls funcs from any thread. A host's type may not be Sendable, so it cannot be stored for them.
      return linesOf(
        hasInside(type, "host")
          ? `nonisolated static var ${head} { ${text} }`
          : `nonisolated static let ${head} = ${text}`,
      );
    },
  };
}
