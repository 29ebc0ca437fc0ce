import type { SourceText, Span } from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import type { Comparison, Expression } from "../../../model/expression.js";
import type { Named, Parameter } from "../../../model/machine.js";
import { MAX_NESTING, tooDeep } from "../../limits.js";
import { type Code, list } from "../syntax/tree.js";

/** What gives the words of pseudo code their meaning. */
export interface Scope {
  readonly source: SourceText;
  readonly parameters: readonly Parameter[];
  /** Each enum's values. A value is added where it is first used. */
  readonly enums: ReadonlyMap<string, Map<string, Named>>;
}

const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  "\\": "\\",
  '"': '"',
};

function literal(text: string, span: Span): Expression {
  if (text.startsWith('"')) {
    return {
      kind: "string",
      value: text
        .slice(1, -1)
        .replace(/\\([nrt\\"])/g, (_, letter: string) => ESCAPES[letter] ?? letter),
      span,
    };
  }
  // A leading zero means octal in Java and nothing in Swift, and Swift has no `0X`.
  return {
    kind: "number",
    text: text.replace(/^(-?)0+(?=\d)/, "$1").replace(/^-?0[XB]/, (prefix) => prefix.toLowerCase()),
    span,
  };
}

function reference(
  path: string[],
  args: Expression[] | undefined,
  span: Span,
  scope: Scope,
): Expression {
  const [first = "", second] = path;
  if (args && second === undefined && !first.includes("::"))
    return { kind: "reference", root: "impl", path, args, span };
  const parameter = scope.parameters.find(({ name }) => name === first);
  if (parameter) {
    return second === undefined
      ? { kind: "parameter", name: first, type: parameter.type, span }
      : { kind: "reference", root: "parameter", path, args, span };
  }
  if (first === "ctxt") return { kind: "reference", root: "impl", path: path.slice(1), args, span };
  if (second === undefined) {
    if (first === "true" || first === "false")
      return { kind: "bool", value: first === "true", span };
    if (first === "nil" || first === "null") return { kind: "nil", span };
  }
  const values = scope.enums.get(first);
  if (values && second !== undefined && path.length === 2 && !args) {
    const earlier = values.get(second);
    if (!earlier || earlier.span.start > span.start) values.set(second, { name: second, span });
    return { kind: "enum", type: first, value: second, span };
  }
  return { kind: "reference", root: "host", path, args, span };
}

export function toExpression(code: Code, scope: Scope, depth = 0): Expression {
  const span = { source: scope.source, start: code.start, end: code.end };
  if (depth > MAX_NESTING) throw new Failure([tooDeep(span)]);
  const inner = (part: Code): Expression => toExpression(part, scope, depth + 1);
  const from = (first: Expression | undefined): Span => ({
    ...span,
    start: first?.span.start ?? span.start,
  });
  switch (code.kind) {
    case "literal":
      return literal(code.token.text, span);
    case "reference": {
      const tokens = list(code.path);
      const args = code.args === undefined ? undefined : list(code.args).map(inner);
      return reference(
        tokens.map(({ text }) => text),
        args,
        { source: span.source, start: tokens[0]?.offset ?? span.start, end: span.end },
        scope,
      );
    }
    case "not":
      return { kind: "not", operand: inner(code.operand), span };
    case "binary": {
      const { operator } = code;
      if (operator !== "&&" && operator !== "||") {
        const left = inner(code.left);
        return {
          kind: "compare",
          operator: operator as Comparison,
          left,
          right: inner(code.right),
          span: from(left),
        };
      }
      // A chain is one list, so that its length does not count as nesting.
      const parts: Code[] = [];
      let rest: Code = code;
      for (; rest.kind === "binary" && rest.operator === operator; rest = rest.left)
        parts.push(rest.right);
      const operands = [rest, ...parts.reverse()].map(inner);
      return { kind: "logic", operator, operands, span: from(operands[0]) };
    }
  }
}
