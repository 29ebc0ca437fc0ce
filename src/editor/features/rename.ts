import { ErrorCodes, type Range, ResponseError, type WorkspaceEdit } from "vscode-languageserver";
import type { Document } from "../document.js";
import type { Documents } from "../documents.js";
import type { Declaration } from "../symbols/symbols.js";
import { declarationAt, documentsWith } from "./navigation.js";

function refusal(message: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, message);
}

export function renamableAt(document: Document, offset: number): Declaration | undefined {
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
function meaningOf({ symbols, withUsed }: Document): string {
  const declarations = withUsed.flatMap((each) => each.symbols.declarations);
  const positions = new Map(declarations.map((each, index) => [each, index]));
  return symbols.mentions.map((each) => positions.get(symbols.resolve(each) as Declaration)).join();
}

async function errorsIn(documents: Documents, document: Document): Promise<string[]> {
  return (await documents.read(document)).diagnostics.flatMap(({ severity, message }) =>
    severity === "error" ? message : [],
  );
}

/** It refuses a name that would break a source, or make some other name mean something else. */
export async function rename(
  documents: Documents,
  document: Document,
  offset: number,
  name: string,
): Promise<WorkspaceEdit> {
  const found = renamableAt(document, offset);
  if (!found) throw refusal("There is no name here that this source declares.");
  if (!/^[A-Za-z_]\w*$/.test(name))
    throw refusal("A name has letters, digits and _, and does not begin with a digit.");
  const edited = (await documentsWith(documents, document, found)).map((each) => ({
    each,
    changes: each.symbols.mentionsOf(found).map(({ start, end }) => ({ start, end, text: name })),
  }));
  const afterwards = documents.with(
    edited.map(({ each, changes }) => ({ uri: each.uri, text: each.textAfter(changes) })),
  );
  for (const { each } of edited) {
    const renamed = afterwards.at(each.uri) ?? each;
    const [before, after] = [await errorsIn(documents, each), await errorsIn(afterwards, renamed)];
    if (after.length > before.length)
      throw refusal(after.find((message) => !before.includes(message)) ?? `${name} is taken.`);
    if (meaningOf(renamed) !== meaningOf(each) || (name === "Default" && !each.isChart))
      throw refusal(
        `${name} means something else ${each === document ? "here" : `in ${each.name}`} already.`,
      );
  }
  return {
    changes: Object.fromEntries(
      edited
        .filter(({ changes }) => changes.length > 0)
        .map(({ each, changes }) => [each.uri, changes.map((change) => each.editFor(change))]),
    ),
  };
}
