// Values as terms, and comparing them, with a procedure for each type that needs one.
import { zip } from "../../support/group.js";
import { allNamesOf } from "../model/former-names.js";
import {
  BOOL,
  type DataType,
  type EnumType,
  INT,
  type RecordType,
  STRING,
  fullNameOf,
} from "../model/types.js";
import { type Value, isList } from "../model/values.js";
import {
  FALSE,
  TRUE,
  and,
  assign,
  at,
  call,
  constantTerm,
  count,
  declareMutable,
  give,
  int,
  is,
  isNot,
  listOf,
  literal,
  local,
  loop,
  only,
  operate,
  or,
  present,
  test,
  toOptional,
  when,
} from "../program/build.js";
import type { Constant, Term, Type } from "../program/program.js";
import { hasInside } from "../program/walk.js";
import { type Unit, once, procedure } from "./procedures.js";
import { logic, longList } from "./splitting.js";

/** A type as part of a procedure's name: `ItemList`, `OptionalInt`. */
export function wordFor(type: Type): string {
  if (type.kind === "optional") return `Optional${wordFor(type.of)}`;
  if ("of" in type) return `${wordFor(type.of)}List`;
  const name = "name" in type ? type.name : type.kind;
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** Equal for equal types alone, which `wordFor` is not. */
export function keyFor(type: Type): string {
  if ("of" in type) return `${type.kind} ${keyFor(type.of)}`;
  if (type.kind === "struct") return `struct ${type.name}`;
  return "name" in type ? `${type.kind} ${fullNameOf(type)}` : type.kind;
}

export function fieldsOf(record: RecordType, owner: Term): Term[] {
  return record.fields.map((field) => ({ kind: "recordField", field, owner, type: field.type }));
}

/** `equal` is a chart's `==`. With `same`, NaN equals NaN. With `identical`, 0 also differs from -0, as in a snapshot. */
export function compare(
  lowering: Unit,
  wanted: "equal" | "same" | "identical",
  left: Term,
  right: Term,
): Term {
  const { type } = left;
  const mode = hasInside(type, "Double") ? wanted : "equal";
  const isCompound = "of" in type || type.kind === "record";
  if (mode === "equal" && (!isCompound || lowering.traits.comparesNatively(type)))
    return test("equal", left, right);
  if (mode === "identical" && !isCompound)
    return is(operate("toBits", STRING, left), operate("toBits", STRING, right));
  const heading = { name: mode + wordFor(type), key: `${mode} ${keyFor(type)}`, isStatic: true };
  const comparison = procedure(
    lowering,
    { ...heading, parameters: { a: type, b: type }, result: BOOL },
    ({ a, b }) => {
      const inner = (x: Term, y: Term): Term => compare(lowering, mode, x, y);
      if (type.kind === "optional")
        return [
          when(or(test("isNil", a), test("isNil", b)), [
            give(and(test("isNil", a), test("isNil", b))),
          ]),
          give(inner(present(a), present(b))),
        ];
      if (type.kind === "record") {
        return [
          give(
            logic(
              heading,
              "&&",
              zip(fieldsOf(type, a), fieldsOf(type, b)).map(([first, second]) =>
                inner(first, second),
              ),
            ),
          ),
        ];
      }
      if (!isCompound)
        return [give(or(test("equal", a, b), and(test("isNaN", a), test("isNaN", b))))];
      // A list of the indices would cost more than all the rest of a step.
      const index = local("index", INT);
      return [
        when(isNot(count(a), count(b)), [give(FALSE)]),
        // With `equal`, a list that holds NaN differs even from itself.
        ...only(
          mode !== "equal" || !hasInside(type, "Double"),
          when(test("isSameList", a, b), [give(TRUE)]),
        ),
        declareMutable(index, int(0)),
        loop(and(test("less", index, count(a)), inner(at(a, index), at(b, index))), [
          assign(index, operate("plus", INT, index, int(1))),
        ]),
        give(is(index, count(a))),
      ];
    },
  );
  return call(comparison, left, right);
}

export function valueTerm(value: Value, type: DataType): Term {
  if (type.kind === "optional" && value !== null) return toOptional(valueTerm(value, type.of));
  if (!isList(value)) return literal(value, type);
  if (type.kind === "record") {
    const operands = zip(value, type.fields).map(([item, field]) => valueTerm(item, field.type));
    return { kind: "record", record: type, type, operands };
  }
  return longList(
    { name: "items", isStatic: true },
    type,
    value.map((item) => valueTerm(item, "of" in type ? type.of : type)),
  );
}

/** An enum's values, and their names in the same order. A value comes again for each of its former names. */
export function enumTables(lowering: Unit, type: EnumType): readonly [values: Term, names: Term] {
  const rows = type.values.flatMap((value) =>
    allNamesOf(value).map((name) => [value.name, name] as const),
  );
  const table = (suffix: string, of: DataType, column: 0 | 1): Term =>
    constantTerm(
      once(lowering, `${suffix} ${keyFor(type)}`, (): Constant => ({
        name: type.name + suffix,
        value: longList(
          { name: "items", isStatic: true },
          listOf(of),
          rows.map((row) => literal(row[column], of)),
        ),
      })),
    );
  return [table("Values", type, 0), table("Names", STRING, 1)];
}
