// The fields and methods of JavaScript's values, where a chart has their like.
import { type Operators, literal } from "./operators.js";
import { nameOfField } from "./type-names.js";
import {
  type Type,
  cellOf,
  shapeOf,
  typeOfShape,
  unknownType,
  untranslatable,
  withOptional,
} from "./types.js";
import {
  BOOL,
  NIL,
  POSTFIX,
  STRING,
  type Term,
  type Value,
  type Writer,
  inBrackets,
  rounded,
  term,
} from "./values.js";

const STRING_TESTS = new Map([
  ["includes", "contains"],
  ["startsWith", "startsWith"],
  ["endsWith", "endsWith"],
]);
const LIST_TESTS = new Map([
  ["filter", "filter"],
  ["find", "find"],
  ["some", "exists"],
  ["every", "all"],
]);
const LIST_METHODS = /^(filter|find|some|every|map|join)$/;

const int = (): Type => typeOfShape({ kind: "Int" });

/** `owner.text`, where `isSafe` says that the script has `?.` there. */
function reach(owner: Term, text: string, type: Type, isSafe: boolean): Term {
  if (!owner.type.isOptional) return term(`${inBrackets(owner, POSTFIX)}.${text}`, type);
  const isSure = !type.isOptional && (!isSafe || owner.isSure === true);
  return { ...term(`${inBrackets(owner, POSTFIX)}?.${text}`, withOptional(type, true)), isSure };
}

export class Members {
  /** `lambda` writes `x => …` for a function of the script. */
  constructor(
    private readonly writer: Writer,
    private readonly operators: Operators,
    private readonly lambda: (
      callback: Value,
      item: Type,
      write: (result: Value) => Term,
      isTest?: boolean,
    ) => Term,
  ) {}

  field(owner: Value, key: string, isSafe = false): Value {
    if (owner.kind === "object")
      return (
        owner.fields.get(key)?.() ??
        (owner.base ? this.field(owner.base, key) : (owner.other?.(key) ?? NIL))
      );
    if (owner.kind === "choice")
      return {
        ...owner,
        yes: () => this.field(owner.yes(), key, isSafe),
        no: () => this.field(owner.no(), key, isSafe),
      };
    if (owner.kind === "literal" && owner.value === null && isSafe) return NIL;
    const [own, { learner }] = [this.writer.alone(owner), this.writer];
    if (/^\d+$/.test(key)) return this.item(own, literal(Number(key)), isSafe);
    if (key === "length" && shapeOf(own.type)?.kind !== "record") {
      const kind = shapeOf(own.type)?.kind;
      if (kind === undefined) learner.guess(own.type, { kind: "String" });
      return kind === "list" || kind === "String"
        ? reach(own, "count", int(), isSafe)
        : untranslatable();
    }
    this.operators.expect(own, {
      kind: "record",
      name: cellOf(own.type).name,
      fields: new Map(),
      isOpen: true,
    });
    const [type, shape] = [learner.fieldOf(own.type, key), shapeOf(own.type)];
    return shape?.kind === "record"
      ? reach(own, nameOfField(shape, key), type, isSafe)
      : untranslatable();
  }

  /** `owner[index]`. */
  item(owner: Value, index: Value, isSafe: boolean): Value {
    if (index.kind === "literal" && typeof index.value === "string")
      return this.field(owner, index.value, isSafe);
    const own = this.writer.alone(owner);
    const [shape, at] = [shapeOf(own.type), this.operators.number(index)];
    if (shape?.kind !== "list") return untranslatable();
    return reach(own, `at(${rounded(at)})`, withOptional(shape.item, true), isSafe);
  }

  call(owner: Value, method: string, args: readonly Value[], isSafe: boolean): Value {
    const own = this.writer.alone(owner);
    if (LIST_METHODS.test(method))
      this.operators.expect(own, {
        kind: "list",
        item: unknownType(`${cellOf(own.type).name} item`),
      });
    else if (method === "trim" || method.endsWith("sWith"))
      this.operators.expect(own, { kind: "String" });
    else if (method === "includes" && !shapeOf(own.type))
      this.writer.learner.guess(own.type, { kind: "String" });
    const shape = shapeOf(own.type);
    if (shape?.kind === "list" && method === "concat") return this.concatenation(own, args);
    const [text, type] =
      shape?.kind === "list"
        ? this.ofList(own, shape.item, method, args)
        : shape?.kind === "String"
          ? this.ofString(method, args)
          : untranslatable();
    return reach(own, text, type, isSafe);
  }

  /** `Math.min`, `Math.max` and `Math.abs`. */
  math(method: string, args: readonly Value[]): Value {
    const numbers = args.map((each) => this.operators.number(each));
    const type = typeOfShape({
      kind: numbers.every((each) => shapeOf(each.type)?.kind === "Int") ? "Int" : "Double",
    });
    const [first, ...rest] = numbers.toSorted(
      (a, b) => Number(shapeOf(a.type)?.kind === "Int") - Number(shapeOf(b.type)?.kind === "Int"),
    );
    if (first && method === "abs") return reach(first, "abs", type, false);
    if (!first || (method !== "min" && method !== "max")) return untranslatable();
    return rest.reduce(
      (sofar, next) => reach(sofar, `${method}(${next.text})`, type, false),
      first,
    );
  }

  private concatenation(list: Term, args: readonly Value[]): Value {
    const isList = (value: Value): boolean =>
      value.kind === "list" || (value.kind === "term" && shapeOf(value.type)?.kind === "list");
    return {
      kind: "list",
      parts: [{ ...list, isSure: true }, ...args].map((value) => ({
        value,
        isSpread: isList(value),
      })),
    };
  }

  private ofString(method: string, [first, second]: readonly Value[]): [string, Type] {
    const test = STRING_TESTS.get(method);
    if (method === "trim") return ["trimmed", STRING];
    return test !== undefined && first && !second
      ? [`${test}(${this.writer.as(first, STRING).text})`, BOOL]
      : untranslatable();
  }

  private ofList(
    list: Term,
    item: Type,
    method: string,
    [first, second]: readonly Value[],
  ): [string, Type] {
    const [{ writer }, test, own] = [this, LIST_TESTS.get(method), withOptional(list.type, false)];
    const countIn = (value: Value | undefined): number =>
      value?.kind === "literal" && Number.isInteger(value.value) && Number(value.value) >= 0
        ? Number(value.value)
        : untranslatable();
    if (!first) return untranslatable();
    if (method === "slice" && !second) return [`drop(${countIn(first)})`, own];
    if (method === "slice" && countIn(first) === 0) return [`take(${countIn(second)})`, own];
    if (second) return untranslatable();
    if (test !== undefined) {
      const { text } = this.lambda(
        first,
        item,
        (result) => writer.as(this.operators.truth(result), BOOL),
        true,
      );
      return [
        `${test}(${text})`,
        method === "filter" ? own : method === "find" ? withOptional(item, true) : BOOL,
      ];
    }
    if (method === "map") {
      const { text, type } = this.lambda(first, item, (result) =>
        writer.alone(result, cellOf(item).name),
      );
      return [`map(${text})`, typeOfShape({ kind: "list", item: type })];
    }
    const { text } = writer.as(
      first,
      method === "join" ? STRING : withOptional(item, item.isOptional),
    );
    const kind = shapeOf(item)?.kind ?? "host";
    if (method === "join" && kind === "String" && !item.isOptional)
      return [`joined(${text})`, STRING];
    return method === "includes" && !/^(host|list|record)$/.test(kind)
      ? [`contains(${text})`, BOOL]
      : untranslatable();
  }
}
