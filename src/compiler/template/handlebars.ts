import Handlebars from "handlebars";
import { type SourceText, error, startOf } from "../../diagnostics/diagnostic.js";
import { Failure, messageOf } from "../../diagnostics/failure.js";
import { capitalize } from "../../emit/naming/names.js";
import type { Line } from "./markers.js";
import type { StateModel } from "./state-model.js";

const engine = Handlebars.create();
engine.registerHelper("capitalize", (value: string | number | null | undefined) =>
  capitalize(String(value ?? "")),
);
// Targets never print.
engine.registerHelper("log", () => "");

/** The line of the expanded text that an error is about, counting from 1. Errors at run time name only a helper or a partial. */
function lineOfError(thrown: unknown, lines: readonly Line[]): number {
  const message = messageOf(thrown);
  const given =
    (thrown as { lineNumber?: number }).lineNumber ?? /error on line (\d+)/.exec(message)?.[1];
  if (given !== undefined && !message.includes("got 'EOF'")) return Number(given);
  if (given !== undefined)
    return lines.findLastIndex(({ text }) => /\{\{[#^]/.test(text)) + 1 || Number(given);
  const name = /(?:helper: "|partial |#)([^" ]+)/.exec(message)?.[1] ?? "";
  return lines.findIndex(({ text }) => text.includes("{{") && text.includes(name)) + 1;
}

function causeOf(thrown: unknown): string {
  const message = messageOf(thrown);
  if (message.includes("got 'EOF'")) return "a block or a {{ never ends";
  return message.startsWith("Parse error")
    ? "this is not a valid expression"
    : (message.split("\n", 1)[0] ?? "").replace(
        /^Lexical error on line \d+\. | - \d+:\d+$|\.$/g,
        "",
      );
}

export function runHandlebars(
  source: SourceText,
  lines: readonly Line[],
  model: StateModel,
): string {
  const text = lines.map((line) => line.text).join("\n");
  try {
    return engine.compile(text, { preventIndent: true })(model, {
      allowProtoPropertiesByDefault: false,
      allowProtoMethodsByDefault: false,
    });
  } catch (thrown) {
    const span = lines[lineOfError(thrown, lines) - 1]?.origin ?? startOf(source);
    throw new Failure([
      error(
        "template",
        span,
        `Handlebars cannot run this: ${causeOf(thrown)}.`,
        "For a plain {{, write \\{{.",
      ),
    ]);
  }
}
