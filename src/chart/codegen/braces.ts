// What Swift, Kotlin, Java and TypeScript write alike.
import { camelCase, constantCase } from "../../emit/naming/names.js";
import type { Lines } from "../../emit/printing/lines.js";
import type { Named } from "../../model/names.js";
import { itemAt } from "../../support/group.js";
import type { FailureType } from "../model/chart.js";
import { type DataType, unwrapped } from "../model/types.js";
import { documentationOf } from "./api.js";
import {
  AND,
  type Block,
  COMPARISON,
  type Code,
  OR,
  PRODUCT,
  type PrintedStatement,
  SUM,
  UNARY,
  around,
  infix,
  isCode,
  linesIn,
  linesOf,
} from "./code.js";
import type { Argument, ChartDialect, Operation } from "./dialect.js";

export const COMMON_OPERATORS = {
  not: [UNARY, "!{0}"],
  and: infix(AND, "&&"),
  or: infix(OR, "||"),
  is: infix(COMPARISON, "=="),
  isNot: infix(COMPARISON, "!="),
  less: infix(COMPARISON, "<"),
  atMost: infix(COMPARISON, "<="),
  greater: infix(COMPARISON, ">"),
  atLeast: infix(COMPARISON, ">="),
  plus: infix(SUM, "+"),
  minus: infix(SUM, "-"),
  times: infix(PRODUCT, "*"),
  over: infix(PRODUCT, "/"),
  quotient: infix(PRODUCT, "/"),
  modulo: infix(PRODUCT, "%"),
  negate: [UNARY, "-{0}"],
  add: "#add({0}, {1})",
  subtract: "#subtract({0}, {1})",
  multiply: "#multiply({0}, {1})",
  divide: "#divide({0}, {1})",
  remainder: "#remainder({0}, {1})",
  clamp: "#clamp({0})",
  clampLong: "#clampLong({0})",
  multiplyLong: "#multiplyLong({0}, {1})",
  divideLong: "#divideLong({0}, {1})",
  remainderLong: "#remainderLong({0}, {1})",
  rounded: "#rounded({0})",
  admitDouble: "{0}",
  itemAt: "#itemAt({0}, {1})",
  countText: "#countText({0})",
  takeText: "#takeText({0}, {1})",
  dropText: "#dropText({0}, {1})",
  splitText: "#splitText({0}, {1})",
  consistsOf: "#consistsOf({0}, {1})",
  keepOnly: "#keepOnly({0}, {1})",
  trimmed: "#trimmed({0})",
  lowercased: "#lowercased({0})",
  uppercased: "#uppercased({0})",
  textToInt: "#textToInt({0})",
  toOptional: "{0}",
  joinText: infix(SUM, "+"),
  escape: "#escape({0})",
  unescape: "#unescape({0})",
  toBits: "#toBits({0})",
  fromBits: "#fromBits({0})",
  checksum: "#checksum({0})",
} as const satisfies Partial<ChartDialect["operators"]>;

/** The functions that a language's helpers may have for a chart's built-ins. */
export const DATA_HELPERS = `
  clampLong codePointsOf consistsOf containsText countText divideLong dropItems dropText endOfCodePoint findItem ifPresent isWhiteSpace itemAt joinItems keepOnly
  lastItem lowercased maxDouble minDouble multiplyLong offsetOf orNull remainderLong reverseItems rounded sortedByNumber splitText takeItems takeText
  textToInt trimmed uniqueBy uniqueByText uppercased withHidden`;

/** For an operator that the language's traits keep out of its programs. */
export const NO_SUCH_OPERATOR = ({ operator }: Operation): never => {
  throw new Error(`This language has no ${operator}.`);
};

/** A branch of a conditional, with this mark. A nil needs no type there, as the other branch has one. */
export function branch({ operands }: Operation, index: 1 | 2, mark: string, nil: string): string {
  const operand = operands[index];
  return operand?.kind === "literal" && operand.value === null ? nil : `{${index}${mark}}`;
}

/** `name: {1*}` and so on, for the fields of a `with`. */
export function changedFields(
  { fields = [] }: Operation,
  labelOf: (name: string) => string,
): string {
  return fields.map(({ name }, index) => `${labelOf(name)}{${index + 1}*}`).join(", ");
}

/** The type whose values a `reasonOf` looks for. */
export function failureOf({ type }: Operation): FailureType {
  return unwrapped(type as DataType) as FailureType;
}

export function fieldNameOf({ fields = [] }: Operation): string {
  return itemAt(fields, 0).name;
}

/** What every language's fixed code declares beside the program. */
export const FIXED_MEMBERS = `${DATA_HELPERS}
  add attempt chart checksum clamp clock divide escape failure fromBits giveSnapshot hasStopped hasWaitingJobs
  host isRunning isStopped isTrue hear keep launch launchStream listeners log multiply now onError onSnapshot onUnhandled post postEvent postRestore
  publish queue readInt readLong remainder report schedule status stop subscribe subtract tellObservers toBits tree unescape
  unhandled wantsSnapshots onStep wantsSteps giveStep handToFake`;

export const spellWithCapitalConstants: ChartDialect["spell"] = (kind, words) =>
  kind === "constant" || kind === "node" ? constantCase(words) : camelCase(words);

const WIDTH = 110;
const LONGEST_LINE = 140;

/** How a language writes a body on its head's line: as it is, or in braces. Undefined where it does not. */
export type Inline = (
  lines: readonly string[],
  kind: PrintedStatement["kind"],
) => string | undefined;

