import { ErrorCodes, type Range, ResponseError, type WorkspaceEdit } from "vscode-languageserver";
import { readSource } from "../../compiler/read.js";
import { Document } from "../document.js";
import type { Declaration } from "../symbols/symbols.js";
import { declarationAt } from "./navigation.js";

function refusal(message: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, message);
}

function renamableAt(document: Document, offset: number): Declaration | undefined {
  const found = declarationAt(document, offset);
  const isFixed =
    found?.kind === "test" ||
    found?.kind === "property" ||
    (found?.name === "Default" && (found.kind === "event" || !document.isChart));
  return isFixed ? undefined : found;
}

export function prepareRename(document: Document, offset: number): Range | undefined {
  const mention = document.symbols.mentionAt(offset);
  return mention && renamableAt(document, offset) && document.rangeOf(mention);
}

/** For each mention, which declaration it means. */
function meaningOf({ symbols }: Document): string {
  const positions = new Map(symbols.declarations.map((each, index) => [each, index]));
  return symbols.mentions.map((each) => positions.get(symbols.resolve(each) as Declaration)).join();
}

async function errorsIn({ name, text }: Document): Promise<string[]> {
  return (await readSource(name, text)).diagnostics.flatMap(({ severity, message }) =>
    severity === "error" ? message : [],
  );
}

/** It refuses a name that would break the source, or make some other name mean something else. */
export async function rename(
  document: Document,
  offset: number,
  name: string,
): Promise<WorkspaceEdit> {
  const found = renamableAt(document, offset);
  if (!found) throw refusal("There is no name here that this source declares.");
  if (!/^[A-Za-z_]\w*$/.test(name))
    throw refusal("A name has letters, digits and _, and does not begin with a digit.");
  const changes = document.symbols
    .mentionsOf(found)
    .map(({ start, end }) => ({ start, end, text: name }));
  const renamed = new Document(document.uri, document.textAfter(changes));
  const [before, after] = [await errorsIn(document), await errorsIn(renamed)];
  if (after.length > before.length)
    throw refusal(after.find((each) => !before.includes(each)) ?? `${name} is taken.`);
  if (meaningOf(renamed) !== meaningOf(document) || (name === "Default" && !document.isChart))
    throw refusal(`${name} means something else here already.`);
  return { changes: { [document.uri]: changes.map((change) => document.editFor(change)) } };
}
