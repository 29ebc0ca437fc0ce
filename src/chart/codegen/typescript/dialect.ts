import { INDENT, KEEP_LAYOUT, escape } from "../../../emit/languages/typescript.js";
import { wordSet } from "../../../emit/naming/names.js";
import type { Lines } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import { itemAt } from "../../../support/group.js";
import { memoizeLast } from "../../../support/memoize.js";
import type { Chart } from "../../model/chart.js";
import { optionalOf } from "../../program/build.js";
import type { EachOperator, Procedure, Struct, Term, Type } from "../../program/program.js";
import { walkAll } from "../../program/walk.js";
import { exceptionNameOf } from "../api.js";
import {
  BREAK,
  COMMON_OPERATORS,
  FIXED_MEMBERS,
  asReturn,
  bare,
  block,
  changedFields,
  closure,
  docComment,
  failureOf,
  fieldNameOf,
  ifElse,
  longBlock,
  shortBlock,
  spellWithCapitalConstants,
} from "../braces.js";
import {
  ATOM,
  CHOICE,
  COMPARISON,
  type Template,
  atom,
  bracketed,
  commaList,
  infix,
  isCode,
  linesIn,
  linesOf,
  numberCode,
} from "../code.js";
import type { ChartDialect, Operation, PrintedField, PrintedLocal, Situation } from "../dialect.js";
import type { PrivateTypes } from "../private-types.js";
import {
  FIXED_FUNCTIONS,
  eventField,
  nameBeside,
  namespaceOf,
  statusMakerOf,
  tsType,
} from "./names.js";

const RESERVED = wordSet(`${FIXED_MEMBERS} constructor drain exports require settledStatus taken`);

/** What the compiler may narrow the type of, from a test or an assignment. */
function referenceOf(term: Term | undefined): object | undefined {
  return term?.kind === "field" || term?.kind === "recordField"
    ? term.field
    : term?.kind === "local"
      ? term
      : undefined;
}

const NARROWING = /^(equal|notEqual|isNil|isPresent|fieldIfPresent)$/;

/** Those that a procedure declares, tests or assigns more than once. */
const narrowedIn = memoizeLast((procedure: Procedure): ReadonlySet<object> => {
  const [seen, again] = [new Set<object>(), new Set<object>()];
  walkAll(procedure.body, (part) => {
    const tested = part.kind === "operation" && NARROWING.test(part.operator) ? part.operands : [];
    const set =
      part.kind === "assign"
        ? part.target
        : part.kind === "let" || part.kind === "if"
          ? part.local
          : undefined;
    for (const reference of [set, ...tested].flatMap((term) => referenceOf(term) ?? []))
      (seen.has(reference) ? again : seen).add(reference);
  });
  return again;
});

function mayBeNarrowed(term: Term, { procedure }: Situation): boolean {
  return procedure !== undefined && narrowedIn(procedure).has(referenceOf(term) ?? term);
}

/** The compiler refuses a `===` whose result it can tell, and a chart may well have one. */
function equality(sign: "===" | "!=="): (term: Operation, situation: Situation) => Template {
  return ({ operands }, situation) => {
    const isTold = (term: Term): boolean =>
      term.kind === "constant" ||
      term.type.kind === "Bool" ||
      (term.kind === "operation" && /^(toOptional|orElse|choose)$/.test(term.operator)) ||
      mayBeNarrowed(term, situation);
    return operands.some(isTold)
      ? [COMPARISON, `({0} as unknown) ${sign} {1!}`]
      : infix(COMPARISON, sign);
  };
}

