import { hasErrors, type Diagnostic } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import type { Expression } from "../model/expression.js";
import { numberValue } from "../model/numbers.js";
import type { ValueType } from "../model/types.js";
import { type SentEvent, evaluateAlone } from "../program/interpreter/execute.js";
import type { Value } from "../program/interpreter/values.js";
import { lowerTerm } from "../program/lowering/terms.js";
import { decode } from "../../syntax/decode.js";
import { bindExpression } from "./binding/expression.js";
import { parseCode } from "./syntax/parse.js";

function valueOf(expression: Expression): Value {
  return evaluateAlone(lowerTerm(expression), ({ path }) => ({ word: path.join(".") }));
}

/** `submit("a@example.com", 3)` or a bare name, as typed on a command line. Throws a `Failure` for bad syntax. */
export function readEvent(text: string): SentEvent {
  const open = text.indexOf("(");
  if (open < 0) return { event: text.trim(), args: [] };
  const source = decode("event", text);
  const problems: Diagnostic[] = [];
  const context = { source, problems, enums: new Map(), pushes: false };
  const call = bindExpression(parseCode(source), { context });
  if (hasErrors(problems)) throw new Failure(problems);
  return {
    event: text.slice(0, open).trim(),
    args: call.kind === "reference" ? (call.args ?? []).map(valueOf) : [],
  };
}

/** A value as a person types it. Text that is no other value is a string, quoted or not. */
export function readValue(text: string, type?: ValueType): Value {
  if (type?.kind === "enum" && /^(?!nil$)\w+$/.test(text)) return { word: `${type.name}.${text}` };
  if (type?.kind === "String" && text !== "nil") return text.replace(/^"(.*)"$/s, "$1");
  if (/^-?\d[\w.+-]*$/.test(text) && !Number.isNaN(Number(text.replace(/^-/, ""))))
    return numberValue(text);
  if (text === "true" || text === "false") return text === "true";
  if (text === "nil" || text === "null") return null;
  return /^[A-Z]\w*\.\w+$/.test(text) ? { word: text } : text.replace(/^"(.*)"$/s, "$1");
}
