// An editor's side of `whip lsp`, with the server as a real process.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { ENV, WHIP, WHIP_WORDS } from "./run.js";

/** `nodeFlags` are for the server's Node. `before` runs before the server is initialized. */
export async function languageServer(t, nodeFlags = [], before = () => {}) {
  const [program, ...first] =
    nodeFlags.length > 0 ? [process.execPath, ...nodeFlags, WHIP] : WHIP_WORDS;
  const child = spawn(program, [...first, "lsp", "--stdio"], {
    env: ENV,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const [listeners, logged] = [new Set(), []];
  const exited = new Promise((resolve) => child.on("exit", resolve));
  t.teardown(() => (connection.dispose(), child.kill()));
  connection.onNotification("textDocument/publishDiagnostics", (params) =>
    listeners.forEach((listener) => listener(params)),
  );
  connection.onNotification("window/logMessage", ({ message }) => logged.push(message));
  connection.listen();
  await before(connection);
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  let files = 0;

  /** A `¦` in the text marks the cursor. Without a folder, the file is in one of its own that is not on disk. */
  function open(marked, name = "flow.sm", folder = undefined) {
    const uri = folder ? pathToFileURL(join(folder, name)).href : `file:///${files++}/${name}`;
    let document = TextDocument.create(uri, "whip", 1, marked.replace("¦", ""));
    const position = document.positionAt(Math.max(marked.indexOf("¦"), 0));
    const send = (method, params) =>
      void connection.sendNotification(`textDocument/${method}`, params);
    let latest;
    listeners.add((params) => params.uri === uri && (latest = params));
    send("didOpen", {
      textDocument: { uri, languageId: "whip", version: 1, text: document.getText() },
    });
    return {
      uri,
      get text() {
        return document.getText();
      },
      textIn: (range) => document.getText(range),
      positionAt: (offset) => document.positionAt(offset),
      ask: (method, params) =>
        connection.sendRequest(method.includes("/") ? method : `textDocument/${method}`, {
          textDocument: { uri },
          position,
          ...params,
        }),
      textAfter: (edits) => TextDocument.applyEdits(document, edits),
      close: () => send("didClose", { textDocument: { uri } }),
      /** Replaces the first `from`, as typing does. */
      type(from, text) {
        const start = document.getText().indexOf(from);
        const contentChanges = [
          {
            range: {
              start: document.positionAt(start),
              end: document.positionAt(start + from.length),
            },
            text,
          },
        ];
        document = TextDocument.update(document, contentChanges, document.version + 1);
        send("didChange", { textDocument: { uri, version: document.version }, contentChanges });
      },
      /** The first diagnostics of this version that are as wanted. */
      diagnostics: (isWanted = () => true) =>
        new Promise((resolve) => {
          const look = (params) => {
            if (
              params?.uri !== uri ||
              (params.version ?? document.version) !== document.version ||
              !isWanted(params.diagnostics)
            )
              return;
            listeners.delete(look);
            resolve(params.diagnostics);
          };
          listeners.add(look);
          look(latest);
        }),
    };
  }
  return { child, connection, logged, exited, open };
}
