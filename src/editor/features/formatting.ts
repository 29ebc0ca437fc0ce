import type { TextEdit } from "vscode-languageserver";
import { Failure } from "../../diagnostics/failure.js";
import { formatSource } from "../../formatting/format.js";
import { decode } from "../../syntax/decode.js";
import { isYaml } from "../../compiler/source-kinds.js";
import type { Document } from "../document.js";

/** None for a source with a syntax error, which its diagnostics show. */
export function formattingEdits(document: Document): TextEdit[] {
  if (isYaml(document.uri)) return [];
  try {
    const text = formatSource(decode(document.name, document.text));
    return text === document.text
      ? []
      : [document.editFor({ start: 0, end: document.text.length, text })];
  } catch (thrown) {
    if (thrown instanceof Failure) return [];
    throw thrown;
  }
}
