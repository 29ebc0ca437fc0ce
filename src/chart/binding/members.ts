// What follows a dot: an enum's value, a record's field, `with`, or a built-in.
import { didYouMean } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/wording.js";
import { itemAt, repeats, zip } from "../../support/group.js";
import { type Token, soundItems } from "../../syntax/tree.js";
import { membersOf } from "../builtins/table.js";
import type { Expression } from "../model/chart.js";
import { describeParameters } from "../model/describe.js";
import {
  type DataType,
  type RecordType,
  type Typed,
  describeType,
  orNil,
  unwrapped,
} from "../model/types.js";
import type { AccessNode } from "../syntax/tree.js";
import { bindBuiltIn } from "./built-ins.js";
import { bindMemberOfChild, childNamedBy } from "./child-members.js";
import { widened } from "./conversions.js";
import { type Bound, type Place, inner, innerAs, made } from "./place.js";
import { type Scope, allBound, findLocal, refuse, refuseUnknown } from "./scope.js";

/** What other languages call a built-in. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  count: "length size len",
  at: "get getOrNull elementAt",
  first: "firstOrNull head",
  last: "lastOrNull",
  contains: "includes has",
  take: "prefix substring slice",
  drop: "dropFirst skip",
  reversed: "reverse",
  filter: "where",
  exists: "some",
  all: "every allSatisfy",
  unique: "distinct distinctBy",
  sortedBy: "sort sorted sortBy",
  sum: "sumOf reduce",
  joined: "join joinToString",
  startsWith: "hasPrefix",
  endsWith: "hasSuffix",
  split: "components",
  trimmed: "trim strip trimmingCharacters",
  lowercased: "lower toLowerCase",
  uppercased: "upper toUpperCase",
  toInt: "toIntOrNull",
  text: "toString description",
  rounded: "round roundToInt toInt",
  with: "copy",
};

function namesAfter(type: DataType): string[] {
  return type.kind === "record"
    ? [...type.fields.map(({ name }) => name), "with"]
    : membersOf(type).map(({ name }) => name);
}

function refuseMember({ name }: AccessNode, type: DataType, scope: Scope): undefined {
  const [known, { text }] = [namesAfter(unwrapped(type)), name];
  const refusing = (remedy: string): undefined =>
    refuse(scope, "unknown-name", name, `${describeType(type)} has no ${text}.`, remedy);
  if (type.kind === "optional" && known.includes(text))
    return refusing(
      `It may be nil. Write ?.${text}, or say what stands for nil, as in: (value ?? fallback).${text}`,
    );
  const meant = known.find(
    (each) => Object.hasOwn(OTHER_NAMES, each) && OTHER_NAMES[each]?.split(" ").includes(text),
  );
  if (meant !== undefined) return refusing(`Did you mean ${meant}?`);
  const listed = known.length > 0 ? `It has ${listOf(known.slice(0, 20), "and")}. ` : "";
  return refusing(didYouMean(text, known) ?? `${listed}For anything else, ask a query.`);
}

function isValueName(name: string, scope: Scope): boolean {
  const { parameters = [], variables, constants } = scope;
  return (
    parameters.some((each) => each.name === name) ||
    (findLocal(name, scope) ?? variables.get(name) ?? constants.get(name)) !== undefined
  );
}

function bindEnumValue(node: AccessNode, owner: Token, scope: Scope): Bound {
  const type = scope.types.get(owner.text);
  if (type?.kind !== "enum")
    return refuseUnknown(
      scope,
      "unknown-type",
      owner,
      `There is no enum ${owner.text}.`,
      () => scope.types.keys(),
      "Declare it with enum.",
    );
  const { text } = node.name;
  const known = (): string[] => type.values.map(({ name }) => name);
  return type.values.some(({ name }) => name === text)
    ? made({ kind: "value", value: text }, type, node, scope)
    : refuseUnknown(
        scope,
        "unknown-value",
        node.name,
        `${type.name} has no value ${text}.`,
        known,
        "Add it to the enum.",
      );
}

function bindWith(node: AccessNode, owner: Expression, record: RecordType, place: Place): Bound {
  const { scope } = place;
  const args = soundItems(node.args?.items);
  const labelled = args.filter((each) => each.kind === "labelled");
  if (args.length === 0 || labelled.length < args.length)
    return refuse(
      scope,
      "argument-count",
      args.find(({ kind }) => kind !== "labelled") ?? node.name,
      "with takes the fields to change, each by its name.",
      `Write with(${itemAt(record.fields, 0).name}: value).`,
    );
  for (const [again] of repeats(labelled, ({ label }) => label.text))
    refuse(
      scope,
      "duplicate-parameter",
      again.label,
      `${again.label.text} is given twice.`,
      "Remove one of them.",
    );
  const fields = allBound(
    labelled.map(
      ({ label }) =>
        record.fields.find(({ name }) => name === label.text) ??
        refuseUnknown(
          scope,
          "unknown-name",
          label,
          `${record.name} has no field ${label.text}.`,
          () => record.fields.map(({ name }) => name),
          `It is ${record.name}(${describeParameters(record.fields)}).`,
        ),
    ),
  );
  const values =
    fields &&
    allBound(zip(labelled, fields).map(([{ value }, { type }]) => innerAs(value, place, type)));
  return (
    values && made({ kind: "with", fields, operands: [owner, ...values] }, record, node, scope)
  );
}

function refuseBrackets({ name }: AccessNode, scope: Scope): undefined {
  return refuse(
    scope,
    "argument-count",
    name,
    `${name.text} takes no brackets.`,
    `Write .${name.text} alone.`,
  );
}

/** `owner` is what the member belongs to. After `?.`, that is what the optional holds. */
function bindAccess(node: AccessNode, owner: Expression, place: Place): Bound {
  const [{ type }, { scope }, { text }] = [owner, place, node.name];
  if (type.kind === "record" && text === "with" && node.args)
    return bindWith(node, owner, type, place);
  const field = type.kind === "record" ? type.fields.find(({ name }) => name === text) : undefined;
  const builtIn = membersOf(type).find(({ name }) => name === text);
  if (node.args && (field ?? (builtIn && !builtIn.parameter))) return refuseBrackets(node, scope);
  if (field) return made({ kind: "field", field, operand: owner }, field.type, node, scope);
  if (type.kind === "record" && text === "with") return bindWith(node, owner, type, place);
  return builtIn ? bindBuiltIn(builtIn, node, owner, place) : refuseMember(node, type, scope);
}

