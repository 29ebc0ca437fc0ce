// The built-ins that are written in the program's own language, with a procedure for each type that needs one.
import { capitalize } from "../../emit/naming/names.js";
import { itemAt, zip } from "../../support/group.js";
import {
  BOOL,
  DOUBLE,
  type DataType,
  INT,
  STRING,
  type Typed,
  hasSecretField,
} from "../model/types.js";
import {
  STRINGS,
  assign,
  call,
  choose,
  contains,
  declareMutable,
  each,
  forEach,
  give,
  join,
  joinText,
  literal,
  local,
  not,
  operate,
  optionalOf,
  present,
  test,
  text,
  toOptional,
} from "../program/build.js";
import type { Local, Procedure, Statement, Term, Type } from "../program/program.js";
import { hasInside } from "../program/walk.js";
import { compare, enumTables, fieldsOf, keyFor, wordFor } from "./data.js";
import { arithmetic } from "./operators.js";
import { type Unit, once, procedure } from "./procedures.js";
import { longList } from "./splitting.js";

/** A procedure that uses nothing of a running chart, and is made once for each type. */
function staticFor<Name extends string>(
  unit: Unit,
  [verb, subject]: readonly [string, Type],
  parameters: Readonly<Record<Name, Type>>,
  result: Type,
  bodyOf: (parameters: Readonly<Record<Name, Local>>) => readonly Statement[],
): Procedure {
  const heading = {
    name: verb + wordFor(subject),
    key: `${verb} ${keyFor(subject)}`,
    isStatic: true,
  };
  return procedure(unit, { ...heading, parameters, result }, bodyOf);
}

/** Every language hashes these, and tells them apart as a chart's `==` does. */
function isPlain({ kind }: Type): boolean {
  return kind === "Bool" || kind === "Int" || kind === "Long" || kind === "enum";
}

export function containsItem(unit: Unit, list: Term, wanted: Term): Term {
  const search = (items: Term, item: Term): Term =>
    isPlain(item.type)
      ? contains(items, item)
      : each("any", items, "item", (other) => compare(unit, "equal", other, item));
  // Any other item must be worked out once, and after the list.
  if (wanted.kind === "local" || wanted.kind === "field") return search(list, wanted);
  const parameters = { items: list.type, wanted: wanted.type };
  return call(
    staticFor(unit, ["contains", wanted.type], parameters, BOOL, (own) => [
      give(search(own.items, own.wanted)),
    ]),
    list,
    wanted,
  );
}

/** Equal for two values that are `==`. Each part says where it ends, so no two others have the same. */
function identityOf(unit: Unit, subject: Term): Term {
  const type = subject.type as DataType;
  const textOf = (value: Term): Term => {
    const inner = (part: Term): Term => identityOf(unit, part);
    const decimal = (number: Term): Term => operate("toText", STRING, number);
    switch (type.kind) {
      case "Bool":
        return choose(value, text("1"), text("0"));
      case "Int":
      case "Long":
        return decimal(value);
      case "Double":
        // Adding 0 makes -0 a 0.
        return operate("toBits", STRING, operate("plus", DOUBLE, value, literal(0, DOUBLE)));
      case "String":
        return joinText(decimal(operate("length", INT, value)), ":", value);
      case "enum":
        return decimal(operate("indexOf", INT, enumTables(unit, type)[0], value));
      case "optional":
        return choose(test("isNil", value), text("nil"), inner(present(value)));
      case "list":
        return joinText("[", join(each("map", value, "item", inner), ","), "]");
      case "record":
        return join(
          longList({ name: "identity", isStatic: true }, STRINGS, fieldsOf(type, value).map(inner)),
          ",",
        );
      case "host":
        throw new Error("A host's type cannot be a key.");
    }
  };
  return call(
    staticFor(unit, ["identityOf", type], { value: type }, STRING, ({ value }) => [
      give(textOf(value)),
    ]),
    subject,
  );
}

/** The key as the program's `unique` takes it. */
export function hashableKey(unit: Unit, key: Term): Term {
  const { type } = key;
  if (isPlain(type) || type.kind === "String") return key;
  if (!hasInside(type, "Double")) return identityOf(unit, key);
  const result = optionalOf(STRING);
  // With a NaN in it, a value is not even equal to itself.
  const keying = staticFor(unit, ["keyOf", type], { value: type }, result, ({ value }) => {
    const isEqual =
      type.kind === "Double" ? not(test("isNaN", value)) : compare(unit, "equal", value, value);
    return [give(choose(isEqual, toOptional(identityOf(unit, value)), literal(null, result)))];
  });
  return call(keying, key);
}

export function sumOfNumbers(unit: Unit, list: Term, type: DataType): Term {
  const adding = staticFor(
    unit,
    ["sumOf", list.type],
    { numbers: list.type },
    type,
    ({ numbers }) => {
      const sum = local("sum", type);
      return [
        declareMutable(sum, literal(0, type)),
        forEach("number", numbers, (number) => [assign(sum, arithmetic("+", type, sum, number))]),
        give(sum),
      ];
    },
  );
  return call(adding, list);
}

/** Of an Int or a Long. */
export function absoluteOf(unit: Unit, number: Term, type: DataType): Term {
  const zero = literal(0, type);
  const absolute = staticFor(unit, ["absOf", type], { value: type }, type, ({ value }) => [
    give(choose(test("less", value, zero), arithmetic("-", type, zero, value), value)),
  ]);
  return call(absolute, number);
}

/** The operands are a record, and the new values of these fields. */
export function copyWith(unit: Unit, fields: readonly Typed[], operands: readonly Term[]): Term {
  const { type } = itemAt(operands, 0);
  if (type.kind !== "record") throw new Error("Only a record has fields.");
  if (unit.traits.copiesRecords && !(unit.traits.hidesFields && hasSecretField(type)))
    return { kind: "operation", operator: "with", operands, fields, type };
  const names = fields.map(({ name }) => name);
  const copying = once(unit, `with ${keyFor(type)} ${names.join()}`, (): Procedure => {
    const original = local("original", type);
    const given = new Map(fields.map((field) => [field, local(field.name, field.type)]));
    const values = zip(type.fields, fieldsOf(type, original)).map(
      ([field, old]) => given.get(field) ?? old,
    );
    return {
      name: `${type.name}With${names.map(capitalize).join("")}`,
      isStatic: true,
      parameters: [original, ...given.values()],
      result: type,
      body: [give({ kind: "record", record: type, type, operands: values })],
    };
  });
  return call(copying, ...operands);
}
