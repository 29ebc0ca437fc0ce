import { type ParsedNode, isAlias, isMap, isSeq, parseDocument } from "yaml";
import { type Diagnostic, type Span, error, startOf } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { lineOf } from "../../diagnostics/problem.js";
import { CURLY_QUOTE, type Decoded, curlyQuote, legacyBytes } from "../decode.js";
import { MAX_BYTES, MAX_NESTING, tooDeep } from "../limits.js";
import { prepareYaml, tabIndent } from "./prepare.js";

/** A YAML document with places, its aliases and merge keys resolved. */
export type YamlNode = YamlScalar | YamlList | YamlMap;

interface Placed {
  readonly span: Span;
  /** Roughly the characters that it takes with every alias written out. */
  readonly size: number;
  readonly height: number;
}

export interface YamlScalar extends Placed {
  readonly kind: "scalar";
  /** As written, so that `ON` and `null` can be names. */
  readonly text: string;
  readonly value: unknown;
}

export interface YamlList extends Placed {
  readonly kind: "list";
  readonly items: readonly YamlNode[];
}

export interface YamlMap extends Placed {
  readonly kind: "map";
  readonly entries: ReadonlyMap<string, { readonly key: YamlScalar; readonly value: YamlNode }>;
}

function measure(span: Span, children: readonly YamlNode[]): Placed {
  const size = children.reduce((sum, child) => sum + child.size, 1);
  const height = children.reduce((most, child) => Math.max(most, child.height), 0) + 1;
  if (height > MAX_NESTING) throw new Failure([tooDeep(span)]);
  if (size > MAX_BYTES) {
    throw new Failure([
      error(
        "too-large",
        span,
        "With its aliases written out, this is over the limit of 8 MB.",
        "Use fewer aliases.",
      ),
    ]);
  }
  return { span, size, height };
}

function convert(root: ParsedNode | null, source: Decoded, problems: Diagnostic[]): YamlNode {
  const anchors = new Map<string, YamlNode>();

  const toMap = (
    pairs: readonly { key: ParsedNode | null; value: ParsedNode | null }[],
    span: Span,
    depth: number,
  ): YamlMap => {
    const entries = new Map<string, { key: YamlScalar; value: YamlNode }>();
    const own = new Map<string, YamlScalar>();
    for (const pair of pairs) {
      const key = visit(pair.key, span, depth);
      const value = visit(pair.value, key.span, depth);
      const earlier = key.kind === "scalar" && own.get(key.text);
      if (key.kind !== "scalar")
        problems.push(error("syntax", key.span, "A key must be plain text."));
      else if (key.text === "<<") {
        for (const merged of value.kind === "list" ? value.items : [value]) {
          if (merged.kind !== "map")
            problems.push(error("syntax", key.span, "<< takes a map, or a list of maps."));
          else
            for (const [name, entry] of merged.entries)
              if (!entries.has(name)) entries.set(name, entry);
        }
      } else if (earlier) {
        problems.push(
          error(
            "duplicate-key",
            key.span,
            `${key.text} is already a key, on line ${lineOf(earlier.span)}.`,
            "Join them, or remove one.",
          ),
        );
      } else {
        own.set(key.text, key);
        entries.set(key.text, { key, value });
      }
    }
    return {
      kind: "map",
      entries,
      ...measure(
        span,
        [...entries.values()].flatMap(({ key, value }) => [key, value]),
      ),
    };
  };

  const build = (node: ParsedNode, span: Span, depth: number): YamlNode => {
    if (isAlias(node)) {
      const anchored = anchors.get(node.source);
      if (anchored) return anchored;
      throw new Failure([
        error(
          "syntax",
          span,
          `No anchor &${node.source} is complete before this alias.`,
          "If * starts a glob, put the glob in quotes.",
        ),
      ]);
    }
    if (isMap(node)) return toMap(node.items, span, depth + 1);
    if (isSeq(node)) {
      const items = node.items.map((item) => visit(item, span, depth + 1));
      return { kind: "list", items, ...measure(span, items) };
    }
    const text = node.source;
    if (source.hasLegacyBytes && text.includes("\uFFFD")) problems.push(legacyBytes(span));
    return { kind: "scalar", text, value: node.value, span, size: text.length + 1, height: 0 };
  };

  const visit = (node: ParsedNode | null, near: Span, depth: number): YamlNode => {
    if (!node) return { kind: "scalar", text: "", value: null, span: near, size: 1, height: 0 };
    // A tag such as `!!pairs` makes nodes that have no place of their own.
    const range = node.range as ParsedNode["range"] | undefined;
    if (!range)
      throw new Failure([
        error("syntax", near, "Whip does not read this YAML tag.", "Remove the tag."),
      ]);
    const span = { source, start: range[0], end: range[1] };
    if (depth > MAX_NESTING) throw new Failure([tooDeep(span)]);
    const built = build(node, span, depth);
    if (node.anchor) anchors.set(node.anchor, built);
    return built;
  };

  return visit(root, startOf(source), 0);
}

/** Throws a `Failure` for bad syntax; lesser faults go to `problems`. */
export function readYamlTree(source: Decoded, problems: Diagnostic[]): YamlNode {
  // The library's own search for duplicate keys takes quadratic time.
  const document = parseDocument(prepareYaml(source), {
    uniqueKeys: false,
    prettyErrors: false,
    schema: "core",
  });
  const [fault] = document.errors;
  if (!fault) return convert(document.contents, source, problems);

  const [start, end] = fault.pos;
  const span = { source, start, end };
  const tab = /^ *\t[ \t]*[^\s#]/m.exec(source.text);
  if (tab && document.errors.some(({ code }) => code === "TAB_AS_INDENT"))
    throw tabIndent(source, tab.index + tab[0].indexOf("\t"));
  if (fault.code === "RESOURCE_EXHAUSTION") throw new Failure([tooDeep(span)]);
  if (fault.code === "MULTIPLE_DOCS")
    throw new Failure([
      error("syntax", span, "This file holds a second YAML document.", "Keep one in each file."),
    ]);
  const line = source.text
    .slice(source.text.lastIndexOf("\n", start) + 1)
    .split("\n", 1)
    .join("");
  if (CURLY_QUOTE.test(line)) throw new Failure([curlyQuote(span)]);
  throw new Failure([
    error(
      "syntax",
      span,
      `This is not valid YAML: ${fault.message.replace(/^Unexpected [\w-]+ token.*/s, "this does not belong here")}.`,
      "Check the indent and the quotes.",
    ),
  ]);
}

/** A node as plain data. */
export function toData(node: YamlNode): unknown {
  if (node.kind === "scalar") return node.value;
  if (node.kind === "list") return node.items.map(toData);
  return Object.fromEntries([...node.entries].map(([key, { value }]) => [key, toData(value)]));
}

export function isEmpty(node: YamlNode): boolean {
  return node.kind === "scalar" && node.value === null;
}