function bindIfPresent(node: AccessNode, owner: Expression, place: Place): Bound {
  const [{ type, span }, { scope }] = [owner, place];
  if (type.kind !== "optional")
    return refuse(
      scope,
      "type-mismatch",
      node.dot,
      `This is ${describeType(type)}, which is never nil.`,
      "Remove the ? before the dot.",
    );
  const local: Typed = { name: "value", span, type: type.of };
  const member = bindAccess(node, { kind: "local", local, type: type.of, span }, place);
  const body = member && widened(member, orNil(member.type));
  return (
    body && made({ kind: "ifPresent", local, operands: [owner, body] }, body.type, node, scope)
  );
}

export function bindMember(node: AccessNode, place: Place): Bound {
  const { scope } = place;
  const child = childNamedBy(node.owner, scope);
  if (child) return bindMemberOfChild(node, child, place);
  const name = node.owner.kind === "name" ? node.owner.name : undefined;
  const isPlainDot = node.dot.text === ".";
  if (
    name &&
    isPlainDot &&
    !isValueName(name.text, scope) &&
    (/^[A-Z]/.test(name.text) || scope.types.get(name.text))
  )
    return node.args ? refuseBrackets(node, scope) : bindEnumValue(node, name, scope);
  const owner = inner(node.owner, place);
  return owner && (isPlainDot ? bindAccess : bindIfPresent)(node, owner, place);
}
