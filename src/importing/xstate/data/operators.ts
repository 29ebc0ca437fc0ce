// JavaScript's operators, where a chart has one that gives the same.
import { operated } from "../script/constants.js";
import {
  type Shape,
  type Type,
  isNumber,
  shapeOf,
  typeOfShape,
  untranslatable,
  withOptional,
} from "./types.js";
import {
  BOOL,
  STRING,
  type Term,
  UNARY,
  type Value,
  type Writer,
  inBrackets,
  joined,
  term,
} from "./values.js";

export const literal = (value: string | number | boolean | null): Value => ({
  kind: "literal",
  value,
});

export function not(test: Value): Value {
  if (test.kind !== "term") return literal(test.kind === "literal" && !test.value);
  const [, subject] = /^([\w.?]+) != nil$/.exec(test.text) ?? [];
  if (subject !== undefined) return { ...test, text: `${subject} == nil` };
  return term(`!${inBrackets(test, UNARY)}`, BOOL, UNARY);
}

/** Each is a Bool or a literal. The second is not looked at where the first decides. */
export function logic(operator: "&&" | "||", left: Value, second: () => Value): Value {
  const decides = (value: Value): boolean =>
    value.kind === "literal" && Boolean(value.value) === (operator === "||");
  if (decides(left)) return left;
  const right = second();
  if (left.kind !== "term" || decides(right)) return right;
  return right.kind === "term" ? joined(left, operator, right) : left;
}

export function choice(test: Value, yes: () => Value, no: () => Value): Value {
  if (test.kind === "term") return { kind: "choice", test, yes, no };
  return test.kind === "literal" && !test.value ? no() : yes();
}

export class Operators {
  constructor(private readonly writer: Writer) {}

  /** Whether JavaScript takes it for true, as a Bool or a literal. */
  truth(value: Value): Value {
    if (value.kind === "choice") {
      const [{ test }, yes, no] = [value, this.truth(value.yes()), this.truth(value.no())];
      if (yes.kind === "literal")
        return yes.value ? logic("||", test, () => no) : logic("&&", not(test), () => no);
      if (no.kind === "literal")
        return no.value ? logic("||", not(test), () => yes) : logic("&&", test, () => yes);
      return this.writer.as(
        choice(
          test,
          () => yes,
          () => no,
        ),
        BOOL,
      );
    }
    if (value.kind !== "term") return literal(value.kind !== "literal" || Boolean(value.value));
    const [{ type }, kind] = [value, shapeOf(value.type)?.kind];
    if (kind === undefined && !type.isOptional) {
      this.writer.learner.guess(type, { kind: "Bool" });
      untranslatable();
    }
    if (kind === "Bool") return type.isOptional ? joined(value, "==", term("true", BOOL)) : value;
    const shape = shapeOf(type);
    if (shape?.kind === "enum" && [...shape.values.keys()].some((each) => !each)) untranslatable();
    if (kind !== "String" && !isNumber(type))
      return type.isOptional ? joined(value, "!=", term("nil", type)) : literal(true);
    const own = this.writer.present({ ...value, isSure: true });
    // NaN is false too.
    if (kind === "Double")
      return joined(term(`${inBrackets(own, UNARY + 1)}.abs`, type), ">", term("0", type));
    return joined(own, "!=", term(kind === "String" ? '""' : "0", type));
  }

  /** `a && b`, `a || b` and `a ?? b`, for their values. */
  either(operator: "&&" | "||" | "??", left: Value, right: () => Value): Value {
    const { writer } = this;
    if (left.kind === "choice") return this.either(operator, writer.alone(left), right);
    if (operator !== "??") {
      const test = this.truth(left);
      // A value that is true is not nil.
      const sure = left.kind === "term" ? { ...left, isSure: true } : left;
      if (left.kind === "term" && test === left) {
        const other = right();
        const isBool =
          other.kind === "term"
            ? shapeOf(other.type)?.kind === "Bool" && !other.type.isOptional
            : other.kind === "literal" && typeof other.value === "boolean";
        if (isBool) return logic(operator, left, () => other);
      }
      return operator === "||" ? choice(test, () => sure, right) : choice(test, right, () => left);
    }
    if (left.kind !== "term")
      return left.kind === "literal" && left.value === null ? right() : left;
    if (!left.type.isDeclared) writer.learner.makeOptional(left.type);
    if (!left.type.isOptional) return left;
    const other = right();
    if (other.kind === "literal" && other.value === null) return left;
    const fallback = this.beside(other, left.type);
    const type = withOptional(left.type, fallback.type.isOptional);
    return { ...joined(left, "??", fallback, type), isSure: fallback.isSure };
  }

