import { warning } from "../../diagnostics/diagnostic.js";
import { stringValueOf, warnOfPlainText } from "../../syntax/literals.js";
import type { AnyNode, Token } from "../../syntax/tree.js";
import type { Expression } from "../model/chart.js";
import {
  BOOL,
  DOUBLE,
  type DataType,
  INT,
  LONG,
  STRING,
  describeType,
  unwrapped,
} from "../model/types.js";
import { LEAST_INT, MOST_INT, MOST_LONG } from "../model/values.js";
import { type Scope, refuse, spanOfNode } from "./scope.js";

/** `whole` is the number with its minus sign, if it has one. */
export function bindNumber(
  token: Token,
  whole: AnyNode,
  scope: Scope,
  wanted?: DataType,
): Expression | undefined {
  const span = spanOfNode(whole, scope);
  const value = (whole.kind === "prefix" ? -1 : 1) * Number(token.text);
  const isWhole = /^(0[xb].*|\d+)$/i.test(token.text);
  if (/^0\d+$/.test(token.text)) {
    const message = `${token.text.slice(0, 40)} is the decimal number ${Math.abs(value)}, and not an octal one.`;
    scope.problems.push(warning("leading-zero", span, message, "Write it in decimal or with 0x."));
  }
  if (isWhole && value >= LEAST_INT && value <= MOST_INT)
    return { kind: "value", value: value | 0, type: INT, span };
  const needsWhole = isWhole && !(wanted && unwrapped(wanted).kind === "Double");
  if (needsWhole)
    return Math.abs(value) <= MOST_LONG
      ? { kind: "value", value, type: LONG, span }
      : refuse(
          scope,
          "invalid-number",
          span,
          "This number does not fit a Long, which ends at 9007199254740991.",
          "Add .0 to make it a Double.",
        );
  return Number.isFinite(value)
    ? { kind: "value", value, type: DOUBLE, span }
    : refuse(
        scope,
        "invalid-number",
        span,
        "This number does not fit a Double.",
        "Write a smaller one.",
      );
}

export function bindLiteral(token: Token, scope: Scope, wanted?: DataType): Expression | undefined {
  const span = spanOfNode(token, scope);
  if (token.type === "number") return bindNumber(token, token, scope, wanted);
  if (token.type === "string") {
    warnOfPlainText(token, scope);
    return { kind: "value", value: stringValueOf(token), type: STRING, span };
  }
  if (token.text === "any") {
    return scope.allowsAny && wanted && unwrapped(wanted).kind === "host"
      ? { kind: "value", value: "any", type: unwrapped(wanted), span }
      : refuse(
          scope,
          "type-mismatch",
          span,
          "Only in a test does any stand for a value, and only of a host's type.",
          "Write a value.",
        );
  }
  if (token.text !== "nil")
    return { kind: "value", value: token.text === "true", type: BOOL, span };
  if (wanted?.kind === "optional") return { kind: "value", value: null, type: wanted, span };
  return wanted
    ? refuse(
        scope,
        "type-mismatch",
        span,
        `This is nil, which ${describeType(wanted)} never is.`,
        `Only an optional type, such as ${describeType(wanted)}?, has nil.`,
      )
    : refuse(
        scope,
        "type-mismatch",
        span,
        "Nothing says which type this nil has.",
        "Use it with a variable of an optional type.",
      );
}
