import { MAX_DIAGNOSTICS, type Span, error } from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { MAX_NESTING, tooDeep } from "../../../syntax/limits.js";
import { type Group, endOf, soundItems, tokensOf } from "../../../syntax/tree.js";
import type { Comparison, Expression } from "../../model/expression.js";
import type { ValueType } from "../../model/types.js";
import { type CodeNode, type NameNode, wordsIn } from "../syntax/tree.js";
import type { Context, EnumSymbol } from "./context.js";
import { bindLiteral } from "./literals.js";

/** What gives the words of pseudo code their meaning. */
export interface Scope {
  readonly context: Pick<Context, "source" | "problems" | "enums" | "pushes">;
  readonly parameters?: ReadonlyMap<string, ValueType>;
}

function bindEnumValue(symbol: EnumSymbol, name: string, span: Span, scope: Scope): Expression {
  const { problems } = scope.context;
  const earlier = symbol.values.get(name);
  if (!symbol.isListed) {
    if (!earlier || earlier.span.start > span.start) symbol.values.set(name, { name, span });
  } else if (!earlier && problems.length < MAX_DIAGNOSTICS) {
    const hint = didYouMean(name, symbol.values.keys()) ?? `Add it to %enum ${symbol.name}.`;
    problems.push(error("unknown-value", span, `${symbol.name} has no value ${name}.`, hint));
  }
  return { kind: "enum", type: symbol.name, value: name, span };
}

/** A name that is read, or called with `args`. `end` is where that ends. */
function bindName(
  node: NameNode,
  args: Expression[] | undefined,
  end: number,
  scope: Scope,
): Expression {
  const words = wordsIn(node);
  const path = words.map(({ text }) => text);
  const span = { source: scope.context.source, start: words[0]?.offset ?? end, end };
  const [first = "", second] = path;
  if (args && second === undefined && !first.includes("::"))
    return { kind: "reference", root: "impl", path, args, span };
  const type = scope.parameters?.get(first);
  if (type) {
    return second === undefined
      ? { kind: "parameter", name: first, type, span }
      : { kind: "reference", root: "parameter", path, args, span };
  }
  if (first === "ctxt") return { kind: "reference", root: "impl", path: path.slice(1), args, span };
  if (second === undefined) {
    if (first === "true" || first === "false")
      return { kind: "bool", value: first === "true", span };
    if (first === "nil" || first === "null") return { kind: "nil", span };
  }
  const symbol = scope.context.enums.get(first);
  return symbol && second !== undefined && path.length === 2 && !args
    ? bindEnumValue(symbol, second, span, scope)
    : { kind: "reference", root: "host", path, args, span };
}

/** A chain such as `a || b || c` is one list, so that its length does not count as nesting. */
function chainOf(code: CodeNode, operator: string): CodeNode[] {
  const operands: CodeNode[] = [];
  let rest = withoutBrackets(code);
  for (
    ;
    rest.kind === "binary" && rest.operator.text === operator;
    rest = withoutBrackets(rest.left)
  )
    operands.push(rest.right);
  operands.push(rest);
  return operands.reverse();
}

function withoutBrackets(code: CodeNode): Exclude<CodeNode, { kind: "brackets" }> {
  let inner = code;
  while (inner.kind === "brackets") inner = inner.inner;
  return inner;
}

/** Throws a `Failure` past the limit of nesting. */
export function bindExpression(written: CodeNode, scope: Scope, depth = 0): Expression {
  const { source } = scope.context;
  const code = withoutBrackets(written);
  if (depth > MAX_NESTING) {
    const start = tokensOf(code)[0]?.offset ?? 0;
    throw new Failure([tooDeep({ source, start, end: start + 1 })]);
  }
  const inner = (part: CodeNode): Expression => bindExpression(part, scope, depth + 1);
  const spanning = (parts: readonly Expression[]): Span => ({
    source,
    start: parts[0]?.span.start ?? 0,
    end: parts.at(-1)?.span.end ?? 0,
  });
  switch (code.kind) {
    case "literal":
      return bindLiteral(code.token, scope.context);
    case "name":
      return bindName(code, undefined, endOf(code.word), scope);
    case "call": {
      const { items, open, close = open } = code.args;
      return bindName(code.name, soundItems(items).map(inner), endOf(close), scope);
    }
    case "not": {
      const operand = inner(code.operand);
      const span = { source, start: code.sign.offset, end: operand.span.end };
      return { kind: "not", operand, span };
    }
    case "binary": {
      const operator = code.operator.text;
      if (operator === "&&" || operator === "||") {
        const operands = chainOf(code, operator).map(inner);
        return { kind: "logic", operator, operands, span: spanning(operands) };
      }
      const [left, right] = [inner(code.left), inner(code.right)];
      const span = spanning([left, right]);
      return { kind: "compare", operator: operator as Comparison, left, right, span };
    }
  }
}

/** The name in `emptyStateStack()`, if the statement is that call, with a capital or without. */
function emptyStackName(code: CodeNode): string | undefined {
  const isBareCall = code.kind === "call" && !code.name.owner && code.args.items.length === 0;
  return isBareCall && /^[eE]mptyStateStack$/.test(code.name.word.text)
    ? code.name.word.text
    : undefined;
}

export function bindAction(action: Group<CodeNode> | undefined, scope: Scope): Expression[] {
  return soundItems(action?.items).map((code) => {
    const statement = bindExpression(code, scope);
    const name = scope.context.pushes ? emptyStackName(code) : undefined;
    return name === undefined ? statement : { kind: "emptyStack", name, span: statement.span };
  });
}
