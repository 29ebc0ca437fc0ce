import { isDeepStrictEqual } from "node:util";
import {
  type Document,
  type Node,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  parseDocument,
  stringify,
} from "yaml";
import { messageOf } from "../../../diagnostics/failure.js";
import {
  type Addition,
  type ConfigSyntax,
  type Ownership,
  teamsPartOf,
  valueWith,
  whipsEntriesIn,
} from "./config-values.js";
import { blocksIn, withBlock, withoutBlocks } from "./marked-lines.js";
import { Obstacle } from "./uneditable.js";

function documentOf(text: string): Document {
  const document = parseDocument(text, { merge: true, prettyErrors: false, logLevel: "error" });
  const [problem] = document.errors;
  if (problem) throw new Obstacle(`it is not valid YAML (${problem.message})`, problem.pos[0]);
  return document;
}

function read(text: string): unknown {
  const document = documentOf(text);
  try {
    // An anchor that is used inside itself gives a value without end, which JSON refuses.
    return JSON.parse(JSON.stringify(document.toJS()));
  } catch (thrown) {
    throw new Obstacle(`it is not valid YAML (${messageOf(thrown).split("\n", 1).join("")})`);
  }
}

function print(value: unknown): string[] {
  return stringify(value, { lineWidth: 0, aliasDuplicateObjects: false }).trimEnd().split("\n");
}

function startOf(node: unknown): number {
  return isNode(node) ? (node.range?.[0] ?? 0) : 0;
}

function startOfLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

function indentAt(text: string, node: unknown): string {
  const before = text.slice(startOfLine(text, startOf(node)), startOf(node));
  return " ".repeat(before.replace("\uFEFF", "").length);
}

/** The end of the last line that has something of a node. Comments below it belong to what follows. */
function endOfLastLine(text: string, node: unknown): number {
  if (isPair(node)) return endOfLastLine(text, node.value ?? node.key);
  if (isCollection(node) && !node.flow) return endOfLastLine(text, node.items.at(-1));
  const end = isNode(node) ? (node.range?.[1] ?? 0) : 0;
  return text.indexOf("\n", end - 1) + 1 || text.length;
}

function isEmpty(node: unknown): boolean {
  return node === null || (isScalar(node) && node.source === "" && node.value === null);
}

/** The text with lines added, and the node that got them. */
function insert(text: string, path: readonly string[], addition: Addition): [string, unknown] {
  const linesFrom = (depth: number): string[] =>
    print(valueWith(undefined, path.slice(depth), addition));
  let node: unknown = documentOf(text).contents;
  if (isEmpty(node)) return [withBlock(text, text.length, linesFrom(0)), node];
  for (let depth = 0; ; depth++) {
    const wantsList = depth === path.length && Array.isArray(addition);
    if (!isCollection(node) || isSeq(node) !== wantsList)
      throw new Obstacle(`it expected a ${wantsList ? "list" : "map"} here`, startOf(node));
    if (node.flow) throw new Obstacle("this is written in brackets, not as lines", startOf(node));
    const indent = indentAt(text, node);
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && key.value === path[depth])
      : undefined;
    if (!pair) {
      const at = depth === 0 && !/^\.\.\./m.test(text) ? text.length : endOfLastLine(text, node);
      return [withBlock(text, at, linesFrom(depth), { indent }), node];
    }
    if (isEmpty(pair.value)) {
      const at = endOfLastLine(text, pair.key);
      return [withBlock(text, at, linesFrom(depth + 1), { indent: `${indent}  ` }), pair.key];
    }
    node = pair.value;
  }
}

function means(text: string, isRight: (value: unknown) => boolean): boolean {
  try {
    return isRight(read(text));
  } catch (thrown) {
    if (thrown instanceof Obstacle) return false;
    throw thrown;
  }
}

function add(text: string, path: readonly string[], addition: Addition): string {
  const wanted = valueWith(read(text), path, addition);
  const [edited, place] = insert(text, path, addition);
  if (means(edited, (value) => isDeepStrictEqual(value, wanted))) return edited;
  throw new Obstacle("lines added here would change something else too", startOf(place));
}

function remove(text: string, ownership: Ownership): string {
  const [before, document, blocks] = [read(text), documentOf(text), blocksIn(text)];
  const linesToCut = (node: Node): (readonly [start: number, end: number])[] =>
    (isCollection(node) ? node.items : []).flatMap((item) => {
      const inner = isPair(item) ? item.value : item;
      const value: unknown = isNode(inner) ? inner.toJS(document) : undefined;
      if (!isNode(inner) || whipsEntriesIn(value, ownership).length === 0) return [];
      const start = startOfLine(text, startOf(isPair(item) ? item.key : item));
      // A key outside the marks was there before, even if it had no value.
      const wasAdded =
        blocks.length === 0 || blocks.some(([from, to]) => from < start && start < to);
      return ownership.isWhips(value) || (wasAdded && teamsPartOf(value, ownership) === undefined)
        ? [[start, endOfLastLine(text, item)] as const]
        : linesToCut(inner);
    });
  const cuts = document.contents ? linesToCut(document.contents) : [];
  const edited = withoutBlocks(
    cuts.reduceRight((rest, [start, end]) => rest.slice(0, start) + rest.slice(end), text),
    () => false,
  );
  const isRight = (value: unknown): boolean =>
    whipsEntriesIn(value, ownership).length === 0 &&
    isDeepStrictEqual(teamsPartOf(value, ownership), teamsPartOf(before, ownership));
  if (means(edited, isRight)) return edited;
  throw new Obstacle("taking its lines out would change something else too", cuts[0]?.[0]);
}

/** Adds marked lines, and leaves every other byte as it is. */
export const YAML_SYNTAX: ConfigSyntax = { read, add, remove, print };
