// Lays out the syntax tree of a chart or of a classic source. It decides only the gaps: every token is printed, in order.
import { builders } from "prettier/doc";
import { MILLISECONDS } from "../chart/model/chart.js";
import type { AnyNode, Group, Token } from "../syntax/tree.js";
import { type Blanks, type Doc, type Gap, closingGap, gapBefore } from "./gaps.js";

const { group, hardline, indent } = builders;

/** The nodes whose braces hold an item a line. Any other braces stay on one line if they fit. */
const WITH_LINES = new Set(["state", "test"]);

function isToken(node: AnyNode | undefined): node is Token {
  return node?.kind === "token";
}

function textOf(node: AnyNode | undefined): string {
  return isToken(node) ? node.text : "";
}

function childrenOf(node: AnyNode): AnyNode[] {
  return (Object.values(node) as unknown[])
    .flat()
    .filter((each) => typeof each === "object") as AnyNode[];
}

/** A chain such as `a || b || c` is a deep tree, and here it becomes one list. */
function partsOf(node: AnyNode): AnyNode[] {
  const tails: AnyNode[][] = [];
  let parts = childrenOf(node);
  for (; parts[0]?.kind === node.kind; parts = childrenOf(parts[0])) tails.push(parts.slice(1));
  return parts.concat(tails.reverse().flat());
}

function firstTokenOf(node: AnyNode): Token {
  let first = node;
  while (!isToken(first)) first = childrenOf(first)[0] as AnyNode;
  return first;
}

/** As in `30s`. */
function isAmountWithUnit(node: AnyNode, before: AnyNode, part: AnyNode): boolean {
  const isUnit = "unit" in node && node.unit === part && Object.hasOwn(MILLISECONDS, textOf(part));
  const amount = before.kind === "prefix" ? childrenOf(before)[1] : before;
  return isUnit && amount?.kind === "literal" && /^\d+$/.test(firstTokenOf(amount).text);
}