  binary(operator: string, left: Value, right: Value): Value {
    const isEqual = /^[=!]==?$/.test(operator) ? operator.startsWith("=") : undefined;
    if (left.kind === "literal" && right.kind === "literal") {
      const value = operated(
        isEqual === undefined ? operator : isEqual ? "===" : "!==",
        left.value,
        right.value,
      );
      if (value !== undefined) return literal(value);
    }
    if (isEqual !== undefined) return this.equality(isEqual, left, right);
    if (operator === "+" && [left, right].some((each) => this.isText(each)))
      return joined(this.text(left), "+", this.text(right), STRING);
    if (
      operator === "+" &&
      [left, right].every((each) => each.kind === "term" && !shapeOf(each.type))
    )
      untranslatable();
    const [a, b] = [this.number(left), this.number(right)];
    if (operator === "<" || operator === "<=" || operator === ">" || operator === ">=")
      return joined(a, operator, b);
    const isWhole = [a, b].every(({ type }) => shapeOf(type)?.kind === "Int");
    const type = typeOfShape({ kind: isWhole && operator !== "/" ? "Int" : "Double" });
    if (operator === "+" || operator === "-" || operator === "*")
      return joined(a, operator, b, type);
    if (operator === "%" && isWhole && right.kind === "literal" && right.value !== 0)
      return joined(a, "%", b, type);
    if (operator !== "/") return untranslatable();
    if (!isWhole) return joined(a, "/", b, type);
    return right.kind === "literal"
      ? joined(a, "/", this.writer.as(right, type), type)
      : joined(joined(a, "*", term("1.0", type), type), "/", b, type);
  }

  number(value: Value): Term {
    this.expect(value, { kind: "Double" });
    const own = this.writer.present(value);
    return isNumber(own.type) ? own : untranslatable();
  }

  /** As a template has it. A chart writes only whole numbers as JavaScript does. */
  text(value: Value): Term {
    if (value.kind === "literal") return this.writer.as(literal(String(value.value)), STRING);
    this.expect(value, { kind: "String" });
    const own = this.writer.present(value);
    const kind = shapeOf(own.type)?.kind;
    return kind === "String"
      ? own
      : kind === "Int"
        ? term(`${inBrackets(own, UNARY + 1)}.text`, STRING)
        : untranslatable();
  }

  /** Gives this shape to a value whose type is still unknown. */
  expect(value: Value, shape: Shape): void {
    if (value.kind === "term" && !shapeOf(value.type)) this.writer.learner.learn(value.type, shape);
  }

  private isText(value: Value): boolean {
    if (value.kind === "choice") return this.isText(value.yes());
    return value.kind === "term"
      ? shapeOf(value.type)?.kind === "String"
      : value.kind === "literal" && typeof value.value === "string";
  }

  /** A value that meets one of this type. */
  private beside(value: Value, type: Type): Term {
    if (!shapeOf(type) && value.kind === "literal" && typeof value.value === "number")
      this.writer.learner.learn(type, { kind: "Double" });
    return this.writer.as(value, withOptional(type, true));
  }

  private equality(isEqual: boolean, left: Value, right: Value): Value {
    const { writer } = this;
    if (left.kind === "literal" && right.kind !== "literal")
      return this.equality(isEqual, right, left);
    const [own, operator] = [writer.alone(left), isEqual ? "==" : "!="] as const;
    if (right.kind === "literal" && right.value === null) {
      if (!own.type.isDeclared) writer.learner.makeOptional(own.type);
      return own.type.isOptional ? joined(own, operator, term("nil", own.type)) : literal(!isEqual);
    }
    const other =
      isNumber(own.type) && !own.type.isOptional
        ? this.number(right)
        : this.beside(right, own.type);
    // JavaScript compares objects by identity, and a chart by what they hold.
    const kind = shapeOf(own.type)?.kind;
    if (kind === undefined) writer.learner.guess(own.type, { kind: "String" });
    return kind === undefined || kind === "list" || kind === "record" || kind === "host"
      ? untranslatable()
      : joined(own, operator, other);
  }
}