const OPERATORS: Omit<ChartDialect["operators"], "with" | "fieldIfPresent" | "reasonOf"> = {
  ...COMMON_OPERATORS,
  choose: [CHOICE, "{0!} ? {1!} : {2<}"],
  equal: equality("==="),
  notEqual: equality("!=="),
  is: infix(COMPARISON, "==="),
  isNot: infix(COMPARISON, "!=="),
  copy: "{0}.copy()",
  max: "Math.max({0}, {1})",
  quotient: "Math.floor({0} / {1})",
  add: "#clamp({0} + {1})",
  subtract: "#clamp({0} - {1})",
  multiply: "#clamp({0} * {1})",
  remainder: "#clamp({0} % {1})",
  multiplyLong: "#clampLong({0} * {1})",
  remainderLong: "#clampLong({0} % {1})",
  min: "Math.min({0}, {1})",
  absDouble: "Math.abs({0})",
  minDouble: "Math.min({0}, {1})",
  maxDouble: "Math.max({0}, {1})",
  firstItem: "#itemAt({0}, 0)",
  lastItem: "#lastItem({0})",
  takeItems: "{0}.slice(0, {1})",
  dropItems: "{0}.slice({1})",
  reverseItems: "[...{0}].reverse()",
  joinItems: "{0}.join({1})",
  countText: "Array.from({0}).length",
  isEmptyText: [COMPARISON, "{0}.length === 0"],
  containsText: "{0}.includes({1})",
  startsWith: "{0}.startsWith({1})",
  endsWith: "{0}.endsWith({1})",
  toDouble: "{0}",
  toLong: "{0}",
  isNaN: "Number.isNaN({0})",
  // A host may give undefined for nil.
  isNil: [COMPARISON, "{0!} == null"],
  isPresent: [COMPARISON, "{0!} != null"],
  orElse: [CHOICE, "{0} ?? {1}"],
  present: "{0}",
  forced: "{0}!",
  statusOf({ operands: [memory] }) {
    const home = (memory?.type as Struct).home as Chart;
    return `${namespaceOf(home)}.${statusMakerOf(home)}({0})`;
  },
  runIfPresent: "{0}?.()",
  count: "{0}.length",
  isEmpty: [COMPARISON, "{0}.length === 0"],
  at: "{0}[{1}]!",
  contains: "{0}.includes({1})",
  isSameList: infix(COMPARISON, "==="),
  concat: "[...{0}, ...{1}]",
  indexOf: "Math.max({0}.indexOf({1}), 0)",
  upTo: "Array.from({ length: {0*} }, (_, index) => index)",
  append: "{0}.push({1})",
  removeFirst: "{0}.shift()!",
  length: "{0}.length",
  split: "{0}.split({1})",
  join: "{0}.join({1})",
  toText: "String({0})",
  lookUp: "{0}.get({1})",
  store: "{0}.set({1}, {2})",
  size: "{0}.size",
  readInt: "#readInt({0})",
  readLong: "#readLong({0})",
};

/** With `: boolean`, the compiler draws no conclusions from a test about the type of the items. */
const EACH: Readonly<Record<Exclude<EachOperator, "map" | "ifPresent">, string>> = {
  filter: "{0}.filter(({1}): boolean => {2*})",
  any: "{0}.some(({1}) => {2*})",
  all: "{0}.every(({1}): boolean => {2*})",
  find: "#findItem({0}, ({1}) => {2*})",
  sortedByNumber: "#sortedByNumber({0}, ({1}) => {2*})",
  unique: "#uniqueBy({0}, ({1}) => {2*})",
  sortedBy:
    "{0}.map(({1}) => [{1}, {2}] as const).sort((a, b) => a[1] - b[1]).map(([first]) => first)",
};

const nameOf = ({ name, isUsed }: PrintedLocal): string => (isUsed ? name : `_${name}`);

export function objectLiteral(entries: readonly (readonly [string, string])[]): string {
  return commaList(
    "{",
    entries.map(([key, value]) => (key === value ? key : `${key}: ${value}`)),
    "}",
    INDENT,
    " ",
  );
}

