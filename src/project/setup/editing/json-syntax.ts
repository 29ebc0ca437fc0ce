// jsonc-parser's own `modify` reformats the neighbours of a change, so only its tree is used.
import {
  type Node,
  type ParseError,
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import {
  type Addition,
  type ConfigSyntax,
  type Ownership,
  teamsPartOf,
  valueWith,
  whipsEntriesIn,
} from "./config-values.js";
import { lineEndOf } from "./marked-lines.js";
import { Obstacle } from "./uneditable.js";

function treeOf(text: string): Node {
  const errors: ParseError[] = [];
  const tree = parseTree(text.replace(/^\uFEFF/, " "), errors, { allowTrailingComma: true });
  const [problem] = errors;
  if (problem)
    throw new Obstacle(
      `it is not valid JSON (${printParseErrorCode(problem.error)})`,
      problem.offset,
    );
  if (tree?.type !== "object") throw new Obstacle("it expected an object here", tree?.offset);
  return tree;
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}

function splice(text: string, start: number, end: number, insertion = ""): string {
  return text.slice(0, start) + insertion + text.slice(end);
}

/** The indent of a node that starts its line. */
function indentOf(text: string, { offset }: Node): string | undefined {
  return /\n([ \t]*)$/.exec(text.slice(text.lastIndexOf("\n", offset), offset))?.[1];
}

/** Adds a last member to an object, or a last item to a list, laid out like those before it. */
function append(text: string, container: Node, key: string | undefined, value: unknown): string {
  const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const last = container.children?.at(-1);
  const outer = container.parent ? indentOf(text, container.parent) : "";
  const isBare = container.length === 2 && outer !== undefined;
  const indent = last ? indentOf(text, last) : isBare ? outer + step : undefined;
  const name = key === undefined ? "" : `${JSON.stringify(key)}: `;
  const member =
    indent === undefined
      ? name + JSON.stringify(value)
      : `\n${name}${JSON.stringify(value, undefined, step)}`.replaceAll(
          "\n",
          lineEndOf(text) + indent,
        );
  if (last)
    return splice(text, endOf(last), endOf(last), `,${indent === undefined ? " " : ""}${member}`);
  const at = container.offset + 1;
  return splice(text, at, at, isBare ? member + lineEndOf(text) + outer : member);
}

/** Undoes `append`. */
function detach(text: string, member: Node): string {
  const container = member.parent ?? member;
  const siblings = container.children ?? [];
  const index = siblings.indexOf(member);
  const [previous, next] = [siblings[index - 1], siblings[index + 1]];
  const start = previous ? endOf(previous) : container.offset + 1;
  if (!/^[\s,]*$/.test(text.slice(start, member.offset)))
    throw new Obstacle("there is a comment beside its entry", member.offset);
  if (previous) return splice(text, start, endOf(member));
  if (next) return splice(text, member.offset, next.offset);
  return splice(text, start, member.offset === start ? endOf(member) : endOf(container) - 1);
}

function add(text: string, path: readonly string[], addition: Addition): string {
  let [node, depth] = [treeOf(text), 0];
  for (const key of path) {
    const next = findNodeAtLocation(node, [key]);
    if (!next) break;
    [node, depth] = [next, depth + 1];
  }
  const missing = valueWith(undefined, path.slice(depth), addition) as Addition;
  const isList = Array.isArray(missing);
  if (node.type !== (isList ? "array" : "object"))
    throw new Obstacle(`it expected ${isList ? "a list" : "an object"} here`, node.offset);
  return Object.entries(missing).reduce((edited, [key, value]) => {
    const container = findNodeAtLocation(treeOf(edited), path.slice(0, depth)) ?? node;
    const taken = isList ? undefined : findNodeAtLocation(container, [key]);
    if (taken) throw new Obstacle(`${key} is there already`, taken.offset);
    return append(edited, container, isList ? undefined : key, value);
  }, text);
}

function remove(text: string, ownership: Ownership): string {
  const firstToCut = ({ children = [] }: Node): Node | undefined => {
    for (const member of children) {
      const inner = member.type === "property" ? (member.children?.[1] ?? member) : member;
      const value: unknown = getNodeValue(inner);
      if (whipsEntriesIn(value, ownership).length > 0)
        return teamsPartOf(value, ownership) === undefined ? member : firstToCut(inner);
    }
    return undefined;
  };
  const member = firstToCut(treeOf(text));
  return member ? remove(detach(text, member), ownership) : text;
}

export function withoutMember(text: string, path: readonly string[]): string {
  const member = findNodeAtLocation(treeOf(text), [...path])?.parent;
  return member ? detach(text, member) : text;
}

/** `change` gets a string as it is written between its quotes, so that its escapes stay as they are. */
export function withChangedString(
  text: string,
  path: readonly string[],
  change: (written: string) => string,
): string {
  const node = findNodeAtLocation(treeOf(text), [...path]);
  if (node?.type !== "string") throw new Obstacle("it expected a command here", node?.offset);
  const [start, end] = [node.offset + 1, endOf(node) - 1];
  return splice(text, start, end, change(text.slice(start, end)));
}

/** Adds members, and leaves every other byte as it is. Comments are allowed. */
export const JSON_SYNTAX: ConfigSyntax = {
  read: (text) => getNodeValue(treeOf(text)) as unknown,
  add,
  remove,
  print: (value) => JSON.stringify(value, undefined, 2).split("\n").slice(1, -1),
};
