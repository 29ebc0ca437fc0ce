// The ECMAScript expressions that a chart has too. They are parsed, and never run.
import {
  type AnyNode,
  type BinaryExpression,
  type LogicalExpression,
  type UnaryExpression,
  parse,
} from "acorn";
import { RANKS } from "../../chart/model/code.js";
import { fitsInt, literalOf } from "../literals.js";

export type ScriptType = "boolean" | "number" | "string";

export interface Translated {
  readonly text: string;
  readonly type: ScriptType;
  /** Of its outermost operator. */
  readonly rank?: number;
}

/** Its message completes "it …". */
export class Untranslatable extends Error {}

export interface ScriptScope {
  data(id: string): Translated | undefined;
  /** The chart's name for a state. */
  state(id: string): string | undefined;
}

/** Longer expressions could be nested past any stack. */
const LONGEST = 2000;
const TIGHTEST = 9;

function inBrackets({ text, rank = TIGHTEST }: Translated, least: number): string {
  return rank < least ? `(${text})` : text;
}

function joined(
  left: Translated,
  operator: keyof typeof RANKS,
  right: Translated,
  type: ScriptType,
): Translated {
  const rank = RANKS[operator];
  const text = `${inBrackets(left, rank)} ${operator} ${inBrackets(right, rank + 1)}`;
  if (text.length > LONGEST * 10) throw new Untranslatable("is too long");
  return { text, type, rank };
}

export function parseScript(text: string): AnyNode {
  if (text.length > LONGEST) throw new Untranslatable("is too long");
  try {
    const { body } = parse(`(${text.replace(/;\s*$/, "")}\n)`, { ecmaVersion: "latest" });
    if (body.length === 1 && body[0]?.type === "ExpressionStatement") return body[0].expression;
  } catch {
    // It is refused below.
  }
  throw new Untranslatable("is no ECMAScript expression");
}

export class Script {
  /** It has met a division, or a number that is no Int. */
  needsDoubles = false;

  /** ECMAScript has one kind of number. A chart gets Ints for all of them, or Doubles for all. */
  constructor(readonly usesDoubles: boolean) {}

  value(node: AnyNode, scope: ScriptScope): Translated {
    if (node.type === "Literal") return this.literal(node.value);
    if (node.type === "UnaryExpression") return this.unary(node, scope);
    if (node.type === "BinaryExpression") return this.binary(node, scope);
    if (node.type === "LogicalExpression")
      return this.logic(node, (operand) => this.value(operand, scope));
    if (node.type === "Identifier") {
      const data = scope.data(node.name);
      if (data) return data;
      throw new Untranslatable(`uses ${node.name}, which is no data with a value here`);
    }
    const isIn =
      node.type === "CallExpression" &&
      node.callee.type === "Identifier" &&
      node.callee.name === "In";
    if (!isIn) throw new Untranslatable("has more than data, literals, operators and In()");
    const [id] = node.arguments;
    const state =
      id?.type === "Literal" && typeof id.value === "string" ? scope.state(id.value) : undefined;
    if (state === undefined) throw new Untranslatable("gives In() no id of a state");
    return { text: `in(${state})`, type: "boolean" };
  }

  /** Whether the value is truthy. */
  condition(node: AnyNode, scope: ScriptScope): Translated {
    if (node.type === "LogicalExpression")
      return this.logic(node, (operand) => this.condition(operand, scope));
    const value = this.value(node, scope);
    if (value.type === "boolean") return value;
    const compared = (operator: keyof typeof RANKS): Translated =>
      joined(value, operator, this.literal(value.type === "string" ? "" : 0), "boolean");
    // NaN differs from 0, and is falsy.
    return value.type === "number" && this.usesDoubles
      ? joined(compared("<"), "||", compared(">"), "boolean")
      : compared("!=");
  }

  literal(value: unknown): Translated {
    const text = literalOf(value, this.usesDoubles);
    if (text === undefined) throw new Untranslatable("has a literal that a chart cannot spell");
    if (typeof value === "number" && !fitsInt(value)) this.needsDoubles = true;
    return { text, type: typeof value as ScriptType };
  }

  private unary({ operator, argument }: UnaryExpression, scope: ScriptScope): Translated {
    if (operator === "!")
      return { text: `!${inBrackets(this.condition(argument, scope), TIGHTEST)}`, type: "boolean" };
    const operand = this.value(argument, scope);
    if (operand.type !== "number" || (operator !== "-" && operator !== "+"))
      throw new Untranslatable(`has ${operator} before a ${operand.type}`);
    return operator === "+"
      ? operand
      : { text: `-${inBrackets(operand, TIGHTEST)}`, type: "number" };
  }

  private logic(
    { operator, left, right }: LogicalExpression,
    translate: (operand: AnyNode) => Translated,
  ): Translated {
    const [a, b] = [translate(left), translate(right)];
    if (operator !== "??" && a.type === "boolean" && b.type === "boolean")
      return joined(a, operator, b, "boolean");
    throw new Untranslatable(`uses ${operator} to pick a value`);
  }

  private binary({ operator, left, right }: BinaryExpression, scope: ScriptScope): Translated {
    const [a, b] = [this.value(left, scope), this.value(right, scope)];
    const own = operator.replace(/^([=!]=)=$/, "$1") as keyof typeof RANKS;
    const isEquality = own === "==" || own === "!=";
    const fits = isEquality || a.type === "number" || (a.type === "string" && own === "+");
    if (!Object.hasOwn(RANKS, own) || a.type !== b.type || !fits)
      throw new Untranslatable(`has ${operator} between a ${a.type} and a ${b.type}`);
    if (own === "%" && this.usesDoubles)
      throw new Untranslatable("has %, and this file's numbers need Doubles");
    if (own === "%" && !/^-?[1-9]\d*$/.test(b.text))
      throw new Untranslatable("has % with a divisor that may be 0");
    if (own === "/") this.needsDoubles = true;
    return joined(a, own, b, isEquality || /[<>]/.test(own) ? "boolean" : a.type);
  }
}