export const bare: Inline = (lines) => (lines.length === 1 ? lines[0] : undefined);
export const inBraces: Inline = (lines) =>
  lines.length === 1 ? `{ ${lines.join("")} }` : undefined;
/** For Swift and Kotlin, which keep two short statements on one line, as a chart's source does. */
export const withSemicolons: Inline = (lines) => `{ ${lines.join("; ")} }`;

function lineOf({ lines, hasComment }: PrintedStatement): string | undefined {
  const [line] = lines;
  return !hasComment && lines.length === 1 && typeof line === "string" ? line : undefined;
}

/** The body on one line, if it is one statement of these kinds, or two plain ones. A comment before them goes behind. */
export function onOneLine(
  body: Block,
  inline: Inline = bare,
  kinds: readonly PrintedStatement["kind"][] = ["simple", "return", "if"],
): string | undefined {
  const comment = body[0]?.kind === "comment" ? body[0] : undefined;
  const statements = comment ? body.slice(1) : body;
  const [first, second] = statements;
  if (!first || statements.length > 2) return undefined;
  const isFit = second
    ? first.kind === "simple" && (second.kind === "simple" || second.kind === "return")
    : kinds.includes(first.kind);
  const lines = isFit ? statements.map(lineOf) : [undefined];
  const line = lines.every((each) => each !== undefined) ? inline(lines, first.kind) : undefined;
  return line !== undefined && comment ? `${line} ${lineOf(comment) ?? ""}` : line;
}

/** A head and the lines below it. A comment that begins the body goes behind the head, if it fits there. */
export function headed(head: string, body: Block): Lines {
  const [first, ...rest] = body;
  const comment = first?.kind === "comment" ? lineOf(first) : undefined;
  return comment !== undefined && head.length + comment.length < WIDTH
    ? [...linesOf(`${head} ${comment}`), linesIn(rest)]
    : [...linesOf(head), linesIn(body)];
}

/** The head may have several lines. */
export function block(head: string, body: Lines): Lines {
  return body.length === 0 ? linesOf(`${head} {}`) : [...linesOf(`${head} {`), body, "}"];
}

export function longBlock(head: string, body: Block): Lines {
  return body.length === 0 ? linesOf(`${head} {}`) : [...headed(`${head} {`, body), "}"];
}

/** As `longBlock`, but a short body of one statement stays on the head's line. */
export function shortBlock(
  head: string,
  body: Block,
  inline: Inline,
  kinds?: readonly PrintedStatement["kind"][],
): Lines {
  const line = onOneLine(body, inline, kinds);
  return line !== undefined && head.length + line.length <= LONGEST_LINE
    ? linesOf(`${head} ${line}`)
    : longBlock(head, body);
}

export function ifElse(head: string, body: Block, otherwise: Block, inline: Inline): Lines {
  // An `else` after a bare `if` inside an `if` would belong to the inner one.
  if (otherwise.length === 0) return shortBlock(head, body, inline, ["simple", "return"]);
  const [ifSo, ifNot] = [body, otherwise].map((each) =>
    each.length === 1 ? onOneLine(each, inline, ["simple", "return"]) : undefined,
  );
  if (ifSo && ifNot && head.length + ifSo.length + ifNot.length <= WIDTH)
    return linesOf(`${head} ${ifSo} else ${ifNot}`);
  const opening = headed(`${head} {`, body);
  const [next, ...rest] = chainedIf(otherwise) ?? [];
  return typeof next === "string"
    ? [...opening, `} else ${next}`, ...rest]
    : [...opening, ...headed("} else {", otherwise), "}"];
}

/** The lines of an `else` that is just one more `if`. */
export function chainedIf([only, ...others]: Block): Lines | undefined {
  return only?.kind === "if" && others.length === 0 ? only.lines : undefined;
}

export function asReturn({ text }: Code, end = ""): Block {
  return [{ kind: "return", lines: linesOf(`return ${text}${end}`) }];
}

/** A function as a value. `head` is what comes before its first statement. */
export function closure(head: string, body: Code | Block, unit: string): string {
  const statements: Block = isCode(body) ? [{ kind: "simple", lines: linesOf(body.text) }] : body;
  if (statements.length === 0) return `${head} }`;
  const line = statements.length === 1 ? onOneLine(statements) : undefined;
  return line !== undefined && line.length <= WIDTH
    ? `${head} ${line} }`
    : around(head, linesIn(statements), "}", unit);
}

/** A call in Swift or Kotlin, where a closure at the end goes after the brackets. */
export function callWithTrailingClosure(callee: string, args: readonly Argument[]): string {
  const final = args.at(-1);
  const texts = args.slice(0, final?.isLambda ? -1 : undefined).map(({ text }) => text);
  if (!final?.isLambda) return `${callee}(${texts.join(", ")})`;
  return `${callee}${texts.length > 0 ? `(${texts.join(", ")})` : ""} ${final.text}`;
}

export function docComment(text: string | undefined): string[] {
  return text === undefined ? [] : [`/** ${text} */`];
}

/** The comment above a declaration in the source. Nothing in it can end the comment, open another, or be a tag. */
export function docCommentFor(
  named: Named,
  escapeSigns = (line: string): string => line.replaceAll("@", "\\@"),
): string[] {
  const lines = documentationOf(named).map((line) =>
    escapeSigns(line).replace(/\*(?=\/)|\/(?=\*)/g, "$& "),
  );
  return lines.length <= 1
    ? docComment(lines[0])
    : ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

export const BREAK: PrintedStatement = { kind: "simple", lines: ["break;"] };
