// After a rename, offers the `was` that keeps stored snapshots.

import type { Connection, WorkspaceEdit } from "vscode-languageserver/node";
import type { Document } from "../document.js";
import type { Documents } from "../documents.js";
import type { Declaration, Kind } from "../symbols/symbols.js";

const SAVED_KINDS: readonly Kind[] = ["chart", "child", "state", "variable", "field", "value"];

function isSavedByName({ text, isChart }: Document, { kind, whole, start }: Declaration): boolean {
  return (
    isChart && SAVED_KINDS.includes(kind) && !/\bunsaved\b/.test(text.slice(whole.start, start))
  );
}

/** Undefined if the editor did not make the rename after all. */
function editFor(document: Document, old: Declaration, name: string): WorkspaceEdit | undefined {
  const renamed = document.symbols.declarations.find(
    (each) => each.kind === old.kind && each.name === name && each.owner?.name === old.owner?.name,
  );
  if (!renamed) return undefined;
  const change = { start: renamed.end, end: renamed.end, text: ` was ${old.name}` };
  return { changes: { [document.uri]: [document.editFor(change)] } };
}

/** `documents` gives them as they are once the user has answered. */
export async function offerWas(
  connection: Connection,
  documents: () => Documents,
  document: Document,
  old: Declaration,
  name: string,
): Promise<void> {
  const home = document.withUsed.find(({ symbols }) => symbols.has(old));
  if (!home || name === old.name || !isSavedByName(home, old)) return;
  const answer = await connection.window.showInformationMessage(
    `Stored snapshots know ${name} as ${old.name}. If that name has shipped, they need a was to restore.`,
    { title: `Add "was ${old.name}"` },
  );
  const now = answer && documents().at(home.uri);
  const edit = now && editFor(now, old, name);
  if (edit) await connection.workspace.applyEdit(edit);
}
