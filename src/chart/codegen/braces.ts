// What Swift, Kotlin, Java and TypeScript write alike.
import { camelCase, constantCase } from "../../emit/naming/names.js";
import type { Lines } from "../../emit/printing/lines.js";
import {
  AND,
  COMPARISON,
  type Code,
  OR,
  PRODUCT,
  SUM,
  UNARY,
  around,
  infix,
  linesOf,
} from "./code.js";
import type { ChartDialect } from "./dialect.js";

export const COMMON_OPERATORS = {
  not: [UNARY, "!{0.}"],
  and: infix(AND, "&&"),
  or: infix(OR, "||"),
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
  negate: [UNARY, "-{0.}"],
  add: "#add({0}, {1})",
  subtract: "#subtract({0}, {1})",
  multiply: "#multiply({0}, {1})",
  divide: "#divide({0}, {1})",
  remainder: "#remainder({0}, {1})",
  toOptional: "{0}",
  joinText: infix(SUM, "+"),
  escape: "#escape({0})",
  unescape: "#unescape({0})",
  toBits: "#toBits({0})",
  fromBits: "#fromBits({0})",
  checksum: "#checksum({0})",
} as const satisfies Partial<ChartDialect["operators"]>;

/** What every language's fixed code declares beside the program. */
export const FIXED_MEMBERS = `
  add attempt chart checksum clamp clock divide escape failure fromBits giveSnapshot hasStopped hasWaitingJobs
  holds host isRunning isStopped keep launch listeners log multiply now post publish queue readInt readLong remainder report
  schedule stop subtract tellObservers toBits unescape unhandled wantsSnapshots`;

export const spellWithCapitalConstants: ChartDialect["spell"] = (kind, words) =>
  kind === "constant" || kind === "node" ? constantCase(words) : camelCase(words);

const WIDTH = 100;

/** The one line of a block, if it has just one and that is no comment. */
export function onlyLine(body: Lines): string | undefined {
  const [line] = body;
  return body.length === 1 && typeof line === "string" && !line.startsWith("//") ? line : undefined;
}

/** The head may have several lines. */
export function block(head: string, body: Lines): Lines {
  return body.length === 0 ? linesOf(`${head} {}`) : [...linesOf(`${head} {`), body, "}"];
}

/** As `block`, but a short body of one line stays on the head's, as `inline` writes it. */
export function shortBlock(head: string, body: Lines, inline: (line: string) => string): Lines {
  const line = onlyLine(body);
  const isShort =
    line !== undefined && head.length + line.length <= WIDTH && !/^(for|while)\b/.test(line);
  // An `else` after a bare `if` inside an `if` would belong to the inner one.
  return isShort && !(line.startsWith("if") && head.startsWith("if"))
    ? linesOf(`${head} ${inline(line)}`)
    : block(head, body);
}

export function ifElse(
  head: string,
  body: Lines,
  otherwise: Lines,
  isChained: boolean,
  inline: (line: string) => string,
): Lines {
  const [first, ...rest] = otherwise;
  const [ifSo, ifNot] = [onlyLine(body), onlyLine(otherwise)];
  const [step, exit] = body;
  if (first === undefined) {
    const isShortExit =
      body.length === 2 &&
      typeof step === "string" &&
      typeof exit === "string" &&
      /^return\b/.test(exit) &&
      !step.startsWith("//");
    const line = isShortExit ? `${head} { ${step.replace(/;?$/, ";")} ${exit} }` : "";
    return isShortExit && line.length <= WIDTH ? [line] : shortBlock(head, body, inline);
  }
  const line = `${head} ${inline(ifSo ?? "")} else ${inline(ifNot ?? "")}`;
  if (
    ifSo &&
    ifNot &&
    line.length <= WIDTH + 20 &&
    ![ifSo, ifNot].some((each) => /^(if|for|while)\b/.test(each))
  )
    return linesOf(line);
  const opening = [...linesOf(`${head} {`), body];
  return isChained && typeof first === "string" && rest.length > 0
    ? [...opening, `} else ${first}`, ...rest]
    : [...opening, "} else {", otherwise, "}"];
}

/** A comment and one short return, as the return with the comment after it. */
export function withCommentBehind(body: Lines): Lines {
  const [comment, line] = body;
  const fits =
    body.length === 2 &&
    typeof comment === "string" &&
    typeof line === "string" &&
    comment.startsWith("//") &&
    line.startsWith("return");
  return fits && comment.length + line.length <= WIDTH - 15 ? [`${line} ${comment}`] : body;
}

export function isCode(body: Code | Lines): body is Code {
  return "text" in body;
}

/** A closure of Swift or Kotlin. `head` has the parameters. */
export function closure(head: string, body: Code | Lines, unit: string): string {
  const lines = isCode(body) ? linesOf(body.text) : body;
  const line = onlyLine(lines);
  return line !== undefined && line.length <= WIDTH
    ? `{${head} ${line} }`
    : around(`{${head}`, lines, "}", unit);
}

export function docComment(text: string | undefined): string[] {
  return text === undefined ? [] : [`/** ${text} */`];
}
