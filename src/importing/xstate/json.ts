// A machine's config as values with their places, and reading those from JSON.
import {
  type Node,
  type ParseError,
  createScanner,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { type Span, error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { type Decoded, legacyBytes } from "../../syntax/decode.js";
import { MAX_NESTING, tooDeep } from "../../syntax/limits.js";
import type { Annotation, Code } from "./script/code.js";

export interface Json {
  /** Of its key, if it has one. */
  readonly span: Span;
  /** At most one of these four is there. With none, it is `undefined`. */
  readonly value?: string | number | boolean | null;
  readonly items?: readonly Json[];
  /** In JavaScript's order, which puts whole numbers first. */
  readonly fields?: ReadonlyMap<string, Json>;
  readonly code?: Code;
  /** Where an object or a list has a spread or a key that cannot be worked out. */
  readonly gaps?: readonly Span[];
  /** What TypeScript says of it. */
  readonly annotation?: Annotation;
  /** Of the constant or the function that it comes from. */
  readonly name?: string;
}

export function isUndefined({ value, items, fields, code }: Json): boolean {
  return value === undefined && !items && !fields && !code;
}

/** A field that is `undefined` counts as absent. */
export function fieldOf(json: Json | undefined, key: string): Json | undefined {
  const field = json?.fields?.get(key);
  return field && !isUndefined(field) ? field : undefined;
}

/** XState takes one or a list in most places. */
export function itemsOf(json: Json | undefined): readonly Json[] {
  return json ? (json.items ?? [json]).filter((item) => !isUndefined(item)) : [];
}

export function textIn(json: Json | undefined, key?: string): string | undefined {
  const { value } = (key === undefined ? json : json?.fields?.get(key)) ?? {};
  return typeof value === "string" ? value : undefined;
}

/** The parser would overflow the stack. A state takes two levels. */
function refuseDeepNesting(source: Decoded): void {
  const scanner = createScanner(source.text, true);
  for (let depth = 0; scanner.getPosition() < source.text.length;) {
    scanner.scan();
    const start = scanner.getTokenOffset();
    const sign = source.text.charAt(start);
    depth = Math.max(
      depth + Number(sign === "{" || sign === "[") - Number(sign === "}" || sign === "]"),
      0,
    );
    if (depth > 2 * MAX_NESTING) throw new Failure([tooDeep({ source, start, end: start + 1 })]);
  }
}

/** Throws a `Failure` for text that is not JSON. */
export function readJson(source: Decoded): Json {
  refuseDeepNesting(source);
  const spanOf = ({ offset, length }: Pick<Node, "offset" | "length">): Span => ({
    source,
    start: offset,
    end: offset + length,
  });
  const errors: ParseError[] = [];
  const root = parseTree(source.text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (first || !root) {
    const reason = first
      ? printParseErrorCode(first.error)
          .replace(/(?<=.)[A-Z]/g, " $&")
          .toLowerCase()
      : "it is empty";
    const span = spanOf(first ?? { offset: 0, length: 0 });
    throw new Failure([
      error(
        "syntax",
        span,
        `This is not JSON: ${reason}.`,
        "Mend it, or import the machine's source file.",
      ),
    ]);
  }
  const convert = (node: Node, span = spanOf(node)): Json => {
    const { type, children = [] } = node;
    if (type === "string" && source.hasLegacyBytes && String(node.value).includes("\uFFFD"))
      throw new Failure([legacyBytes(span)]);
    if (type === "array") return { span, items: children.map((item) => convert(item)) };
    if (type !== "object") return { span, value: node.value as Json["value"] };
    const fields = children.map(
      ({ children: [key = node, value = node] = [] }) =>
        [String(convert(key).value), convert(value, spanOf(key))] as const,
    );
    return { span, fields: new Map(Object.entries(Object.fromEntries(fields))) };
  };
  return convert(root);
}
