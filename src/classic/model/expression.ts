import type { Span } from "../../diagnostics/diagnostic.js";
import { numberType } from "./numbers.js";
import type { ValueType } from "./types.js";

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

export type Expression = { readonly span: Span } & (
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "number"; readonly text: string }
  | { readonly kind: "bool"; readonly value: boolean }
  | { readonly kind: "nil" }
  | { readonly kind: "parameter"; readonly name: string; readonly type: ValueType }
  | { readonly kind: "enum"; readonly type: string; readonly value: string }
  | Reference
  /** SMC's `emptyStateStack()`, as a statement of a machine that pushes. `name` is its spelling. */
  | { readonly kind: "emptyStack"; readonly name: string }
  | { readonly kind: "not"; readonly operand: Expression }
  | {
      readonly kind: "compare";
      readonly operator: Comparison;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: "logic";
      readonly operator: "&&" | "||";
      readonly operands: readonly Expression[];
    }
);

/** A dotted path, read or called, whose meaning lies outside the machine. */
export interface Reference {
  readonly kind: "reference";
  /** Where the path starts: at the impl, at an event parameter (its first word), or in the host's scope. */
  readonly root: "impl" | "parameter" | "host";
  readonly path: readonly string[];
  /** Present for a call. */
  readonly args?: readonly Expression[];
}

function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "reference":
      return expression.args ?? [];
    case "not":
      return [expression.operand];
    case "compare":
      return [expression.left, expression.right];
    case "logic":
      return expression.operands;
    case "string":
    case "number":
    case "bool":
    case "nil":
    case "parameter":
    case "enum":
    case "emptyStack":
      return [];
  }
}

/** The expressions and everything inside them, in reading order. */
export function flatten(expressions: readonly Expression[], into: Expression[] = []): Expression[] {
  for (const expression of expressions) {
    into.push(expression);
    flatten(childrenOf(expression), into);
  }
  return into;
}

export function parametersUsed(expressions: readonly Expression[]): Set<string> {
  return new Set(
    flatten(expressions).flatMap((part) => {
      if (part.kind === "parameter") return [part.name];
      return part.kind === "reference" && part.root === "parameter" ? part.path.slice(0, 1) : [];
    }),
  );
}

export function isCall(expression: Expression): boolean {
  return expression.kind === "reference" && expression.args !== undefined;
}

export function isLiteral({ kind }: Expression): boolean {
  return (
    kind === "string" || kind === "number" || kind === "bool" || kind === "nil" || kind === "enum"
  );
}

export function isOrdering(operator: Comparison): boolean {
  return operator !== "==" && operator !== "!=";
}

/** The type that the source alone settles. What the impl or the host supplies has none. */
export function typeOf(expression: Expression): ValueType | undefined {
  switch (expression.kind) {
    case "string":
      return { kind: "String" };
    case "number":
      return numberType(expression.text);
    case "parameter":
      return expression.type;
    case "enum":
      return { kind: "enum", name: expression.type };
    case "bool":
    case "not":
    case "compare":
    case "logic":
      return { kind: "Bool" };
    case "nil":
    case "emptyStack":
    case "reference":
      return undefined;
  }
}
