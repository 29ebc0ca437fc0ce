// SMC passes code on to the host's language, so its users write things that pseudo code lacks.
import type { Token } from "../../../syntax/tree.js";

export interface Construct {
  /** The token to point at. */
  readonly token: Token;
  readonly message: string;
  readonly remedy: string;
}

const USE_THE_IMPL = "Do it in a method of the impl, and call that.";
const KEYWORDS = /^(?:if|else|for|while|do|switch|return|throw|try|await|let|var|val|delete)$/;

function endsOperand({ type, text }: Token): boolean {
  return type === "word" || type === "number" || type === "string" || text === ")";
}

/** Whether the token stands in a parameter's type, as the `&` of `go(m: Msg&)` does. */
function isInType(tokens: readonly Token[], at: number): boolean {
  for (let index = at - 1; index > 0; index--) {
    const { type = "end", text = "" } = tokens[index] ?? {};
    if (text === ":") return true;
    if (type !== "word" && !/^[.<>,?]$/.test(text)) return false;
  }
  return false;
}

/** The first token of the statement that has the token at this index. */
function statementStart(tokens: readonly Token[], at: number): Token | undefined {
  let index = at;
  while (index > 0 && !/^[{};]$/.test(tokens[index - 1]?.text ?? "")) index--;
  return tokens[index];
}

/** What its author was writing, where the token at this index does not fit. `inCode` says that an expression or an operator would. */
export function foreignConstruct(
  tokens: readonly Token[],
  at: number,
  inCode: boolean,
): Construct | undefined {
  const [before, token, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (!before || !token) return undefined;
  const { text } = token;
  const lacks = (what: string, remedy = USE_THE_IMPL, place = token): Construct => ({
    token: place,
    message: `Pseudo code has no ${what}.`,
    remedy,
  });
  if (!inCode) {
    if (!isInType(tokens, at)) return undefined;
    const inType = (what: string, remedy: string, place = token): Construct => ({
      token: place,
      message: `A type cannot be ${what}.`,
      remedy,
    });
    if (/^(&&?|\*)$/.test(text)) return inType("a reference or a pointer", `Remove the ${text}.`);
    if (text === "[") return inType("written with square brackets", "Write List<T> or Map<K, V>.");
    if (/^(const|final|inout|unsigned)$/.test(before.text))
      return inType(`marked ${before.text}`, `Remove the ${before.text}.`, before);
    return undefined;
  }
  const first = statementStart(tokens, at);
  if (first && first !== token && KEYWORDS.test(first.text))
    return lacks(`${first.text} statement`, undefined, first);
  if (before.text === "new" && token.type === "word")
    return lacks("new", "Make the object in a method of the impl, and call that.", before);
  if (text === "." && before.text === ")") return lacks("member of a call's result");
  if (text === "-" && after?.text === ">") return lacks("->", "Write a dot.");
  if (text === "=" || (/^[-+*/]$/.test(text) && (after?.text === "=" || after?.text === text)))
    return lacks("assignment", "To compare, write ==. To assign, call a method of the impl.");
  if (/^[-+*/]$/.test(text) || (endsOperand(before) && /^(-|%(?!%|map))/.test(text)))
    return lacks("arithmetic");
  if (text === "?") return lacks(after?.text === "." ? "optional chaining" : "operator ?");
  if (text === "[") return lacks(endsOperand(before) ? "subscript" : "list literal");
  if (text === ":" && before.type === "word") return lacks("argument label", "Remove it.", before);
  return undefined;
}

const CHART_WORD =
  /^(?:state|parallel|final|initial|history|deep|Run|raise|enum|record|const|var|unsaved|query|action|task)$/;

/** Chart syntax at or just before the token at this index, which does not fit. */
export function chartConstruct(tokens: readonly Token[], at: number): Construct | undefined {
  const textAt = (index: number): string => tokens[index]?.text ?? "";
  if (textAt(at) === "%chart" && tokens[at])
    return {
      token: tokens[at],
      message: "%chart must be the first directive.",
      remedy: "Move it to the top.",
    };
  const beginsItem = (index: number): boolean =>
    /^(%%|[{};])$/.test(textAt(index - 1)) || tokens[index]?.leading.includes("\n") === true;
  const isChartSyntax = (index: number): boolean =>
    (CHART_WORD.test(textAt(index)) &&
      tokens[index + 1]?.type === "word" &&
      (index < at || !/^(%%|[{;])$/.test(textAt(index - 1)))) ||
    (textAt(index) === "after" && tokens[index + 2]?.type === "number");
  const start = [at, at - 1, at - 2].find((index) => beginsItem(index) && isChartSyntax(index));
  const token = start === undefined ? undefined : tokens[start];
  return (
    token && {
      token,
      message: `Only a chart has ${token.text}, and this is a classic source.`,
      remedy: "Take this out, and run whip import on the file: it prints a chart to go on with.",
    }
  );
}