/** Between two parts of one node. */
function gapWithin(node: AnyNode, before: AnyNode, part: AnyNode): Gap {
  const [left, right] = [textOf(before), textOf(part)];
  if (node.kind === "binary") return left === "&&" || left === "||" ? "line" : "space";
  if (node.kind === "prefix" || node.kind === "not" || node.kind === "namedType") return "none";
  if (node.kind === "func" && left === "=") return "line";
  if (node.kind === "conditional" && right === "else") return "line";
  if (part.kind === "group") return /[(<]/.test(firstTokenOf(part).text) ? "none" : "space";
  // Together, the two would be the operator `??`.
  if (left === "?" && right === "?") return "space";
  if (right === "(") return left === "if" ? "space" : "none";
  const isTight = /^([(./]|\?\.)$/.test(left) || /^([).,:?/]|\?\.)$/.test(right);
  return isTight || isAmountWithUnit(node, before, part) ? "none" : "space";
}

function after(gap: Gap, node: AnyNode, blanks?: Blanks, owner?: AnyNode): Doc {
  return [gapBefore(firstTokenOf(node), gap, blanks), print(node, owner)];
}

function isSeparator(node: AnyNode | undefined): boolean {
  return textOf(node) === ";" || textOf(node) === ",";
}

/** Items with their separators. `first` is the gap before the first. */
function printList(items: readonly AnyNode[], first: Gap, keepsBlanks: boolean): Doc {
  return items.map((item, index) => {
    if (index === 0) return after(first, item, keepsBlanks ? "afterComments" : "dropped");
    return isSeparator(item)
      ? after("none", item)
      : after("line", item, keepsBlanks ? "kept" : "dropped");
  });
}

/** An item a line. The steps of a test that a `;` joins share theirs, if they fit. */
function printLines(items: readonly AnyNode[]): Doc {
  const rows: AnyNode[][] = [];
  items.forEach((item, index) => {
    if (index > 0 && (isSeparator(item) || isSeparator(items[index - 1]))) rows.at(-1)?.push(item);
    else rows.push([item]);
  });
  return rows.map(([head, ...rest], index) => {
    const gap = head?.kind === "map" ? "paragraph" : "hard";
    const joined = rest.map((item) =>
      isSeparator(item) ? after("none", item) : after("line", item, "kept"),
    );
    return head
      ? [
          gapBefore(firstTokenOf(head), gap, index > 0 ? "kept" : "afterComments"),
          group([print(head), joined]),
        ]
      : "";
  });
}

function printGroup({ open, items, close }: Group<AnyNode>, owner: AnyNode | undefined): Doc {
  const [isBraces, isEmpty] = [open.text === "{", items.length === 0];
  const hasLines = WITH_LINES.has(owner?.kind ?? "");
  const edge: Gap =
    isEmpty || open.text === "<" ? "none" : hasLines ? "hard" : isBraces ? "line" : "soft";
  const blanks = !isBraces ? "dropped" : isEmpty ? "afterComments" : "kept";
  const [comments, gap] = closingGap(close as Token, edge, blanks);
  const inside = hasLines ? printLines(items) : printList(items, edge, isBraces);
  return group([open.text, indent([inside, comments]), gap, textOf(close)]);
}

/** `%map Name`, and its states between two `%%`. */
function printMap(parts: readonly AnyNode[]): Doc {
  const [keyword, name, open, ...states] = parts as [Token, Token, Token, ...AnyNode[]];
  const close = states.pop() as Token;
  const ending = closingGap(close, "hard", states.length > 0 ? "kept" : "afterComments");
  return [
    keyword.text,
    after("space", name),
    after("hard", open),
    printLines(states),
    ...ending,
    close.text,
  ];
}

/** Its Entry and Exit stand between its name and its braces. */
function printClassicState(node: AnyNode, [name, ...blocks]: readonly AnyNode[]): Doc {
  const body = blocks.pop() as AnyNode;
  return [textOf(name), indent(printLines(blocks)), after("hard", body, "dropped", node)];
}

/** As in `rows.filter(…).map(…)`. With two calls or more, a chain that is too long has a line for each. */
function printChain(node: AnyNode, [owner, ...parts]: readonly AnyNode[]): Doc {
  const isCalled = (index: number): boolean => parts[index + 2]?.kind === "group";
  const beginsCall = (part: AnyNode, index: number): boolean =>
    /^\??\.$/.test(textOf(part)) && isCalled(index);
  const mayBreak = parts.filter(beginsCall).length > 1;
  const links = parts.map((part, index) =>
    after(mayBreak && beginsCall(part, index) ? "soft" : "none", part, "dropped", node),
  );
  const first = print(owner as AnyNode, node);
  return mayBreak ? group([first, indent(links)]) : [first, links];
}

/** Without the gap before its first token. */
function print(node: AnyNode, owner?: AnyNode): Doc {
  if (isToken(node)) return node.text.trimEnd();
  if (node.kind === "group") return printGroup(node as Group<AnyNode>, owner);
  const parts = partsOf(node);
  if (node.kind === "map") return printMap(parts);
  if (node.kind === "state" && parts[1]?.kind === "block") return printClassicState(node, parts);
  if (node.kind === "member" && parts.some(({ kind }) => kind === "group"))
    return printChain(node, parts);
  const [first, ...rest] = parts.map((part, index) => {
    const before = parts[index - 1];
    return before ? after(gapWithin(node, before, part), part, "dropped", node) : print(part, node);
  });
  if (node.kind === "func")
    return [first ?? "", rest.slice(0, -1), group(indent(rest.at(-1) ?? ""))];
  if (node.kind === "conditional") {
    // The conditionals of an `else if` break together, and under each other.
    if (owner?.kind === "conditional" && childrenOf(owner).at(-1) === node)
      return [first ?? "", rest];
    return group([first ?? "", owner?.kind === "func" ? rest : indent(rest)]);
  }
  return node.kind === "binary" ? group([first ?? "", indent(rest)]) : [first ?? "", rest];
}

/** It begins with line ends, which are no part of the text. The tree must have no broken part. */
export function layOut({
  items,
  end,
}: {
  readonly items: readonly AnyNode[];
  readonly end: Token;
}): Doc {
  const [comments] = closingGap(end, "hard", "kept");
  return [printLines(items), comments, hardline];
}