/** `outer` has the names that the module declares or imports for the chart. */
export function tsDialect(
  chart: Pick<Chart, "name">,
  types: PrivateTypes,
  outer: ReadonlySet<string> = new Set(),
): ChartDialect {
  const typeOf = (type: Type): string => tsType(type, chart, types);
  const property = ({ field, name, initial }: PrintedField): Lines => [
    ...docComment(field.comment),
    ...linesOf(
      `${field.isMutable ? "" : "readonly "}${name}: ${typeOf(field.type)}${initial ? ` = ${initial.text}` : ""};`,
    ),
  ];
  // This is a third faster than a spread, whose result has another hidden class.
  const copying = (fields: readonly PrintedField[]): Lines =>
    block(`copy(): ${types.Memory}`, [
      `const copy = new ${types.Memory}();`,
      ...fields.map(({ name }) => `copy.${name} = this.${name};`),
      "return copy;",
    ]);
  const isClass = (struct: Type): boolean =>
    struct.kind === "struct" && struct.fields.every(({ isMutable }) => isMutable);
  return {
    types,
    spell: spellWithCapitalConstants,
    isKeyword: (name) => name in Object.prototype || name === "copy",
    isReserved: (name) =>
      RESERVED.has(name) ||
      FIXED_FUNCTIONS.has(name) ||
      outer.has(name) ||
      name in Object.prototype ||
      escape(name) !== name,
    refer: (kind, name) => (kind === "member" ? `this.${name}` : name),
    operators: {
      ...OPERATORS,
      reasonOf(term) {
        const name = nameBeside(
          failureOf(term),
          exceptionNameOf(chart as Chart, failureOf(term), "ts"),
          chart,
        );
        return [CHOICE, `{0} instanceof ${name} ? {0}.value : null`];
      },
      with(term) {
        const text = `{ ...{0}, ${changedFields(term, (name) => `${name}: `)} }`;
        return [ATOM, text, `(${text} as ${typeOf(term.type)})`];
      },
      fieldIfPresent(term, situation) {
        const optional = itemAt(term.operands, 0);
        const owner = mayBeNarrowed(optional, situation)
          ? `({0} as ${typeOf(optional.type)})`
          : "{0}";
        // With `?? null`, the compiler would take the whole for something that is always null.
        return `#orNull(${owner}?.${fieldNameOf(term)})`;
      },
    },
    negations: { isEmpty: [COMPARISON, "{0}.length > 0"] },
    each({ operator, item, body }) {
      if (operator === "map") return `{0}.map(({1}): ${typeOf(body.type)} => {2*})`;
      return operator === "ifPresent"
        ? `#ifPresent({0}, ({1}: ${typeOf(item.type)}): ${typeOf(body.type)} => {2*})`
        : EACH[operator];
    },
    properties: ["isStopped", "tree"],
    literal(value, type) {
      if (value === null) return atom(type.kind === "table" ? "new Map()" : "null");
      if (typeof value === "number")
        return numberCode(Object.is(value, -0) ? "-0" : String(value).replace("NaN", "Number.NaN"));
      return atom(typeof value === "string" ? quote(value) : String(value));
    },
    list(type, items) {
      const text = commaList(
        "[",
        items.map((item) => item.text),
        "]",
        INDENT,
      );
      const isPlain =
        items.length > 0 && "of" in type && /^(Int|Double|String|struct)$/.test(type.of.kind);
      return atom(text, isPlain ? undefined : `(${text} as ${typeOf(type)})`);
    },
    record(type, values, helper) {
      const text = objectLiteral(type.fields.map(({ name }, index) => [name, values[index] ?? ""]));
      const secrets = type.fields.filter(({ isSecret }) => isSecret).map(({ name }) => quote(name));
      if (secrets.length > 0)
        return atom(`${helper("withHidden")}<${typeOf(type)}>(${text}, [${secrets.join(", ")}])`);
      return atom(text, `(${text} as ${typeOf(type)})`);
    },
    recordField: ({ name }) => name,
    make(struct, values) {
      if (isClass(struct)) return atom(`new ${typeOf(struct)}()`);
      const entries = values.map(
        ({ name, field, given, initial }) =>
          [
            name,
            (given ?? initial)?.text ??
              String(field.initial?.kind === "literal" ? field.initial.value : null),
          ] as const,
      );
      return atom(objectLiteral(entries));
    },
    call: (callee, args) => `${callee}(${args.map(({ text }) => text).join(", ")})`,
    invoke: (callee, _, args) => `${callee}(${args.join(", ")})`,
    host: ({ kind, name }, args) =>
      kind === "task"
        ? `(signal) => this.host.${name}(${[...args, "signal"].join(", ")})`
        : `this.host.${name}(${args.join(", ")})`,
    lambda(parameters, body) {
      const head = `(${parameters.map(nameOf).join(", ")}) =>`;
      if (isCode(body)) return `${head} ${body.text}`;
      return closure(`${head} {`, body, INDENT);
    },

    end: ";",
    commentSign: "//",
    declare({ name, type }, value, isMutable) {
      const isInferred =
        value.typed === undefined && /^(Int|Long|Double|String|list)$/.test(type.kind);
      return `${isMutable ? "let" : "const"} ${name}${isInferred ? "" : `: ${typeOf(type)}`} = ${value.text}`;
    },
    discard: (text) => text,
    when: (condition, body, otherwise) => ifElse(`if (${condition})`, body, otherwise, bare),
    whenPresent: ({ name, type }, value, body, otherwise) => [
      // The compiler may know that the value is null here, and would then refuse the body.
      ...linesOf(`const ${name} = ${bracketed(value)} as ${typeOf(optionalOf(type))};`),
      ...ifElse(`if (${name} !== null)`, body, otherwise, bare),
    ],
    forEach({ name }, list, isBackwards, body, newName) {
      const items = bracketed(list);
      if (!isBackwards) return shortBlock(`for (const ${name} of ${items})`, body, bare);
      const index = newName("position");
      return block(`for (let ${index} = ${items}.length - 1; ${index} >= 0; ${index}--)`, [
        `const ${name} = ${items}[${index}]!;`,
        ...linesIn(body),
      ]);
    },
    loop: (condition, body) => shortBlock(`while (${condition})`, body, bare),
    checksSwitches: false,
    switchNumber: (subject, cases) =>
      block(
        `switch (${subject})`,
        cases.flatMap(({ label, body, returns }) =>
          longBlock(`case ${label}:`, returns ? body : [...body, BREAK]),
        ),
      ),
    switchEvent: (subject, cases) =>
      block(
        `switch (${subject}.type)`,
        cases.flatMap(({ event, body }) => shortBlock(`case ${quote(event.name)}:`, body, bare)),
      ),
    eventField: (subject, _, { name }) => `${subject}.${eventField(name)}`,

    procedure(name, { comment, result, isStatic, overrides }, parameters, body) {
      const head = `${isStatic ? "function " : overrides ? "override " : ""}${name}(${parameters.map((each) => `${nameOf(each)}: ${typeOf(each.type)}`).join(", ")}): ${typeOf(result)}`;
      return [
        ...docComment(comment),
        ...(isStatic ? [KEEP_LAYOUT] : []),
        ...longBlock(head, isCode(body) ? asReturn(body, ";") : body),
      ];
    },
    nodes: (numbers) => [
      KEEP_LAYOUT,
      ...linesOf(
        `const ${types.Node} = ${objectLiteral(numbers.map(([name, number]) => [name, String(number)]))};`,
      ),
    ],
    struct: (struct, fields) => [
      ...docComment(struct.comment),
      KEEP_LAYOUT,
      ...block(
        `${struct.name === "Memory" ? "" : "ACCESS "}${isClass(struct) ? "class" : "interface"} ${typeOf(struct)}`,
        [
          ...fields.flatMap((each) =>
            property(isClass(struct) ? each : { ...each, initial: undefined }),
          ),
          ...(struct.name === "Memory" ? ["", ...copying(fields)] : []),
        ],
      ),
    ],
    field: property,
    constant: (name, type, value) => [
      KEEP_LAYOUT,
      ...linesOf(`const ${name}: ${typeOf(type)} = ${value.text};`),
    ],
  };
}
