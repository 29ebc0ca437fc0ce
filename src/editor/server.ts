// `whip lsp`: the language server's requests, each answered by a file of features/.

import {
  CodeActionKind,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  createConnection,
  type InitializeParams,
} from "vscode-languageserver/node";
import type { Document } from "./document.js";
import { completions } from "./features/completion.js";
import { diagram } from "./features/diagram.js";
import { formattingEdits } from "./features/formatting.js";
import { definition, hover, outline, references } from "./features/navigation.js";
import { quickFixes } from "./features/quick-fixes.js";
import { prepareRename, renamableAt, rename } from "./features/rename.js";
import { offerWas } from "./features/was.js";
import { LifeCycle } from "./life-cycle.js";
import { DIAGRAM_REQUEST } from "./protocol.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: TextDocumentSyncKind.Incremental,
  completionProvider: { triggerCharacters: [".", "(", ":", "%"] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** It never returns. The library ends the process when the editor says so, or closes stdin. */
export function serve(): Promise<never> {
  const lifeCycle = new LifeCycle();
  const connection = createConnection(process.stdin, process.stdout, {
    messageStrategy: lifeCycle,
  });
  lifeCycle.answerOn(connection);
  const workspace = new Workspace(connection);
  const inFile =
    <Params extends { readonly textDocument: TextDocumentIdentifier }, Result>(
      answer: (document: Document, params: Params) => Result,
    ) =>
    (params: Params): Result | undefined => {
      const document = workspace.documentAt(params.textDocument.uri);
      return document && answer(document, params);
    };
  const atCursor = <Params extends TextDocumentPositionParams, Result>(
    answer: (document: Document, offset: number, params: Params) => Result,
  ): ((params: Params) => Result | undefined) =>
    inFile((document, params: Params) =>
      answer(document, document.offsetAt(params.position), params),
    );

  let canAsk = false;
  connection.onInitialize(({ capabilities }: Partial<InitializeParams>) => {
    canAsk =
      capabilities?.workspace?.applyEdit === true && capabilities.window?.showMessage !== undefined;
    return { capabilities: CAPABILITIES, serverInfo: { name: "whip", version: WHIP_VERSION } };
  });
  connection.onCompletion(atCursor(completions));
  connection.onHover(atCursor(hover));
  connection.onDefinition(atCursor(definition));
  connection.onReferences(
    atCursor((document, offset, { context }) =>
      references(workspace.documents, document, offset, context.includeDeclaration),
    ),
  );
  connection.onPrepareRename(atCursor(prepareRename));
  connection.onRenameRequest(
    atCursor(async (document, offset, { newName }) => {
      const edit = await rename(workspace.documents, document, offset, newName);
      const old = renamableAt(document, offset);
      // The question goes out after the answer, so that the editor has renamed by the time that it asks.
      if (canAsk && old)
        setImmediate(() => {
          offerWas(connection, () => workspace.documents, document, old, newName).catch(
            () => undefined,
          );
        });
      return edit;
    }),
  );
  connection.onDocumentSymbol(inFile(outline));
  connection.onDocumentFormatting(inFile(formattingEdits));
  connection.onCodeAction(
    inFile(async (document, { range, context }) => {
      // An editor that runs fixes on save asks for other kinds, and would apply whatever it gets.
      const kinds = context.only ?? [CodeActionKind.Empty];
      if (!kinds.some((kind) => kind === CodeActionKind.QuickFix || kind === CodeActionKind.Empty))
        return [];
      return quickFixes(document, await workspace.findingsIn(document.uri), {
        start: document.offsetAt(range.start),
        end: document.offsetAt(range.end),
      });
    }),
  );
  connection.onRequest(
    DIAGRAM_REQUEST,
    inFile(async (document) => diagram(await workspace.documents.read(document))),
  );
  connection.listen();
  return new Promise(() => undefined);
}
