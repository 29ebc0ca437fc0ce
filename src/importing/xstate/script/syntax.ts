// JavaScript and TypeScript as trees. Nothing in them is ever run.
import type { Function as FunctionNode, Node, Program, TSType } from "@babel/types";
import { parse } from "@babel/parser";
import { type SourceText, type Span, error, startOf } from "../../../diagnostics/diagnostic.js";
import { Failure, messageOf } from "../../../diagnostics/failure.js";
import { tooDeep } from "../../../syntax/limits.js";

export function parseScript(source: SourceText): Program {
  const [isTyped, hasMarkup] = [
    /\.[cm]?tsx?$/i.test(source.path),
    !/\.[cm]?ts$/i.test(source.path),
  ];
  try {
    return parse(source.text, {
      ...{ sourceType: "unambiguous", attachComment: false, allowUndeclaredExports: true },
      ...{ allowReturnOutsideFunction: true, allowAwaitOutsideFunction: true },
      plugins: [
        "decorators-legacy",
        ...(isTyped ? (["typescript"] as const) : []),
        ...(hasMarkup ? (["jsx"] as const) : []),
      ],
    }).program;
  } catch (thrown) {
    if (thrown instanceof RangeError) throw new Failure([tooDeep(startOf(source))]);
    const { pos: start = 0 } = thrown as { pos?: number };
    const message = `This is not ${isTyped ? "TypeScript" : "JavaScript"}: ${messageOf(thrown).replace(/\.? \(\d+:\d+\)$/, "")}.`;
    throw new Failure([
      error("syntax", { source, start, end: start + 1 }, message, "Mend it in the original."),
    ]);
  }
}

export function spanIn(source: SourceText, { start, end }: Node): Span {
  return { source, start: start ?? 0, end: end ?? 0 };
}

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value;
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const value of Object.values(node) as unknown[])
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
  return children;
}

/** The node and all inside it, in written order, each with its parent. */
export function* nodesIn(top: Node): Generator<readonly [Node, Node | undefined]> {
  const waiting: (readonly [Node, Node | undefined])[] = [[top, undefined]];
  for (let next; (next = waiting.pop());) {
    yield next;
    for (const child of childrenOf(next[0]).reverse()) waiting.push([child, next[0]]);
  }
}

/** Without `as`, `satisfies` and `!`. */
export function bare(node: Node): Node {
  const isWrapped =
    node.type === "TSAsExpression" ||
    node.type === "TSSatisfiesExpression" ||
    node.type === "TSNonNullExpression" ||
    node.type === "TSTypeAssertion";
  return isWrapped ? bare(node.expression) : node;
}

export function isFunction(node: Node): node is FunctionNode {
  return /^((Arrow)?FunctionExpression|FunctionDeclaration|ObjectMethod|Class(Private)?Method)$/.test(
    node.type,
  );
}

export function isMember(
  node: Node,
): node is Node & { type: "MemberExpression" | "OptionalMemberExpression" } {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

export function isCall(
  node: Node,
): node is Node & { type: "CallExpression" | "OptionalCallExpression" } {
  return node.type === "CallExpression" || node.type === "OptionalCallExpression";
}

/** Of a name, a string or a number, as a key or after a dot. */
export function plainKeyOf(key: Node, isComputed = false): string | undefined {
  if (key.type === "Identifier") return isComputed ? undefined : key.name;
  return key.type === "StringLiteral" || key.type === "NumericLiteral"
    ? String(key.value)
    : undefined;
}

/** `f` for `f(…)` and for `a.b.f(…)`. */
export function calledNameOf(node: Node): string | undefined {
  const callee = isCall(node) ? bare(node.callee) : undefined;
  return (
    callee && (isMember(callee) ? plainKeyOf(callee.property, callee.computed) : plainKeyOf(callee))
  );
}

/** The statements of a block, or else the one that stands in its place. */
export function bodyOf(node: Node | null | undefined): readonly Node[] {
  return node?.type === "BlockStatement" ? node.body : node ? [node] : [];
}

/** The type after a colon. */
export function typeAfter(annotation: Node | null | undefined): TSType | undefined {
  return annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
}

/** Each name that a pattern binds, with the keys that lead to its value. Without keys, the way there is not plain. */
export function namesInPattern(
  pattern: Node,
  keys: readonly string[] | null = [],
): [string, readonly string[] | undefined][] {
  if (pattern.type === "Identifier") return [[pattern.name, keys ?? undefined]];
  if (pattern.type === "AssignmentPattern") return namesInPattern(pattern.left, null);
  if (pattern.type === "RestElement") return namesInPattern(pattern.argument, null);
  if (pattern.type === "ArrayPattern")
    return pattern.elements.flatMap((each, index) =>
      each ? namesInPattern(each, keys && [...keys, String(index)]) : [],
    );
  if (pattern.type !== "ObjectPattern") return [];
  return pattern.properties.flatMap((each) => {
    if (each.type === "RestElement") return namesInPattern(each);
    const key = plainKeyOf(each.key, each.computed);
    return namesInPattern(each.value, keys && key !== undefined ? [...keys, key] : null);
  });
}
