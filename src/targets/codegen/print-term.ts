import type { Comparison, Expression, Reference } from "../../model/expression.js";

export interface Operand {
  readonly expression: Expression;
  /** As an argument. */
  readonly text: string;
  /** Bracketed if it has an operator. */
  readonly tight: string;
}

/** How a language writes pseudo code. */
export interface ExpressionStyle {
  readonly words: Readonly<Record<"true" | "false" | "nil" | "not" | "&&" | "||", string>>;
  /** The expression that holds the impl. */
  readonly impl: string;
  string(value: string): string;
  number?(text: string): string;
  /** The local variable for an event parameter. */
  parameter(name: string): string;
  implMember(name: string): string;
  enumValue(type: string, value: string): string;
  /** A comparison that the plain operator would get wrong. */
  compare?(operator: Comparison, left: Operand, right: Operand): string | undefined;
  /** An expression whose value decides what runs next. */
  condition?(expression: Expression, text: string): string;
}

function printReference({ root, path, args }: Reference, style: ExpressionStyle): string {
  let name = root === "impl" ? style.impl : "";
  for (const word of path) {
    if (root === "impl") name += `.${style.implMember(word)}`;
    else if (name !== "") name += `.${word}`;
    else name = root === "parameter" ? style.parameter(word) : word;
  }
  if (!args?.length) return args ? `${name}()` : name;
  // `f(a < b, c > (d))` would read as a generic call.
  const opensGeneric = (argument: Expression, index: number): boolean =>
    argument.kind !== "string" && index < args.length - 1;
  const printed = args.map((argument, index) => {
    const text = printExpression(argument, style);
    return opensGeneric(argument, index) && / < [A-Za-z_][\w.]*$/.test(text) ? `(${text})` : text;
  });
  return `${name}(${printed.join(", ")})`;
}

function operand(expression: Expression, style: ExpressionStyle): Operand {
  const text = printExpression(expression, style);
  const bare =
    expression.kind !== "not" && expression.kind !== "compare" && expression.kind !== "logic";
  return { expression, text, tight: bare ? text : `(${text})` };
}

/** An expression that a guard or a logical operator tests. */
export function printCondition(expression: Expression, style: ExpressionStyle): string {
  const text = printExpression(expression, style);
  return style.condition?.(expression, text) ?? text;
}

/** Languages rank and chain comparisons and `!` differently, so those are always bracketed inside each other. */
export function printExpression(expression: Expression, style: ExpressionStyle): string {
  switch (expression.kind) {
    case "string":
      return style.string(expression.value);
    case "number":
      return style.number?.(expression.text) ?? expression.text;
    case "bool":
      return style.words[expression.value ? "true" : "false"];
    case "nil":
      return style.words.nil;
    case "parameter":
      return style.parameter(expression.name);
    case "enum":
      return style.enumValue(expression.type, expression.value);
    case "reference":
      return printReference(expression, style);
    case "emptyStack":
      return `${style.impl}.${style.implMember(expression.name)}()`;
    case "not":
      return style.words.not + operand(expression.operand, style).tight;
    case "compare": {
      const [left, right] = [operand(expression.left, style), operand(expression.right, style)];
      return (
        style.compare?.(expression.operator, left, right) ??
        `${left.tight} ${expression.operator} ${right.tight}`
      );
    }
    case "logic":
      return expression.operands
        .map((part) =>
          part.kind === "logic" ? `(${printCondition(part, style)})` : printCondition(part, style),
        )
        .join(` ${style.words[expression.operator]} `);
  }
}

/** `==` or `!=` by a function of the engine's. */
export function callEqual(
  engine: string,
  operator: Comparison,
  left: Operand,
  right: Operand,
): string {
  return `${operator === "!=" ? "!" : ""}${engine}.equal(${left.text}, ${right.text})`;
}
